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
    """A suite of cartons, what it costs, and a plan for each order. Printed, it gives a summary.

    Tables are Polars frames, in mm and kg. Costs are for all the orders that ship, in the currency of the prices.
    Shares run from 0 to 1. A pickle only passes a result between processes of one release; to keep one, use `save`.
    """

    _data: ResultData

    def __init__(self, data: ResultData) -> None:
        """Private: results come from `optimize`, `evaluate` and `load`."""
        self._data = data

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._data,)

    @property
    def cartons(self) -> pl.DataFrame:
        """The suite, with a row for each `carton`. It can be passed back as a table of cartons.

        `length_mm`, `width_mm` and `height_mm` are the inner sides. `used` counts its parcels, and with
        `planned_orders`, `buy` is the count to order. `board_cost_each` is the price of one, and `utilization` is
        how full it is. Supplied cartons keep their `price`, `max_weight_kg` and any `tare_kg`. With cut-down
        cartons, `depths_mm` lists the scored lines from high to low. Supplied cartons come first, and designed ones
        follow from small to large.
        """
        return self._data.cartons.clone()

    @property
    def cost(self) -> Cost:
        """The `Cost` of all the orders that ship: its `total`, and each part."""
        return self._data.cost

    @property
    def costs(self) -> Costs:
        """The `Costs` that were used."""
        return as_costs(self._data.costs)

    @property
    def rules(self) -> Rules:
        """The `Rules` that were used."""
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
        """The table of mailers, with how many of each are `used`, and with `planned_orders` how many to `buy`. A
        mailer that has a carton's name is called `NAME (mailer)`.
        """
        return self._data.mailers.clone()

    @property
    def freight(self) -> pl.DataFrame:
        """A row for each `carton` and `service` in use, with its `parcels`, and their `base` charge, `surcharges` and
        `fuel`.

        The last three add up to `cost.freight`. Where zones go by different services, `parcels` has fractions.
        """
        return self._data.freight.clone()

    @property
    def parcels(self) -> int:
        """How many parcels ship. Mailers, own boxes and hand-boxed orders count too."""
        return self._data.parcels

    @property
    def board_m2(self) -> float:
        """The board in all the parcels that are in the suite's cartons, in m²."""
        return self._data.board_m2

    @property
    def utilization(self) -> float:
        """How full the suite's cartons are: the volume of their goods over their inner volume."""
        return self._data.utilization

    @cached_property
    def plan(self) -> pl.DataFrame:
        """What goes into each parcel: `order_id`, `parcel` (from 1 within the order), `carton`, `sku` and `units`.

        `carton` may also be a mailer's name, `own box`, or `custom` for a hand-boxed order. With cut-down cartons,
        `depth_mm` is the parcel's inner height, whether it is cut or whole, and null for other packages. The frame
        is built when it is first asked for.
        """
        return pl.concat(plan_batches(self._data.priced))

    @property
    def skipped(self) -> pl.DataFrame:
        """The orders that cannot ship: `order_id`, `reason` and `detail`. They are in none of the costs.

        The reason is `too large` or `too heavy`, for the cartons or the carrier, or `unknown product` or `no size`.
        """
        return self._data.skipped.clone()

    @property
    def uncovered(self) -> pl.DataFrame:
        """The listed products with a size, ordered or not, of which not one unit can ship: `sku`, `length_mm`,
        `width_mm`, `height_mm`, `weight_kg` and `reason`.
        """
        return self._data.uncovered.clone()

    @property
    def runs(self) -> pl.DataFrame:
        """A row for each search: its `seed`, `cost`, `seconds`, and the suites that it tried as `evaluations`.

        To repeat one run of `optimize` alone, pass its seed with `runs=1`. A sweep lists each of its three rounds.
        """
        return self._data.runs.clone()

    @property
    def history(self) -> pl.DataFrame:
        """`seed`, `evaluations`, `seconds` and `cost`, each time that a run's estimate of its best suite changed.

        A run's last cost is exact. Early estimates come from samples of the orders, so the cost can also rise. With
        a holdout they are those of the orders that were seen, scaled up.
        """
        return self._data.history.clone()

    @cached_property
    def current(self) -> "Result | None":
        """The `Result` of the same orders in today's cartons, or None if those were not given."""
        return None if self._data.current is None else Result(self._data.current)

    @property
    def saving(self) -> float | None:
        """The share of today's cost that is saved: `1 - compared.cost / compared.current_cost`.

        It is 0 where both suites cost nothing. It is None where `compared` is, or where only today's suite costs
        nothing.
        """
        return self._data.saving

    @property
    def compared(self) -> Compared | None:
        """The figures behind `saving`, as a `Compared`. None without today's cartons, or if no order ships in both
        suites.
        """
        return self._data.compared

    @cached_property
    def holdout(self) -> "Result | None":
        """The `Result` of the orders that were hidden from the search, at the whole history's tiers. None without a
        holdout.

        It is only a part, so call `stress`, `bound` and `forecast` on the whole result instead.
        """
        return None if self._data.holdout is None else Result(self._data.holdout)

    def stress(
        self, carton_mm: float = CARTON_MM, product_mm: float = PRODUCT_MM, volume: float = VOLUME
    ) -> pl.DataFrame:
        """Prices the same suite as if things went worse than planned, and returns a row for each `scenario`.

        The scenarios are `cartons short`, `products larger`, `volume down` and `volume up`. A row has the
        `cost_per_order`; its `change`, as a share, on the orders that ship both ways; the orders that
        `no_longer_fit`; and the `saving` against today's cartons, which are never taken to be short.

        Args:
            carton_mm: How much short each inner side comes. The carton tolerance counts toward it.
            product_mm: How much longer than listed each side of a product is. The product tolerance counts toward
                it.
            volume: The share by which there are fewer or more orders, which matters for the tiers and `per_size`.
        """
        self._check_whole("stress")
        with on_interrupt():
            return self._data.stress(carton_mm, product_mm, volume).clone()

    def bound(
        self, time_limit: float | None = None, *, threads: int | None = None, progress: ProgressOption = None
    ) -> Bound:
        """Proves how little any suite of at most `k` allowed cartons could cost, and returns that `Bound`.

        The summary, the reports and `save` carry it from then on. It is true whenever it stops: on Ctrl-C, the
        `result` of the `KeyboardInterrupt` is the bound so far. The other arguments are those of `optimize`.

        Args:
            time_limit: Seconds for the proof. By default it does a fixed amount of work, and is repeatable.
        """
        self._check_whole("bound")
        return bound_of(self._data, time_limit, threads, progress)

    def forecast(
        self, folds: int = FOLDS, *, threads: int | None = None, progress: ProgressOption = None
    ) -> Forecast:
        """Estimates the cost and the saving on later orders, and returns that `Forecast`.

        The summary, the reports and `save` carry it from then on. It is repeatable. The other arguments are those
        of `optimize`.

        Args:
            folds: The orders are dealt into this many parts, and each is priced in a suite that a short search has
                designed on the others.

        Raises:
            InputError: If fewer than 40 orders ship.
        """
        self._check_whole("forecast")
        return forecast_of(self._data, folds, threads, progress)

    def chart(self) -> pl.DataFrame:
        """The sheet for the packing bench: which `cartons` to take, as text, for `min_units` to `max_units` of each
        `sku`.

        An order takes `full_parcels` of the `main_carton`, each with `units_per_full_parcel`, and then one
        `last_carton`. Under freight, those "full" parcels may hold less than they could. With cut-down cartons,
        `main_depth_mm` and `last_depth_mm` say where they are closed. The sheet has every quantity that was ordered
        alone, and those below it up to 1,000, or fewer for a very large range of products.
        """
        return self._data.chart()

    def placements(self, order_id: str | None = None) -> pl.DataFrame:
        """Where each unit lies: a row with its `order_id`, `parcel`, `carton` and `sku`, its lowest corner `x_mm`,
        `y_mm` and `z_mm`, and its `length_mm`, `width_mm` and `height_mm` as it is turned.

        The sides include `product_tolerance_mm`. Hand-boxed units have no place. With cut-down cartons, `depth_mm`
        is as in `plan`.

        Args:
            order_id: One order, or None for all.
        """
        orders = self._data.priced.history.orders
        if order_id is not None:
            orders = orders.filter(pl.col("order_id") == str(order_id))
            if orders.is_empty():
                raise InputError(f"there is no order {quoted(order_id)}")
            for detail in self.skipped.filter(pl.col("order_id") == str(order_id))["detail"]:
                raise InputError(f"order {quoted(order_id)} was skipped: {detail}")
        return self._data.planner.place(orders)

    def pack(self, order: Mapping[str, int]) -> pl.DataFrame:
        """Packs one more order at the tiers that the suite has reached, and returns rows like those of `placements`.

        The order is called `new`. If the history has one like it, it gets that one's plan.

        Args:
            order: Its lines, as `{"sku": units}`. A sku may be a kit.
        """
        return self._data.planner.plan(order).placements()

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Saves the result, so that `load` can open it in this and any later release.

        Args:
            folder: Gets five files, of which `cartons.csv`, `plan.csv` and `skipped.csv` are for people to read. A
                saved result there is replaced, and other files are left alone.
        """
        save(self._data, user_path(folder))

    def _check_whole(self, call: str) -> None:
        if self._data.is_part:
            raise InputError(
                f"held-out orders are priced at the whole history's tiers, so call {call}() on the whole result"
            )


def load(folder: str | os.PathLike[str]) -> Result:
    """Opens a saved result of this or any earlier release, and returns its `Result`.

    Args:
        folder: What `Result.save` or `--out` wrote.

    Raises:
        InputError: If it is damaged, or from a newer cartonx.
    """
    return Result(read_saved(user_path(folder)))
