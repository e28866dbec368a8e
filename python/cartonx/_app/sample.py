"""The sample shop, as files and settings that a user could have dropped."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

import polars as pl

from cartonx._app.settings import Draft
from cartonx._app.uploads import Uploads, free_name
from cartonx._model import sample_shop as shop


def sample(own: Uploads) -> tuple[Uploads, Draft]:
    """Beside the rate cards that the user has dropped."""
    uploads, (orders, products) = own.copy(), shop.sample_shop()
    frames = {
        "orders": orders,
        "products": products,
        "current": pl.DataFrame(shop.CARTONS),
        "mailers": pl.DataFrame(shop.MAILERS),
    }
    tables = {name: free_name(f"sample-{name}.csv", uploads.folder) for name in frames}
    for name, frame in frames.items():
        frame.write_csv(uploads.folder / tables[name])
    draft = Draft(
        carrier_rules={"freight": _plain(shop.OTHER_PRICES["freight"])},
        edits={("costs", "currency"): shop.OTHER_PRICES["currency"]},
    )
    return replace(uploads, tables=tables, of_sample=frozenset(frames)), draft


def _plain(value: Any) -> Any:
    """As TOML spells it, without what is the default."""
    if is_dataclass(value):
        given = {each.name: getattr(value, each.name) for each in fields(value)}
        defaults = {each.name: each.default for each in fields(value)}
        return _plain({name: each for name, each in given.items() if each != defaults[name] and each != ()})
    if isinstance(value, dict):
        return {str(name): _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return "none" if value is None else value
