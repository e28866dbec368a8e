"""What a pass over a whole table shows about the points and commas in its numbers."""

import re

import polars as pl

from cartonx._tables.headers import parse_header
from cartonx._tables.rows.rows import Rows
from cartonx._tables.values import numerals
from cartonx._tables.vocabulary import PRICE

_AMOUNT = "(?:price|total|amount|netvalue|netwr|netpr|betrag)$"


def thousands_separator(rows: Rows) -> str | None:
    """A quantity is whole, so 1,200 shows what separates thousands where no other number does."""
    texts = {text for batch in rows.unsifted() for text in as_text(batch["quantity"]).drop_nulls().unique()}
    open_ = [
        found[0]
        for text in texts
        if (found := re.match(rf"{numerals.THOUSANDS_OR_DECIMALS}(?![0-9e])", text))
    ]
    fractional = sorted(numeral for numeral in open_ if not numeral.endswith("000"))
    if len({numeral[-4] for numeral in open_}) != 1 or not fractional:
        return None
    separator = fractional[0][-4]
    is_usual_mark = (separator, rows.layout.grid.separator) in ((".", ","), (",", ";"))
    if not any(map(str.isdecimal, texts)) and (is_usual_mark or len(open_) > len(fractional)):
        return None
    if is_usual_mark:
        rows.remark(
            f"a quantity is whole, so {fractional[0]} is read as {fractional[0].replace(separator, '')}"
        )
    return separator


def given_mark(rows: Rows) -> str | None:
    """The decimal mark that the user names, or that the export's way of writing numbers leaves no doubt of."""
    field = rows.layout.export.three_decimals
    if rows.options.decimal or field not in rows.columns:
        return rows.options.decimal
    marks = {cell[-4:-3] for cell in rows.layout.sample(rows.columns[field]) if cell[-3:].isdecimal()}
    is_whole = any(map(str.isdecimal, rows.layout.sample(rows.columns[field])))
    return marks.pop() if marks in ({"."}, {","}) and not is_whole else None


def marks_shown(rows: Rows) -> set[str]:
    """The decimal marks that the table's unambiguous numbers use; failing those, its amounts of money."""
    keys = {str(index): parse_header(header).key for index, header in enumerate(rows.layout.headers)}
    prices = [name for name, key in keys.items() if re.fullmatch(PRICE, key)]
    amounts = [name for name, key in keys.items() if re.search(_AMOUNT, key)]
    return _marks_in(rows, {*rows.numeric, *prices}) or _marks_in(rows, set(amounts))


def _marks_in(rows: Rows, names: set[str]) -> set[str]:
    marks: set[str] = set()
    for batch in rows.unsifted() if names else ():
        for cells in (batch[name] for name in names & set(batch.columns) if batch[name].dtype == pl.String):
            if not all_cast(cells, pl.Int64):
                marks |= _marks_of(cells)
    return marks


def _marks_of(cells: pl.Series) -> set[str]:
    # What casts to a float can show no other mark than a point, and one of the first cells usually does.
    if all_cast(cells, pl.Float64) and any(map(numerals.marks_shown, cells.head(50).drop_nulls())):
        return {"."}
    # Which mark a number shows depends only on its shape, and shapes are few.
    texts = cells.filter(cells.str.contains("[.,\uff0c\uff0e]")).unique()
    return set().union(*map(numerals.marks_shown, texts.str.replace_all("[1-9]", "1").unique()))


def all_cast(cells: pl.Series, dtype: type[pl.DataType]) -> bool:
    return cells.cast(dtype, strict=False).null_count() == cells.null_count()


def as_text(cells: pl.Series) -> pl.Series:
    text = cells.cast(pl.String)
    return (
        text.str.replace(r"^(-?[0-9]+\.[0-9]+)$", "${1}" + numerals.STORED)
        if cells.dtype.is_float()
        else text
    )
