"""The settings file that the form edits. Every run reads it as the command line would."""

import copy
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import tomlkit

from cartonx._app.documents import Change, changed, parsed
from cartonx._app.fields import FREIGHT, Key, service_fields, setting_fields, value_of
from cartonx._app.reading import Reading
from cartonx._app.uploads import Uploads
from cartonx._base.errors import InputError
from cartonx._base.messages import collected_warnings, quoted
from cartonx._model.config import (
    READING_OPTIONS,
    Settings,
    checked_toml,
    model_from,
    read_toml,
    service_tables,
)
from cartonx._model.settings import Model
from cartonx._model.unfilled import UNFILLED
from cartonx._starter import CARRIERS, SETTINGS_FILE, settings_text

_OF_A_CARRIER = ("freight", "zone_shares")


@dataclass(eq=False)
class Draft:
    """A starter or a loaded file, and on top of it what the user has typed, so that neither loses the other."""

    units: str | None = None
    """None to follow the carrier, or else the files."""
    loaded: str | None = None
    carrier: str | None = None
    carrier_rules: Settings | None = None
    """From a file, in place of a named carrier."""
    unused_services: set[int] = field(default_factory=set)
    edits: dict[Key, str] = field(default_factory=dict)
    reading: Settings = field(default_factory=dict)
    """The options for each table."""
    typed: str | None = None
    """The whole file as text, while it is not yet applied."""
    _reading_when_typed: Settings = field(default_factory=dict)

    def load(self, file: Path) -> None:
        """A table that the file says nothing of keeps its corrections."""
        self.reading |= self._load(file)

    def type_text(self, text: str | None) -> None:
        if self.typed is None:
            self._reading_when_typed = copy.deepcopy(self.reading)
        self.typed = text

    def apply_text(self, folder: Path) -> None:
        """Options that the text has lost are dropped, and those corrected in step 1 meanwhile are kept."""
        if self.typed is None:
            return
        (file := folder / SETTINGS_FILE).write_text(self.typed, encoding="utf-8", errors="replace")
        options = self._load(file)
        for name in READING_OPTIONS:
            if options.get(name, {}) != self._reading_when_typed.get(name, {}):
                self.reading[name] = options.get(name, {})

    def _load(self, file: Path) -> Settings:
        """Returns its options for each table."""
        text, _ = checked_toml(file)
        tables = parsed(text).unwrap()
        self.choose_carrier(None)
        self.loaded, self.edits, self.typed = text, {}, None
        return {name: options for name, options in tables.items() if name in READING_OPTIONS}

    def load_carrier(self, file: Path) -> None:
        text, _ = checked_toml(file)
        costs = parsed(text).unwrap().get("costs", {})
        if not costs.get("freight"):
            raise InputError(f"{file} has no [costs.freight]; load it as a settings file instead")
        self.choose_carrier(None, {name: costs[name] for name in _OF_A_CARRIER if name in costs})

    def choose_carrier(self, name: str | None, rules: Settings | None = None) -> None:
        self.carrier, self.carrier_rules, self.unused_services = name, rules, set()
        self.edits = {key: text for key, text in self.edits.items() if key[:2] != FREIGHT}

    def take_card(self, uploads: Uploads, files: Reading) -> None:
        """The last card goes to the services that lack theirs, unless one asks for it by name."""
        card, services = uploads.cards[-1], list(service_fields(self.base(files)))
        if not services:
            self.choose_carrier(None, {"freight": {"bands": card}})
        places = [each for _, fields in services for each in fields if each.is_card]
        named = {each.key: self.edits.get(each.key, each.given) for each in places}
        if card not in named.values():
            self.edits |= {
                key: card for key, name in named.items() if name not in uploads.cards or len(named) == 1
            }

    def units_for(self, files: Reading) -> str:
        of_files = "us" if files.length_unit == "in" else "metric"
        return self.units or (CARRIERS[self.carrier].units if self.carrier else of_files)

    def base(self, files: Reading) -> tomlkit.TOMLDocument:
        """Before the edits."""

        def starter() -> str:
            return settings_text(self.units_for(files), self.carrier, files.fitted, files.today)

        text, rules = starter() if self.loaded is None else self.loaded, self.carrier_rules
        if self.carrier and self.loaded is not None:
            rules = tomllib.loads(starter())["costs"]
        if rules:
            text = changed(text, [(("costs", name), rules.get(name)) for name in _OF_A_CARRIER])
        return parsed(text)

    def text(self, files: Reading, without: Collection[Key] = ()) -> str:
        base = self.base(files)
        cards = {each.key for _, fields in service_fields(base) for each in fields if each.is_card}
        changes: list[Change] = []
        for key, text in self.edits.items():
            if key not in without:
                value = text if key in cards or key[-1] == "currency" else value_of(text)
                changes.append((key, value if text else UNFILLED if key[:2] == FREIGHT else None))
        changes += [((*FREIGHT, index), None) for index in sorted(self.unused_services, reverse=True)]
        changes += [((name,), self.reading.get(name) or None) for name in READING_OPTIONS]
        return changed(base.as_string(), changes)

    def faults(self, uploads: Uploads, files: Reading) -> dict[Key, str]:
        """Each message under the field that it names. The others stand under the carrier's key, or under none."""

        def refusal(without: Collection[Key]) -> InputError | None:
            try:
                with collected_warnings():
                    write_and_read(self.text(files, without), uploads)
            except InputError as error:
                return error
            return None

        found: dict[Key, str] = {}
        while error := refusal(found):
            message = str(error).removeprefix(f"{uploads.folder / SETTINGS_FILE}: ")
            base, words = self.base(files), re.findall(r"\w+", message)
            keys = [each.key for table in ("costs", "rules") for each in setting_fields(base, table)]
            named = [key for key in keys if key[1] in words and key not in found]
            # Several fields may share a name, as the tiers of board do.
            to_blame = (
                key for key in named if key in self.edits and str(refusal([*found, key])) != str(error)
            )
            if key := next(to_blame, None):
                found[key] = message
                continue
            found[FREIGHT if isinstance(error, _CarrierError) else named[0] if named else ()] = message
            break
        return found


class _CarrierError(InputError):
    pass


def write_and_read(text: str, uploads: Uploads) -> tuple[Model, Settings]:
    """The prices and rules, and the options for each table. The file stands beside the rate cards."""
    path = uploads.folder / SETTINGS_FILE
    path.write_text(text, encoding="utf-8", errors="replace")
    _, tables = checked_toml(path)
    model_from(
        tables | {"costs": {n: v for n, v in tables.get("costs", {}).items() if n not in _OF_A_CARRIER}}
    )
    try:
        for service in service_tables(tables.get("costs", {})):
            _check_is_upload(service.get("bands"), uploads)
        settings = read_toml(path)
        return model_from(settings), settings
    except InputError as error:
        raise _CarrierError(str(error)) from None


def _check_is_upload(bands: object, uploads: Uploads) -> None:
    """Anything that a reader would take for a path."""
    is_list_of_paths = isinstance(bands, list) and any(isinstance(entry, str) for entry in bands)
    name = bands.get("file") if isinstance(bands, Mapping) else bands
    if is_list_of_paths or (isinstance(name, str) and name not in uploads.cards):
        raise InputError(
            f"the rate card {quoted(name)} is not one that you have dropped here; drop it, or choose one"
        )
