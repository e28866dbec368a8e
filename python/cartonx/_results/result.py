"""A result as plain data. Its fields are all that is pickled or saved; the rest follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from cartonx._engine.freight import SizeLimit, size_limits
from cartonx._engine.shipment import OWN_BOX, Cost
from cartonx._engine.tiers import CartonFacts, Threshold, carton_facts, thresholds_around
from cartonx._model.price_fit import PriceFit
from cartonx._model.settings import Prices, Rules
from cartonx._model.suite import mailer_frame, suite_frame
from cartonx._results.bound import Bound
from cartonx._results.chart import chart
from cartonx._results.compared import CommonOrders, Compared, common_orders, parcels_of
from cartonx._results.forecast import Forecast
from cartonx._results.freight import freight_table
from cartonx._results.paper_prices import mixes_prices
from cartonx._results.planner import OrderPlanner
from cartonx._results.priced import HISTORY_SCHEMA, RUNS_SCHEMA, PricedSuite, SearchRecord
from cartonx._results.skipped import skipped_orders, uncovered_products
from cartonx._results.stress import BEHIND_SAVING, CARTON_MM, PRODUCT_MM, VOLUME, Scenarios, stress_table
from cartonx._tables.vocabulary import SIDES


@dataclass(eq=False)
class ResultData:
    """What a `cartonx.Result` shows, under the names that it explains."""

    priced: PricedSuite
    search: SearchRecord | None = None
    current: "ResultData | None" = None
    saving: float | None = None
    first_held_out: int | None = None
    bound: Bound | None = None
    forecast: Forecast | None = None
    """It and the bound are the fields that change: each is set once it has been worked out."""

    def __reduce__(self) -> tuple[Any, ...]:
        return ResultData, tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def cartons(self) -> pl.DataFrame:
        totals = self.priced.totals
        filled = [
            goods / room if room else 0.0
            for goods, room in zip(totals.goods_m3, self._parcel_m3, strict=True)
        ]
        return suite_frame(self.priced.shipment.suite, with_depths=self.priced.has_depths).select(
            "carton",
            *SIDES,
            pl.Series("used", totals.used, pl.Int64),
            *self._to_buy(totals.used),
            pl.Series("board_cost_each", [facts.board_cost for facts in self.carton_facts], pl.Float64),
            pl.Series("utilization", filled, pl.Float64).clip(0, 1),
            pl.exclude("carton", *SIDES),
        )

    @cached_property
    def carton_facts(self) -> list[CartonFacts]:
        return carton_facts(self.priced.model, self.priced.shipment.suite, self.priced.totals.bought)

    @property
    def thresholds(self) -> list[tuple[Threshold | None, Threshold | None]]:
        """For each carton, the last tier threshold that its planned count has reached, and the next one."""
        priced, model = self.priced, replace(self.priced.model, period_share=1.0)
        counts = zip(priced.shipment.suite, priced.totals.bought, strict=True)
        # Unrounded, since a count that is only rounded up to a threshold has not reached it.
        planned, read = self.costs.planned_orders, priced.history.facts.orders
        return [
            thresholds_around(model, carton, count * (planned or read) // read) for carton, count in counts
        ]

    @property
    def cost(self) -> Cost:
        return self.priced.totals.cost

    @cached_property
    def common(self) -> CommonOrders | None:
        return None if self.current is None else common_orders(self.priced, self.current.priced)

    @property
    def compared(self) -> Compared | None:
        return None if self.common is None else self.common.compared

    @property
    def ships_as_current(self) -> bool:
        """Whether there is a current suite and it ships the same orders, so that the totals compare."""
        in_both = self.common.orders if self.common else 0
        return self.current is not None and self.orders == self.current.orders == in_both

    @property
    def costs(self) -> Prices:
        """As they were given. The model has them by zone."""
        return self.priced.costs

    @property
    def zone_shares(self) -> Mapping[str, float] | None:
        """As given, or from the orders. None if no price depends on the zone."""
        return self.priced.model.costs.zone_shares

    @property
    def rules(self) -> Rules:
        return self.priced.model.rules

    @property
    def orders(self) -> int:
        history = self.priced.history
        return history.orders.height - history.skipped.height - self.priced.totals.skipped_orders

    @property
    def custom_orders(self) -> int:
        return self.priced.totals.custom_orders

    @property
    def parcels(self) -> int:
        return parcels_of(self.priced.totals)

    @property
    def carton_parcels(self) -> int:
        return sum(self.priced.totals.used)

    @property
    def mailer_parcels(self) -> int:
        return sum(self.priced.totals.mailers_used)

    @property
    def own_boxes(self) -> int:
        return self.priced.totals.own_boxes

    @property
    def oversize_skus(self) -> list[str]:
        """The ordered products that ship in their own box because no carton takes them."""
        priced = self.priced
        ordered = np.intersect1d(priced.oversize, priced.demand.product)
        return priced.history.products["sku"].gather(ordered).to_list()

    @property
    def package_names(self) -> list[str]:
        return self.priced.package_names

    @cached_property
    def mailers(self) -> pl.DataFrame:
        names = self.package_names[len(self.priced.shipment.suite) : OWN_BOX]
        return mailer_frame(self.priced.model.mailers).with_columns(
            pl.Series("mailer", names, pl.String),
            pl.Series("used", self.priced.totals.mailers_used, pl.Int64),
            *self._to_buy(self.priced.totals.mailers_used),
        )

    @property
    def planned_orders(self) -> int | None:
        """None for held-out orders: nothing is bought for them alone."""
        return None if self.is_part else self.costs.planned_orders

    def for_planned_orders(self, count: int) -> int:
        """A count of these orders, as it is bought."""
        return count if self.is_part else self.scaled_to_plan(count)

    def scaled_to_plan(self, count: int) -> int:
        """A count of the whole history, scaled to the planned orders and rounded up."""
        planned, read = self.costs.planned_orders, self.priced.history.facts.orders
        return count if planned is None else -(-count * planned // read)

    def _to_buy(self, used: list[int]) -> list[pl.Series]:
        if self.planned_orders is None:
            return []
        return [pl.Series("buy", list(map(self.for_planned_orders, used)), pl.Int64)]

    @cached_property
    def uncovered(self) -> pl.DataFrame:
        return uncovered_products(self.priced)

    @cached_property
    def freight_with_air(self) -> pl.DataFrame:
        return freight_table(self.priced)

    @property
    def freight(self) -> pl.DataFrame:
        return self.freight_with_air.drop("air")

    @property
    def freight_on_air(self) -> float:
        """The part of the base charges that dimensional weight adds."""
        return float(self.freight_with_air["air"].sum())

    @property
    def size_limits(self) -> list[SizeLimit]:
        return size_limits(self.priced.model, self.priced.shipment.suite)

    @property
    def board_m2(self) -> float:
        counts = zip(self.priced.totals.used, self.carton_facts, strict=True)
        return float(sum(count * facts.board_m2 for count, facts in counts))

    @property
    def board_at_tier_prices(self) -> float:
        """What the board would cost if no carton had a price of its own."""
        priced = self.priced
        plain = tuple(replace(carton, price=None) for carton in priced.shipment.suite)
        counts = zip(priced.totals.used, carton_facts(priced.model, plain, priced.totals.bought), strict=True)
        return float(sum(count * facts.board_cost for count, facts in counts))

    @property
    def utilization(self) -> float:
        room = sum(self._parcel_m3)
        return min(sum(self.priced.totals.goods_m3) / room, 1.0) if room else 0.0

    @cached_property
    def skipped(self) -> pl.DataFrame:
        return skipped_orders(self.priced)

    @property
    def runs(self) -> pl.DataFrame:
        return self.search.runs if self.search else pl.DataFrame(schema=RUNS_SCHEMA)

    @property
    def history(self) -> pl.DataFrame:
        return self.search.history if self.search else pl.DataFrame(schema=HISTORY_SCHEMA)

    @property
    def interrupted(self) -> bool:
        return self.search is not None and self.search.interrupted

    @cached_property
    def holdout(self) -> "ResultData | None":
        first = self.first_held_out
        return None if first is None else ResultData(self.priced.from_order(first))

    @property
    def price_fit(self) -> PriceFit | None:
        return self.costs.fit

    @property
    def mixes_prices(self) -> bool:
        return mixes_prices(self.priced, self.current.priced if self.current else None, self.search)

    @property
    def is_part(self) -> bool:
        """Whether these are the held-out orders of a larger history, at its tiers."""
        return self.priced.history.orders.height < self.priced.history.facts.orders

    @property
    def can_stress(self) -> bool:
        """Whether a summary should: after Ctrl-C the user is waiting to leave."""
        return not (self.is_part or self.interrupted)

    def stress(
        self, carton_mm: float = CARTON_MM, product_mm: float = PRODUCT_MM, volume: float = VOLUME
    ) -> pl.DataFrame:
        return self.stress_with_costs(carton_mm, product_mm, volume).drop(BEHIND_SAVING)

    def stress_with_costs(
        self, carton_mm: float = CARTON_MM, product_mm: float = PRODUCT_MM, volume: float = VOLUME
    ) -> pl.DataFrame:
        scenarios = Scenarios(carton_mm, product_mm, volume)
        if scenarios not in self._stressed:
            current = self.current.priced if self.current else None
            self._stressed[scenarios] = stress_table(self.priced, current, scenarios)
        return self._stressed[scenarios]

    @cached_property
    def _stressed(self) -> dict[Scenarios, pl.DataFrame]:
        return {}

    @cached_property
    def planner(self) -> OrderPlanner:
        return OrderPlanner(self.priced)

    def chart(self) -> pl.DataFrame:
        return chart(self.planner)

    @property
    def _parcel_m3(self) -> list[float]:
        totals = self.priced.totals
        # Formats 1 and 2 did not save `room_m3`.
        counts = zip(totals.used, self.carton_facts, strict=True)
        return (
            totals.room_m3 if self.priced.has_depths else [count * facts.volume_m3 for count, facts in counts]
        )
