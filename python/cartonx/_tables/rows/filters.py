"""The lines that the user has chosen to leave out: by sku, or by the values of any column."""

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import listed, quoted, warn
from cartonx._tables.columns.claims import columns_called
from cartonx._tables.columns.layout import Layout
from cartonx._tables.exports.terms import Cause
from cartonx._tables.source import BLANK, Options


def filtered_columns(layout: Layout, options: Options) -> dict[str, list[int]]:
    """The columns under each header that `leave_out` or `only` names."""
    columns = {}
    for name, chosen in (("leave_out", options.leave_out), ("only", options.only)):
        for header in chosen:
            columns[header] = columns_called(header, layout.headers)
            if not columns[header]:
                raise InputError(
                    f"{name}: {layout.grid.name} has no column {quoted(header)}; "
                    f"its columns are {listed(filter(None, layout.headers))}"
                )
    return columns


class Filters:
    """Also notes which of the user's values no line has, since those are probably mistyped."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._unseen_skus = list(options.ignore_skus)
        self._unseen = [
            (name, header, value)
            for name, chosen in (("leave_out", options.leave_out), ("only", options.only))
            for header, values in chosen.items()
            for value in values
        ]

    def tests(self, columns: dict[str, list[int]]) -> list[tuple[str, pl.Expr]]:
        options = self._options
        ignored = [(Cause.IGNORED, pl.col("sku").is_in(options.ignore_skus))] if options.ignore_skus else []
        return [
            *ignored,
            *(
                (Cause.LEFT_OUT, _has(columns[h], values))
                for h, values in options.leave_out.items()
                if values
            ),
            *((Cause.NOT_CHOSEN, ~_has(columns[h], values)) for h, values in options.only.items()),
        ]

    def note_skus(self, skus: pl.Series) -> None:
        if self._unseen_skus:
            seen = set(skus.filter(skus.is_in(self._unseen_skus)).unique())
            self._unseen_skus = [sku for sku in self._unseen_skus if sku not in seen]

    def note(self, lines: pl.DataFrame, columns: dict[str, list[int]]) -> None:
        self.note_skus(lines["sku"])
        self._unseen = [
            (name, header, value)
            for name, header, value in self._unseen
            if not lines.select(_has(columns[header], (value,)).any()).item()
        ]

    def warn(self) -> None:
        if self._unseen_skus:
            warn(f"ignore_skus: no order line has the sku {listed(self._unseen_skus)}")
        for name, header, value in self._unseen:
            warn(f"{name}: no order line has {quoted(value)} in column {quoted(header)}")


def _has(columns: list[int], values: tuple[str, ...]) -> pl.Expr:
    spelt = pl.Series(values, dtype=pl.String).str.to_lowercase()
    # pandas turns the code 900 into 900.0 once its column has a gap.
    whole = spelt.str.extract(r"^(-?\d+)(?:\.0)?$").drop_nulls()
    wanted = pl.concat([spelt, whole, whole + ".0"]).implode()
    cells = (pl.col(str(index)).cast(pl.String).fill_null(BLANK).str.to_lowercase() for index in columns)
    return pl.any_horizontal(cell.is_in(wanted) for cell in cells)
