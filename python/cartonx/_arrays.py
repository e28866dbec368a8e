"""Small helpers for tables of NumPy columns."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Columns: TypeAlias = dict[str, Array]


def spread(starts: Array, counts: Array) -> tuple[Array, Array]:
    """For runs given by start and length: the run that each element is in, and the element itself."""
    counts = counts.astype(np.int64, copy=False)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - (counts.cumsum() - counts))[owner]


def matching(sorted_keys: Array, wanted: Array) -> tuple[Array, Array]:
    """Every pair of a position in `wanted` and a row of `sorted_keys` with that key."""
    wanted = wanted.astype(sorted_keys.dtype, copy=False)
    starts = sorted_keys.searchsorted(wanted)
    return spread(starts, sorted_keys.searchsorted(wanted, "right") - starts)


def take(columns: Columns, rows: Array) -> Columns:
    return {name: column[rows] for name, column in columns.items()}
