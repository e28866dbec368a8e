"""A suite with the plan of every kind of order, and what that costs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cartonx import _core
from cartonx._base.arrays import Array, Columns, aligned
from cartonx._model.demand import Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Carton, Suite, named

CUSTOM = -1
"""The carton index of an order that is boxed by hand."""
OWN_BOX = -2
"""That of a unit in its own box. Mailers are numbered after the suite's cartons."""


@dataclass(frozen=True)
class Cost:
    """What the orders that ship cost, in the currency of the prices. The parts add up to the total.

    Attributes:
        total: All of it.
        board: The cartons themselves.
        tape: The tape that closes them.
        fill: The void fill in them.
        freight: The carrier's charges, with fees and fuel.
        handling: `per_parcel` and `per_cut`.
        stocking: `per_size`, for each carton that is used.
        custom: `custom_carton`, for each order that is boxed by hand.
        mailers: The mailers themselves.
    """

    total: float
    board: float
    tape: float
    fill: float
    freight: float
    handling: float
    stocking: float
    custom: float
    mailers: float = 0.0


@dataclass(frozen=True)
class Totals:
    cost: Cost
    used: list[int]
    """Parcels of each carton."""
    bought: list[int]
    """The counts that set the tiers: above `used` when only some of the orders are billed."""
    goods_m3: list[float]
    custom_orders: int
    skipped_orders: int
    mailers_used: list[int] = field(default_factory=list)
    mailed_m3: list[float] = field(default_factory=list)
    """The goods in each mailer."""
    own_boxes: int = 0
    room_m3: list[float] = field(default_factory=list)
    """Inside the parcels of each carton, as they are cut."""

    @property
    def rank(self) -> tuple[int, float]:
        """Coverage comes first, then cost."""
        return self.skipped_orders, self.cost.total


@dataclass(frozen=True)
class Shipment:
    suite: Suite
    groups: Columns
    """Identical parcels of one kind, by kind: `kind`, `carton`, its `cut` as in `Carton.sides_at`, `repeat`, and
    one's `goods_m3` and `freight`."""
    contents: Columns
    """`group`, `product`, and the `units` in one parcel."""
    blocks: Columns
    """The placed blocks of the groups that mix products, and of those in mailers or their own box."""
    skipped: Columns
    """The kinds that cannot ship: `kind`, a `product` to blame, and the `cause`."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            {name: aligned(part) if isinstance(part, dict) else part for name, part in state.items()}
        )

    @classmethod
    def of(cls, priced: "_core._Priced", supplied: Suite) -> "Shipment":
        """From the core's answer, whose cartons are designed or among the `supplied` ones."""
        suite = named(
            [
                (Carton("", tuple(pick["sides"]), depths=tuple(pick["depths"])), pick["place"])
                for pick in priced["picks"]
            ],
            supplied,
        )
        return cls(suite, priced["groups"], priced["contents"], priced["blocks"], priced["skipped"])

    @property
    def depths_mm(self) -> Array:
        """The inner height of each group's parcels; NaN for those in no carton."""
        most = max((len(carton.depths) for carton in self.suite), default=0)
        heights = np.full((len(self.suite) + 1, most + 1), np.nan)
        for row, carton in zip(heights, self.suite, strict=False):
            row[: len(carton.depths) + 1] = carton.sides[2], *carton.depths
        number = self.groups["carton"]
        return heights[np.where((number >= 0) & (number < len(self.suite)), number, -1), self.groups["cut"]]

    def totals(self, model: Model, counts: Array, bought: Sequence[int] | None = None) -> Totals:
        """The bill for these many orders of each kind."""
        bill = _core.totals(model, self, np.ascontiguousarray(counts, np.float64), bought)
        return Totals(
            cost=Cost(**bill.pop("cost")),
            bought=list(bill["used"] if bought is None else bought),
            skipped_orders=round(counts[self.skipped["kind"]].sum()),
            **bill,
        )


def price(
    model: Model,
    demand: Demand,
    suite: Suite,
    threads: int,
    watch: _core.Watch | None = None,
    kept: int | None = None,
) -> Shipment:
    """Plans every order. Cartons after the first `kept` are dropped if no order uses them."""
    kept = len(suite) if kept is None else kept
    return Shipment.of(_core.price(model, demand, suite, kept, threads, watch or _core.Watch()), suite)
