"""A table that a page and a workbook can both show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

import polars as pl

from cartonx._report.wording import Units

T = TypeVar("T")


@dataclass(frozen=True)
class Style:
    """One way to write a number, in Python's notation and in Excel's."""

    page: str
    excel: str


TEXT = Style("", "@")
COUNT = Style("z,.0f", "#,##0")
AMOUNT = Style("z,.2f", "#,##0.00")
FINE = Style("z,.3f", "#,##0.000")
SHARE = Style("z.1%", "0.0%")
CHANGE = Style("+z.1%", "+0.0%;-0.0%;0.0%")
POINTS = Style("+z.1f", '+0.0" points";-0.0" points";0.0" points"')
EXACT = Style(",.10g", "General")
_RATE = Style(",.5g", "General")


@dataclass(frozen=True)
class Figure:
    """A number with a style other than its column's."""

    value: float
    style: Style


Cell = str | float | Figure | None
Row = Sequence[Cell]


@dataclass(frozen=True)
class Column:
    title: str
    style: Style = TEXT
    is_key: bool = False
    """Whether the reader should see it first."""

    @property
    def is_text(self) -> bool:
        return self.style is TEXT

    def text(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        value, style = (cell.value, cell.style) if isinstance(cell, Figure) else (cell, self.style)
        return format(value, style.page) + (" points" if style is POINTS else "")


@dataclass(frozen=True)
class ReportTable:
    title: str
    columns: Sequence[Column]
    body: Sequence[Row] | pl.DataFrame
    total: Row | None = None
    """Left out of a workbook, where it would get in the way of sorting and of sums."""
    footnote: str = ""

    def __len__(self) -> int:
        return len(self.body)

    def rows(self, start: int = 0, stop: int | None = None) -> Iterable[Row]:
        if isinstance(self.body, pl.DataFrame):
            return self.body[start:stop].iter_rows()
        return islice(self.body, start, stop)

    def without(self, columns: slice) -> "ReportTable":
        def cut(row: Sequence[T]) -> list[T]:
            return [*row[: columns.start], *row[columns.stop :]]

        rows = [cut(row) for row in self.rows()]
        return replace(self, columns=cut(self.columns), body=rows, total=self.total and cut(self.total))


def money_column(title: str, units: Units, style: Style = AMOUNT) -> Column:
    return Column(in_currency(title, units), style)


def in_currency(title: str, units: Units) -> str:
    return f"{title} ({units.currency})" if units.currency else title


def rate_cell(price: float) -> Cell:
    """A fitted or converted price has more digits than a page should show."""
    return Figure(price, _RATE) if price < 1000 else price


def length_cell(mm: float, units: Units) -> float:
    return float(units.figure(mm))
