"""The settings file that the form edits. Every run reads it as the command line would."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomlkit

from cartonx._app.fields import FREIGHT, MARKS, Key, service_fields, value_of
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

    def load(self, file: Path) -> None:
        text = checked_toml(file)
        tables = _document(text).unwrap()
        self.choose_carrier(None)
        self.loaded, self.edits = text, {}
        self.reading |= {name: options for name, options in tables.items() if name in READING_OPTIONS}

    def load_carrier(self, file: Path) -> None:
        costs = _document(checked_toml(file)).unwrap().get("costs", {})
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
        starter = _document(settings_text(self.units_for(files), self.carrier, files.fitted, files.today))
        document = starter if self.loaded is None else _document(self.loaded)
        rules = self.carrier_rules
        if self.carrier and self.loaded is not None:
            rules = {"freight": starter.unwrap()["costs"]["freight"]}
        for name in _OF_A_CARRIER if rules else ():
            _put(document, ("costs", name), rules and rules.get(name))
        return document

    def text(self, files: Reading, without: Collection[Key] = ()) -> str:
        document = self.base(files)
        cards = {each.key for _, fields in service_fields(document) for each in fields if each.is_card}
        for key, text in self.edits.items():
            if key not in without:
                value = text if key in cards or key[-1] == "currency" else value_of(text)
                _put(document, key, value if text else UNFILLED if key[:2] == FREIGHT else None)
        services: Any = document.get("costs", {}).get("freight")
        for index in sorted(self.unused_services, reverse=True):
            del services[index]
        for name in READING_OPTIONS:
            _put(document, (name,), self.reading.get(name) or None)
        return tomlkit.dumps(document)

    def faults(self, uploads: Uploads, files: Reading) -> dict[Key, str]:
        """Each message under the field that it names. The others stand under the carrier's key, or under none."""
        found: dict[Key, str] = {}
        while True:
            try:
                with collected_warnings():
                    write_and_read(self.text(files, without=found), uploads)
            except InputError as error:
                message = str(error).removeprefix(f"{uploads.folder / SETTINGS_FILE}: ")
                named = (key for key in self.edits if key[:2] != FREIGHT and str(key[1]) in message)
                if key := next((key for key in named if key not in found), None):
                    found[key] = message
                    continue
                found[FREIGHT if isinstance(error, _CarrierError) else ()] = message
            return found


class _CarrierError(InputError):
    pass


def write_and_read(text: str, uploads: Uploads) -> tuple[Model, Settings]:
    """The prices and rules, and the options for each table. The file stands beside the rate cards."""
    path = uploads.folder / SETTINGS_FILE
    path.write_text(text, encoding="utf-8", errors="replace")
    tables = _document(checked_toml(path)).unwrap()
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


def _document(text: str) -> tomlkit.TOMLDocument:
    try:
        return tomlkit.parse(text)
    except tomlkit.exceptions.TOMLKitError as error:
        raise InputError(f"the page cannot edit these settings: {error}") from None


def _put(document: Any, key: Key, value: object) -> None:
    """None takes the entry out, and with it a table that it leaves empty."""
    first, *rest = key
    if rest:
        if isinstance(document, Mapping) and not isinstance(document.get(first), Mapping | list):
            document[first] = {}  # type: ignore[index]
        _put(document[first], tuple(rest), value)
        if not document[first] and isinstance(first, str):
            del document[first]
    elif value is None:
        document.pop(first, None)
    else:
        document[first] = value
        # Its remark called the old value an assumption.
        for item in (document[first], document):
            if (trivia := getattr(item, "trivia", None)) and trivia.comment.lstrip("# ").startswith(
                (*MARKS,)
            ):
                trivia.comment = trivia.comment_ws = ""
