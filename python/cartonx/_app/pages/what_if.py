"""Step 4: other cartons for the same orders, and one order packed."""

from functools import partial

from nicegui import html, ui

from cartonx._app.desk import Desk
from cartonx._app.edits import DEPTHS, SIDE_NAMES, CartonRow, Edits
from cartonx._app.pages import outcome, parts
from cartonx._base.errors import InputError
from cartonx._base.messages import counted
from cartonx._model.typed import typed_order
from cartonx._report.pages import packing_page
from cartonx._report.sections.what_if import edited_against_designed
from cartonx._report.wording import plain
from cartonx._results.compared import no_longer_fit
from cartonx._results.result import ResultData
from cartonx._results.steps import packed_parcels


def show(desk: Desk) -> None:
    outcome.progress(desk, "use", "rest")
    parts.following(lambda: desk.edits, lambda: _step(desk))


def _step(desk: Desk) -> None:
    if (edits := desk.edits) is None:
        outcome.nothing_yet()
        return
    parts.notices(desk, [outcome.OUTDATED * desk.is_outdated])
    with ui.element().classes("what-if"):
        with parts.section("Cartons", f"Inner sides, in {edits.units.in_words}."):
            parts.following(lambda: list(edits.rows), lambda: _rows(desk, edits))
            with ui.element().classes("beside-each-other"):
                parts.button("Add a carton", edits.add)
                parts.button("Undo all edits", edits.reset)
        with parts.section("What it costs"):
            parts.live(parts.following(lambda: _state(edits), lambda: _figures(desk, edits)))
            parts.button(
                "Use the edited suite", lambda: parts.attempt(desk, "use", desk.use_edits), is_main=True
            )
            parts.refusal(desk, "use")
    with parts.section("Keep some, and design the rest", "Tick Keep beside the cartons that must stay."):
        _design_the_rest(desk, edits)
    with parts.section("Pack an order", "See how the cartons above would take it."):
        _pack(desk, edits)


def _rows(desk: Desk, edits: Edits) -> None:
    for row in edits.rows:
        _row(desk, edits, row)


def _row(desk: Desk, edits: Edits, row: CartonRow) -> None:
    name = plain(row.origin.name)
    with ui.element().classes("carton").props("role=group") as box:
        box.props["aria-label"] = name
        html.b(name)
        for side in (*SIDE_NAMES, *([DEPTHS] if edits.designed.priced.has_depths else [])):
            label = "Scored at" if side == DEPTHS else side.capitalize()
            parts.text_field(label, row.typed[side], partial(edits.type_into, row, side))
        keep = ui.checkbox("Keep", value=row.is_kept).props("dense")
        keep.on_value_change(lambda event: setattr(row, "is_kept", event.value))
        parts.button("Remove", lambda: edits.remove(row)).props("flat dense")
    parts.following(lambda: row.error, lambda: parts.error(desk, row.error))


def _edited(edits: Edits) -> ResultData:
    """The last suite that was priced. One from an earlier run does not count."""
    priced = edits.pricing.value
    return priced if priced and priced.priced.demand is edits.designed.priced.demand else edits.designed


def _state(edits: Edits) -> object:
    return edits.pricing.answered, edits.pricing.is_busy or not edits.is_valid


def _figures(desk: Desk, edits: Edits) -> None:
    edited, designed = _edited(edits), edits.designed
    with ui.element().classes("stack" + " stale" * (edits.pricing.is_busy or not edits.is_valid)):
        parts.report_part(edited_against_designed(edited, designed))
        parts.error(desk, edits.pricing.error)
        if lost := no_longer_fit(designed.priced, edited.priced):
            is_unboxed = designed.rules.oversize == "own_box"
            then = " If you use this suite, goods that fit no carton ship as they are." * is_unboxed
            parts.notices(
                desk, [f"The edited cost leaves out {counted(lost, 'order')} that no carton takes.{then}"]
            )


def _design_the_rest(desk: Desk, edits: Edits) -> None:
    def design() -> None:
        edits.check_valid()
        desk.design(k.value, edits.kept)

    with ui.element().classes("beside-each-other"):
        k = parts.text_field("Sizes in all", edits.k, partial(setattr, edits, "k")).props(remove="debounce")
        parts.button("Design the rest", lambda: parts.attempt(desk, "rest", design))
    parts.refusal(desk, "rest")


def _pack(desk: Desk, edits: Edits) -> None:
    def steps() -> None:
        if not (lines := [line.strip() for line in edits.packed_order.splitlines() if line.strip()]):
            return
        result = _edited(edits)
        try:
            plan = result.planner.plan(typed_order([line if "=" in line else f"{line}=1" for line in lines]))
        except InputError as error:
            parts.error(desk, str(error))
            return
        page = packing_page(packed_parcels(plan.placer, plan.kind), edits.units, result.rules)
        html.iframe(srcdoc=page, sandbox="allow-scripts", title="How the order is packed")

    example = edits.designed.priced.history.products["sku"][0]
    order = parts.text_field("Order", edits.order, partial(setattr, edits, "order"), lines=3)
    order.props(remove="debounce")
    parts.hint(plain(f"A line for each product: its sku, or its sku and units, as in {example}=2"))
    parts.button("Pack it", lambda: setattr(edits, "packed_order", edits.order))
    parts.following(lambda: (edits.packed_order, edits.pricing.answered), steps)
