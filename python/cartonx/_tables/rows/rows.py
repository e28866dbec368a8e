"""The data rows of one file or frame, without the empty rows, totals and notes among them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, option, quoted, warn
from cartonx._tables.columns.doubts import doubts
from cartonx._tables.columns.layout import Layout
from cartonx._tables.exports.general import UNIT_OF_MEASURE
from cartonx._tables.exports.terms import consulted
from cartonx._tables.rows.filters import filtered_columns
from cartonx._tables.rows.markers import find_markers
from cartonx._tables.rows.totals import TotalsRows
from cartonx._tables.source import Options
from cartonx._tables.sources.grid import ROW, UNSAVED_FORMULA
from cartonx._tables.values.numerals import STORED
from cartonx._tables.values.words import TOTAL
from cartonx._tables.vocabulary import DEPTHS, ID_FIELDS, NUMERIC_FIELDS, ORDERS, PRODUCTS

_SPREADSHEET_ERROR = r"^#(?:N/[ABD]|NV|[¡¿]?[A-Z][A-Z/0_]+[!?]|#{3,})$"
_TEXT_FORMULA = r'^="([^"]*)"$'
"""How an export keeps a spreadsheet from taking an id for a number."""
_SIGNS = {"+": r"[Ee]\+", "#": "#[^0-9]", "=": '="'}
_MOST_REMARKS = 20
_RULE = re.compile("[-=_*+` ]{2,}")


class Rows:
    def __init__(self, layout: Layout, options: Options) -> None:
        self.layout = layout
        self.options = options
        self.name = layout.grid.name
        essential = layout.columns(options)
        self.extras = list(layout.extras)
        self.columns = essential | layout.extras
        self.numeric = [field for field in essential if field in NUMERIC_FIELDS and field != DEPTHS]
        self._never_blank = [field for field in layout.kind.never_blank if field in self.columns]
        self._ids = [field for field in ID_FIELDS if field in essential]
        self.units_seen: dict[str, Counter[str]] = defaultdict(Counter)
        self._notes: dict[int, str] = {}
        self._doubts: dict[str, str] = {}
        self._remarks = doubts(layout, options)
        headers = [*consulted(layout.export), *([UNIT_OF_MEASURE] if layout.kind is PRODUCTS else [])]
        self.filtered = filtered_columns(layout, options) if layout.kind is ORDERS else {}
        self.markers = find_markers(layout, options) if layout.kind is ORDERS else {}
        self._consulted = sorted(
            {index for header in headers for index in layout.known.find(header)}.union(
                self.markers, *self.filtered.values()
            )
        )
        self._only_batch: pl.DataFrame | None = None
        self._allows_gaps = layout.kind in (ORDERS, PRODUCTS)

    def batches(self) -> Iterator[pl.DataFrame]:
        """`ROW`, a column for each field, and by position those that rules, filters and markers consult.

        No batch is empty. Orders and products may still have gaps, which their export may explain.
        """
        held = None
        for batch in self.unsifted():
            batch = self._without_empty_rows(batch)
            if batch.height:
                if held is not None:
                    yield from self._sifted(held, is_last=False)
                held = batch
        if held is not None:
            yield from self._sifted(held, is_last=True)

    def unsifted(self) -> Iterator[pl.DataFrame]:
        """Every row under the header: the fields, beside the columns by position."""
        if self._only_batch is not None:
            yield self._only_batch
            return
        numeric = {self.columns[field] for field in self.columns if field in NUMERIC_FIELDS}
        wanted, count = {*self.columns.values(), *self._consulted}, 0
        for cells in self.layout.grid.batches(self.layout.skip, len(self.layout.headers), wanted, numeric):
            batch = cells.hstack([cells[str(index)].alias(field) for field, index in self.columns.items()])
            if self.columns.get("sku") in numeric:
                batch = batch.with_columns(pl.col("sku").cast(pl.String))
            count += 1
            yield batch
        # A small table is kept for the next pass. Orders may come in thousands of files, and seldom need one.
        if count == 1 and self.layout.kind is not ORDERS:
            self._only_batch = batch

    def error(self, row: int, field: str, value: object, problem: object) -> InputError:
        shown = (
            "the empty cell" if value is None else quoted(re.sub(f"(?<=[0-9]){STORED}\\b", "", str(value)))
        )
        header = quoted(self.layout.header(field))
        if value == UNSAVED_FORMULA:
            shown, problem = (
                "the formula",
                "has no saved value; open the workbook in a spreadsheet and save it",
            )
        return InputError(f"{self.name}, row {row}, column {header}: {shown} {problem}")

    def remark(self, text: str) -> None:
        self._remarks.append(f"{self.name}: {text}")

    def ignore(self, row: int, field: str, value: object, problem: object) -> None:
        self.doubt(row, field, value, f"{problem}; such values in this column are ignored")

    def doubt(self, row: int, field: str, value: object, problem: object) -> None:
        """Only the first in a column is warned of."""
        self._doubts.setdefault(field, str(self.error(row, field, value, problem)))

    def warn_of_notes(self) -> None:
        for message in dict.fromkeys((*self._remarks, *self.layout.grid.remarks)):
            warn(message)
        for message in self._doubts.values():
            warn(message)
        if self._notes:
            row, text = next(iter(self._notes.items()))
            warn(
                f"{self.name}: left out {counted(len(self._notes), 'row')} with a remark and no data, "
                f"first row {row}: {quoted(text)}"
            )

    def _without_empty_rows(self, batch: pl.DataFrame) -> pl.DataFrame:
        if not batch[self._never_blank[0]].has_nulls():
            return batch
        return batch.filter(pl.any_horizontal(pl.col("^[0-9]+$").cast(pl.String).str.strip_chars() != ""))

    def _sifted(self, batch: pl.DataFrame, is_last: bool) -> Iterator[pl.DataFrame]:
        ending = self._ending(batch) if is_last else []
        odd = self._suspects(batch, ending).iter_rows(named=True)
        if dropped := [row[ROW] for row in odd if not self._is_data(row, row[ROW] in ending)]:
            batch = batch.filter(~pl.col(ROW).is_in(dropped))
        for field in self._ids:
            batch = self._with_sound_ids(batch, field)
        if batch.height:
            yield pl.DataFrame([batch[name] for name in (ROW, *self.columns, *map(str, self._consulted))])

    def _suspects(self, batch: pl.DataFrame, ending: list[int]) -> pl.DataFrame:
        """The rows with a gap, a rule or the header in them, and those of the ending."""
        first, header = batch[self._never_blank[0]], self.layout.header(self._never_blank[0])
        is_text = first.dtype == pl.String
        has_gaps = any(batch[field].has_nulls() for field in self._never_blank)
        if not has_gaps and not (is_text and (str(first.min()) < "-." or (first == header).any())):
            return batch.tail(len(ending))
        is_odd = pl.any_horizontal(pl.col(self._never_blank).is_null()) | pl.col(ROW).is_in(ending)
        if is_text:
            is_odd |= pl.col(first.name).str.starts_with("--") | (pl.col(first.name) == header)
        suspects = batch.filter(is_odd)
        if self._allows_gaps and suspects.height > _MOST_REMARKS:
            return suspects.filter(self._may_be_no_data() | pl.col(ROW).is_in(ending))
        return suspects

    def _may_be_no_data(self) -> pl.Expr:
        """Spares the rows of an export that has gaps throughout a look at each."""
        cells = pl.col("^[0-9]+$").cast(pl.String).str.strip_chars()
        return (
            (pl.sum_horizontal((cells != "").fill_null(False)) <= 1)
            | pl.any_horizontal(cells.str.contains(rf"(?i)\b(?:{TOTAL})\b|^[-=_*+ ]{{3,}}$"))
            | (pl.col("sku") == self.layout.header("sku"))
        )

    def _ending(self, batch: pl.DataFrame) -> list[int]:
        """Where totals may stand: in the last row with a number, or among the remarks after it."""
        tail = batch.tail(_MOST_REMARKS)
        numbers = zip(*(tail[field].to_list() for field in self.numeric), strict=True)
        numbered = [at for at, cells in enumerate(numbers) if any(cell is not None for cell in cells)]
        return tail[ROW].to_list()[numbered[-1] if numbered else -1 :]

    def _is_data(self, row: dict[str, Any], is_last: bool) -> bool:
        """Raises for a row that is neither whole nor plainly something else."""
        cells = [
            text
            for name, cell in row.items()
            if name.isdigit() and cell is not None and (text := str(cell).strip())
        ]
        blank = [field for field in self._never_blank if row[field] is None]
        repeats_header = all(row[field] == self.layout.header(field) for field in self.columns)
        if repeats_header or all(map(_RULE.fullmatch, cells)):
            return False
        footer = self.layout.export.footer
        totals = TotalsRows(
            self._ids, self._never_blank, self.numeric, self.unsifted, self.layout.is_named_by_size
        )
        if (footer and re.fullmatch(footer, " ".join(cells))) or totals.include(row, cells, is_last):
            return False
        if not blank or self.layout.kind is PRODUCTS:
            return True
        if len(cells) == 1 and re.search(r"\w\W* +\w|^#\D", cells[0]):
            self._notes[row[ROW]] = cells[0]
            return False
        if self._allows_gaps:
            return True
        raise self.error(row[ROW], blank[0], None, "needs a value")

    def _with_sound_ids(self, batch: pl.DataFrame, field: str) -> pl.DataFrame:
        grid, rounded = self.layout.grid, "is an id that a spreadsheet has rounded; export the column as text"
        if rows := grid.rounded_rows(self.columns[field]):
            self._refuse_any(batch.filter(pl.col(ROW).is_in(rows)), field, "", rounded)
        if grid.has_signs and _may_be_spoilt(batch[field]):
            self._refuse_any(batch, field, r"^[0-9](?:[.,][0-9]+[Ee]\+[0-9]+|[Ee]\+[12][0-9])$", rounded)
            self._refuse_any(batch, field, _SPREADSHEET_ERROR, "is a spreadsheet's error value, not an id")
            batch = batch.with_columns(pl.col(field).str.replace(_TEXT_FORMULA, "${1}").replace("", None))
        if guess := grid.doubtful_encoding:
            problem = (
                f"is in an encoding that is not certain; name it, for example {option('encoding', guess)}"
            )
            self._refuse_any(batch, field, r"[^\x00-\x7f]", problem)
        return batch

    def _refuse_any(self, batch: pl.DataFrame, field: str, pattern: str, problem: str) -> None:
        found = batch.filter(pl.col(field).str.contains(pattern))
        if found.height:
            raise self.error(found[ROW][0], field, found[field][0], problem)


def _may_be_spoilt(ids: pl.Series) -> bool:
    """One search of all the text is many times quicker than one of each cell."""
    text = ids.str.join("\n").item()
    return any(sign in text and re.search(pattern, text) for sign, pattern in _SIGNS.items())
