"""One order's parcels, as a packer is told them."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cartonx._base.arrays import matching
from cartonx._engine.shipment import CUSTOM, OWN_BOX
from cartonx._results.placements import CORNERS, COUNTS, UnitPlacer
from cartonx._tables.vocabulary import SIDES


@dataclass(frozen=True)
class Step:
    """A full grid of equal units that face one way. Lengths are in mm."""

    sku: str
    corner: tuple[float, ...]
    unit: tuple[float, ...]
    counts: tuple[int, ...]
    is_fragile: bool = False

    @property
    def units(self) -> int:
        return self.counts[0] * self.counts[1] * self.counts[2]


@dataclass(frozen=True)
class PackedParcel:
    carton: str
    sides: tuple[float, ...] | None
    """In a mailer or its own box, those of the goods. None for the custom carton, whose steps have no places."""
    repeat: int
    """How many parcels are packed like this."""
    steps: list[Step]
    """In packing order."""
    packaging: Literal["carton", "mailer", "own box", "custom"] = "carton"
    flat: tuple[float, ...] | None = None
    """A mailer's length and width."""
    cut_from: float | None = None
    """The full height of a carton that is cut down to `sides`."""

    @property
    def cut_to(self) -> float | None:
        return self.sides[2] if self.sides and self.cut_from else None


def packed_parcels(placer: UnitPlacer, kind: int) -> list[PackedParcel]:
    shipment = placer.shipment
    groups = matching(shipment.groups["kind"], np.array([kind]))[1]
    blocks = placer.blocks(groups)

    def step(row: int) -> Step:
        corner, unit, counts = (
            tuple(blocks[n][row].item() for n in names) for names in (CORNERS, SIDES, COUNTS)
        )
        product = blocks["product"][row]
        return Step(placer.sku(product), corner, unit, counts, bool(placer.products["fragile"][product]))

    parcels: list[PackedParcel] = []
    for group in groups:
        carton, repeat = int(shipment.groups["carton"][group]), int(shipment.groups["repeat"][group])
        steps = [step(int(row)) for row in np.flatnonzero(blocks["group"] == group)]
        parcel = _parcel(placer, carton, int(shipment.groups["cut"][group]), repeat, steps)
        if parcels and _is_packed_alike(parcels[-1], parcel):
            parcel = replace(parcel, repeat=repeat + parcels.pop().repeat)
        parcels.append(parcel)
    return parcels


def _is_packed_alike(one: PackedParcel, other: PackedParcel) -> bool:
    return (one.carton, one.sides, one.steps) == (other.carton, other.sides, other.steps)


def _parcel(placer: UnitPlacer, package: int, cut: int, repeat: int, steps: list[Step]) -> PackedParcel:
    name, suite = placer.names[package], placer.shipment.suite
    if package == CUSTOM:
        return PackedParcel(name, None, repeat, steps, "custom")
    if 0 <= package < len(suite):
        carton = suite[package]
        return PackedParcel(
            name, carton.sides_at(cut), repeat, steps, cut_from=carton.sides[2] if cut else None
        )
    far_corners = [np.add(step.corner, np.multiply(step.unit, step.counts)) for step in steps]
    extent = tuple(np.max(far_corners, axis=0).round(6).tolist())
    if package == OWN_BOX:
        return PackedParcel(name, extent, repeat, steps, "own box")
    return PackedParcel(
        name, extent, repeat, steps, "mailer", placer.model.mailers[package - len(suite)].sides
    )
