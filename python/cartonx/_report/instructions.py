"""One order's parcels, in the words that a packer reads."""

import math
from collections import Counter

from cartonx._model.settings import Rules
from cartonx._report.wording import Units, plain
from cartonx._results.steps import PackedParcel, Step

AS_IT_IS = "Label the unit, and ship it as it is."


def instruction(step: Step, units: Units) -> str:
    care = "; fragile, so put nothing on it" if step.is_fragile else ""
    if math.isnan(step.unit[0]):
        return f"{step.units:,} x {step.sku}{care}"
    grid = zip(step.counts, ("along the length", "across", "high"), strict=True)
    pattern = ", ".join(f"{count:,} {way}" for count, way in grid if count > 1)
    x, y, z = (units.figure(length) for length in step.corner)
    return (
        f"{step.units:,} x {step.sku}{f' ({pattern})' if pattern else ''}, turned {units.size(step.unit)}, "
        f"at {x} along, {y} across, {z} up{care}"
    )


def package_name(parcel: PackedParcel, units: Units) -> str:
    return units.cut_down(parcel.carton, parcel.cut_to) if parcel.cut_to else parcel.carton


def where_to_cut(parcel: PackedParcel, units: Units) -> str:
    """Empty for a parcel that is not cut."""
    if not (parcel.cut_from and parcel.cut_to):
        return ""
    return (
        f"Slit the corners down from {units.depth(parcel.cut_from)} to the scored line at "
        f"{units.depth(parcel.cut_to)}, and fold there to close."
    )


def cartons_to_take(parcels: list[PackedParcel], units: Units) -> str:
    taken: Counter[str] = Counter()
    own_boxes = 0
    for parcel in parcels:
        if parcel.packaging == "own box":
            own_boxes += parcel.repeat
        else:
            taken[package_name(parcel, units)] += parcel.repeat
    take = "Take " + " + ".join(f"{count:,} x {carton}" for carton, count in taken.items())
    loose = "1 unit in its own box" if own_boxes == 1 else f"{own_boxes:,} units in their own boxes"
    return take if not own_boxes else f"{take}, and ship {loose}" if taken else f"Ship {loose}"


def package_size(parcel: PackedParcel, units: Units) -> str:
    if parcel.sides is None:
        return "boxed by hand"
    if parcel.flat is not None:
        return f"a mailer of {units.size(parcel.flat)}, filled to {units.size(parcel.sides)}"
    return units.size(parcel.sides)


def what_steps_assume(rules: Rules | None, units: Units) -> str:
    """The sentences that follow the key to the steps."""
    text = ""
    if rules and rules.product_tolerance_mm:
        text += (
            f" Each unit is shown {units.small_length(rules.product_tolerance_mm)} larger than it is listed."
        )
    if rules and rules.min_support:
        text += f" Each unit rests on at least {100 * rules.min_support:.4g}% of its base."
    return text


def instructions(parcels: list[PackedParcel], units: Units, rules: Rules | None = None) -> str:
    lines = [f"{plain(cartons_to_take(parcels, units))}."]
    first = 1
    for parcel in parcels:
        last = first + parcel.repeat - 1
        title = f"Parcel {first:,}" if first == last else f"Parcels {first:,} to {last:,}, each"
        lines += ["", f"{title}: {plain(parcel.carton)}, {package_size(parcel, units)}"]
        if cut := where_to_cut(parcel, units):
            lines.append(f"  {cut}")
        if parcel.packaging == "own box":
            lines.append(f"  1 x {plain(parcel.steps[0].sku)}. {AS_IT_IS}")
        else:
            lines += [f"  {n}. {plain(instruction(step, units))}" for n, step in enumerate(parcel.steps, 1)]
        first = last + 1
    key = f"Sizes run length x width x height. Places are in {units.in_words}, from one bottom corner of the carton."
    return "\n".join([*lines, "", key + what_steps_assume(rules, units)])
