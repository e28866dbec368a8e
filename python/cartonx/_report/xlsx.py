"""Writes tables into an Excel workbook."""

import math
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]
from rich.cells import cell_len
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

from cartonx._report.table import Column, Figure, ReportTable, Row

SHEET_ROWS = 1_048_576
CELL_LENGTH = 32_767
MOST_ROWS_IN_MEMORY = 100_000
"""Above this, rows go to disk as they are written, which is slower."""
_ROWS_TO_MEASURE = 1000
_LEAST_WIDTH, _MOST_WIDTH = 9, 70
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1D4E5F", "valign": "vcenter"}


@dataclass(frozen=True)
class Overview:
    """A sheet of sentences, with small tables below them."""

    title: str
    headline: str
    notices: Sequence[str]
    lines: Sequence[str]
    tables: Sequence[ReportTable]


def write_workbook(sheets: Sequence[Overview | ReportTable], path: Path) -> None:
    is_large = sum(len(sheet) for sheet in sheets if isinstance(sheet, ReportTable)) > MOST_ROWS_IN_MEMORY
    with tempfile.TemporaryDirectory(prefix="cartonx-", ignore_cleanup_errors=True) as spool:
        book = xlsxwriter.Workbook(path, {"constant_memory": is_large, "tmpdir": spool, "use_zip64": True})
        writer = _Writer(book)
        for sheet in sheets:
            if isinstance(sheet, Overview):
                writer.add_overview(sheet)
            else:
                writer.add_table(sheet)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._format = cache(lambda **properties: book.add_format(properties))

    def add_overview(self, overview: Overview) -> None:
        sheet = self._add_sheet(overview.title, overview.tables)
        _write_text(sheet, 0, 0, overview.headline, self._format(bold=True, font_size=15))
        warning = self._format(bold=True, font_color="#9A4A00")
        lines = [(text, warning) for text in overview.notices] + [(text, None) for text in overview.lines]
        for row, (text, look) in enumerate(lines, 2):
            _write_text(sheet, row, 0, text, look)
        row = len(lines) + 3
        for table in overview.tables:
            _write_text(sheet, row, 0, table.title, self._format(bold=True, font_size=12))
            row = self._write_rows(sheet, row + 1, table.columns, table.rows()) + 1

    def add_table(self, table: ReportTable) -> None:
        """A table that is too long for one sheet continues on the next."""
        room = SHEET_ROWS - 2
        for number, start in enumerate(range(0, max(len(table), 1), room), 1):
            sheet = self._add_sheet(table.title if number == 1 else f"{table.title} ({number})", [table])
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            end = self._write_rows(sheet, 0, table.columns, table.rows(start, start + room))
            sheet.autofilter(0, 0, end - 1, len(table.columns) - 1)
            if footnote := ("Continued on the next sheet." if start + room < len(table) else table.footnote):
                _write_text(sheet, end, 0, footnote, self._format(bold=True))

    def _add_sheet(self, title: str, tables: Sequence[ReportTable]) -> Any:
        sheet = self._book.add_worksheet(title)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        # Ids such as 007 are text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for index, width in _widths(tables).items():
            sheet.set_column(index, index, width)
        return sheet

    def _write_rows(self, sheet: Any, first: int, columns: Sequence[Column], rows: Iterable[Row]) -> int:
        """Returns the number of the next free row."""
        looks = []
        for index, column in enumerate(columns):
            # The indent keeps text from touching a number on its left, and a title from its filter button.
            place = {"align": "left", "indent": 1} if column.is_text else {"align": "right", "indent": 2}
            _write_text(sheet, first, index, column.title, self._format(**_HEADER, **place))
            looks.append(self._format(num_format=column.style.excel, **place))
        row = first
        for row, cells in enumerate(rows, first + 1):
            for index, cell in enumerate(cells):
                if isinstance(cell, str):
                    if cell:
                        _write_text(sheet, row, index, cell, looks[index])
                elif isinstance(cell, Figure):
                    look = self._format(num_format=cell.style.excel, align="right", indent=2)
                    sheet.write_number(row, index, cell.value, look)
                elif cell is not None and math.isfinite(cell):
                    sheet.write_number(row, index, cell, looks[index])
        return row + 1


def _widths(tables: Sequence[ReportTable]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for table in tables:
        titles: Row = [column.title for column in table.columns]
        sample = chain([titles], table.rows(0, _ROWS_TO_MEASURE), table.rows(max(len(table) - 10, 0)))
        for row in sample:
            for index, (column, cell) in enumerate(zip(table.columns, row, strict=False)):
                width = min(cell_len(column.text(cell)[:_MOST_WIDTH]) + 5, _MOST_WIDTH)
                widths[index] = max(widths.get(index, _LEAST_WIDTH), width)
    return widths


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    if not text.isascii():
        text = text.encode(errors="backslashreplace").decode()
    if len(text) > CELL_LENGTH // 2:
        text = _within_cell(text)
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup and copy it into the file unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *([look] if look else []))
    else:
        sheet.write_string(row, column, text, look)


def _within_cell(text: str) -> str:
    """Excel counts UTF-16 units."""
    encoded = text.encode("utf-16-le")
    if len(encoded) <= 2 * CELL_LENGTH:
        return text
    mark = f"… [cut: {len(text):,} characters in all]"
    return encoded[: 2 * (CELL_LENGTH - len(mark))].decode("utf-16-le", errors="ignore") + mark
