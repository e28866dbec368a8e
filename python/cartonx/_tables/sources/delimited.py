"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import quoted
from cartonx._tables.sources import decoding
from cartonx._tables.sources.grid import ROW, Grid, trimmed
from cartonx._tables.sources.limits import HEAD_ROWS, MAX_LINE_BYTES
from cartonx._tables.sources.records import UNQUOTED_SEPARATORS, OpenQuote, Splitter

_SEPARATORS = ",;\t|"
_HEAD_BYTES = 2**18
_MOST_CELLS_AT_ONCE = 8_000_000
_NARROW = 4


def delimited_grids(path: Path, encoding: str | None) -> list[Grid]:
    """The file as split by each separator that it may use."""
    file = decoding.TextFile(path, encoding)
    blocks = file.blocks(_HEAD_BYTES)
    start = next(blocks, b"").decode()
    if len(start) < _HEAD_BYTES // 8:
        # A last line with no line end comes as a block of its own.
        start += next(blocks, b"").decode()
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise InputError(f"{path} holds XML or HTML; open it in a spreadsheet and save it as xlsx or CSV")
    if declared := re.match(r'"?sep=([\t -~])"?[,;\t]*\n', start, re.IGNORECASE):
        separators = declared[1].replace('"', ",")
    else:
        separators = "".join(separator for separator in _SEPARATORS if separator in start) or ","
    return [DelimitedGrid(file, separator, start) for separator in separators]


class DelimitedGrid(Grid):
    separator: str

    def __init__(self, file: decoding.TextFile, separator: str, start: str) -> None:
        self.name = file.name
        self.separator = separator
        self.head = []
        self.has_signs = self.has_letter_n = False
        self._file = file
        self._lines_after_row = [0]
        records = csv.reader(io.StringIO(start), delimiter=separator, skipinitialspace=True)
        try:
            for record in islice(records, HEAD_ROWS):
                self.head.append([cell.strip() for cell in record])
                self._lines_after_row.append(records.line_num)
        except csv.Error:
            pass  # The head only serves to find the header; the rows below it report their own faults.
        if self.head and re.match("sep=", "".join(self.head[0]), re.IGNORECASE):
            self.head[0] = []

    def batches(
        self, skip: int, width: int, wanted: Collection[int], numeric: Collection[int]
    ) -> Iterator[pl.DataFrame]:
        row, lines_to_skip, unfinished = skip + 1, self._lines_after_row[skip], b""
        for block in self._file.blocks(decoding.BLOCK_BYTES):
            start = 0
            while lines_to_skip and start < len(block):
                start, lines_to_skip = block.index(b"\n", start) + 1, lines_to_skip - 1
            for piece in _pieces(block[start:], width):
                piece = unfinished + piece
                cells, unfinished = self._split_regular(piece, width), b""
                if cells is None:
                    cells, unfinished = self._split_irregular(piece, width, row)
                self.has_signs |= b"+" in piece or b"#" in piece or b"=" in piece
                self.has_letter_n = self.has_letter_n or b"N" in piece or b"n" in piece
                if self._file.encoding_is_doubtful:
                    self.doubtful_encoding = self._file.encoding
                yield self._tidied(cells, piece, wanted).with_row_index(ROW, row)
                row += cells.height
                if len(unfinished) > MAX_LINE_BYTES:
                    raise self._open_quote(row)
        if unfinished:
            raise self._open_quote(row)

    def _tidied(self, cells: pl.DataFrame, piece: bytes, wanted: Collection[int]) -> pl.DataFrame:
        columns = pl.col(str(index) for index in wanted)
        if not piece.isascii():
            return cells.with_columns(trimmed(columns).str.normalize("NFC"))
        if any(padding in piece for padding in b' "\t'.replace(self.separator.encode(), b"")):
            return cells.with_columns(trimmed(columns))
        return cells

    def _split_regular(self, piece: bytes, width: int) -> pl.DataFrame | None:
        """Polars is fast, but takes a stray quote such as an inch mark for the start of a quoted cell."""
        if b'"' in piece:
            if b'\\"' in piece:
                return None
            separator = f"\\x{ord(self.separator):02x}"
            regular = rf'\A(?:(?:"(?:[^"]|"")*"|[^"\n{separator}]*)[\n{separator}])*\z'
            if not pl.Series([piece.decode()]).str.contains(regular).item():
                return None
        header = self.separator.join(map(str, range(width))).encode() + b"\n"
        try:
            cells = pl.read_csv(header + piece, separator=self.separator, infer_schema=False)
        except pl.exceptions.PolarsError:
            return None
        return None if b'"' in piece and self._may_have_swallowed(cells, piece) else cells

    def _may_have_swallowed(self, cells: pl.DataFrame, piece: bytes) -> bool:
        """Two stray quotes look like one cell that holds all that lies between them."""
        text = pl.all()
        if self.separator in UNQUOTED_SEPARATORS:
            is_suspect = text.str.contains(self.separator, literal=True)
        elif cells.height < piece.count(b"\n"):
            is_wide = text.str.count_matches(self.separator, literal=True) >= cells.width - 1
            is_suspect = text.str.contains("\n", literal=True) & is_wide
        else:
            return False
        return bool(cells.select(pl.any_horizontal(is_suspect).any()).item())

    def _split_irregular(self, piece: bytes, width: int, first_row: int) -> tuple[pl.DataFrame, bytes]:
        """The whole records, and the lines of a last one whose quoted cell goes on in the next piece."""
        lines, splitter = piece.decode().split("\n")[:-1], Splitter(self.separator, width)
        rows: list[list[str | None]] = []
        done = 0
        while done < len(lines):
            try:
                found = splitter.record(lines, done)
            except OpenQuote:
                raise self._open_quote(first_row + len(rows)) from None
            if found is None:
                break
            record, spanned = found
            if spanned > 1 and not self.remarks and splitter.are_rows(lines[done : done + spanned]):
                self.remarks = [
                    f"{self.name}, row {first_row + len(rows)}: quotes make one row of {spanned} lines that each "
                    "look like a row; if they are stray, remove them"
                ]
            done += spanned
            if extra := "".join(record[width:]).strip():
                raise InputError(
                    f"{self.name}, row {first_row + len(rows)}: {quoted(extra)} stands beyond the "
                    f"header's {width} columns; put quotes around a value that holds {self.separator!r}"
                )
            rows.append([cell or None for cell in record[:width]] + [None] * (width - len(record)))
        cells = pl.DataFrame(rows, schema=dict.fromkeys(map(str, range(width)), pl.String), orient="row")
        return cells, "".join(f"{line}\n" for line in lines[done:]).encode()

    def _open_quote(self, row: int) -> InputError:
        return InputError(f"{self.name}, row {row}: a quote opens a cell and does not close it")


def _pieces(block: bytes, width: int) -> Iterator[bytes]:
    """Cuts a block so that short lines under a wide header cannot swell into too many cells."""
    size = len(block)
    if width > _NARROW and block.count(b"\n") * width > _MOST_CELLS_AT_ONCE:
        size = _MOST_CELLS_AT_ONCE // width
    start = 0
    while start < len(block):
        end = block.find(b"\n", start + size) + 1 or len(block)
        yield block[start:end]
        start = end
