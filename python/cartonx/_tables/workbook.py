"""Excel workbooks."""

import zipfile
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import polars as pl

from cartonx._tables.grid import ROW, Grid, refusing_damage, trimmed
from cartonx._tables.limits import HEAD_ROWS
from cartonx._tables.numerals import STORED
from cartonx._tables.xlsx_survey import ErrorCells, survey_xlsx

if TYPE_CHECKING:
    from fastexcel import ExcelReader


def workbook_sheets(path: Path) -> list["SheetGrid"]:
    import fastexcel

    with refusing_damage(str(path), "an xlsx workbook"):
        error_cells = survey_xlsx(path) if zipfile.is_zipfile(path) else {}
        # Given bytes, the reader goes by the content and not by the file's extension.
        reader = fastexcel.read_excel(path.read_bytes())
    sheets: list[SheetGrid] = []
    for title in reader.sheet_names:
        sheets.append(SheetGrid(reader, str(path), title, sheets, error_cells.get(title, {})))
    return sheets


class SheetGrid(Grid):
    def __init__(
        self, reader: "ExcelReader", file: str, title: str, workbook: list["SheetGrid"], errors: ErrorCells
    ) -> None:
        self.file = file
        self.title = title
        self.workbook = workbook
        self.name = f"{file}, sheet {title!r}"
        self._reader = reader
        self._errors = errors

    @cached_property
    def head(self) -> list[list[str]]:  # type: ignore[override]
        return [[cell or "" for cell in row] for row in self._text.head(HEAD_ROWS).rows()]

    def batches(
        self, skip: int, width: int, wanted: Collection[int], numeric: Collection[int]
    ) -> Iterator[pl.DataFrame]:
        cells = self._text
        for name in map(str, numeric):
            has_point = cells[name].str.contains(r"^-?[0-9]+\.[0-9]+$")
            if has_point.any():
                stored = has_point & self._truths[name].is_not_null()
                cells = cells.with_columns(pl.when(stored).then(pl.col(name) + STORED).otherwise(name))
        yield cells.with_row_index(ROW, 1).slice(skip)

    @cached_property
    def _text(self) -> pl.DataFrame:
        cells = self._load("string").select(trimmed(pl.all()).str.normalize("NFC"))
        with refusing_damage(self.name, "a worksheet"):
            return cells.with_columns(
                cells[str(column)].scatter(list(errors), list(errors.values()))
                for column, errors in self._errors.items()
            )

    @cached_property
    def _truths(self) -> pl.DataFrame:
        """Only cells stored as numbers convert to a truth value, which tells them from text."""
        return self._load("boolean")

    def _load(self, dtype: Literal["string", "boolean"]) -> pl.DataFrame:
        with refusing_damage(self.name, "a worksheet"):
            cells = self._reader.load_sheet(
                self.title, header_row=None, skip_rows=0, dtypes=dtype
            ).to_polars()
        return cells.rename({name: str(index) for index, name in enumerate(cells.columns)})
