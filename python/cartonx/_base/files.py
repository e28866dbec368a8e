"""Writes files so that a failure leaves everything as it was."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from cartonx._base.errors import InputError


def user_path(path: str | os.PathLike[str]) -> Path:
    """With `~` for the home folder, as no shell is there to expand it."""
    return Path(os.path.expanduser(path))


def check_writable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"cannot write into {folder}: {nearest} is a file, not a folder")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write into {folder}: {nearest} is read-only")


@contextlib.contextmanager
def staged(folder: Path, last: str = "") -> Iterator[Path]:
    """A scratch folder whose files move into `folder` together, the one named `last` after the others."""
    check_writable(folder)
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    # Not `mkdtemp`: on Windows its owner-only rights pass to the files, and stay with them when they move.
    scratch = folder / f".cartonx-{secrets.token_hex(8)}"
    try:
        scratch.mkdir()
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        yield new
        _swap(new, old, folder, last)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()


def _swap(new: Path, old: Path, folder: Path, last: str) -> None:
    names = sorted((path.name for path in new.iterdir()), key=lambda name: (name == last, name))
    for name in names:
        if (folder / name).is_dir():
            raise InputError(f"cannot write {folder / name}: it is a folder")
    try:
        for name in names:
            if (folder / name).exists():
                shutil.copymode(folder / name, new / name)
                os.replace(folder / name, old / name)
            os.replace(new / name, folder / name)
    except BaseException:
        for name in names:
            if (old / name).exists():
                shutil.move(old / name, folder / name)
            elif not (new / name).exists():
                (folder / name).unlink()
        raise
