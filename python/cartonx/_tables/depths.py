"""The scored lines of multi-depth cartons: several lengths in one cell."""

import re

import polars as pl

from cartonx._base.limits import MAX_SCORED_LINES, MIN_SIDE_MM
from cartonx._base.messages import option
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.separators import as_text
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values.numerals import Unreadable, is_blank, split_numeral, tidy
from cartonx._tables.vocabulary import DEPTHS

_SEPARATOR = re.compile(r"[;|\n]|, ")
_ROUNDING_MM = 1e-9


def read_depths(batch: pl.DataFrame, cells: Cells, heights: pl.Series) -> pl.Series:
    """For each row a list in mm, from high to low."""
    rows = cells.rows
    has_row_units = "length_unit" in batch.columns and not rows.layout.unit(DEPTHS)
    units = batch["length_unit"] if has_row_units else [None] * batch.height
    lists = []
    for row, text, unit, height in zip(batch[ROW], as_text(batch[DEPTHS]), units, heights, strict=True):
        try:
            lists.append(_below(height, _lengths(text or "", unit, cells)))
        except Unreadable as problem:
            raise rows.error(row, DEPTHS, text, problem) from None
    return pl.Series(DEPTHS, lists, pl.List(pl.Float64))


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
    """Suppliers list the height itself among the depths, and 0 for none."""
    if max(depths, default=0) >= height + MIN_SIDE_MM - _ROUNDING_MM:
        raise Unreadable(
            f"has a depth of {max(depths):,.10g} mm, above the carton's height of {height:,.10g} mm; "
            "list the side that is cut down as the height"
        )
    levels = [height]
    for depth in sorted(filter(None, depths), reverse=True):
        if levels[-1] - depth >= MIN_SIDE_MM - _ROUNDING_MM:
            levels.append(depth)
    if len(scores := levels[1:]) > MAX_SCORED_LINES:
        raise Unreadable(f"has {len(scores):,} depths, above the limit of {MAX_SCORED_LINES}")
    return scores
