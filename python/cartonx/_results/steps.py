"""One order's parcels, as a packer is told them."""

from dataclasses import dataclass

import numpy as np

from cartonx._base.arrays import matching
from cartonx._engine.shipment import CUSTOM
from cartonx._results.placements import CORNERS, COUNTS, UnitPlacer
from cartonx._tables.vocabulary import SIDES


@dataclass(frozen=True)
class Step:
    """A full grid of equal units that face one way. Lengths are in mm."""

    sku: str
    corner: tuple[float, ...]
    unit: tuple[float, ...]
    counts: tuple[int, ...]

    @property
    def units(self) -> int:
        return self.counts[0] * self.counts[1] * self.counts[2]


@dataclass(frozen=True)
class PackedParcel:
    carton: str
    sides: tuple[float, ...] | None
    """None for the custom carton, whose steps have no places."""
    repeat: int
    """How many parcels are packed like this."""
    steps: list[Step]
    """In packing order."""


def packed_parcels(placer: UnitPlacer, kind: int) -> list[PackedParcel]:
    shipment = placer.shipment
    names = placer.names
    groups = matching(shipment.groups["kind"], np.array([kind]))[1]
    blocks = placer.blocks(groups)

    def step(row: int) -> Step:
        corner, unit, counts = (
            tuple(blocks[n][row].item() for n in names) for names in (CORNERS, SIDES, COUNTS)
        )
        return Step(placer.sku(blocks["product"][row]), corner, unit, counts)

    parcels: list[PackedParcel] = []
    for group in groups:
        carton, repeat = int(shipment.groups["carton"][group]), int(shipment.groups["repeat"][group])
        steps = [step(int(row)) for row in np.flatnonzero(blocks["group"] == group)]
        if parcels and (parcels[-1].carton, parcels[-1].steps) == (names[carton], steps):
            repeat += parcels.pop().repeat
        sides = None if carton == CUSTOM else shipment.suite[carton].sides
        parcels.append(PackedParcel(names[carton], sides, repeat, steps))
    return parcels
