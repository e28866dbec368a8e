"""`--out`: the saved result and its reports."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from cartonx._base.errors import InputError
from cartonx._base.files import check_writable, staged, user_path
from cartonx._base.messages import warn
from cartonx._cli.command import Arguments, Flags
from cartonx._results.folder import REPORTS, SAVED_FILES, check_replaceable, is_by_product
from cartonx._results.result import ResultData
from cartonx._results.store import save, write_csv
from cartonx._results.studies import Answer, ComparisonData, SweepData
from cartonx._tables import Source, table_paths

_STUDY_BY_COMMAND = {"sweep": "sweep.csv", "compare": "comparison.csv"}


def out_flag(default: Path | None = None) -> Flags:
    purpose = "save the result and both reports here" + (f" (default: {default})" if default else "")
    return Flags(
        lambda parser: parser.add_argument(
            "--out", type=user_path, metavar="DIR", default=default, help=purpose
        )
    )


def check_output(options: Namespace, arguments: Arguments) -> None:
    """Before the search, so that its answer has somewhere to go and replaces nothing of the user's."""
    folder, study = options.out, _STUDY_BY_COMMAND.get(options.command.name)
    names = [*REPORTS, *([study] if study else []), *(() if study == "comparison.csv" else SAVED_FILES)]
    check_writable(folder)
    tables = [source.table for source in arguments.values() if isinstance(source, Source)]
    written = [folder / name for name in names if (folder / name).exists()]
    for path in (path for table in tables for path in table_paths(table, warns=False) or ()):
        if any(map(path.samefile, written)):
            raise InputError(f"--out {folder} would replace the input {path}; choose another folder")
    check_replaceable(folder, names)
    for table in map(str, tables):
        if os.path.isdir(table) and folder.resolve().is_relative_to(Path(table).resolve()):
            warn(f"--out {folder} is within {table}, so a later run would read the result as input")


def write_out(answer: Answer, folder: Path, *, synthetic: bool, reports: bool = True) -> None:
    from cartonx._report.writing import write_report

    if not isinstance(answer, ComparisonData):
        save(answer.best if isinstance(answer, SweepData) else answer, folder)
    # What an earlier run left would pass for part of this one.
    for name in REPORTS if isinstance(answer, ComparisonData) else (*REPORTS, "sweep.csv"):
        if is_by_product(folder / name):
            (folder / name).unlink()
    if not isinstance(answer, ResultData):
        with staged(folder) as scratch:
            write_csv(
                scratch / ("sweep.csv" if isinstance(answer, SweepData) else "comparison.csv"), [answer.table]
            )
    # After Ctrl-C the user is waiting to leave, and a saved result can write its reports later.
    if answer.interrupted or not reports:
        print(f"Saved in {folder}", file=sys.stderr)
        return
    for name in REPORTS:
        write_report(answer, folder / name, synthetic=synthetic)
    print(f"Saved in {folder}; open {folder / 'report.html'}", file=sys.stderr)
