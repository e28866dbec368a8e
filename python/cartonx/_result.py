"""What `optimize` and `evaluate` return."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from cartonx import _core
from cartonx._base.errors import InputError
from cartonx._base.messages import quoted
from cartonx._bench import Bench
from cartonx._chart import chart
from cartonx._outcome import HISTORY_SCHEMA, RUNS_SCHEMA, Outcome, Search
from cartonx._plan import plan_batches
from cartonx._reportable import Reportable
from cartonx._settings import Costs, Rules
from cartonx._shipment import Cost
from cartonx._skipped import skipped_orders
from cartonx._suite import suite_frame
from cartonx._summary import summary
from cartonx._tables.vocabulary import SIDES
from cartonx._wording import Units


class Result(Reportable):
    """A suite, its cost, and a plan for each order. Frames are in mm and kg."""

    def __init__(
        self,
        outcome: Outcome,
        search: Search | None = None,
        current: Outcome | None = None,
        saving: float | None = None,
        first_held_out: int | None = None,
    ) -> None:
        """Private: results come from `optimize`, `evaluate` and `load`."""
        self._outcome, self._search, self._current = outcome, search, current
        self._saving, self._first_held_out = saving, first_held_out

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._outcome, self._search, self._current, self._saving, self._first_held_out)

    @cached_property
    def cartons(self) -> pl.DataFrame:
        """Each carton with its count, board cost and utilization. It can be passed back as a cartons table."""
        totals = self._outcome.totals
        filled = [
            goods / room if room else 0.0
            for goods, room in zip(totals.goods_m3, self._parcel_m3, strict=True)
        ]
        return suite_frame(self._outcome.shipment.suite).select(
            "carton",
            *SIDES,
            pl.Series("used", totals.used, pl.Int64),
            pl.Series("board_cost_each", [facts[2] for facts in self._carton_facts], pl.Float64),
            pl.Series("utilization", filled, pl.Float64).clip(0, 1),
            "price",
            "max_weight_kg",
        )

    @property
    def cost(self) -> Cost:
        return self._outcome.totals.cost

    @property
    def costs(self) -> Costs:
        """The prices that were used."""
        return self._outcome.model.costs

    @property
    def rules(self) -> Rules:
        return self._outcome.model.rules

    @property
    def orders(self) -> int:
        """How many orders ship."""
        history = self._outcome.history
        return history.orders.height - history.skipped.height - self._outcome.totals.left_out

    @property
    def custom_orders(self) -> int:
        """How many of the orders are boxed by hand, in one parcel each."""
        return self._outcome.totals.custom_orders

    @property
    def parcels(self) -> int:
        return sum(self._outcome.totals.used) + self.custom_orders

    @property
    def board_m2(self) -> float:
        used = self._outcome.totals.used
        return float(sum(count * facts[1] for count, facts in zip(used, self._carton_facts, strict=True)))

    @property
    def utilization(self) -> float:
        """Goods volume over parcel volume, custom cartons aside."""
        room = sum(self._parcel_m3)
        return min(sum(self._outcome.totals.goods_m3) / room, 1.0) if room else 0.0

    @cached_property
    def plan(self) -> pl.DataFrame:
        """`order_id`, `parcel`, `carton`, `sku`, `units`."""
        return pl.concat(plan_batches(self._outcome))

    @cached_property
    def skipped(self) -> pl.DataFrame:
        """`order_id`, `reason`, `detail` for each order that cannot ship."""
        return skipped_orders(self._outcome)

    @property
    def runs(self) -> pl.DataFrame:
        """`seed`, `cost`, `seconds`, `evaluations` for each run."""
        return self._search.runs if self._search else pl.DataFrame(schema=RUNS_SCHEMA)

    @property
    def history(self) -> pl.DataFrame:
        """`seed`, `evaluations`, `seconds`, `cost` as each run's best cost fell. Its last cost is exact."""
        return self._search.history if self._search else pl.DataFrame(schema=HISTORY_SCHEMA)

    @property
    def interrupted(self) -> bool:
        return self._search is not None and self._search.interrupted

    @cached_property
    def current(self) -> "Result | None":
        """The same orders in today's suite."""
        return None if self._current is None else Result(self._current, first_held_out=self._first_held_out)

    @property
    def saving(self) -> float | None:
        """The share of the current cost that is saved on the orders that both suites ship."""
        return self._saving

    @cached_property
    def holdout(self) -> "Result | None":
        """The held-out orders, priced at the whole history's tiers."""
        return (
            None if self._first_held_out is None else Result(self._outcome.from_order(self._first_held_out))
        )

    def chart(self) -> pl.DataFrame:
        """The sheet for the packing bench: the `cartons` for `min_units` to `max_units` of each `sku`."""
        return chart(self._bench)

    def placements(self, order_id: str | None = None) -> pl.DataFrame:
        """A row for each unit of one order, or of all: its parcel, its lowest corner and its sides as placed."""
        orders = self._outcome.history.orders
        if order_id is not None:
            orders = orders.filter(pl.col("order_id") == str(order_id))
            if orders.is_empty():
                raise InputError(f"there is no order {quoted(order_id)}")
            for detail in self.skipped.filter(pl.col("order_id") == str(order_id))["detail"]:
                raise InputError(f"order {quoted(order_id)} was skipped: {detail}")
        return self._bench.place(orders)

    def pack(self, order: Mapping[str, int]) -> pl.DataFrame:
        """The placements for one new order, given as `{"sku": units, ...}`."""
        return self._bench.pack(order)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the result for `load`, with `cartons.csv`, `plan.csv` and `skipped.csv`."""
        from cartonx._store import save

        save(self, Path(folder))

    def __repr__(self) -> str:
        return summary(self)

    @cached_property
    def _bench(self) -> Bench:
        return Bench(self._outcome)

    @property
    def _units(self) -> Units:
        return Units(self._outcome.history.facts.length_unit, self.costs.currency)

    @cached_property
    def _carton_facts(self) -> list[tuple[float, float, float, int]]:
        """Each carton's volume in m³, board in m², board cost and tier index."""
        return _core.carton_facts(
            self._outcome.model, self._outcome.shipment.suite, self._outcome.totals.bought
        )

    @property
    def _parcel_m3(self) -> list[float]:
        return [
            count * facts[0]
            for count, facts in zip(self._outcome.totals.used, self._carton_facts, strict=True)
        ]
