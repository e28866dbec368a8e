"""A run under way, and what it found."""

from nicegui import html, ui

from cartonx._app.desk import Desk
from cartonx._app.pages import parts
from cartonx._app.pages.frame import DESIGN
from cartonx._app.runs import Run
from cartonx._report import headlines
from cartonx._report.notices import notices
from cartonx._report.wording import plain

OUTDATED = "The files or the settings have changed since this suite was found; design again in step 3."


def progress(desk: Desk, *buttons: str) -> None:
    """While a run is under way; and then its error, unless that stands beside one of this page's buttons."""

    def stop() -> None:
        desk.watch.is_stopped = True

    def state() -> tuple[str, float]:
        watch = desk.watch
        task = "Stopping" if watch.is_stopped else watch.task
        return task, round(watch.progress.done, 2) if watch.progress else 0.0

    def bar() -> None:
        task, done = state()
        html.label(f"{task}: {done:.0%}").props("for=how-far")
        html.progress().props(f"id=how-far value={done} max=1")

    def box() -> None:
        if desk.running.is_busy:
            with ui.element().classes("progress"):
                parts.following(state, bar)
                parts.button("Stop, and keep the best so far", stop)
        elif desk.run_button not in buttons:
            parts.error(desk, desk.running.error)

    parts.following(lambda: (desk.running.is_busy, desk.running.answered), box)


def headline(desk: Desk, run: Run) -> None:
    html.h2(plain(headlines.headline(run.result))).classes("headline")
    told = notices(run.result, synthetic=run.is_sample)
    others = [warning for warning in run.warnings if warning not in told]
    parts.notices(desk, [OUTDATED * desk.is_outdated, *told])
    if others:
        with parts.folded(f"Warnings ({len(others)})"):
            parts.notices(desk, others)
    parts.report_part(headlines.result_tiles(run.result))


def nothing_yet() -> None:
    with html.p():
        html.span("There is no suite yet. ")
        ui.link("Design one in step 3.", DESIGN.path)
