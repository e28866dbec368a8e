"""One order's parcels, in the words that a packer reads."""

import math
from collections import Counter

from cartonx._report.wording import Units, plain
from cartonx._results.steps import PackedParcel, Step


def instruction(step: Step, units: Units) -> str:
    if math.isnan(step.unit[0]):
        return f"{step.units:,} x {step.sku}"
    grid = zip(step.counts, ("along the length", "across", "high"), strict=True)
    pattern = ", ".join(f"{count:,} {way}" for count, way in grid if count > 1)
    x, y, z = (units.figure(length) for length in step.corner)
    return (
        f"{step.units:,} x {step.sku}{f' ({pattern})' if pattern else ''}, turned {units.size(step.unit)}, "
        f"at {x} along, {y} across, {z} up"
    )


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
            f"  {number}. {plain(instruction(step, units))}" for number, step in enumerate(parcel.steps, 1)
        ]
        first = last + 1
    key = f"Sizes run length x width x height. Places are in {units.in_words}, from one bottom corner of the carton."
    return "\n".join([*lines, "", key])
