"""Settings as plain data: the TOML file, and the same shape in a saved result."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from cartonx._base.errors import InputError, did_you_mean
from cartonx._model.settings import Costs, Freight, Model, Rules

Settings = dict[str, Any]
_MAX_BYTES = 2**20
_TABLES = {"costs": "costs", "freight": "costs.freight", "rules": "rules"}


def read_settings(path: str | os.PathLike[str]) -> tuple[Costs, Rules]:
    """Reads the `[costs]`, `[costs.freight]` and `[rules]` tables of a TOML file."""
    settings = read_toml(Path(path))
    try:
        model = model_from(settings)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return model.costs, model.rules


def read_toml(path: Path) -> Settings:
    """The file's tables, with their names checked. A file of bands is looked for beside it."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise InputError(f"is larger than {_MAX_BYTES:,} bytes, so it cannot be a settings file")
        settings = tomllib.loads(_decoded(data).replace("\r\n", "\n").replace("\r", "\n"))
        _check_names(settings)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    freight = settings.get("costs", {}).get("freight", {})
    if isinstance(freight.get("bands"), str):
        freight["bands"] = path.parent / freight["bands"]
    return settings


def _decoded(data: bytes) -> str:
    for encoding in ("utf-16",) if data[:2] in (b"\xff\xfe", b"\xfe\xff") else ("utf-8-sig", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError("is not text; save it as UTF-8")


def _check_names(settings: Settings) -> None:
    homes = {
        field.name: table
        for table, kind in (("costs", Costs), ("costs.freight", Freight), ("rules", Rules))
        for field in fields(kind)
    } | {"costs": "", "rules": ""}

    def check(table: str, entries: object) -> None:
        if not isinstance(entries, dict):
            raise InputError(f"[{table}] must be a table, not {entries!r}")
        for name, value in entries.items():
            if name not in homes:
                known = [known for known, home in homes.items() if home == table]
                where = f"setting {name!r} in [{table}]" if table else f"table or setting {name!r}"
                raise InputError(f"unknown {where}; {did_you_mean(name, known)}")
            if homes[name] != table:
                if isinstance(value, dict) and name in _TABLES:
                    raise InputError(f"[{table}.{name}] must be written [{_TABLES[name]}]".replace("[.", "["))
                raise InputError(f"{name!r} belongs in [{homes[name]}]")
            if name in _TABLES:
                check(_TABLES[name], value)

    check("", settings)


def model_from(settings: Mapping[str, Settings]) -> Model:
    costs = dict(settings.get("costs", {}))
    if (freight := costs.get("freight")) is not None:
        costs["freight"] = Freight(**(freight | {"bands": _undotted(freight.get("bands"))}))
    return Model(Costs(**costs), Rules(**settings.get("rules", {})))


def _undotted(bands: object) -> object:
    """TOML reads the bare key in `0.5 = 4` as a table `0` with an entry `5`."""
    if not isinstance(bands, dict):
        return bands
    flat: Settings = {}
    for whole, price in bands.items():
        flat |= (
            {f"{whole}.{part}": p for part, p in price.items()} if isinstance(price, dict) else {whole: price}
        )
    return flat


def settings_of(model: Model) -> Settings:
    """What `model_from` takes. Keys are text, as JSON has them."""
    settings = asdict(model)
    settings["costs"]["board_tiers"] = {str(count): price for count, price in model.costs.board_tiers.items()}
    if (freight := settings["costs"]["freight"]) and freight["bands"]:
        freight["bands"] = {
            f"{kg:.9f}".rstrip("0").rstrip("."): price for kg, price in freight["bands"].items()
        }
    return settings
