"""`--out`: the saved result and its reports."""

import sys
from pathlib import Path

from cartonx._base.files import check_writable, staged
from cartonx._cli.command import Flags
from cartonx._results.result import ResultData
from cartonx._results.store import check_vacant, save, write_csv
from cartonx._results.studies import Answer, ComparisonData, SweepData


def out_flag(default: Path | None = None) -> Flags:
    purpose = "save the result and both reports here" + (f" (default: {default})" if default else "")
    return Flags(
        lambda parser: parser.add_argument("--out", type=Path, metavar="DIR", default=default, help=purpose)
    )


def check_out(folder: Path) -> None:
    """Before the search, so that its answer has somewhere to go."""
    check_writable(folder)
    check_vacant(folder)


def write_out(answer: Answer, folder: Path, *, synthetic: bool) -> None:
    from cartonx._report.writing import write_report

    if not isinstance(answer, ComparisonData):
        save(answer.best if isinstance(answer, SweepData) else answer, folder)
    if not isinstance(answer, ResultData):
        with staged(folder) as scratch:
            write_csv(
                scratch / ("sweep.csv" if isinstance(answer, SweepData) else "comparison.csv"), [answer.table]
            )
    # After Ctrl-C the user is waiting to leave, and a saved result can write its reports later.
    if answer.interrupted:
        print(f"Saved in {folder}", file=sys.stderr)
        return
    for name in ("report.html", "report.xlsx"):
        write_report(answer, folder / name, synthetic=synthetic)
    print(f"Saved in {folder}; open {folder / 'report.html'}", file=sys.stderr)
