"""Small helpers for tables of NumPy columns."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import polars as pl
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Columns: TypeAlias = dict[str, Array]

_MOST_SEARCHES = 50_000
"""For more keys than this, an index of all keys is quicker than a search for each."""


def spread(starts: Array, counts: Array) -> tuple[Array, Array]:
    """For runs given by start and length: the run that each element is in, and the element itself."""
    counts = counts.astype(np.int64, copy=False)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - (counts.cumsum() - counts))[owner]


def matching(sorted_keys: Array, wanted: Array) -> tuple[Array, Array]:
    """Every pair of a position in `wanted` and a row of `sorted_keys` with that key."""
    wanted = wanted.astype(sorted_keys.dtype, copy=False)
    if len(wanted) > _MOST_SEARCHES:
        counts = np.bincount(sorted_keys, minlength=int(wanted.max()) + 1)
        return spread((counts.cumsum() - counts)[wanted], counts[wanted])
    starts = sorted_keys.searchsorted(wanted)
    return spread(starts, sorted_keys.searchsorted(wanted, "right") - starts)


def aligned(columns: Columns) -> Columns:
    """Dask unpickles arrays in place, at any offset of its message, and the core cannot read those."""
    return {name: np.require(column, requirements=("C", "A")) for name, column in columns.items()}


def take(columns: Columns, rows: Array) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def as_series(names: Sequence[str], rows: Array) -> list[pl.Series]:
    """A series for each row. Slices of one take a fraction of the time that several take to build."""
    joined, length = pl.Series(rows.ravel()), rows.shape[1]
    return [joined.slice(index * length, length).alias(name) for index, name in enumerate(names)]
