"""A label and a sentence for each thing worth knowing about a result, besides its cartons."""

from dataclasses import asdict

import polars as pl

from cartonx._base.messages import counted, listed
from cartonx._report.reading import read_line
from cartonx._report.sections.depths import cuts_sentence
from cartonx._report.sections.freight import freight_sentence
from cartonx._report.sections.outlook import forecast_sentence, planned_sentence, uncovered_sentence
from cartonx._report.sections.purchase import how_to_order
from cartonx._report.sections.saving import saving_sentence
from cartonx._report.sections.stress import worst_case
from cartonx._report.wording import units_of
from cartonx._results.bound import Bound
from cartonx._results.result import ResultData
from cartonx._results.skipped import TOO_HEAVY, TOO_LARGE, count_reasons

_MOST_NAMED_PRODUCTS = 3
_ROUNDING = 1e-9


def facts(result: ResultData, *, stress: bool = False) -> dict[str, str]:
    """The stress test prices the history again, so it is left out unless asked for."""
    current, skipped = result.current, result.skipped
    sentences = {
        "Sizes": result.cartons.height and how_to_order(result),
        "Cost": _cost(result),
        "Parcels": _parcels(result),
        "Cut down": cuts_sentence(result),
        "Own box": result.own_boxes and _own_boxes(result),
        "Custom": result.custom_orders and f"{counted(result.custom_orders, 'order')} boxed by hand",
        "Freight": freight_sentence(result),
        "Current": current and _current(current),
        "Saving": current and saving_sentence(result),
        "Forecast": forecast_sentence(result),
        "Planned": planned_sentence(result),
        "Stress": stress and worst_case(result),
        "Bound": result.bound and _bound(result, result.bound),
        "Holdout": result.holdout and _holdout(result, result.holdout),
        "Skipped": skipped.height and f"{counted(skipped.height, 'order')}: {count_reasons(skipped)}",
        "Range": uncovered_sentence(result),
        "Prices": result.price_fit,
        "Read": read_line(
            result.priced.history.facts, has_weights=result.priced.history.products["weight_kg"].count() > 0
        ),
    }
    return {label: str(sentence) for label, sentence in sentences.items() if sentence}


def _cost(result: ResultData) -> str:
    parts = ", ".join(
        f"{name} {value:,.2f}" for name, value in asdict(result.cost).items() if value and name != "total"
    )
    orders = f" for {counted(result.orders, 'order')}" if result.current else ""
    return units_of(result).money(result.cost.total) + orders + (f" ({parts})" if parts else "")


def _parcels(result: ResultData) -> str:
    cartons = f"with {result.board_m2:,.1f} m2 of board, {result.utilization:.1%} full"
    if not (result.mailer_parcels or result.own_boxes):
        return f"{result.parcels:,}, {cartons}"
    counts = {f"in cartons ({cartons})": result.carton_parcels} | _other_parcels(result)
    return f"{result.parcels:,}: {_tally(counts)}"


def _other_parcels(result: ResultData) -> dict[str, int]:
    return {
        "in mailers": result.mailer_parcels,
        f"in {'its' if result.own_boxes == 1 else 'their'} own box": result.own_boxes,
        "boxed by hand": result.custom_orders,
    }


def _tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {how}" for how, count in counts.items() if count)


def _own_boxes(result: ResultData) -> str:
    count, skus = result.own_boxes, result.oversize_skus
    text = "1 unit ships as it is" if count == 1 else f"{count:,} units ship as they are"
    if skus:
        which = "products with no carton in one suite or both" if result.current else "oversize products"
        text += f"; {which}: {listed(skus, _MOST_NAMED_PRODUCTS)}"
    return text


def _current(current: ResultData) -> str:
    text = (
        f"{units_of(current).money(current.cost.total)} for {counted(current.orders, 'order')}, "
        f"with {counted(current.cartons.height, 'carton')}, in {counted(current.parcels, 'parcel')}"
    )
    others = _other_parcels(current)
    return f"{text} ({_tally(others)})" if any(others.values()) else text


def _bound(result: ResultData, bound: Bound) -> str:
    """The proof is about the allowed suites and this one's orders. The current suite may be about neither."""
    current, common = result.current, result.common
    sentences = [str(bound)]
    if current is not None and not result.ships_as_current:
        sentences.insert(
            0, f"This is about the new suite's {counted(result.orders, 'order')}, not the current suite's."
        )
    if common and common.orders == result.orders and common.current.cost.total < bound.cost * (1 - _ROUNDING):
        sentences.insert(
            0, "The current suite costs less, but is not among the suites that this bound covers."
        )
    return " ".join(sentences)


def _holdout(result: ResultData, holdout: ResultData) -> str:
    unfit = holdout.skipped.filter(pl.col("reason").is_in([TOO_LARGE, TOO_HEAVY])).height
    if not holdout.orders:
        return f"none of the {counted(holdout.skipped.height, 'unseen order')} can ship"
    seen = (result.cost.total - holdout.cost.total) / max(result.orders - holdout.orders, 1)
    return (
        f"{holdout.cost.total / holdout.orders:,.3f} per order on {counted(holdout.orders, 'unseen order')}, "
        f"against {seen:,.3f} on those seen; {unfit / (holdout.orders + unfit):.2%} do not fit ({unfit:,})"
    )
