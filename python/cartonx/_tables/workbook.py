"""Excel workbooks."""

import re
import zipfile
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import polars as pl

from cartonx._errors import InputError
from cartonx._tables.grid import ROW, Grid, refusing_damage, trimmed
from cartonx._tables.limits import HEAD_ROWS, MAX_SHEET_CELLS, check_unpacked_size
from cartonx._tables.numerals import STORED

if TYPE_CHECKING:
    from fastexcel import ExcelReader

_BLOCK_BYTES = 4 * 2**20
_FILLED_COLUMN = re.compile(rb'c r="([A-Z]{1,3})[0-9]+"[^>/]*>')
_LAST_FILLED_ROW = re.compile(rb'(?s).*c r="[A-Z]{1,3}([0-9]{1,10})"[^>/]*>')


def workbook_sheets(path: Path) -> list["SheetGrid"]:
    import fastexcel

    with refusing_damage(str(path), "an xlsx workbook"):
        if zipfile.is_zipfile(path):
            _check_size(path)
        # Given bytes, the reader goes by the content and not by the file's extension.
        reader = fastexcel.read_excel(path.read_bytes())
    sheets: list[SheetGrid] = []
    sheets.extend(SheetGrid(reader, str(path), title, sheets) for title in reader.sheet_names)
    return sheets


class SheetGrid(Grid):
    def __init__(self, reader: "ExcelReader", file: str, title: str, workbook: list["SheetGrid"]) -> None:
        self.file = file
        self.title = title
        self.workbook = workbook
        self.name = f"{file}, sheet {title!r}"
        self._reader = reader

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
        return self._load("string").select(trimmed(pl.all()).str.normalize("NFC"))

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


def _check_size(path: Path) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell can ask for more memory than there is."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        check_unpacked_size(str(path), path.stat().st_size, sum(member.file_size for member in members))
        for member in members:
            columns, rows, overlap = {b"A"}, 0, b""
            with archive.open(member) as file:
                while "worksheets/" in member.filename and (block := file.read(_BLOCK_BYTES)):
                    block, overlap = overlap + block, block[-200:]
                    columns.update(_FILLED_COLUMN.findall(block))
                    if last := _LAST_FILLED_ROW.match(block):
                        rows = max(rows, int(last[1]))
            width = max(
                sum((letter - 64) * 26**place for place, letter in enumerate(c[::-1])) for c in columns
            )
            if rows * width > MAX_SHEET_CELLS:
                raise InputError(
                    f"{path} has a sheet that spans {rows:,} rows and {width:,} columns, above the limit of "
                    f"{MAX_SHEET_CELLS:,} cells; delete stray cells, or save the table as CSV"
                )
