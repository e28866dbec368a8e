"""From parsed flags to the arguments of the Python calls."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from cartonx._base.errors import InputError
from cartonx._cli.parser import SETTING_FLAGS
from cartonx._config import model_from, read_toml
from cartonx._tables import Source

_PLAIN = ("k", "holdout", "method", "seed", "runs", "effort", "time_limit", "threads", "progress", "strict")
_TABLES = ("orders", "products", "cartons", "current", "keep", "catalog")
_READING = ("length_unit", "weight_unit", "encoding", "decimal")


def call_arguments(options: Namespace) -> dict[str, Any]:
    given = {name: value for name, value in vars(options).items() if value is not None}
    arguments = {name: given[name] for name in _PLAIN if name in given}
    if "methods" in given:
        arguments["methods"] = [name for names in given["methods"] for name in names.split(",")]
    if "method_options" in given:
        texts = pairs("--method-options", given["method_options"].split(","))
        arguments["method_options"] = {name: _number(name, text) for name, text in texts}
    if "orders" in given:
        arguments |= _tables(given) | _settings(given)
    return arguments


def pairs(what: str, texts: list[str], *, last_mark: bool = False) -> list[tuple[str, str]]:
    """Splits each `NAME=VALUE` at its first mark, or at its last where names may hold one."""
    parts = [text.rpartition("=") if last_mark else text.partition("=") for text in texts]
    for text, (name, mark, _) in zip(texts, parts, strict=True):
        if not (name and mark):
            raise InputError(f"{what} takes NAME=VALUE, not {text!r}")
    return [(name.strip(), value.strip()) for name, _, value in parts]


def _number(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {text!r}") from None


def _tables(given: dict[str, Any]) -> dict[str, Source]:
    reading = {name: given[name] for name in _READING if name in given}
    if "columns" in given:
        reading["columns"] = dict(pairs("--columns", given["columns"]))
    tables = {name: Source(given[name], **reading) for name in _TABLES if name in given}
    if "sheet" in given:
        tables["orders"] = Source(given["orders"], sheet=given["sheet"], **reading)
    return tables


def _settings(given: dict[str, Any]) -> dict[str, Any]:
    settings = read_toml(given["config"]) if "config" in given else {}
    flags = {
        table: {name: given[name] for name in names if name in given}
        for table, names in SETTING_FLAGS.items()
    }
    if "mix_products" in given:
        flags["rules"]["mix_products"] = given["mix_products"]
    if tiers := flags["costs"].get("board_tiers"):
        flags["costs"]["board_tiers"] = dict(
            pairs("--board-tiers", (tiers if "=" in tiers else f"0={tiers}").split(","))
        )
    costs = settings.get("costs", {}) | flags["costs"]
    if freight := flags["freight"]:
        if "bands" in freight:
            freight["bands"] = Path(freight["bands"])
        # A tariff given by flag replaces the file's, whichever kind that is.
        no_tariff = {"per_kg": None, "bands": None} if freight.keys() & {"per_kg", "bands"} else {}
        costs["freight"] = costs.get("freight", {}) | no_tariff | freight
    try:
        model = model_from({"costs": costs, "rules": settings.get("rules", {}) | flags["rules"]})
    except InputError as error:
        origin = f"{given['config']}{' with the flags' if any(flags.values()) else ''}: " if settings else ""
        raise InputError(f"{origin}{error}") from None
    return {"costs": model.costs, "rules": model.rules}
