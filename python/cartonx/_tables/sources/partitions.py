"""Columns that a data set keeps in the names of its folders, as in `orders/qty=5/part-0.parquet`."""

from collections.abc import Collection, Iterator
from pathlib import Path
from urllib.parse import unquote

import polars as pl

from cartonx._tables.sources.grid import Grid

_NULL = "__HIVE_DEFAULT_PARTITION__"


def with_partitions(grid: Grid, path: Path) -> Grid:
    pairs = (part.partition("=") for part in path.parent.parts)
    if not grid.head or len(grid.head[0]) < max(map(len, grid.head)):
        return grid
    values = {
        unquote(key): unquote(value)
        for key, mark, value in pairs
        if mark and unquote(key) not in grid.head[0]
    }
    return _Partition(grid, values) if values else grid


class _Partition(Grid):
    def __init__(self, inner: Grid, values: dict[str, str]) -> None:
        self.name, self.separator = inner.name, inner.separator
        self.has_own_header, self.nested = inner.has_own_header, inner.nested
        self._inner, self._width = inner, len(inner.head[0])
        self._values = ["" if value == _NULL else value for value in values.values()]
        below = [row + [""] * (self._width - len(row)) + self._values for row in inner.head[1:]]
        self.head = [[*inner.head[0], *values], *below]

    def sample(self, skip: int, index: int) -> list[str]:
        return self._inner.sample(skip, index) if index < self._width else [self._values[index - self._width]]

    def batches(
        self, skip: int, width: int, wanted: Collection[int], numeric: Collection[int]
    ) -> Iterator[pl.DataFrame]:
        own = [index for index in wanted if index < self._width] or [0]
        for batch in self._inner.batches(
            skip, self._width, own, [index for index in numeric if index in own]
        ):
            self.doubtful_encoding, self.remarks = self._inner.doubtful_encoding, self._inner.remarks
            yield batch.with_columns(
                pl.lit(value or None, pl.String).alias(str(index))
                for index, value in enumerate(self._values, self._width)
            )
