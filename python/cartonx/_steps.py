"""One order's parcels, as a packer is told them."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from cartonx._base.arrays import matching
from cartonx._placements import CORNERS, COUNTS, Layout
from cartonx._shipment import CUSTOM
from cartonx._tables.vocabulary import SIDES
from cartonx._wording import Units, plain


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

    def instruction(self, units: Units) -> str:
        if np.isnan(self.unit[0]):
            return f"{self.units:,} x {self.sku}"
        grid = zip(self.counts, ("along the length", "across", "high"), strict=True)
        pattern = ", ".join(f"{count:,} {way}" for count, way in grid if count > 1)
        x, y, z = (units.figure(length) for length in self.corner)
        return (
            f"{self.units:,} x {self.sku}{f' ({pattern})' if pattern else ''}, turned {units.size(self.unit)}, "
            f"at {x} along, {y} across, {z} up"
        )


@dataclass(frozen=True)
class PackedParcel:
    carton: str
    sides: tuple[float, ...] | None
    """None for the custom carton, whose steps have no places."""
    repeat: int
    """How many parcels are packed like this."""
    steps: list[Step]
    """In packing order."""


def packed_parcels(layout: Layout, kind: int) -> list[PackedParcel]:
    shipment = layout.shipment
    names = layout.names
    groups = matching(shipment.groups["kind"], np.array([kind]))[1]
    blocks = layout.blocks(groups)

    def step(row: int) -> Step:
        corner, unit, counts = (
            tuple(blocks[n][row].item() for n in names) for names in (CORNERS, SIDES, COUNTS)
        )
        return Step(layout.sku(blocks["product"][row]), corner, unit, counts)

    parcels: list[PackedParcel] = []
    for group in groups:
        carton, repeat = int(shipment.groups["carton"][group]), int(shipment.groups["repeat"][group])
        steps = [step(int(row)) for row in np.flatnonzero(blocks["group"] == group)]
        if parcels and (parcels[-1].carton, parcels[-1].steps) == (names[carton], steps):
            repeat += parcels.pop().repeat
        sides = None if carton == CUSTOM else shipment.suite[carton].sides
        parcels.append(PackedParcel(names[carton], sides, repeat, steps))
    return parcels


def cartons_to_take(parcels: list[PackedParcel]) -> str:
    taken: Counter[str] = Counter()
    for parcel in parcels:
        taken[parcel.carton] += parcel.repeat
    return "Take " + " + ".join(f"{count:,} x {carton}" for carton, count in taken.items())


def instructions(parcels: list[PackedParcel], units: Units) -> str:
    lines = [f"{plain(cartons_to_take(parcels))}."]
    first = 1
    for parcel in parcels:
        last = first + parcel.repeat - 1
        title = f"Parcel {first:,}" if first == last else f"Parcels {first:,} to {last:,}, each"
        size = "boxed by hand" if parcel.sides is None else units.size(parcel.sides)
        lines += ["", f"{title}: {plain(parcel.carton)}, {size}"]
        lines += [
            f"  {number}. {plain(step.instruction(units))}" for number, step in enumerate(parcel.steps, 1)
        ]
        first = last + 1
    key = f"Sizes run length x width x height. Places are in {units.in_words}, from one bottom corner of the carton."
    return "\n".join([*lines, "", key])
