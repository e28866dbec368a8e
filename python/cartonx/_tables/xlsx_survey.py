"""A look into an xlsx file before it is loaded, for what the loader would crash on or pass over."""

import re
import zipfile
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import IO
from xml.etree import ElementTree

from cartonx._base.errors import InputError
from cartonx._tables.limits import MAX_SHEET_CELLS, check_unpacked_size

ErrorCells = dict[int, dict[int, str]]
"""Values such as #DIV/0!, which load as blanks: by column from the first filled one, then by row from 0."""

_BLOCK_BYTES = 4 * 2**20
_OVERLAP_BYTES = 10_000
_IMPOSSIBLE_PLACE = re.compile(rb' r="(?:[A-Za-z]{4}|[A-Za-z]{0,3}[0-9]{8}|[0-9]+[A-Za-z])')
_FILLED_COLUMN = re.compile(rb'c r="([A-Z]{1,3})[0-9]+"[^>/]*>(?!</)')
_LAST_FILLED_ROW = re.compile(rb'(?s).*c r="[A-Z]{1,3}([0-9]{1,10})"[^>/]*>(?!</)')
_ERROR_CELL = re.compile(
    rb'c r="([A-Z]{1,3})([0-9]{1,10})"[^>/]* t="e"[^>/]*>(?:<f[^<]*(?:</f>)?)?<v>(#[^<]*)<'
)


def survey_xlsx(path: Path) -> dict[str, ErrorCells]:
    """The error cells of each sheet. Refuses a workbook that is too large to load."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        check_unpacked_size(str(path), path.stat().st_size, sum(member.file_size for member in members))
        errors = {}
        for member in members:
            part = PurePosixPath(member.filename)
            if part.parent.name == "worksheets":
                with archive.open(member) as file:
                    if cells := _survey_sheet(file, path):
                        errors[_title(archive, part.name)] = cells
        return errors


def _survey_sheet(file: IO[bytes], path: Path) -> ErrorCells:
    letters, rows, overlap, errors = set(), 0, b"", set()
    while block := file.read(_BLOCK_BYTES):
        block, overlap = overlap + block, block[-_OVERLAP_BYTES:]
        if _IMPOSSIBLE_PLACE.search(block):
            raise InputError(f"{path} is damaged: it has a cell outside any sheet's rows and columns")
        letters.update(_FILLED_COLUMN.findall(block))
        if last := _LAST_FILLED_ROW.match(block):
            rows = max(rows, int(last[1]))
        if b' t="e"' in block:
            errors.update(_ERROR_CELL.findall(block))
    columns = [_column_number(name) for name in letters]
    # A sheet is loaded as a full rectangle, so one far-off cell can ask for more memory than there is.
    if rows * max(columns, default=0) > MAX_SHEET_CELLS:
        raise InputError(
            f"{path} has a sheet that spans {rows:,} rows and {max(columns):,} columns, above the limit of "
            f"{MAX_SHEET_CELLS:,} cells; delete stray cells, or save the table as CSV"
        )
    cells: ErrorCells = defaultdict(dict)
    for name, row, text in sorted(errors, key=lambda error: int(error[1])):
        cells[_column_number(name) - min(columns)][int(row) - 1] = text.decode()
    return cells


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _title(archive: zipfile.ZipFile, file_name: str) -> str:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    link = next(link.get("Id") for link in links if link.attrib["Target"].endswith(f"worksheets/{file_name}"))
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return next(
        sheet.attrib["name"]
        for sheet in sheets
        if any(key.endswith("}id") and value == link for key, value in sheet.attrib.items())
    )
