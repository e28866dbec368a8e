"""What stands around each step."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from nicegui import html, ui

from cartonx._report.pages import styles


@dataclass(frozen=True)
class Step:
    path: str
    title: str
    lead: str


DESIGN = Step(
    "/design", "Design", "Find the set of carton sizes, or suite, that packs your orders at the lowest cost."
)
STEPS = (
    Step("/", "Files", "Drop the exports of your shop or warehouse. They stay on this computer."),
    Step("/prices", "Prices and rules", "Check each marked value with your supplier and your packers."),
    DESIGN,
    Step("/what-if", "What if", "Change a carton, and see at once what that does to the cost."),
    Step("/take-away", "Take it away", "Download what you need: nothing is kept once cartonx is closed."),
)
_ACCENT = "#14657b"


@contextlib.contextmanager
def frame(number: int) -> Iterator[None]:
    ui.add_head_html(f"<style>{_styles()}</style>")
    ui.colors(primary=_ACCENT)
    with html.nav().props('aria-label="Steps"').classes("steps"):
        html.span("cartonx").classes("subject")
        for index, step in enumerate(STEPS):
            link = ui.link(f"{index + 1}. {step.title}", step.path)
            if index == number:
                link.props('aria-current="step"')
    html.h1(STEPS[number].title)
    html.p(STEPS[number].lead).classes("lead")
    yield
    for step in STEPS[number + 1 :][:1]:
        ui.link(f"Next: {step.title}", step.path).classes("next")


@cache
def _styles() -> str:
    return styles() + files(__package__).joinpath("app.css").read_text(encoding="utf-8")
