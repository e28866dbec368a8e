"""The files that a path, a folder, a glob or a list of them stands for."""

import glob
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cartonx._base.errors import InputError
from cartonx._base.messages import listed, warn

_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_LEFT_BY_PROGRAMS = re.compile(
    r"~\$.*|\..*|thumbs\.db|desktop\.ini|.*:zone\.identifier|.*\.crc", re.IGNORECASE
)


def table_paths(table: object, *, warns: bool = True) -> list[Path] | None:
    """None if the table is not given as files."""
    entries: Sequence[Any] = table if isinstance(table, list | tuple) else [table]
    if not entries or not all(isinstance(entry, str | os.PathLike) for entry in entries):
        return None
    paths = [path for entry in entries for path in _files(os.path.expanduser(os.fsdecode(entry)), warns)]
    seen = set()
    for path in paths:
        if path.resolve() in seen:
            raise InputError(f"{path} is listed twice, so its rows would count twice")
        seen.add(path.resolve())
    return paths


def _files(name: str, warns: bool) -> list[Path]:
    if os.path.isfile(name):
        return [Path(name)]
    if os.path.isdir(name):
        found = [
            path
            for path in Path(name).rglob("*")
            if not any(map(_is_bookkeeping, path.relative_to(name).parts))
        ]
        files = [path for path in found if _is_table(path)]
        passed_over = [
            path for path in found if not _is_table(path) and (path.is_symlink() or not path.is_dir())
        ]
        if not files:
            raise InputError(f"the folder {name} has no CSV, xlsx or Parquet files")
    elif os.path.exists(name):
        raise InputError(f"{name} is not a regular file; save the table to a file first")
    else:
        found = [path for path in _matches(name) if not _is_left_over(path)]
        files = [path for path in found if path.is_file()]
        passed_over = [path for path in found if path.is_dir() and "**" not in name]
        if not files:
            raise InputError(f"no file matches {name}" if glob.has_magic(name) else f"{name}: no such file")
    if passed_over and warns:
        warn(
            f"{name}: passed over {listed(sorted(path.name for path in passed_over), 5)}; list any that are tables"
        )
    return sorted(files, key=_natural_order)


def _matches(pattern: str) -> list[Path]:
    """Folders that exist are taken by their names, and brackets as characters if they match nothing."""
    folder = next((parent for parent in Path(pattern).parents if os.path.isdir(parent)), Path())
    rest = pattern if folder == Path() else str(Path(pattern).relative_to(folder))
    for attempt in (rest, rest.replace("[", "[[]")):
        if matches := glob.glob(attempt, root_dir=folder, recursive=True):
            return [folder / match for match in matches]
    return []


def _is_table(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(_SUFFIXES) and path.is_file()


def _is_bookkeeping(name: str) -> bool:
    return name.startswith("_") or _LEFT_BY_PROGRAMS.fullmatch(name) is not None


def _is_left_over(path: Path) -> bool:
    """A glob may well be meant for a table whose name starts with a point or an underscore."""
    return path.name.startswith(("~$", "._")) or (_is_bookkeeping(path.name) and not _is_table(path))


def _natural_order(path: Path) -> list[str]:
    """`part-2` before `part-10`: a holdout is taken from the end of the history."""
    return [re.sub("[0-9]+", lambda digits: digits[0].zfill(20), str(path)), str(path)]
