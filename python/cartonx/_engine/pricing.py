"""Exact pricing that hears Ctrl-C, and the places of units that pricing only counted."""

import numpy as np

from cartonx import _core
from cartonx._base.arrays import Array, Columns
from cartonx._engine.shipment import Shipment, price
from cartonx._engine.workers import watched
from cartonx._model.demand import Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Suite


def price_watched(
    model: Model, demand: Demand, suite: Suite, threads: int, kept: int | None = None
) -> Shipment:
    return watched(lambda watch: price(model, demand, suite, threads, watch, kept))


def reprice_watched(
    model: Model, demand: Demand, earlier: Shipment, tiers: list[int], threads: int
) -> Shipment:
    """The same suite under a model in which no carton is roomier. `tiers` are those that it reached before."""
    priced = watched(lambda watch: _core.reprice(model, demand, earlier, tiers, threads, watch))
    return Shipment.of(priced, earlier.suite)


def made_to_measure(model: Model, demand: Demand, threads: int) -> float:
    return watched(lambda watch: _core.made_to_measure(model, demand, threads, watch))


def arrange(model: Model, products: Array, suite: Suite, loads: Array) -> Columns:
    """Blocks for parcels of one product. A row of `loads` is a group, a product, a carton, its cut and the units."""
    return _core.arrange(model, products[loads[:, 1]], suite, loads.astype(np.uint32).ravel())
