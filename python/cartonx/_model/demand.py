"""An order history as the core takes it: distinct orders, called kinds, with a count each."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from cartonx._base.arrays import Array, Columns, aligned
from cartonx._model.groups import GROUP_FIELDS, GroupRules
from cartonx._model.settings import Rules
from cartonx._tables import History
from cartonx._tables.vocabulary import SIDES

_FLAGS = ("upright", "fragile", "mailer", "own_box")
PRODUCT_FIELDS = np.dtype(
    [("sides_mm", "f8", 3), ("weight_kg", "f8"), *GROUP_FIELDS, *((flag, "?") for flag in _FLAGS)], align=True
)


@dataclass(frozen=True)
class Demand:
    products: Array
    """A record for each product, with the fields of `PRODUCT_FIELDS`."""
    starts: Array
    """Where each kind's lines start, and where the last one's end."""
    product: Array
    units: Array
    counts: Array

    def __setstate__(self, state: Columns) -> None:
        vars(self).update(aligned(state))

    @classmethod
    def of(cls, history: History, rules: Rules) -> "Demand":
        kinds = history.lines["kind"].to_numpy()
        kind_count = int(kinds[-1]) + 1 if len(kinds) else 0
        listed, products = _with_flags(history.products), np.zeros(len(history.products), PRODUCT_FIELDS)
        products["sides_mm"] = listed.select(SIDES).fill_null(0).to_numpy()
        for name in ("weight_kg", *_FLAGS):
            products[name] = listed[name].cast(pl.Float64).fill_null(0).to_numpy()
        groups = GroupRules(rules.keep_apart, rules.max_per_parcel).of_products(listed)
        for name, _ in GROUP_FIELDS:
            products[name] = groups[name]
        return cls(
            products=products,
            starts=kinds.searchsorted(np.arange(kind_count + 1, dtype=kinds.dtype)).astype(np.int64),
            product=history.lines["product"].cast(pl.UInt32).to_numpy(),
            units=history.lines["units"].cast(pl.UInt32).to_numpy(),
            counts=count_kinds(history.orders, kind_count),
        )

    @property
    def own_boxes(self) -> Array:
        """Whether each product ships as it is."""
        return np.asarray(self.products["own_box"])

    def with_own_boxes(self, products: Array) -> "Demand":
        """The same orders, with these products in their own boxes too."""
        rows = self.products.copy()
        rows["own_box"][products] = True
        return replace(self, products=rows)


def _with_flags(products: pl.DataFrame) -> pl.DataFrame:
    """Adds the columns that the source did not have."""
    mailable = ~(pl.col("fragile") | pl.col("upright"))
    for name, default in (("fragile", pl.lit(False)), ("mailer", mailable), ("own_box", pl.lit(False))):
        if name not in products.columns:
            products = products.with_columns(default.alias(name))
    return products


def count_kinds(orders: pl.DataFrame, kind_count: int) -> Array:
    return np.bincount(orders["kind"].drop_nulls().to_numpy(), minlength=kind_count).astype(np.float64)
