"""Columns of cells as numbers.

Plain numbers are cast in bulk. Each other distinct text goes through the one careful parser, which also
words every refusal.
"""

import math
import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial
from typing import cast

import polars as pl

from cartonx._base.limits import MAX_PRICE, MAX_QUANTITY
from cartonx._tables.rows.rows import Rows
from cartonx._tables.rows.separators import all_cast, as_text, given_mark, marks_shown, thousands_separator
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values import numerals
from cartonx._tables.values.marks import Marks, signed_numeral
from cartonx._tables.values.measures import measure, product_sides, split_size
from cartonx._tables.values.numerals import Unreadable
from cartonx._tables.values.words import NO, PIECES, YES
from cartonx._tables.vocabulary import DIMENSIONS, PRODUCTS, SIDES


class Cells:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self._marks = Marks(partial(marks_shown, rows), given_mark(rows), rows.layout.grid.separator)

    def quantities(self, batch: pl.DataFrame, field: str = "quantity") -> pl.Series:
        cells = batch[field]
        plain = cells.cast(pl.Int64, strict=False)
        if not cells.dtype.is_float() and _all_within(plain, cells, -MAX_QUANTITY, MAX_QUANTITY):
            return plain
        is_plain = plain.is_between(-MAX_QUANTITY, MAX_QUANTITY)
        if cells.dtype.is_float():
            is_plain &= plain == cells
        return self._completed(batch, field, plain, is_plain, self._quantity)

    def prices(self, batch: pl.DataFrame) -> pl.Series:
        if "price" not in batch.columns:
            return _nulls("price", batch)
        plain = self._plain(batch["price"], "currency")
        if _all_within(plain, batch["price"], 0, MAX_PRICE):
            return plain
        return self._completed(batch, "price", plain, plain.is_between(0, MAX_PRICE), self._marks.price)

    def flags(self, batch: pl.DataFrame, field: str) -> pl.Series:
        unknown = _nulls(field, batch).cast(pl.Boolean)
        if field not in batch.columns:
            return unknown
        if ((is_true := batch[field] == "true") | (batch[field] == "false")).all():
            return is_true
        return self._completed(batch, field, unknown, unknown, _flag)

    def labels(self, batch: pl.DataFrame, field: str) -> pl.Series:
        """Text, null where the cell is blank."""
        unknown = _nulls(field, batch).cast(pl.String)
        if field not in batch.columns:
            return unknown
        return self._completed(batch, field, unknown, unknown.is_not_null(), _label)

    def sides(self, batch: pl.DataFrame) -> list[pl.Series]:
        """Length, width and height in mm. Zero stays zero."""
        sides = self.rows.layout.kind.sides
        if "size" not in batch.columns:
            return self._around_diameter(batch, [self.measures(batch, side) for side in sides])
        batch, unknown = self._with_row_units(batch, "size"), _nulls("size", batch)
        is_product = self.rows.layout.kind is PRODUCTS

        def side(index: int, text: str) -> float:
            parts = [] if text == "0" else product_sides(text) if is_product else split_size(text, len(sides))
            return self.measure("size", parts[index]) if index < len(parts) else 0.0

        return [
            self._completed(batch, "size", unknown, unknown.is_not_null(), partial(side, index)).alias(name)
            for index, name in enumerate(sides)
        ]

    def _around_diameter(self, batch: pl.DataFrame, sides: list[pl.Series]) -> list[pl.Series]:
        """A round product is the box around it: its diameter stands for the one or two sides that it lacks."""
        if "diameter" not in batch.columns:
            return sides
        gaps = [side.fill_null(0) == 0 for side in sides]
        is_round = pl.select(pl.sum_horizontal(gaps).is_between(1, 2)).to_series()
        diameter = self.measures(batch.with_columns(pl.when(is_round).then("diameter")), "diameter")
        return [
            diameter.zip_with(gap & is_round, side).alias(side.name)
            for side, gap in zip(sides, gaps, strict=True)
        ]

    def measures(self, batch: pl.DataFrame, field: str) -> pl.Series:
        """Millimetres or kilograms, null where the cell is blank."""
        if field not in batch.columns:
            return _nulls(field, batch)
        batch, dimension, unit = self._with_row_units(batch, field), DIMENSIONS[field], self._unit(field)
        plain = _nulls(field, batch)
        if unit is not None:
            plain = self._plain(batch[field], unit)
            self.rows.units_seen[field] += Counter({unit: plain.count()})
            if unit != dimension.base:
                # Rounding takes away the product's float error: 4.1 in is 104.14 mm, not 104.13999...
                plain = (plain * dimension.factors[unit]).round_sig_figs(15)
        if _all_within(plain, batch[field], dimension.least, dimension.most):
            return plain
        is_plain = plain.is_between(dimension.least, dimension.most)
        return self._completed(batch, field, plain, is_plain, partial(self.measure, field))

    def _unit(self, field: str) -> str | None:
        return self.rows.layout.unit(field) or self.rows.options.units.get(DIMENSIONS[field])

    def _with_row_units(self, batch: pl.DataFrame, field: str) -> pl.DataFrame:
        """Joins a column such as `weight_unit` to the bare numbers that it belongs to."""
        own = f"{field.partition('_')[0]}_unit"
        units = own if own in batch.columns else DIMENSIONS[field].option
        if units not in batch.columns or self.rows.layout.unit(field):
            return batch
        text = as_text(batch[field])
        is_bare = text.str.contains(r"\p{N}\.?$") & batch[units].is_not_null()
        return batch.with_columns((text + " " + batch[units]).zip_with(is_bare.fill_null(False), text))

    def _plain(self, cells: pl.Series, unit: str) -> pl.Series:
        """The cells that mean what a cast makes of them; null for the others."""
        plain = cells.cast(pl.Float64, strict=False)
        if cells.dtype != pl.String or all_cast(cells, pl.Int64):
            return plain
        doubtful = cells.str.contains(rf"^\+?{numerals.THOUSANDS_OR_DECIMALS}$")
        return plain.set(doubtful, None) if doubtful.any() and self._marks.mark(".", unit) != "." else plain

    def _completed(
        self,
        batch: pl.DataFrame,
        field: str,
        plain: pl.Series,
        is_plain: pl.Series,
        parse: Callable[[str], object],
    ) -> pl.Series:
        """`plain`, with the cells that are not plain parsed one by one."""
        is_odd = batch[field].is_not_null() & ~is_plain.fill_null(False)
        if not is_odd.any():
            return plain
        texts = as_text(batch[field])
        odd = (
            pl.DataFrame([batch[ROW], texts]).filter(is_odd).unique(field, keep="first", maintain_order=True)
        )
        values = []
        for row, text in odd.iter_rows():
            is_blank = field != "quantity" and numerals.is_blank(text)
            if is_blank and text.startswith("#") and field not in (*SIDES, "size", "weight_kg"):
                self.rows.ignore(row, field, text, "is a spreadsheet's error value")
            try:
                values.append(None if is_blank else parse(text))
            except Unreadable as problem:
                if field not in self.rows.extras:
                    raise self.rows.error(row, field, text, problem) from None
                self.rows.ignore(row, field, text, problem)
                values.append(None)
        parsed = texts.replace_strict(odd[field], pl.Series(values, dtype=plain.dtype), default=None)
        return parsed.zip_with(is_odd, plain)

    @cached_property
    def has_decimal_commas(self) -> bool:
        """As the user says, or else as the table's numbers or its separator show."""
        if mark := given_mark(self.rows):
            return mark == ","
        return self._marks.shown == {","} or (
            not self._marks.shown and self.rows.layout.grid.separator == ";"
        )

    def measure(self, field: str, text: str) -> float:
        dimension = DIMENSIONS[field]
        own_unit = dimension.unit(numerals.split_numeral(text)[2]) or self._unit(field)
        amount, unit = measure(text, dimension, own_unit, partial(self._marks.value, own_unit))
        if unit is not None:
            self.rows.units_seen[field][unit] += 1
        return amount

    @cached_property
    def _thousands(self) -> str | None:
        return None if self._marks.shown or given_mark(self.rows) else thousands_separator(self.rows)

    def _quantity(self, text: str) -> int:
        sign, numeral = signed_numeral(text, PIECES)
        is_open = len(set(numerals.readings(numeral).values())) > 1
        if is_open and (separator := self._thousands) and separator in numeral:
            numeral = numeral.replace(separator, "")
        quantity = sign * self._marks.value(None, numeral)
        if quantity <= 0:
            return 0
        if quantity > MAX_QUANTITY:
            raise Unreadable(f"is above the limit of {MAX_QUANTITY:,} units")
        if quantity.denominator != 1:
            raise Unreadable("is not a whole number of units")
        return int(quantity)


def _nulls(name: str, batch: pl.DataFrame) -> pl.Series:
    return pl.Series(name, [None], pl.Float64).new_from_index(0, batch.height)


def _all_within(plain: pl.Series, cells: pl.Series, least: float, most: float) -> bool:
    """Whether every filled cell was cast, to a number in this range."""
    if plain.null_count() != cells.null_count():
        return False
    lowest, highest = cast("tuple[float | None, float]", (plain.min(), plain.max()))
    # The least and the greatest pass over NaN.
    return lowest is None or (least <= lowest and highest <= most and not math.isnan(plain.sum()))


def _label(text: str) -> str:
    """A class that was stored as the number 3 is "3"."""
    stored = re.fullmatch(rf"([0-9]+(?:\.[0-9]+)?){numerals.STORED}", text)
    return stored[1].removesuffix(".0") if stored else text.strip()


def _flag(text: str) -> bool:
    word = numerals.tidy(text).casefold()
    if word not in YES | NO:
        raise Unreadable("is neither yes nor no")
    return word in YES
