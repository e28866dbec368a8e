"""Whether the prices are the user's own and apply as meant, and so whether the saving means anything."""

import math
from dataclasses import replace
from functools import cache

from cartonx._model.example_prices import EXAMPLE_PRICES
from cartonx._model.freight import Freight, service_names
from cartonx._model.settings import DEFAULT_COSTS, Prices, services_of
from cartonx._report.wording import units_of
from cartonx._results.result import ResultData
from cartonx._results.warnings import PRICE_ADVICE

DEFAULT_PRICES_NOTICE = "Prices are the defaults from Liu and Wang (2023), in yuan, not your own."
EXAMPLE_PRICES_NOTICE = "Prices are the examples from cartonx init, not your own."
_LIKE_PRICES = 0.1
_SAME_WEIGHT_KG = 1e-9


def price_notice(result: ResultData) -> str:
    """Says which of the prices that were paid are not the user's; empty if all are."""
    notices = []
    for notice, stand_ins in ((DEFAULT_PRICES_NOTICE, [DEFAULT_COSTS]), (EXAMPLE_PRICES_NOTICE, _examples())):
        parts = max((_parts_priced_as(result, prices) for prices in stand_ins), key=len)
        if len(parts) == 3 and not result.cost.freight:
            return notice
        if paid := [part for part in parts if getattr(result.cost, part)]:
            named = " and ".join(filter(None, (", ".join(paid[:-1]), paid[-1])))
            notices.append(notice.replace("Prices", f"Prices for {named}"))
    return " ".join(notices)


def why_no_saving(result: ResultData) -> str:
    """Why the two suites' costs cannot be compared, and what to pass. Empty if they can."""
    if result.current is None:
        return ""
    if result.mixes_prices:
        return f"some cartons have your prices, and other costs have the paper's, in yuan. {PRICE_ADVICE}"
    suites = (*result.priced.shipment.suite, *result.current.priced.shipment.suite)
    if len({carton.price is None for carton in suites}) > 1 and any(
        _has_board_of(result.costs, example) for example in _examples()
    ):
        return (
            "some cartons have your prices, and others the example prices. "
            "Pass --prices-from FILE with your priced cartons, or put your board price into the settings."
        )
    return ""


def price_gap_notice(result: ResultData) -> str:
    """Where new sizes are priced unlike today's, that much of the saving is owed to no design."""
    current, common = result.current, result.common
    if current is None or common is None or why_no_saving(result) or not result.cartons["price"].has_nulls():
        return ""
    today = ResultData(replace(current.priced, totals=common.current))
    paid, modelled = today.cost.board, today.board_at_tier_prices
    if result.price_fit or math.isclose(paid, modelled, rel_tol=_LIKE_PRICES):
        return ""
    money = units_of(result).money
    return (
        f"Today's cartons cost {money(paid)} at their own prices, but {money(modelled)} at the board prices of the "
        "new ones. That difference is part of the saving; --prices-from FILE prices both suites alike."
    )


def shown_saving(result: ResultData) -> float | None:
    return None if why_no_saving(result) or result.common is None else result.common.saving


@cache
def _examples() -> list[Prices]:
    return [Prices(**prices) for prices in EXAMPLE_PRICES.values()]


def _has_board_of(costs: Prices, other: Prices) -> bool:
    return costs.board_tiers == other.board_tiers


def _parts_priced_as(result: ResultData, other: Prices) -> list[str]:
    costs = result.costs
    is_same = {
        "board": _has_board_of(costs, other) and result.cartons["price"].has_nulls(),
        "tape": costs.tape_per_m == other.tape_per_m,
        "fill": costs.fill_per_m3 == other.fill_per_m3,
    }
    return [part for part in is_same if is_same[part]]


def no_weights_notice(result: ResultData) -> str:
    if not result.cost.freight or result.priced.history.products["weight_kg"].count():
        return ""
    return (
        "No product has a weight, so freight is priced as if the goods weighed nothing. It may be too low, "
        "and a saving on it too high. Add a weight column to the products."
    )


def weight_step_notice(result: ResultData) -> str:
    """A card in pounds or grams under the default step bills many parcels a band too high."""
    services, step = services_of(result.costs), Freight.weight_step_kg
    for name, service in zip(service_names(services), services, strict=True):
        between = [kg for kg in service.bands or () if abs(math.remainder(kg, step)) > _SAME_WEIGHT_KG]
        if between and service.weight_step_kg == step:
            whose = f" of {name!r}" if name else ""
            return (
                f"Weights are rounded up to {step:g} kg, so a parcel just within the freight band{whose} up to "
                f"{between[0]:.4g} kg is billed above it. Set weight_step_kg (--weight-step) to the carrier's "
                "step, such as 1lb, or to 0."
            )
    return ""
