"""Tables whose columns have names and types: frames, dicts, lists of rows and Parquet files."""

import math
import os
import re
import sys
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, cast

import numpy as np
import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import quoted
from cartonx._tables.sources.grid import BATCH_ROWS, ROW, Grid, refusing_damage, trimmed
from cartonx._tables.sources.limits import HEAD_ROWS
from cartonx._tables.values.numerals import STORED
from cartonx._tables.vocabulary import SIDES

_EXACT_BELOW: dict[object, int] = {pl.Float32: 2**24, pl.Float64: 2**53}
_ANY_TIME_ZONE = "POLARS_IGNORE_TIMEZONE_PARSE_ERROR"


@contextmanager
def any_time_zone() -> Iterator[None]:
    """Polars panics at a time zone such as +05:30, even in an unused column, and has only this switch."""
    was_set = _ANY_TIME_ZONE in os.environ
    os.environ.setdefault(_ANY_TIME_ZONE, "1")
    try:
        yield
    finally:
        if not was_set:
            os.environ.pop(_ANY_TIME_ZONE, None)


def frame_grid(table: Any, name: str) -> Grid:
    pandas = sys.modules.get("pandas")
    if isinstance(table, pl.DataFrame | pl.LazyFrame):
        return PolarsGrid(table, name)
    if pandas is not None and isinstance(table, pandas.DataFrame):
        indexes = [level for level in table.index.names if level is not None and level not in table.columns]
        columns = [(level, table.index.get_level_values(level)) for level in indexes] + list(table.items())
        return ColumnsGrid(columns, name)
    if isinstance(table, Mapping):
        return ColumnsGrid(list(table.items()), name)
    if hasattr(table, "__arrow_c_stream__"):
        with refusing_damage(name, "an Arrow table"), any_time_zone():
            return PolarsGrid(pl.DataFrame(table), name)
    if isinstance(table, list | tuple) or (isinstance(table, np.ndarray) and table.ndim == 2):
        return ColumnsGrid(_columns_of_rows(list(table), name), name)
    raise InputError(f"{name} must be a path, a data frame or a dict of columns, not {type(table).__name__}")


class TypedGrid(Grid):
    has_own_header = True

    def sample(self, skip: int, index: int) -> list[str]:
        try:
            cells: list[str] = self._cells(self._first_values(index), False, 1).drop_nulls().to_list()
        except InputError:
            return []
        return cells

    @abstractmethod
    def _first_values(self, index: int) -> pl.Series:
        """As they are stored, under the column's position."""

    def _as_cells(self, frame: pl.DataFrame, first_row: int, numeric: Collection[int]) -> pl.DataFrame:
        columns = (self._cells(column, int(column.name) in numeric, first_row) for column in frame)
        return pl.DataFrame(columns).with_row_index(ROW, first_row)

    def _cells(self, column: pl.Series, is_numeric: bool, first_row: int) -> pl.Series:
        header = quoted(self.head[0][int(column.name)])
        if column.dtype == pl.Object:
            column = _series(column.name, column.to_list(), is_numeric)
        if isinstance(column.dtype, pl.Datetime) and (column.dtype.time_zone or "").startswith(("+", "-")):
            column = column.to_physical().cast(pl.Datetime(column.dtype.time_unit))
        if is_numeric and isinstance(column.dtype, pl.List | pl.Array):
            lists = (None if cell is None else _text(cell.to_numpy(), True) for cell in column)
            column = pl.Series(column.name, list(lists), pl.String)
        if column.dtype.is_nested():
            raise InputError(f"{self.name}, column {header}: holds {column.dtype}, not text or numbers")
        if is_numeric and column.dtype.is_integer():
            return column
        if is_numeric and column.dtype == pl.Float64 and not math.isnan(column.sum()):
            return column
        if is_numeric and column.dtype.is_numeric():
            # Through text, a 32-bit 12.3 stays 12.3 and does not become 12.30000019.
            exact = column if column.dtype == pl.Float64 else column.cast(pl.String).cast(pl.Float64)
            return exact.fill_nan(None)
        if column.dtype.is_float():
            column = column.fill_nan(None)
            if (rounded := (column.abs() >= _EXACT_BELOW.get(column.dtype, 2**11)).arg_true()).len():
                raise InputError(
                    f"{self.name}, row {first_row + rounded[0]}, column {header}: {column[rounded[0]]} is a "
                    "float too large to keep an id's digits; load the column as text"
                )
            return column.cast(pl.String).str.strip_suffix(".0")
        with refusing_damage(f"{self.name}, column {header}", "text"):
            text = column.cast(pl.String)
        if column.dtype.is_decimal():
            return text.str.replace(r"\.0+$", "")
        if column.dtype.is_integer() or column.dtype == pl.Boolean:
            return text
        whole = text.str.join("\0").item()
        if whole.isascii() and not any(space in whole for space in " \t\n\r\v\f") and text.min() != "":
            return text
        cells = trimmed(pl.first())
        return text.to_frame().select(cells if whole.isascii() else cells.str.normalize("NFC")).to_series()


class PolarsGrid(TypedGrid):
    def __init__(self, frame: pl.DataFrame | pl.LazyFrame, name: str, form: str = "a table") -> None:
        self.name = name
        self._frame = frame
        self._form = form
        with refusing_damage(name, form), any_time_zone():
            schema = frame.collect_schema()
        self.head = [[header.strip() for header in schema.names()]]
        self.nested = [index for index, dtype in enumerate(schema.dtypes()) if dtype.is_nested()]

    def batches(
        self, skip: int, width: int, wanted: Collection[int], numeric: Collection[int]
    ) -> Iterator[pl.DataFrame]:
        row = 1
        for frame in self._slices([pl.nth(index).alias(str(index)) for index in wanted]):
            yield self._as_cells(frame, row, numeric)
            row += frame.height

    def _first_values(self, index: int) -> pl.Series:
        with refusing_damage(self.name, self._form), any_time_zone():
            return (
                self._frame.lazy()
                .select(pl.nth(index).alias(str(index)))
                .head(HEAD_ROWS)
                .collect()
                .to_series()
            )

    def _slices(self, columns: list[pl.Expr]) -> Iterator[pl.DataFrame]:
        with refusing_damage(self.name, self._form), any_time_zone():
            if isinstance(self._frame, pl.DataFrame):
                yield from self._frame.select(columns).iter_slices(BATCH_ROWS)
            else:
                yield from self._frame.select(columns).collect_batches(chunk_size=BATCH_ROWS)


class ColumnsGrid(TypedGrid):
    """Converts only the columns that are used: the others may hold anything."""

    def __init__(self, columns: Sequence[tuple[object, Any]], name: str) -> None:
        self.name = name
        self.head = [[str(header).strip() for header, _ in columns]]
        self._columns = [values for _, values in columns]
        for header, values in columns:
            is_column = isinstance(values, Collection) and not isinstance(values, str | bytes | Mapping | set)
            if not (is_column or hasattr(values, "__array__")) or getattr(values, "ndim", 1) != 1:
                raise InputError(f"{name}, column {quoted(header)}: {quoted(values)} is not a list of values")
            if len(values) != len(self._columns[0]):
                raise InputError(
                    f"{name}: column {quoted(header)} has {len(values):,} values, "
                    f"but {quoted(columns[0][0])} has {len(self._columns[0]):,}"
                )

    def batches(
        self, skip: int, width: int, wanted: Collection[int], numeric: Collection[int]
    ) -> Iterator[pl.DataFrame]:
        slicers = {index: _slicer(self._columns[index]) for index in wanted}
        for start in range(0, len(self._columns[0]), BATCH_ROWS):
            rows = slice(start, start + BATCH_ROWS)
            with refusing_damage(self.name, "a table"):
                columns = [
                    _series(str(index), take(rows), index in numeric) for index, take in slicers.items()
                ]
            yield self._as_cells(pl.DataFrame(columns), start + 1, numeric)

    def _first_values(self, index: int) -> pl.Series:
        with refusing_damage(self.name, "a table"):
            return _series(str(index), _slicer(self._columns[index])(slice(HEAD_ROWS)), False)


def _slicer(values: Any) -> Callable[[slice], Any]:
    if hasattr(values, "isna"):
        if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf":
            return lambda rows: values.array[rows].to_numpy()
        if _holds_short_floats(values.dtype):
            return lambda rows: values.array[rows].to_numpy(np.float32, na_value=np.nan)
        return lambda rows: _without_pandas_nulls(values.array[rows])
    if np.ma.isMaskedArray(values) and values.dtype.kind == "f":
        values = values.filled(np.nan)
    if hasattr(values, "to_pylist"):
        if str(getattr(values, "type", "")) == "float":
            return lambda rows: values[rows].to_numpy(zero_copy_only=False)
        return lambda rows: values[rows].to_pylist()
    return (values if hasattr(values, "__getitem__") else list(values)).__getitem__


def _holds_short_floats(dtype: Any) -> bool:
    """As Python's floats they would show their error: 12.3 would be 12.300000190734863."""
    stored = getattr(getattr(dtype, "categories", None), "dtype", dtype)
    return bool(getattr(stored, "numpy_dtype", getattr(stored, "subtype", stored)) == np.float32)


def _without_pandas_nulls(cells: Any) -> list[object]:
    values = np.array(cells.astype(object), dtype=object)
    values[cells.isna()] = None
    return list(values)


def _series(name: str, values: Any, is_numeric: bool) -> pl.Series:
    if isinstance(values, pl.Series):
        return values.alias(name)
    if isinstance(values, np.ndarray) and values.dtype.kind in "iufbU" and not np.ma.isMaskedArray(values):
        return pl.Series(name, values)
    cells = values.tolist() if isinstance(values, np.ndarray) else list(values)
    types = set(map(type, cells)) - {type(None)}
    if is_numeric and types in ({int}, {int, float}) and all(abs(cell or 0) < 2**53 for cell in cells):
        return pl.Series(name, cells, pl.Int64 if types == {int} else pl.Float64, strict=False)
    if types in ({str}, {float}):
        return pl.Series(name, cells)
    return pl.Series(name, [_text(cell, is_numeric) for cell in cells], pl.String)


def _text(cell: object, is_numeric: bool) -> str | None:
    if isinstance(cell, float | np.floating | Decimal):
        if math.isnan(cell):
            return None
        text = re.sub(r"\.0+$", "", str(cell))
        return text + STORED if is_numeric and "." in text and "e" not in text.lower() else text
    if is_numeric and (isinstance(cell, list | tuple | pl.Series) or getattr(cell, "ndim", 0) == 1):
        # The brackets keep a list from passing for one number.
        return f"[{'; '.join(filter(None, (_text(each, True) for each in cast(Any, cell))))}]"
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return None if cell is None else str(cell)


def _columns_of_rows(rows: list[Any], name: str) -> list[tuple[object, Any]]:
    if all(isinstance(row, Mapping) for row in rows):
        headers = dict.fromkeys(header for row in rows for header in row)
        return [(header, [row.get(header) for row in rows]) for header in headers]
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple | np.ndarray) or len(row) != len(SIDES):
            raise InputError(
                f"{name}, row {number}: {quoted(row)} is neither a dict nor (length, width, height) in mm"
            )
    return list(zip(SIDES, zip(*rows, strict=True), strict=True))
