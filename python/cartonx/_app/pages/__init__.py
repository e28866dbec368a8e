"""The five steps, a page each, and the files that they link to."""

from collections.abc import Callable
from http import HTTPStatus

from fastapi.responses import FileResponse, PlainTextResponse, Response
from nicegui import app, ui
from starlette.requests import ClientDisconnect

from cartonx._app.background import message_of
from cartonx._app.desk import Desk
from cartonx._app.downloads import WRITERS
from cartonx._app.pages import design, files, prices, take_away, what_if
from cartonx._app.pages.frame import STEPS, frame
from cartonx._app.uploads import new_folder
from cartonx._starter import CARRIERS

_CONTENTS = (files.show, prices.show, design.show, what_if.show, take_away.show)
_BLANK_CARDS = {each.card.file: each.card for each in CARRIERS.values() if each.card}


def add_routes(desk: Desk) -> None:
    for number, content in enumerate(_CONTENTS):
        _add_step(desk, number, content)

    # Whoever leaves a page during an upload should not get a traceback in the terminal.
    app.add_exception_handler(ClientDisconnect, lambda *_: Response(status_code=HTTPStatus.BAD_REQUEST))

    @app.get("/download/{name}")
    def download(name: str) -> Response:
        if name in _BLANK_CARDS:
            return Response(_BLANK_CARDS[name].text, media_type="text/csv")
        if name not in WRITERS or (run := desk.run) is None:
            return PlainTextResponse("There is no such file yet.", HTTPStatus.NOT_FOUND)
        try:
            WRITERS[name](run, path := new_folder(desk.root) / name)
        except Exception as error:
            return PlainTextResponse(desk.worded(message_of(error)), HTTPStatus.CONFLICT)
        return FileResponse(path, headers={"Cache-Control": "no-store"})


def _add_step(desk: Desk, number: int, content: Callable[[Desk], None]) -> None:
    step = STEPS[number]

    @ui.page(step.path, title=f"{step.title}: cartonx")
    def page() -> None:
        with frame(number):
            content(desk)
        _reload_when_overtaken(desk)


def _reload_when_overtaken(desk: Desk) -> None:
    """Figures follow the desk but fields do not, so a tab that the user comes back to from another is built anew."""
    tab = desk.tab = object()
    ui.add_body_html(
        "<script>addEventListener('focus', () => window.did_handshake && emitEvent('back'))</script>"
    )
    ui.on("back", lambda: None if desk.tab is tab else ui.navigate.reload())
