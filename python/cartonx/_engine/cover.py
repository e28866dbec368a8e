"""Makes a search ship listed products that nobody has ordered."""

from dataclasses import dataclass, replace

import numpy as np

from cartonx._base.arrays import Array
from cartonx._engine.oversize import oversize
from cartonx._engine.shipment import Shipment, price
from cartonx._model.demand import Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Suite

_TOKEN_COUNT = 2.0**-12
"""Of a made-up order: too little to sway a cost, and a power of two, so that sums of it are exact."""


@dataclass(frozen=True, eq=False)
class Cover:
    products: Array
    """Those that need a carton and have an allowed one."""
    largest: Array
    """A suite that takes these takes all of them, so the search is given no others."""


def products_to_cover(model: Model, demand: Demand, allowed: Suite, *, may_design: bool) -> Cover:
    products = demand.products
    needs_carton = oversize(model, products, ()) & ~demand.own_boxes
    left = wanted = np.flatnonzero(needs_carton & ~oversize(model, products, allowed, may_design=may_design))
    sides, upright = products["sides_mm"][left], products["upright"][left]
    bases = np.column_stack([np.sort(sides[:, :2]), sides[:, 2]])
    measures = np.column_stack(
        [np.where(upright[:, None], bases, np.sort(sides)), products["weight_kg"][left]]
    )
    largest = []
    while len(left):
        first = np.argmax(measures[:, :3].prod(axis=1) * (1 + measures[:, 3]))
        largest.append(left[first])
        stays = (measures > measures[first]).any(axis=1) | (upright != upright[first])
        left, measures, upright = left[stays], measures[stays], upright[stays]
    return Cover(wanted, np.array(sorted(largest), np.uint32))


def one_unit_each(demand: Demand, products: Array, count: float = 1.0) -> Demand:
    ones = np.ones(len(products), np.uint32)
    return Demand(
        demand.products, np.arange(len(products) + 1), products.astype(np.uint32), ones, ones * count
    )


def with_token_orders(demand: Demand, products: Array) -> Demand:
    tokens = one_unit_each(demand, products, _TOKEN_COUNT)
    joined = {
        name: np.concatenate([getattr(demand, name), getattr(tokens, name)])
        for name in ("product", "units", "counts")
    }
    return replace(
        demand, starts=np.concatenate([demand.starts, demand.starts[-1] + tokens.starts[1:]]), **joined
    )


def count_uncovered(model: Model, demand: Demand, cover: Cover | None, suite: Suite) -> int:
    if cover is None:
        return 0
    unboxed = cover.products[oversize(model, demand.products[cover.products], suite)]
    if model.costs.custom_carton is None or not len(unboxed):
        return len(unboxed)
    # Boxing by hand ships a product too, as it does in the search and in `uncovered`.
    return len(price(model, one_unit_each(demand, unboxed), suite, 1).skipped["product"])


def without_idle(
    model: Model, demand: Demand, cover: Cover, suite: Suite, used: list[int], kept: int
) -> Suite:
    """Drops the cartons that no order uses, as far as the products can do without them."""
    uncovered = count_uncovered(model, demand, cover, suite)
    for idle in [carton for carton, count in zip(suite[kept:], used[kept:], strict=True) if not count]:
        fewer = tuple(carton for carton in suite if carton is not idle)
        suite = fewer if count_uncovered(model, demand, cover, fewer) == uncovered else suite
    return suite


def without_idle_depths(model: Model, demand: Demand, cover: Cover, shipment: Shipment, kept: int) -> Suite:
    """Drops the designed depths that only made-up orders used, as far as the products can do without them."""
    suite, groups = shipment.suite, shipment.groups
    uncovered = count_uncovered(model, demand, cover, suite)
    for number, carton in enumerate(shipment.suite[kept:], kept):
        cuts = groups["cut"][groups["carton"] == number]
        for idle in [depth for cut, depth in enumerate(carton.depths, 1) if cut not in cuts]:
            depths = tuple(depth for depth in suite[number].depths if depth != idle)
            fewer = (*suite[:number], replace(carton, depths=depths), *suite[number + 1 :])
            suite = fewer if count_uncovered(model, demand, cover, fewer) == uncovered else suite
    return suite
