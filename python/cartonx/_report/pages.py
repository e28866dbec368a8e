"""Fills the HTML templates."""

from functools import cache
from typing import Any

import jinja2

from cartonx._base.messages import counted
from cartonx._engine.core import __version__
from cartonx._model.settings import Rules
from cartonx._report import headlines, instructions
from cartonx._report.drawing import charts, parcel_drawing
from cartonx._report.drawing.carton_drawing import common_scale, draw_carton, draw_mailer
from cartonx._report.facts import facts
from cartonx._report.notices import best_of, notices
from cartonx._report.prices import price_notice
from cartonx._report.sections import costs, freight, stress, studies
from cartonx._report.sections.assumptions import assumptions
from cartonx._report.sections.common_parcels import common_parcels, units_by_sku
from cartonx._report.sections.depths import depth_use_by_suite, scored_lines
from cartonx._report.sections.empty_space import EMPTY_SPACE_NOTE, empty_space_by_suite
from cartonx._report.sections.outlook import uncovered_products
from cartonx._report.sections.purchase import mailer_list, short_purchase_list
from cartonx._report.sections.saving import saving_by_part
from cartonx._report.sections.skipped import first_skipped
from cartonx._report.sections.tiers import NEAR_SHARE, near_thresholds
from cartonx._report.sections.waste import wasteful_products
from cartonx._report.table import ReportTable
from cartonx._report.wording import Units, plain, units_of
from cartonx._results.result import ResultData
from cartonx._results.steps import PackedParcel
from cartonx._results.studies import Answer, ComparisonData, SweepData

Fragment = ReportTable | charts.Chart | list[headlines.Tile]

_MOST_SKIPPED_ROWS = 10
_LONGEST_TEXT = 600


def report_page(answer: Answer, *, synthetic: bool) -> str:
    best = best_of(answer)
    context = {"headline": headlines.headline(answer), "notices": notices(answer, synthetic=synthetic)}
    if isinstance(answer, ComparisonData):
        return _render(
            "comparison.html",
            **context,
            methods=studies.cost_by_method(answer),
            convergence=charts.convergence(answer),
            best_method=answer.best_method,
            **(_suite_context(best) if best else {}),
        )
    if isinstance(answer, SweepData):
        return _render(
            "sweep.html",
            **context,
            sweep=answer,
            sweep_tiles=headlines.sweep_tiles(answer),
            best_k=answer.best_k,
            cost_chart=charts.cost_against_k(answer),
            savings_chart=charts.savings_by_k(answer),
            cost_by_k=studies.cost_by_k(answer),
            enough_purchase=short_purchase_list(answer[answer.enough]),
            **_suite_context(answer.best),
            **_details_context(answer.best),
        )
    return _render("result.html", **context, **_suite_context(answer), **_details_context(answer))


def packing_page(parcels: list[PackedParcel], units: Units, rules: Rules | None) -> str:
    headline = instructions.cartons_to_take(parcels, units)
    return _render("packing.html", headline=headline, notices=[], parcels=parcels, units=units, rules=rules)


def notebook_html(answer: Answer) -> str:
    if isinstance(answer, SweepData):
        tables = [studies.cost_by_k(answer), saving_by_part(answer.best)]
        lines = [(tile.label, f"{tile.figure} ({tile.detail})") for tile in headlines.sweep_tiles(answer)]
    elif isinstance(answer, ComparisonData):
        tables, lines = [studies.cost_by_method(answer)], []
    else:
        tables = [short_purchase_list(answer), mailer_list(answer), saving_by_part(answer)]
        lines = list(facts(answer).items())
    headline = headlines.headline(answer)
    return _render("notebook.html", headline=headline, notices=notices(answer), tables=tables, lines=lines)


def fragment(part: Fragment) -> str:
    """One part of a report, for another page that has `styles()`."""
    if isinstance(part, charts.Chart):
        template, macro = "chart.html", "show_chart"
    else:
        template, macro = "tables.html", "show_table" if isinstance(part, ReportTable) else "show_tiles"
    return str(getattr(_environment().get_template(template).module, macro)(part))


def styles() -> str:
    return _render("page.css") + _render("drawings.css")


def _suite_context(result: ResultData) -> dict[str, Any]:
    return {
        "result": result,
        "units": units_of(result),
        "facts": facts(result, stress=True),
        "is_at_risk": stress.is_at_risk(result),
        "mailers": mailer_list(result),
        "purchase": short_purchase_list(result),
        "default_prices": price_notice(result),
        "skipped_orders": first_skipped(result, _MOST_SKIPPED_ROWS),
        "uncovered": uncovered_products(result, _MOST_SKIPPED_ROWS),
        "assumptions": assumptions(result),
    }


def _details_context(result: ResultData) -> dict[str, Any]:
    suite = result.priced.shipment.suite
    current = () if result.current is None else result.current.priced.shipment.suite
    mailers = [
        mailer
        for mailer, used in zip(result.priced.model.mailers, result.mailers["used"], strict=True)
        if used
    ]
    scale = common_scale(suite + current, mailers)
    return {
        "tiles": headlines.result_tiles(result),
        "saving_by_part": saving_by_part(result),
        "against_current": costs.current_against_new(result),
        "stress": stress.stress_table(result) if stress.changes_anything(result) else None,
        "cartons": [draw_carton(carton, scale) for carton in suite]
        + [draw_mailer(mailer, scale) for mailer in mailers],
        "current_cartons": [draw_carton(carton, scale) for carton in current],
        "depth_use": depth_use_by_suite(result),
        "cost_parts": costs.cost_parts(result),
        "freight": freight.freight_by_carton(result),
        "limits": freight.nearest_limits(result),
        "empty_space": empty_space_by_suite(result),
        "empty_space_note": EMPTY_SPACE_NOTE,
        "waste": wasteful_products(result),
        "near_thresholds": near_thresholds(result),
        "near_share": NEAR_SHARE,
        "parcels": common_parcels(result),
        "holdout": costs.seen_against_held_out(result),
    }


def _render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cartonx._report"),
        autoescape=True,
        finalize=_readable,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        version=__version__,
        counted=counted,
        instruction=instructions.instruction,
        package_name=instructions.package_name,
        where_to_cut=instructions.where_to_cut,
        scored_lines=scored_lines,
        package_size=instructions.package_size,
        what_steps_assume=instructions.what_steps_assume,
        as_it_is=instructions.AS_IT_IS,
        units_by_sku=units_by_sku,
        colours_by_sku=parcel_drawing.colours_by_sku,
        draw_parcel=parcel_drawing.draw_parcel,
        parcel_view_box=f"0 0 {parcel_drawing.WIDTH} {parcel_drawing.HEIGHT}",
        zip=zip,
    )
    environment.filters.update(formatted=format, shortened=_shortened, sentence=_sentence)
    return environment


def _readable(value: object) -> object:
    """Spells out control characters. Markup is a subclass of str, and passes as it is."""
    return plain(value) if type(value) is str and not value.isprintable() else value


def _sentence(text: str) -> str:
    return _shortened(f"{text[:1].upper()}{text[1:].removesuffix('.')}.")


def _shortened(text: str) -> str:
    """Keeps both ends, since ids often differ only at one of them."""
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]} … {text[-half:]}"
