"""Where a shipment's freight goes, and which of the carriers' limits its cartons keep within."""

from dataclasses import dataclass, replace

from cartonx import _core
from cartonx._base.arrays import Columns
from cartonx._engine.shipment import Shipment
from cartonx._model.demand import Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Suite


@dataclass(frozen=True)
class SizeLimit:
    """A size threshold that a carton keeps within. Cartons, services and surcharges go by their places."""

    carton: int
    service: int
    beyond: str
    """What a larger parcel meets: "refusal", "surcharge" or "dimensional weight"."""
    surcharge: int | None
    measure: str
    """A field of `Limits`, which names the unit of `limit` and `measured`."""
    limit: float
    measured: float
    """As the carrier has it: with board and tolerance, and rounded up."""
    spare_mm: float
    """How much longer all three sides could be."""
    cut: int = 0
    """As in `Carton.sides_at`."""


def freight_parts(model: Model, demand: Demand, shipment: Shipment) -> Columns:
    """A row for each `carton` and `service` in use: `parcels`, `base`, `surcharges`, `fuel` and `air`.

    `air` is what they would save without dimensional weight. A parcel counts by the shares of its zones.
    """
    return _core.freight_parts(model, demand, shipment)


def size_limits(model: Model, suite: Suite) -> list[SizeLimit]:
    """For each carton and each of its depths, those of every service that takes that size."""
    cuts = [(number, cut) for number, carton in enumerate(suite) for cut in range(1 + len(carton.depths))]
    sizes = tuple(size for carton in suite for size in carton.at_each_depth())
    limits = []
    for limit in (SizeLimit(**each) for each in _core.size_limits(model, sizes)):
        carton, cut = cuts[limit.carton]
        limits.append(replace(limit, carton=carton, cut=cut, measured=round(limit.measured, 6)))
    return limits
