"""Splits lines of text into cells where the quoting is not by the book."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

UNQUOTED_SEPARATORS = "\t|"
"""Programs that write these seldom quote, so a quote may be just a character."""
_ESCAPE = re.compile(r'\\(["\\])')


class OpenQuote(Exception):
    """A quote opens a cell, and nothing closes it as it should."""


@dataclass(frozen=True)
class Splitter:
    separator: str
    width: int

    def record(self, lines: list[str], at: int) -> tuple[list[str], int] | None:
        """The cells of the record that starts in this line, and its number of lines. None if it goes on."""
        line = lines[at]
        if '"' not in line:
            return line.split(self.separator), 1
        try:
            found = self._quoted(lines, at)
        except OpenQuote:
            found = None
            if not self._may_be_literal(lines, at):
                raise
        if (found is None or found[1] > 1 or len(found[0]) < self.width) and self._may_be_literal(lines, at):
            return line.split(self.separator), 1
        return found

    def are_rows(self, lines: list[str]) -> bool:
        """Whether each line would be a whole row if its quotes were just characters."""
        return self.width > 1 and all(line.count(self.separator) == self.width - 1 for line in lines if line)

    def _may_be_literal(self, lines: list[str], at: int) -> bool:
        following = next((lines[index] for index in range(at + 1, len(lines)) if lines[index]), "")
        return self.separator in UNQUOTED_SEPARATORS and self.are_rows([lines[at], following])

    def _quoted(self, lines: list[str], at: int) -> tuple[list[str], int] | None:
        """Quotes in a cell are doubled, or else have a backslash in front."""
        try:
            found = self._parsed(lines, at, escaped=False, strict=True)
        except OpenQuote:
            found = None
        if found is not None and len(found[0]) == self.width and not (found[1] > 1 and '\\"' in lines[at]):
            return found
        try:
            other = self._parsed(lines, at, escaped=True, strict=True)
        except OpenQuote:
            other = None
        if other is not None and len(other[0]) == self.width:
            return other
        found = self._parsed(lines, at, escaped=False, strict=False)
        # One stray quote would otherwise swallow all rows up to the next.
        return self._parsed(lines, at, escaped=False, strict=True) if found and found[1] > 1 else found

    def _parsed(
        self, lines: list[str], at: int, *, escaped: bool, strict: bool
    ) -> tuple[list[str], int] | None:
        texts: Iterator[str] = (f"{lines[index]}\n" for index in range(at, len(lines)))
        if escaped:
            texts = (_ESCAPE.sub(lambda found: '""' if found[1] == '"' else "\\", text) for text in texts)
        # The extra line is swallowed only by a quote that is still open.
        reader = csv.reader(
            chain(texts, ["\n"]), delimiter=self.separator, skipinitialspace=True, strict=strict
        )
        try:
            cells = next(reader)
        except csv.Error:
            if at + reader.line_num <= len(lines):
                raise OpenQuote from None
        return None if at + reader.line_num > len(lines) else (cells, reader.line_num)
