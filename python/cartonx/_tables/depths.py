"""The scored lines of multi-depth cartons: several lengths in one cell."""

import re

import polars as pl

from cartonx._base.limits import MAX_SCORED_LINES, MIN_SIDE_MM
from cartonx._base.messages import option
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.separators import as_text
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values.numerals import Unreadable, is_blank, split_numeral, tidy
from cartonx._tables.vocabulary import DEPTHS, SIDES

_SEPARATOR = re.compile(r"[;|\n]|, ")
_ROUNDING_MM = 1e-9


def with_depths(cartons: pl.DataFrame, batch: pl.DataFrame, cells: Cells) -> pl.DataFrame:
    """Each of the batch's cartons gets a list in mm, from high to low."""
    rows = cells.rows
    has_row_units = "length_unit" in batch.columns and not rows.layout.unit(DEPTHS)
    units = batch["length_unit"] if has_row_units else [None] * batch.height
    read = []
    listed = zip(batch[ROW], as_text(batch[DEPTHS]), units, cartons.select(SIDES).rows(), strict=True)
    for row, text, unit, given in listed:
        try:
            depths = [depth for depth in _lengths(text or "", unit, cells) if depth]
            sides = _turned(given, depths)
            read.append((*sides, _below(sides[2], depths)))
        except Unreadable as problem:
            raise rows.error(row, DEPTHS, text, problem) from None
        if sides != given:
            rows.doubt(
                row,
                DEPTHS,
                text,
                f"lies above the carton's height of {given[2]:,.10g} mm and below only its side of "
                f"{sides[2]:,.10g} mm; in such rows that side is taken as the height",
            )
    schema = dict.fromkeys(SIDES, pl.Float64) | {DEPTHS: pl.List(pl.Float64)}
    return cartons.with_columns(pl.DataFrame(read, schema, orient="row"))


def _turned(sides: tuple[float, ...], depths: list[float]) -> tuple[float, ...]:
    """A carton that opens at its end may be listed lying down. It is stood up where the depths leave no doubt."""
    *base, height = sides
    if depths and _is_above(min(depths), height) and min(base) < max(depths) < max(base):
        return (*sorted((min(base), height), reverse=True), max(base))
    return sides


def _is_above(depth: float, height: float) -> bool:
    return depth >= height + MIN_SIDE_MM - _ROUNDING_MM


def _lengths(text: str, row_unit: str | None, cells: Cells) -> list[float]:
    """A unit after the last one holds for all that have none."""
    parts = [part for part in _SEPARATOR.split(tidy(text).strip("[]")) if not is_blank(part)]
    if any("," in part for part in parts) and not cells.has_decimal_commas:
        raise Unreadable(
            f"has a comma; separate depths with semicolons, as in 7.5;5, or pass {option('decimal', ',')}"
        )
    unit = (split_numeral(parts[-1])[2] or row_unit or "") if parts else ""
    return [cells.measure(DEPTHS, part if split_numeral(part)[2] else f"{part} {unit}") for part in parts]


def _below(height: float, depths: list[float]) -> list[float]:
    """Suppliers list the height itself among the depths."""
    if _is_above(max(depths, default=0), height):
        raise Unreadable(
            f"has a depth of {max(depths):,.10g} mm, above the carton's height of {height:,.10g} mm; "
            "list the side that is cut down as the height"
        )
    levels = [height]
    for depth in sorted(depths, reverse=True):
        if levels[-1] - depth >= MIN_SIDE_MM - _ROUNDING_MM:
            levels.append(depth)
    if len(scores := levels[1:]) > MAX_SCORED_LINES:
        raise Unreadable(f"has {len(scores):,} depths, above the limit of {MAX_SCORED_LINES}")
    return scores
