"""Settings as plain data: the TOML file, and the same shape in a saved result."""

import contextlib
import re
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np

from cartonx._base.errors import InputError, did_you_mean
from cartonx._base.files import user_path
from cartonx._base.messages import quoted, warn
from cartonx._model import checks
from cartonx._model.freight import Freight, check_service_count
from cartonx._model.settings import Model, Prices, Rules
from cartonx._model.unfilled import refuse_unfilled
from cartonx._tables import Source
from cartonx._tables.source import unwrap

Settings = dict[str, Any]
_MAX_BYTES = 2**20
_TABLES = {"costs": "costs", "freight": "costs.freight", "rules": "rules"}
_OF_ANY_TABLE = ("columns", "length_unit", "weight_unit", "sheet", "encoding", "decimal")
READING_OPTIONS = {
    "orders": (*_OF_ANY_TABLE, "ignore_skus", "leave_out", "only", "count_repeats"),
    **dict.fromkeys(("products", "cartons", "mailers", "kits"), _OF_ANY_TABLE),
}
"""The tables of a settings file that say how to read a user's table, and their keys."""
_BACKSLASH = "in a path, write / for each backslash, or put the path in single quotes"
_TYPOGRAPHY = str.maketrans("\u00a0\u202f\u201c\u201d\u201e", '  """')


class _NotToml(Exception):
    pass


def read_toml(path: Path) -> Settings:
    """The file's tables, with their names checked. A rate card is looked for beside it."""
    _, settings = checked_toml(path)
    with checks.within(str(path)):
        refuse_unfilled(service_tables(settings.get("costs", {})))
    if not settings:
        warn(f"{path} sets nothing, so the default prices and rules are used")
    for service in service_tables(settings.get("costs", {})):
        if "bands" in service:
            with checks.within(str(path)):
                service["bands"] = _bands(service["bands"], path.parent)
    return settings


def checked_toml(path: Path) -> tuple[str, Settings]:
    """The file as text that parses, and its tables, whose names are known."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise InputError(f"is larger than {_MAX_BYTES:,} bytes, so it cannot be a settings file")
        text, settings = _parsed(_decoded(data).replace("\r\n", "\n").replace("\r", "\n"))
        _check_names({name: table for name, table in settings.items() if name not in READING_OPTIONS})
        _check_reading(settings)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (_NotToml, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return text, settings


def service_tables(costs: Settings) -> list[Settings]:
    """The one `[costs.freight]`, or each `[[costs.freight]]`."""
    freight = costs.get("freight")
    return [] if freight is None else list(freight) if isinstance(freight, list | tuple) else [freight]


def _bands(given: object, folder: Path) -> object:
    if isinstance(given, str):
        return _beside(folder, given)
    if not isinstance(given, dict):
        return given
    if isinstance(given.get("file"), str) and given.keys() <= {"file", "sheet"}:
        return Source(_beside(folder, given["file"]), sheet=given.get("sheet"))
    # TOML reads the bare key in `0.5 = 4` as a table `0` with an entry `5`.
    flat: Settings = {}
    for whole, price in given.items():
        entries = price if isinstance(price, dict) and whole.isdecimal() else {}
        parts = {part: each for part, each in entries.items() if re.fullmatch(r"\d+(k?g|lbs?|oz)?", part)}
        flat |= {f"{whole}.{part}": each for part, each in parts.items()}
        if not parts or len(parts) < len(entries):
            flat[whole] = {zone: each for zone, each in entries.items() if zone not in parts} or price
    return flat


def _beside(folder: Path, name: str) -> Path:
    if re.search(r"[\b\t\n\f\r]", name):
        raise InputError(f"TOML has read the path as {name!r}; {_BACKSLASH}")
    return folder / user_path(name)


def _check_reading(settings: Settings) -> None:
    for table in settings.keys() & READING_OPTIONS.keys():
        if not isinstance(options := settings[table], dict):
            raise InputError(f"[{table}] must be a table of reading options, not {options!r}")
        for name in options.keys() - READING_OPTIONS[table]:
            raise InputError(
                f"unknown option {name!r} in [{table}]; {did_you_mean(name, READING_OPTIONS[table])}"
            )
        with checks.within(f"[{table}]"):
            unwrap(Source("", **options))


def _decoded(data: bytes) -> str:
    for encoding in ("utf-16",) if data[:2] in (b"\xff\xfe", b"\xfe\xff") else ("utf-8-sig", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError("is not text; save it as UTF-8")


def _parsed(text: str) -> tuple[str, Settings]:
    with contextlib.suppress(tomllib.TOMLDecodeError):
        return text, tomllib.loads(text)
    try:
        # As text comes from a web page or a word processor.
        mended = text.translate(_TYPOGRAPHY)
        return mended, tomllib.loads(mended)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        lines = text.split("\n")
        line = f": {quoted(lines[int(place[1]) - 1].strip())}" if place else ""
        is_dotted = str(error).startswith(("Cannot mutate", "Cannot overwrite", "Duplicate inline"))
        hint = '; set each key once, and write a weight such as "2.5" in quotes' if is_dotted else ""
        if place and "\\" in lines[int(place[1]) - 1] and not hint:
            hint = f"; {_BACKSLASH}"
        raise _NotToml(f"{error}{line}{hint}") from None


def _check_names(settings: Settings) -> None:
    homes = {
        field.name: table
        for table, kind in (("costs", Prices), ("costs.freight", Freight), ("rules", Rules))
        for field in fields(kind)
    } | {"costs": "", "rules": ""}

    def check(table: str, entries: object) -> None:
        if not isinstance(entries, dict):
            raise InputError(f"[{table}] must be a table, not {entries!r}")
        for name, value in entries.items():
            if name not in homes:
                known = [known for known, home in homes.items() if home == table]
                known += [] if table else READING_OPTIONS
                where = f"setting {name!r} in [{table}]" if table else f"table or setting {name!r}"
                raise InputError(f"unknown {where}; {did_you_mean(name, known)}")
            if homes[name] != table:
                if isinstance(value, dict) and name in _TABLES:
                    raise InputError(f"[{table}.{name}] must be written [{_TABLES[name]}]".replace("[.", "["))
                raise InputError(f"{name!r} belongs in [{homes[name]}]")
            if name == "freight" and isinstance(value, list):
                for number, service in enumerate(value, 1):
                    with checks.within(_named(service) or f"service {number}"):
                        check(_TABLES[name], service)
            elif name in _TABLES:
                check(_TABLES[name], value)

    check("", settings)


def _named(service: object) -> str:
    name = service.get("name") if isinstance(service, dict) else None
    return f"service {name!r}" if name else ""


def model_from(settings: Mapping[str, Settings]) -> Model:
    return Model(Prices(**cost_arguments(settings.get("costs", {}))), Rules(**settings.get("rules", {})))


def cost_arguments(costs: Settings) -> Settings:
    """The table of costs with its services built."""
    if isinstance(costs.get("freight"), dict):
        return costs | {"freight": Freight(**costs["freight"])}
    check_service_count(len(service_tables(costs)))  # Before any rate card is read.
    services = []
    for number, service in enumerate(service_tables(costs), 1):
        with checks.within("" if _named(service) else f"service {number}"):
            services.append(Freight(**service))
    return costs | {"freight": services or None}


def settings_of(costs: Prices, rules: Rules) -> Settings:
    """What `model_from` takes. Keys are text, as JSON has them."""
    table = asdict(costs) | {"board_tiers": {str(count): price for count, price in costs.board_tiers.items()}}
    for service in service_tables(table):
        if bands := service["bands"]:
            service["bands"] = {
                np.format_float_positional(kg, trim="-"): price for kg, price in bands.items()
            }
    return {"costs": table, "rules": asdict(rules)}
