"""A label and a sentence for each thing worth knowing about a result, besides its cartons."""

from dataclasses import asdict

import polars as pl

from cartonx._base.messages import counted, listed
from cartonx._report.prices import why_no_saving
from cartonx._report.reading import read_line
from cartonx._report.sections.freight import freight_sentence
from cartonx._report.sections.purchase import how_to_order
from cartonx._report.sections.stress import worst_case
from cartonx._report.wording import units_of
from cartonx._results.result import ResultData
from cartonx._results.skipped import TOO_HEAVY, TOO_LARGE, count_reasons

_MOST_NAMED_PRODUCTS = 3


def facts(result: ResultData, *, stress: bool = False) -> dict[str, str]:
    """The stress test prices the history again, so it is left out unless asked for."""
    current, skipped = result.current, result.skipped
    sentences = {
        "Sizes": result.cartons.height and how_to_order(result),
        "Cost": _cost(result),
        "Parcels": _parcels(result),
        "Own box": result.own_boxes and _own_boxes(result),
        "Custom": result.custom_orders and f"{counted(result.custom_orders, 'order')} boxed by hand",
        "Freight": freight_sentence(result),
        "Current": current and _current(current),
        "Saving": current and _saving(result, current),
        "Stress": stress and worst_case(result),
        "Bound": result.bound,
        "Holdout": result.holdout and _holdout(result, result.holdout),
        "Skipped": skipped.height and f"{counted(skipped.height, 'order')}: {count_reasons(skipped)}",
        "Prices": result.price_fit,
        "Read": read_line(result.priced.history.facts),
    }
    return {label: str(sentence) for label, sentence in sentences.items() if sentence}


def _cost(result: ResultData) -> str:
    parts = ", ".join(
        f"{name} {value:,.2f}" for name, value in asdict(result.cost).items() if value and name != "total"
    )
    return units_of(result).money(result.cost.total) + (f" ({parts})" if parts else "")


def _parcels(result: ResultData) -> str:
    cartons = f"with {result.board_m2:,.1f} m2 of board, {result.utilization:.1%} full"
    if not (result.mailer_parcels or result.own_boxes):
        return f"{result.parcels:,}, {cartons}"
    counts = {
        f"in cartons ({cartons})": result.carton_parcels,
        "in mailers": result.mailer_parcels,
        f"in {'its' if result.own_boxes == 1 else 'their'} own box": result.own_boxes,
        "boxed by hand": result.custom_orders,
    }
    return f"{result.parcels:,}: " + ", ".join(f"{count:,} {how}" for how, count in counts.items() if count)


def _own_boxes(result: ResultData) -> str:
    count, skus = result.own_boxes, result.oversize_skus
    text = "1 unit ships as it is" if count == 1 else f"{count:,} units ship as they are"
    if skus:
        text += f"; too large or heavy for a carton: {listed(skus, _MOST_NAMED_PRODUCTS)}"
    return text


def _current(current: ResultData) -> str:
    return f"{units_of(current).money(current.cost.total)} with {counted(current.cartons.height, 'carton')}"


def _saving(result: ResultData, current: ResultData) -> str:
    if reason := why_no_saving(result):
        return f"not shown: {reason.removesuffix('.')}"
    if result.saving is None:
        return "not known: no order ships in both suites"
    if result.skipped["order_id"].equals(current.skipped["order_id"]):
        return f"{result.saving:.1%}, or {units_of(result).money(current.cost.total - result.cost.total)}"
    return (
        f"{result.saving:.1%} on the orders that both suites ship "
        f"(the current one ships {current.orders:,}, this one {result.orders:,})"
    )


def _holdout(result: ResultData, holdout: ResultData) -> str:
    unfit = holdout.skipped.filter(pl.col("reason").is_in([TOO_LARGE, TOO_HEAVY])).height
    if not holdout.orders:
        return f"none of the {counted(holdout.skipped.height, 'unseen order')} can ship"
    seen = (result.cost.total - holdout.cost.total) / max(result.orders - holdout.orders, 1)
    return (
        f"{holdout.cost.total / holdout.orders:,.3f} per order on {counted(holdout.orders, 'unseen order')}, "
        f"against {seen:,.3f} on those seen; {unfit / (holdout.orders + unfit):.2%} do not fit ({unfit:,})"
    )
