"""Step 2: prices, rules and the carrier."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from nicegui import html, ui

from cartonx._app.desk import Desk
from cartonx._app.fields import FREIGHT, Field, Key, service_fields, setting_fields
from cartonx._app.pages import parts
from cartonx._app.pages.drop import drop
from cartonx._app.settings import Draft
from cartonx._report.wording import plain
from cartonx._starter import CARRIERS

_UNITS = {"metric": "Metric", "us": "US"}
_FROM_A_FILE = "file"
_LOCKED = "The form waits until you apply or discard what you have typed under Edit as text, below."


def show(desk: Desk) -> None:
    def state() -> object:
        draft = desk.draft
        return draft, draft.units, draft.loaded, draft.carrier, draft.carrier_rules, desk.uploads.cards

    parts.following(lambda: (state(), desk.uploads.folder, desk.reading.answered), lambda: _Form(desk).show())


class _Form:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.draft, self.files = desk, desk.draft, desk.reading.value
        self.base = self.draft.base(self.files)
        self.faults = self.draft.faults(desk.uploads, self.files)

    def show(self) -> None:
        def lock() -> None:
            """Applying the text would undo whatever was entered in the form meanwhile."""
            is_locked = self.draft.typed is not None
            form.props["inert"] = is_locked
            parts.notices(self.desk, [_LOCKED * is_locked])

        form = ui.element().classes("stack")
        parts.following(lambda: self.draft.typed is None, lock)
        form.move()
        with form:
            self._form()
        with parts.section(
            "The settings file", "It holds all of this, and the settings that the form leaves out."
        ):
            drop(self.desk, "Choose a settings file", self.desk.take_settings)
            self._as_text()

    def _form(self) -> None:
        draft = self.draft
        with ui.element().classes("fields"):
            if draft.loaded is None:
                parts.choice("Units", _UNITS, draft.units_for(self.files), partial(setattr, draft, "units"))
            else:
                parts.button("Start again from the assumptions", self._start_again)
        self._fault(())
        fitted = self.files.fitted if draft.loaded is None else None
        with parts.section("Prices", plain(f"Board prices: {fitted.fit}") if fitted else ""):
            self._fields(list(setting_fields(self.base, "costs")))
        with parts.section("Rules"):
            self._fields(list(setting_fields(self.base, "rules")))
        with parts.section(
            "Carrier", "Freight often outweighs the carton. No carrier's prices come with cartonx."
        ):
            self._carrier()

    def _start_again(self) -> None:
        self.desk.draft = Draft(reading=self.draft.reading)

    def _changed(self) -> None:
        self.faults = self.draft.faults(self.desk.uploads, self.files)

    def _edit(self, field: Field, typed: str | None) -> None:
        self.draft.edits[field.key] = field.with_unit(typed or "")
        self._changed()

    def _fault(self, key: Key) -> None:
        parts.following(
            lambda: self.faults.get(key), lambda: parts.error(self.desk, self.faults.get(key, ""))
        )

    def _fields(self, fields: Sequence[Field]) -> None:
        with ui.element().classes("fields"):
            for field in fields:
                with ui.element().classes("field"):
                    self._field(field)

    def _field(self, field: Field) -> None:
        def remark() -> None:
            with html.p().classes("hint"):
                if field.mark and field.key not in self.draft.edits:
                    html.span(field.mark).classes(f"mark {field.mark}")
                html.span(plain(field.hint if field.key not in self.draft.edits or not field.mark else ""))

        text, edit = self.draft.edits.get(field.key, field.given), partial(self._edit, field)
        choices = self.desk.uploads.cards if field.is_card else field.choices
        if choices or field.is_card:
            options = {each: each if field.is_card else each.replace("_", " ") for each in choices}
            parts.choice(field.label, options | ({} if text else {"": "Default"}), text, edit)
        else:
            parts.text_field(field.label, field.shown(text), edit).suffix = field.unit or None
        parts.following(lambda: field.key in self.draft.edits, remark)
        self._fault(field.key)

    def _carrier(self) -> None:
        draft, services = self.draft, list(service_fields(self.base))
        names = {name: name.upper() if len(name) < 5 else name.replace("-", " ").title() for name in CARRIERS}
        options = {None: "None" if draft.loaded is None else "As in the settings file"} | names
        options |= {_FROM_A_FILE: "From a file"} if draft.carrier_rules else {}
        chosen = _FROM_A_FILE if draft.carrier_rules else draft.carrier
        with ui.element().classes("fields"):
            parts.choice("Carrier", options, chosen, draft.choose_carrier)
        if draft.carrier:
            parts.hint("Its rules are second-hand: check them against your contract, under Edit as text.")
        for index, (name, fields) in enumerate(services):
            if len(services) > 1:
                box = ui.checkbox(plain(name), value=index not in draft.unused_services)
                box.on_value_change(lambda event, index=index: self._use_service(index, event.value))
            else:
                html.h3(plain(name))
            self._fields([replace(field, label=plain(field.label)) for field in fields])
        if draft.carrier and (card := CARRIERS[draft.carrier].card):
            parts.download("A blank rate card to fill in", card.file)
        self._fault(FREIGHT)
        drop(self.desk, "Choose a rate card", self.desk.take_card, several=True)
        drop(self.desk, "Choose a carrier's rules", lambda files: draft.load_carrier(files[0]))

    def _use_service(self, index: int, is_used: bool) -> None:
        unused = self.draft.unused_services
        self.draft.unused_services = unused - {index} if is_used else unused | {index}
        self._changed()

    def _as_text(self) -> None:
        desk, draft, discards = self.desk, self.draft, 0

        def text() -> None:
            shown = draft.text(self.files) if draft.typed is None else draft.typed
            field = parts.text_field("Settings as TOML", shown, draft.type_text, lines=22)
            field.classes("code").props("wrap=off")

        def discard() -> None:
            nonlocal discards
            draft.type_text(None)
            discards += 1

        with parts.folded("Edit as text", is_open=draft.typed is not None):
            parts.following(lambda: (dict(draft.edits), draft.unused_services, discards), text)
            with ui.element().classes("beside-each-other"):
                parts.button("Apply the text", lambda: parts.attempt(desk, "text", desk.apply_text))
                parts.button("Discard it", lambda: parts.attempt(desk, "text", discard))
            parts.refusal(desk, "text")
