"""The pieces that the steps are built from. Users' text goes in as text, or through the report's templates."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from nicegui import Client, html, ui

from cartonx._app.background import message_of
from cartonx._app.desk import Desk
from cartonx._report.pages import Fragment, fragment
from cartonx._report.wording import plain

_POLL_SECONDS = 0.03
_TYPING_PAUSE_MS = 100
_FOLLOWERS: dict[Client, dict[ui.element, Callable[[], None]]] = {}


def following(state: Callable[[], object], build: Callable[[], object]) -> ui.element:
    """A box that is built again whenever the state is another. Fields stay outside, or they would lose the focus."""
    box, seen = ui.element().classes("stack"), state()
    with box:
        build()

    def look() -> None:
        nonlocal seen
        if (now := state()) != seen:
            seen = now
            with box.clear():
                build()

    _followers()[box] = look
    return box


def _followers() -> dict[ui.element, Callable[[], None]]:
    """Those of this page. They share one timer, since a form has dozens."""
    client = ui.context.client
    if client not in _FOLLOWERS:
        followers = _FOLLOWERS.setdefault(client, {})

        def look() -> None:
            for box in list(followers):
                if box.is_deleted:
                    del followers[box]
                else:
                    followers[box]()

        with client.content:
            ui.timer(_POLL_SECONDS, look)
        client.on_delete(lambda: _FOLLOWERS.pop(client))
    return _FOLLOWERS[client]


def live(box: ui.element) -> ui.element:
    """A screen reader tells of its changes."""
    return box.props('aria-live="polite"')


def report_part(part: Fragment | None) -> None:
    if part:
        ui.html(fragment(part))


def error(desk: Desk, message: str) -> None:
    if message:
        html.p(plain(desk.worded(message))).classes("error").props('role="alert"')


def notices(desk: Desk, messages: Iterable[str]) -> None:
    if shown := [plain(desk.worded(message)) for message in messages if message]:
        with html.ul().classes("notices"):
            for message in shown:
                html.li(message)


def hint(text: str) -> None:
    html.p(text).classes("hint")


@contextlib.contextmanager
def section(title: str, about: str = "") -> Iterator[None]:
    with html.section().classes("stack") as box:
        box.props["aria-label"] = title
        html.h2(title)
        if about:
            hint(about)
        yield


@contextlib.contextmanager
def folded(title: str, *, is_open: bool = False) -> Iterator[ui.element]:
    with html.details().props("open" if is_open else "") as box:
        html.summary(title)
        with ui.element().classes("stack"):
            yield box


def text_field(label: str, value: str, changed: Callable[[str], object], *, lines: int = 0) -> ui.input:
    kind = ui.textarea if lines else ui.input
    field = kind(label, value=value, on_change=lambda event: changed(event.value or ""))
    return field.props(
        f"outlined dense stack-label spellcheck=false debounce={_TYPING_PAUSE_MS} rows={lines}"
    )


def choice(label: str, options: dict[Any, str], value: Any, changed: Callable[[Any], object]) -> ui.select:
    """A value that is not among the options, as one from a settings file may be, is added to them."""
    shown = {each: plain(text) for each, text in ({**options, value: options.get(value, str(value))}).items()}
    field = ui.select(shown, label=label, value=value, on_change=lambda event: changed(event.value))
    return field.props("outlined dense options-dense stack-label behavior=menu")


def attempt(desk: Desk, name: str, action: Callable[[], object]) -> None:
    """A refusal is kept under the name, for `refusal` to show."""
    runs = desk.running.asked
    try:
        action()
    except Exception as fault:
        desk.messages[name] = message_of(fault)
    else:
        desk.messages.pop(name, None)
    if desk.running.asked != runs:
        desk.run_button = name


def refusal(desk: Desk, name: str) -> None:
    def message() -> str:
        is_of_run = desk.run_button == name and not desk.running.is_busy
        return desk.messages.get(name) or desk.running.error * is_of_run

    following(message, lambda: error(desk, message()))


def button(label: str, action: Callable[[], object], *, is_main: bool = False) -> ui.button:
    return ui.button(label, on_click=action).props(f"no-caps {'unelevated' if is_main else 'outline'}")


def download(label: str, name: str) -> None:
    ui.link(label, f"/download/{name}").props(f'download="{name}"')
