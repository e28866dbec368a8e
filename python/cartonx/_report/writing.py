"""Writes pages and workbooks to files."""

from pathlib import Path

from cartonx._base.errors import InputError
from cartonx._base.files import staged
from cartonx._model.settings import Rules
from cartonx._report.pages import packing_page, report_page
from cartonx._report.sheets import report_sheets
from cartonx._report.wording import Units
from cartonx._report.xlsx import write_workbook
from cartonx._results.steps import PackedParcel
from cartonx._results.studies import Answer

_PAGE_SUFFIXES = (".html", ".htm")


def write_report(answer: Answer, path: Path, *, synthetic: bool = False) -> None:
    """Writes a page or a workbook, as the suffix asks."""
    suffix = path.suffix.lower()
    if suffix not in (*_PAGE_SUFFIXES, ".xlsx"):
        raise InputError(f"cannot write a report to {path}: its name must end in .html or .xlsx")
    with staged(path.parent) as scratch:
        if suffix == ".xlsx":
            write_workbook(report_sheets(answer, synthetic=synthetic), scratch / path.name)
        else:
            _write_page(report_page(answer, synthetic=synthetic), scratch / path.name)


def write_packing(parcels: list[PackedParcel], units: Units, path: Path, rules: Rules | None = None) -> None:
    """Writes a page that shows each parcel of one order in 3D, with its steps."""
    if path.suffix.lower() not in _PAGE_SUFFIXES:
        raise InputError(f"cannot draw the parcels in {path}: its name must end in .html")
    with staged(path.parent) as scratch:
        _write_page(packing_page(parcels, units, rules), scratch / path.name)


def _write_page(page: str, path: Path) -> None:
    path.write_bytes(page.encode(errors="backslashreplace"))
