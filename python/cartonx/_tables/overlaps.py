"""Finds orders that stand in two files of one history, as where two downloads overlap."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from cartonx._base.arrays import Array
from cartonx._base.messages import counted, quoted, warn
from cartonx._tables.rows.rows import Rows


class _Fingerprints(NamedTuple):
    ids: Array
    """The hash of each order's id."""
    of_orders: Array
    order_of_line: Array


def _fingerprints(lines: pl.DataFrame) -> _Fingerprints:
    ids = lines["order_id"].hash().to_numpy()
    of_lines = (ids ^ lines["sku"].hash(1).to_numpy()) * (
        2 * lines["quantity"].to_numpy().astype(np.uint64) + 1
    )
    of_lines ^= of_lines >> np.uint64(29)
    starts = np.append(True, ids[1:] != ids[:-1])
    distinct, order_of_line = ids[starts], np.cumsum(starts) - 1
    # Most files keep an order's lines together, which spares the slow ranking.
    if not np.diff(np.sort(distinct)).all():
        distinct, order_of_line = np.unique(ids, return_inverse=True)
    of_orders = np.zeros(len(distinct), np.uint64)
    np.add.at(of_orders, order_of_line, of_lines)
    return _Fingerprints(distinct, of_orders, order_of_line)


@dataclass
class _Found:
    orders: int = 0
    first: str = ""

    def add(self, ids: pl.Series, rows: Rows) -> None:
        if len(ids):
            self.orders += ids.n_unique()
            self.first = self.first or f"{quoted(ids[0])} in {rows.name}"


class Overlaps:
    """Knows each order of the earlier files by a 64-bit fingerprint of its id and lines."""

    def __init__(self) -> None:
        self._seen: list[Array] = []
        """Sorted runs, each at most half as long as the one before."""
        self._ends: tuple[str | None, str | None] = (None, None)
        """The first and the last order of the file before."""
        self._ids: list[Array] = []
        self._repeated, self._changed = _Found(), _Found()

    def repeats(self, lines: pl.DataFrame, rows: Rows) -> pl.Series:
        """Which of one whole file's lines belong to an order that an earlier file had too."""
        prints = _fingerprints(lines)
        ordered = np.sort(prints.of_orders)
        is_seen = np.zeros(len(ordered), np.bool_)
        for run in self._seen:
            is_seen |= run[np.minimum(run.searchsorted(ordered), len(run) - 1)] == ordered
        self._remember(ordered)
        is_repeat = pl.repeat(False, lines.height, eager=True)
        if is_seen.any():
            repeated = pl.Series(np.isin(prints.of_orders, ordered[is_seen])[prints.order_of_line])
            if not self._may_be_cut(lines, repeated, rows):
                is_repeat = repeated
                is_known = pl.Series(self._knows(prints.ids)[prints.order_of_line])
                self._repeated.add(lines["order_id"].filter(repeated), rows)
                self._changed.add(lines["order_id"].filter(is_known & ~repeated), rows)
        self._ids.append(prints.ids)
        self._ends = lines["order_id"][0], lines["order_id"][-1]
        return is_repeat

    def warn(self) -> None:
        if self._repeated.orders:
            warn(
                f"counted {counted(self._repeated.orders, 'order')} once that two files have with the very same "
                f"lines, first {self._repeated.first}; count both with count_repeats=True (--count-repeats)"
            )
        if self._changed.orders:
            warn(
                f"added up the lines of {counted(self._changed.orders, 'order')} that an earlier file has with "
                f"different lines, first {self._changed.first}; delete the order from whichever download is cut "
                "short or out of date, if one is"
            )

    def _knows(self, ids: Array) -> Array:
        earlier = pl.concat(map(pl.Series, self._ids))
        return np.isin(ids, earlier.filter(earlier.is_in(pl.Series(ids).implode())).to_numpy())

    def _remember(self, prints: Array) -> None:
        while self._seen and len(self._seen[-1]) < 2 * len(prints):
            prints = np.sort(np.concatenate([self._seen.pop(), prints]), kind="stable")
        self._seen.append(prints)

    def _may_be_cut(self, lines: pl.DataFrame, is_repeat: pl.Series, rows: Rows) -> bool:
        """With a row for each unit, the two halves of one order look alike. A true overlap is a block of orders."""
        if rows.layout.export.name or (lines["quantity"] > 1).any():
            return False
        ids, places = lines["order_id"], is_repeat.arg_true()
        repeated = ids.gather(places)
        is_at_seam = repeated[0] == ids[0] == self._ends[1] or repeated[0] == ids[-1] == self._ends[0]
        is_scattered = 2 * len(places) <= places[-1] - places[0] + 1
        return bool(is_scattered or (is_at_seam and repeated.n_unique() == 1))
