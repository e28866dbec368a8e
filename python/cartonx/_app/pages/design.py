"""Step 3: one number of sizes, or a range."""

from functools import partial

from nicegui import html, ui

from cartonx._app.desk import Desk
from cartonx._app.pages import outcome, parts
from cartonx._base.messages import counted
from cartonx._report import headlines
from cartonx._report.drawing.charts import cost_against_k
from cartonx._report.sections.purchase import how_to_order, mailer_list, short_purchase_list
from cartonx._report.sections.saving import saving_by_part
from cartonx._report.sections.studies import cost_by_k
from cartonx._report.wording import plain
from cartonx._results.studies import SweepData

_EFFORTS = {0.1: "Quick look", 1.0: "Normal", 4.0: "Thorough"}


def show(desk: Desk) -> None:
    def design() -> None:
        parts.attempt(desk, "design", lambda: desk.design(k.value))

    with ui.element().classes("fields"):
        with ui.element().classes("field"):
            k = parts.text_field("Number of sizes", desk.k, partial(setattr, desk, "k")).props(
                remove="debounce"
            )
            k.on("keydown.enter", design, args=[])
            parts.hint("Such as 6, or a range such as 4-10 for a chart")
        parts.choice("Search", _EFFORTS, desk.effort, partial(setattr, desk, "effort"))
    cover = ui.checkbox(
        "Every listed product must fit, even if nobody has ordered it", value=desk.cover_products
    )
    cover.on_value_change(lambda event: setattr(desk, "cover_products", event.value))
    parts.button("Design", design, is_main=True)
    parts.refusal(desk, "design")
    outcome.progress(desk, "design")
    parts.following(lambda: desk.run, lambda: _sweep(desk))
    parts.live(parts.following(lambda: desk.run and desk.run.result, lambda: _suite(desk)))


def _sweep(desk: Desk) -> None:
    if (run := desk.run) is None or not isinstance(sweep := run.answer, SweepData):
        return
    with parts.section(plain(headlines.headline(sweep))):
        parts.report_part(cost_against_k(sweep))
        parts.report_part(cost_by_k(sweep))
        with ui.element().classes("fields"):
            options = {k: counted(k, "size") for k in sweep}
            parts.choice("Go on with", options, run.k or sweep.best_k, partial(setattr, run, "k"))


def _suite(desk: Desk) -> None:
    if (run := desk.run) is None:
        return
    with html.section().classes("stack"):
        outcome.headline(desk, run)
        html.h3("Purchase list")
        parts.hint(f"Sizes are {how_to_order(run.result)}.")
        for table in (short_purchase_list, mailer_list, saving_by_part):
            parts.report_part(table(run.result))
