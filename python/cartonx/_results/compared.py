"""Two suites on the orders that both ship."""

from dataclasses import dataclass

import numpy as np

from cartonx._engine.shipment import Totals
from cartonx._results.priced import PricedSuite


@dataclass(frozen=True)
class Compared:
    """The figures behind a saving. They leave out any order that only one of the two suites ships.

    Attributes:
        orders: How many orders both suites ship.
        cost: What those cost in the new suite, at the tiers that it reaches.
        current_cost: What they cost in today's.
    """

    orders: int
    cost: float
    current_cost: float


@dataclass(frozen=True)
class CommonOrders:
    """Each suite's bill for the orders that both ship, at the tiers of all that it ships."""

    orders: int
    new: Totals
    current: Totals

    @property
    def compared(self) -> Compared:
        return Compared(self.orders, self.new.cost.total, self.current.cost.total)

    @property
    def saved(self) -> float:
        return self.current.cost.total - self.new.cost.total

    @property
    def saving(self) -> float | None:
        """None where only the current suite is free, since a loss is no share of nothing."""
        after, before = self.new.cost.total, self.current.cost.total
        return 1 - after / before if before > 0 else (None if after else 0.0)

    @property
    def parcels(self) -> tuple[int, int]:
        """Of the new suite, and of the current one."""
        return parcels_of(self.new), parcels_of(self.current)

    @property
    def break_even_per_parcel(self) -> float | None:
        """The rise in `per_parcel` that uses up the saving, with the plans as they are. None if none does."""
        extra = _handled(self.new) - _handled(self.current)
        return self.saved / extra if self.saved > 0 and extra > 0 else None


def common_orders(new: PricedSuite, current: PricedSuite) -> CommonOrders | None:
    """None if no order ships in both."""
    counts = new.demand.counts.copy()
    counts[np.concatenate([new.shipment.skipped["kind"], current.shipment.skipped["kind"]])] = 0
    if not (orders := round(counts.sum())):
        return None

    def bill(priced: PricedSuite) -> Totals:
        ships_no_others = round(priced.demand.counts.sum()) - priced.totals.skipped_orders == orders
        if ships_no_others:
            return priced.totals
        return priced.shipment.totals(priced.model, counts, priced.totals.bought)

    return CommonOrders(orders, bill(new), bill(current))


def saving(new: PricedSuite, current: PricedSuite) -> float | None:
    common = common_orders(new, current)
    return None if common is None else common.saving


def no_longer_fit(before: PricedSuite, after: PricedSuite) -> int:
    """How many orders shipped before, and do not now."""
    lost = np.setdiff1d(after.shipment.skipped["kind"], before.shipment.skipped["kind"])
    return round(float(before.demand.counts[lost].sum()))


def parcels_of(totals: Totals) -> int:
    return _handled(totals) + totals.custom_orders


def _handled(totals: Totals) -> int:
    """The parcels that pay `per_parcel`: all but those boxed by hand."""
    return sum(totals.used) + sum(totals.mailers_used) + totals.own_boxes
