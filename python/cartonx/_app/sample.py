"""The sample shop, as files and settings that a user could have dropped."""

from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

import polars as pl

from cartonx._app.settings import Draft
from cartonx._app.uploads import Uploads, new_folder
from cartonx._model import sample_shop as shop


def sample(root: Path) -> tuple[Uploads, Draft]:
    folder, (orders, products) = new_folder(root), shop.sample_shop()
    frames = {
        "orders": orders,
        "products": products,
        "current": pl.DataFrame(shop.CARTONS),
        "mailers": pl.DataFrame(shop.MAILERS),
    }
    for name, frame in frames.items():
        frame.write_csv(folder / f"sample-{name}.csv")
    draft = Draft(
        carrier_rules={"freight": _plain(shop.OTHER_PRICES["freight"])},
        edits={("costs", "currency"): shop.OTHER_PRICES["currency"]},
    )
    return Uploads(
        folder, {name: f"sample-{name}.csv" for name in frames}, of_sample=frozenset(frames)
    ), draft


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
