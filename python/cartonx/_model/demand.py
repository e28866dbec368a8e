"""An order history as the core takes it: distinct orders, called kinds, with a count each."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx._base.arrays import Array, Columns, aligned
from cartonx._tables import History
from cartonx._tables.vocabulary import SIDES


@dataclass(frozen=True)
class Demand:
    products: Array
    """A row for each product: three sides, the weight, and 1 if it is upright."""
    starts: Array
    """Where each kind's lines start, and where the last one's end."""
    product: Array
    units: Array
    counts: Array

    def __setstate__(self, state: Columns) -> None:
        vars(self).update(aligned(state))

    @classmethod
    def of(cls, history: History) -> "Demand":
        kinds = history.lines["kind"].to_numpy()
        kind_count = int(kinds[-1]) + 1 if len(kinds) else 0
        products = history.products.select(
            pl.col(*SIDES, "weight_kg", "upright").cast(pl.Float64).fill_null(0)
        )
        return cls(
            products=np.ascontiguousarray(products.to_numpy()),
            starts=kinds.searchsorted(np.arange(kind_count + 1, dtype=kinds.dtype)).astype(np.int64),
            product=history.lines["product"].cast(pl.UInt32).to_numpy(),
            units=history.lines["units"].cast(pl.UInt32).to_numpy(),
            counts=count_kinds(history.orders, kind_count),
        )


def count_kinds(orders: pl.DataFrame, kind_count: int) -> Array:
    return np.bincount(orders["kind"].drop_nulls().to_numpy(), minlength=kind_count).astype(np.float64)
