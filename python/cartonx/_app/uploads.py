"""The files that the user has dropped. They are all that the page ever reads."""

import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from cartonx._model.config import Settings
from cartonx._starter import SETTINGS_FILE
from cartonx._tables import Source

MAX_UPLOAD_BYTES = 500_000_000
TABLE_OF = {
    "orders": "orders",
    "products": "products",
    "current": "cartons",
    "mailers": "mailers",
    "kits": "kits",
    "keep": "cartons",
    "cartons": "cartons",
}
"""Each argument that takes a file, and the table of the settings that says how to read it."""
WRITTEN = {"current": "current-in-mm.csv", "keep": "kept-cartons.csv", "cartons": "edited-cartons.csv"}
"""The tables of cartons that the page writes itself."""
_NAME_BYTES = 120


@dataclass(frozen=True)
class Uploads:
    """A folder that never changes once it is in use, so that a run keeps the files that it began with."""

    folder: Path
    tables: Mapping[str, str] = field(default_factory=dict)
    """The name of each argument's file, or of the folder that holds its several files."""
    cards: tuple[str, ...] = ()
    of_sample: frozenset[str] = frozenset()
    """The arguments whose file is the sample shop's."""

    @property
    def is_sample(self) -> bool:
        return "orders" in self.of_sample

    def without_sample(self) -> "Uploads":
        tables = {argument: name for argument, name in self.tables.items() if argument not in self.of_sample}
        return replace(self, tables=tables, of_sample=frozenset())

    def source(self, argument: str, reading: Settings) -> Source:
        return Source(self.folder / self.tables[argument], **reading.get(TABLE_OF[argument], {}))

    def with_table(self, argument: str, files: Sequence[Path]) -> "Uploads":
        """No files take the table away."""
        tables = {other: name for other, name in self.tables.items() if other != argument}
        new = replace(self, tables=tables, of_sample=self.of_sample - {argument}).copy()
        if len(files) == 1:
            tables[argument] = new._add(files[0], new.folder)
        elif files:
            tables[argument] = free_name(argument, new.folder)
            (new.folder / tables[argument]).mkdir()
            for file in files:
                new._add(file, new.folder / tables[argument])
        return new

    def with_card(self, file: Path) -> "Uploads":
        """It replaces a card of the same name, and comes last."""
        new = replace(self, cards=tuple(card for card in self.cards if card != file.name)).copy()
        return replace(new, cards=(*new.cards, new._add(file, new.folder)))

    def copy(self) -> "Uploads":
        folder = new_folder(self.folder.parent)
        for name in (*self.tables.values(), *self.cards):
            if (self.folder / name).is_dir():
                shutil.copytree(self.folder / name, folder / name, copy_function=_link)
            else:
                _link(self.folder / name, folder / name)
        return replace(self, folder=folder)

    def _add(self, file: Path, folder: Path) -> str:
        name = free_name(file.name, folder)
        _link(file, folder / name)
        return name


def new_folder(root: Path) -> Path:
    return Path(tempfile.mkdtemp(prefix="files-", dir=root))


def without_folders(message: str, root: Path) -> str:
    """The user knows a file by its name alone."""
    return re.sub(rf"{re.escape(str(root))}[/\\]files-\w+[/\\]?", "", message)


def safe_name(given: str) -> str:
    """One that any system takes, and that no reader mistakes for a pattern, a home folder or a hidden file."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", given).lstrip("~$._- ").rstrip(". ")
    return name.encode(errors="replace")[-_NAME_BYTES:].decode(errors="ignore") or "file"


def free_name(wanted: str, folder: Path) -> str:
    taken = {name.casefold() for name in (*os.listdir(folder), SETTINGS_FILE, *WRITTEN.values())}
    names = (wanted if number == 1 else f"{number}-{wanted}" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


def _link(file: str | Path, to: str | Path) -> None:
    try:
        os.link(file, to)
    except OSError:
        shutil.copyfile(file, to)
