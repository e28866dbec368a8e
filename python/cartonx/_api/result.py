"""What `optimize`, `evaluate` and `load` return."""

import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import polars as pl

from cartonx._api.costs import Costs, as_costs
from cartonx._api.forecasting import FOLDS, forecast_of
from cartonx._api.proving import bound_of
from cartonx._api.reportable import Reportable
from cartonx._base.errors import InputError
from cartonx._base.files import user_path
from cartonx._base.interrupts import on_interrupt
from cartonx._base.messages import quoted
from cartonx._engine.progress import ProgressOption
from cartonx._engine.shipment import Cost
from cartonx._model.settings import Rules
from cartonx._results.bound import Bound
from cartonx._results.compared import Compared
from cartonx._results.forecast import Forecast
from cartonx._results.plan import plan_batches
from cartonx._results.result import ResultData
from cartonx._results.store import read_saved, save
from cartonx._results.stress import CARTON_MM, PRODUCT_MM, VOLUME


class Result(Reportable):
    """A suite, its cost, and a plan for each order. Frames are in mm and kg."""

    _data: ResultData

    def __init__(self, data: ResultData) -> None:
        """Private: results come from `optimize`, `evaluate` and `load`."""
        self._data = data

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._data,)

    @property
    def cartons(self) -> pl.DataFrame:
        """Each carton with its count, board cost and utilization. It can be passed back as a cartons table."""
        return self._data.cartons.clone()

    @property
    def cost(self) -> Cost:
        return self._data.cost

    @property
    def costs(self) -> Costs:
        """The prices that were used."""
        return as_costs(self._data.costs)

    @property
    def rules(self) -> Rules:
        return self._data.rules

    @property
    def orders(self) -> int:
        """How many orders ship."""
        return self._data.orders

    @property
    def custom_orders(self) -> int:
        """How many of the orders are boxed by hand, in one parcel each."""
        return self._data.custom_orders

    @property
    def own_boxes(self) -> int:
        """How many units ship as they are, each as one parcel."""
        return self._data.own_boxes

    @property
    def mailers(self) -> pl.DataFrame:
        """The mailers in stock, and how many of each are `used`."""
        return self._data.mailers.clone()

    @property
    def freight(self) -> pl.DataFrame:
        """`parcels`, `base`, `surcharges` and `fuel` for each `carton` and `service` in use."""
        return self._data.freight.clone()

    @property
    def parcels(self) -> int:
        return self._data.parcels

    @property
    def board_m2(self) -> float:
        return self._data.board_m2

    @property
    def utilization(self) -> float:
        """Goods volume over parcel volume, for the suite's cartons alone."""
        return self._data.utilization

    @cached_property
    def plan(self) -> pl.DataFrame:
        """`order_id`, `parcel`, `carton`, `sku`, `units`, and with cut-down cartons `depth_mm`."""
        return pl.concat(plan_batches(self._data.priced))

    @property
    def skipped(self) -> pl.DataFrame:
        """`order_id`, `reason`, `detail` for each order that cannot ship."""
        return self._data.skipped.clone()

    @property
    def uncovered(self) -> pl.DataFrame:
        """The listed products, ordered or not, of which one unit cannot ship: `sku`, sides, weight and `reason`."""
        return self._data.uncovered.clone()

    @property
    def runs(self) -> pl.DataFrame:
        """`seed`, `cost`, `seconds`, `evaluations` for each run."""
        return self._data.runs.clone()

    @property
    def history(self) -> pl.DataFrame:
        """`seed`, `evaluations`, `seconds`, `cost` as each run's estimate changed. Its last cost is exact."""
        return self._data.history.clone()

    @cached_property
    def current(self) -> "Result | None":
        """The same orders in today's suite."""
        return None if self._data.current is None else Result(self._data.current)

    @property
    def saving(self) -> float | None:
        """The share of the current cost that is saved on the orders that both suites ship."""
        return self._data.saving

    @property
    def compared(self) -> Compared | None:
        """The `orders`, `cost` and `current_cost` behind `saving`. None if no order ships in both suites."""
        return self._data.compared

    @cached_property
    def holdout(self) -> "Result | None":
        """The held-out orders, priced at the whole history's tiers."""
        return None if self._data.holdout is None else Result(self._data.holdout)

    def stress(
        self, carton_mm: float = CARTON_MM, product_mm: float = PRODUCT_MM, volume: float = VOLUME
    ) -> pl.DataFrame:
        """The same suite with cartons that much short, products that much larger, and that share fewer or more orders.

        `scenario`, `cost_per_order`, its `change`, the orders that `no_longer_fit`, and the `saving`.
        """
        self._check_whole("stress")
        with on_interrupt():
            return self._data.stress(carton_mm, product_mm, volume).clone()

    def bound(
        self, time_limit: float | None = None, *, threads: int | None = None, progress: ProgressOption = None
    ) -> Bound:
        """Proves how little any suite of at most `k` allowed cartons could cost. Reports and `save` then carry it.

        It is true whenever it stops: on Ctrl-C, the `result` of the `KeyboardInterrupt` is the bound so far.
        """
        self._check_whole("bound")
        return bound_of(self._data, time_limit, threads, progress)

    def forecast(
        self, folds: int = FOLDS, *, threads: int | None = None, progress: ProgressOption = None
    ) -> Forecast:
        """The cost and the saving to expect on later orders. Reports and `save` then carry it.

        The orders are dealt into `folds`, and each fold is priced in a suite that a short search designed on the
        others. It is repeatable. Raises `InputError` if there are too few orders.
        """
        self._check_whole("forecast")
        return forecast_of(self._data, folds, threads, progress)

    def chart(self) -> pl.DataFrame:
        """The sheet for the packing bench: the `cartons` for `min_units` to `max_units` of each `sku`."""
        return self._data.chart()

    def placements(self, order_id: str | None = None) -> pl.DataFrame:
        """A row for each unit of one order, or of all: its parcel, its lowest corner and its sides as placed."""
        orders = self._data.priced.history.orders
        if order_id is not None:
            orders = orders.filter(pl.col("order_id") == str(order_id))
            if orders.is_empty():
                raise InputError(f"there is no order {quoted(order_id)}")
            for detail in self.skipped.filter(pl.col("order_id") == str(order_id))["detail"]:
                raise InputError(f"order {quoted(order_id)} was skipped: {detail}")
        return self._data.planner.place(orders)

    def pack(self, order: Mapping[str, int]) -> pl.DataFrame:
        """The placements for one new order, given as `{"sku": units, ...}`."""
        return self._data.planner.plan(order).placements()

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the result for `load`, with `cartons.csv`, `plan.csv` and `skipped.csv`."""
        save(self._data, user_path(folder))

    def _check_whole(self, call: str) -> None:
        if self._data.is_part:
            raise InputError(
                f"held-out orders are priced at the whole history's tiers, so call {call}() on the whole result"
            )


def load(folder: str | os.PathLike[str]) -> Result:
    """Opens what `Result.save` wrote. Raises `InputError` if it is damaged, or from a newer cartonx."""
    return Result(read_saved(user_path(folder)))
