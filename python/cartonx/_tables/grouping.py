"""Groups millions of order lines into orders, and equal orders into kinds.

Every sort works on one slice of bounded size, which keeps memory low and lets Ctrl-C through in between.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

Indexes = NDArray[np.uint32]
Wide = NDArray[np.uint64]

SLICE_ROWS = 1_000_000
_SALTS = (np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD1B54A32D192ED03))


@dataclass(frozen=True)
class Lines:
    """Sorted by order and then product, with one line for each pair."""

    order: Indexes
    product: Indexes
    units: Wide


def number_ids(ids: pl.Series, hashes: Wide) -> tuple[Indexes, pl.Series]:
    """Each id's number by first appearance, and the distinct ids in that order."""
    first = np.arange(len(ids), dtype=np.uint32)
    has_repeats = False
    for members in _hash_slices(hashes):
        # Most histories list an order's lines together, and sorting alone is far quicker than ranking.
        if not (has_repeats := has_repeats or not _is_new(np.sort(hashes[members])).all()):
            continue
        members = members[np.argsort(hashes[members])]
        starts = _run_starts(hashes[members])
        first[members] = np.repeat(np.minimum.reduceat(members, starts), np.diff(starts, append=len(members)))
    if not has_repeats:
        return first, ids
    # Ids that share a hash are compared as text, and the rare ones that differ are matched among themselves.
    repeats = np.flatnonzero(first != np.arange(len(ids), dtype=np.uint32))
    parts = np.array_split(repeats, _slice_count(len(repeats)))
    strays = np.concatenate(
        [part[(ids.gather(part) != ids.gather(first[part])).to_numpy()] for part in parts]
    )
    by_text = pl.DataFrame({"id": ids.gather(strays), "at": strays}).select(pl.col("at").first().over("id"))
    first[strays] = by_text.to_series().to_numpy()
    is_first = first == np.arange(len(ids), dtype=np.uint32)
    return (np.cumsum(is_first, dtype=np.uint32) - np.uint32(1))[first], ids.filter(pl.Series(is_first))


def add_up(order: Indexes, product: Indexes, units: Indexes) -> Lines:
    if np.all(order[1:] > order[:-1]):
        return Lines(order, product, units.astype(np.uint64))
    parts = []
    slices = _slice_count(len(order))
    orders_per_slice = int(order.max(initial=0)) // slices + 1
    for members in _members((order // orders_per_slice).astype(np.uint16), slices):
        pairs = _packed(order[members], product[members])
        by_pair = np.argsort(pairs)
        members, starts = members[by_pair], _run_starts(pairs[by_pair])
        totals = np.add.reduceat(units[members], starts, dtype=np.uint64)
        parts.append((order[members[starts]], product[members[starts]], totals))
    return Lines(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def find_kinds(lines: Lines) -> tuple[Indexes, pl.DataFrame]:
    """The kind of each order that has lines, and the lines of each kind.

    Orders are told apart by a 128-bit fingerprint of their lines; a false match among a billion orders has
    a chance of about 1e-21. Kinds are numbered by fingerprint, so the order of the rows does not matter.
    """
    bounds = np.append(_run_starts(lines.order), len(lines.order))
    high, low = _fingerprints(lines, bounds)
    kinds = np.empty(len(high), dtype=np.uint32)
    parts, kind_count = [], 0
    for members in _hash_slices(high):
        members = members[np.argsort(high[members])]
        starts_kind = _is_new(high[members])
        if np.any(~starts_kind & _is_new(low[members])):
            members = members[np.lexsort((low[members], high[members]))]
            starts_kind |= _is_new(low[members])
        kinds[members] = np.cumsum(starts_kind) + (kind_count - 1)
        examples = members[starts_kind]
        sizes = bounds[examples + 1] - bounds[examples]
        taken = np.repeat(bounds[examples] - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
        parts.append(
            pl.DataFrame(
                {
                    "kind": np.repeat(kinds[examples], sizes),
                    "product": lines.product[taken],
                    "units": lines.units[taken].astype(np.uint32),
                }
            )
        )
        kind_count += len(examples)
    return kinds, pl.concat(parts, rechunk=True)


def _fingerprints(lines: Lines, bounds: NDArray[np.intp]) -> Wide:
    prints = np.empty((len(_SALTS), len(bounds) - 1), dtype=np.uint64)
    for start in range(0, len(bounds) - 1, SLICE_ROWS):
        edges = bounds[start : start + SLICE_ROWS + 1]
        items = _mixed(_packed(lines.product[edges[0] : edges[-1]], lines.units[edges[0] : edges[-1]]))
        for half, salt in zip(prints, _SALTS, strict=True):
            half[start : start + SLICE_ROWS] = np.add.reduceat(_mixed(items + salt), edges[:-1] - edges[0])
    return prints


def _mixed(values: Wide) -> Wide:
    """SplitMix64's finalizer. Polars' own hash may change between versions, and the numbering must not."""
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))


def _packed(high: Indexes, low: Indexes | Wide) -> Wide:
    return (high.astype(np.uint64) << np.uint64(32)) | low


def _is_new(values: Indexes | Wide) -> NDArray[np.bool_]:
    is_new = np.ones(len(values), dtype=np.bool_)
    is_new[1:] = values[1:] != values[:-1]
    return is_new


def _run_starts(values: Indexes | Wide) -> NDArray[np.intp]:
    return np.flatnonzero(_is_new(values))


def _slice_count(rows: int) -> int:
    return rows // SLICE_ROWS + 1


def _hash_slices(hashes: Wide) -> Iterator[NDArray[np.intp]]:
    """Positions, split by ascending ranges of the hash."""
    slices = _slice_count(len(hashes))
    return _members(
        (((hashes >> np.uint64(48)) * np.uint64(slices)) >> np.uint64(16)).astype(np.uint16), slices
    )


def _members(labels: NDArray[np.uint16], count: int) -> Iterator[NDArray[np.intp]]:
    return (np.flatnonzero(labels == label) for label in range(count))
