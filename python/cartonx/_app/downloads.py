"""What the user takes away, and the way back in for a saved result."""

import zipfile
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path

from cartonx._app.runs import Run
from cartonx._app.uploads import MAX_UPLOAD_BYTES, new_folder
from cartonx._base.errors import InputError
from cartonx._report.writing import write_report
from cartonx._results.folder import INDEX, SAVED_FILES
from cartonx._results.store import read_saved, save
from cartonx._starter import SETTINGS_FILE

_MOST_UNPACKED_BYTES = 8 * MAX_UPLOAD_BYTES


def _report(run: Run, path: Path) -> None:
    write_report(run.result, path, synthetic=run.is_sample)


def _sweep_report(run: Run, path: Path) -> None:
    write_report(run.answer, path, synthetic=run.is_sample)


def _saved(run: Run, path: Path) -> None:
    save(run.result, folder := path.with_suffix(""))
    _archive(folder, path, "result")


def _settings(run: Run, path: Path) -> None:
    path.write_bytes((_run_folder(run) / SETTINGS_FILE).read_bytes())


def _run_files(run: Run, path: Path) -> None:
    _archive(_run_folder(run), path, "")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("command.txt", f"{run.command}\n")


WRITERS: dict[str, Callable[[Run, Path], None]] = {
    "report.html": _report,
    "report.xlsx": _report,
    "sweep.html": _sweep_report,
    "result.zip": _saved,
    SETTINGS_FILE: _settings,
    "run.zip": _run_files,
}


def _run_folder(run: Run) -> Path:
    if run.files is None:
        raise InputError("a result that was opened has no files to repeat it with")
    return run.files.folder


def _archive(folder: Path, path: Path, top: str) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for file in sorted(file for file in folder.rglob("*") if file.is_file()):
            archive.write(file, Path(top) / file.relative_to(folder))


def opened(files: Sequence[Path], root: Path) -> Run:
    """From one archive, or from the files of a saved folder."""
    folder = files[0].parent
    if len(files) == 1:
        _unpack(files[0], folder := new_folder(root))
    if missing := [name for name in SAVED_FILES if not (folder / name).exists()]:
        raise InputError(
            f"that is no saved result, since it lacks {', '.join(missing)}; "
            f"drop the result.zip from this page, or all the files that stand beside a {INDEX}"
        )
    return Run(read_saved(folder))


def _unpack(file: Path, folder: Path) -> None:
    """By their known names alone, so that nothing lands outside the folder."""
    if not zipfile.is_zipfile(file):
        return
    try:
        with zipfile.ZipFile(file) as archive:
            named = ((member.filename.rpartition("/")[2], member) for member in archive.infolist())
            wanted = {name: member for name, member in named if name in SAVED_FILES}
            if (size := sum(member.file_size for member in wanted.values())) > _MOST_UNPACKED_BYTES:
                raise InputError(
                    f"{file} unpacks to {size:,} bytes, above the limit of {_MOST_UNPACKED_BYTES:,}"
                )
            for name, member in wanted.items():
                member.filename = name
                archive.extract(member, folder)
    except (zipfile.BadZipFile, RuntimeError, EOFError, zlib.error) as error:
        raise InputError(f"{file} is damaged: {error}") from None
