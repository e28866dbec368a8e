"""The same suite when cartons come short, products are larger, or the volume changes."""

from dataclasses import astuple, dataclass, replace

import polars as pl

from cartonx._base.errors import InputError
from cartonx._engine.core import cores
from cartonx._engine.pricing import reprice_watched
from cartonx._engine.tiers import carton_facts
from cartonx._model import checks as check
from cartonx._model.settings import Model
from cartonx._results.compared import common_orders, no_longer_fit
from cartonx._results.priced import PricedSuite

CARTON_MM, PRODUCT_MM, VOLUME = 1.5, 1, 0.2
BEHIND_SAVING = {"orders_in_both": pl.Int64, "cost": pl.Float64, "current_cost": pl.Float64}
_SCHEMA = {
    "scenario": pl.String,
    "cost_per_order": pl.Float64,
    "change": pl.Float64,
    "no_longer_fit": pl.Int64,
    "saving": pl.Float64,
    **BEHIND_SAVING,
}


@dataclass(frozen=True)
class Scenarios:
    carton_mm: float
    product_mm: float
    volume: float

    def __post_init__(self) -> None:
        check.settle(
            self,
            carton_mm=check.length("carton_mm", self.carton_mm),
            product_mm=check.length("product_mm", self.product_mm),
            volume=check.share("volume", self.volume),
        )
        if self.volume == 1:
            raise InputError("volume must be a share below 1, such as 0.2: down by 1, no order is left")


def stress_table(new: PricedSuite, current: PricedSuite | None, scenarios: Scenarios) -> pl.DataFrame:
    new, current = _by_todays_rules(new), current and _by_todays_rules(current)
    larger, down, up = scenarios.product_mm, 1 - scenarios.volume, 1 + scenarios.volume
    pairs = {
        "cartons short": (_cartons_short(new, scenarios.carton_mm), current),
        "products larger": (_products_larger(new, larger), current and _products_larger(current, larger)),
        "volume down": (_at_volume(new, down), current and _at_volume(current, down)),
        "volume up": (_at_volume(new, up), current and _at_volume(current, up)),
    }
    rows = [
        (scenario, *_against(new, stressed), *_saving(stressed, today))
        for scenario, (stressed, today) in pairs.items()
    ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def _by_todays_rules(priced: PricedSuite) -> PricedSuite:
    """A plan that an older release saved may be dearer than today's, and no scenario should get credit for that."""
    is_old = priced.model.opening_as_typed
    return _planned_again(priced, priced.model) if is_old and priced.model.costs.freight else priced


def _saving(new: PricedSuite, current: PricedSuite | None) -> tuple[float | None, ...]:
    if current is None or (common := common_orders(new, current)) is None:
        return None, None, None, None
    return common.saving, *astuple(common.compared)


def _against(planned: PricedSuite, stressed: PricedSuite) -> tuple[float | None, float | None, int]:
    counts = planned.demand.counts
    orders = counts.sum() - stressed.totals.skipped_orders
    change = None
    if (common := common_orders(stressed, planned)) is not None:
        before, after = common.current.cost.total, common.new.cost.total
        change = after / before - 1 if before > 0 else (None if after else 0.0)
    return stressed.totals.cost.total / orders if orders else None, change, no_longer_fit(planned, stressed)


def _cartons_short(priced: PricedSuite, mm: float) -> PricedSuite:
    if mm <= priced.model.rules.carton_tolerance_mm:
        return priced
    return _planned_again(priced, replace(priced.model, carton_shortfall_mm=mm))


def _products_larger(priced: PricedSuite, mm: float) -> PricedSuite:
    model = priced.model
    if mm <= model.rules.product_tolerance_mm:
        return priced
    return _planned_again(priced, replace(model, rules=replace(model.rules, product_tolerance_mm=mm)))


def _at_volume(priced: PricedSuite, factor: float) -> PricedSuite:
    """The same counts at scaled thresholds, which gives the same cost for each order."""
    costs = priced.model.costs
    has_tiers = len(costs.board_tiers) > 1 and any(carton.price is None for carton in priced.shipment.suite)
    if factor == 1 or not (has_tiers or costs.per_size):
        return priced
    return _planned_again(priced, replace(priced.model, period_share=priced.model.period_share / factor))


def _planned_again(priced: PricedSuite, model: Model) -> PricedSuite:
    tiers = [facts.tier for facts in carton_facts(priced.model, priced.shipment.suite, priced.totals.bought)]
    shipment = reprice_watched(model, priced.demand, priced.shipment, tiers, cores())
    return replace(
        priced, model=model, shipment=shipment, totals=shipment.totals(model, priced.demand.counts)
    )
