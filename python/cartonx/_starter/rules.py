"""The limits that `cartonx init` writes: its assumptions, widened where today's cartons go beyond them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from cartonx._base.limits import MAX_SIDE_MM
from cartonx._model.suite import Suite
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT

_RATIO_STEP, _WEIGHT_STEP = Fraction(1, 100), Fraction(1, 10)
_NOISE_DIGITS = 6
"""Converting a unit and back leaves noise beyond this many decimals."""

_Sides = Sequence[Fraction]


@dataclass(frozen=True)
class Assumptions:
    """In their own units."""

    length_unit: str
    weight_unit: str
    carton_tolerance: str
    product_tolerance: str
    steps: tuple[str, ...]
    """The usual one, and then finer ones."""
    min_size: tuple[int, int, int]
    max_size: tuple[int, int, int]
    max_weight: int
    max_height_to_width: int = 1


ASSUMPTIONS = {
    "metric": Assumptions("mm", "kg", "1.5", "1", ("5", "1"), (150, 110, 50), (800, 600, 500), 20),
    "us": Assumptions("in", "lb", "1/16", "1/16", ("1/4", "1/8", "1/16"), (6, 4, 2), (30, 22, 20), 50),
}


def starter_rules(units: str, today: Suite, carrier_min_mm: Sequence[float]) -> dict[str, str | float]:
    """As the settings file spells them. Whatever one of today's cartons holds, some allowed size holds."""
    usual = ASSUMPTIONS[units]
    unit = usual.length_unit
    sizes = [_length_first(_in_unit(carton.sides, MM_PER_UNIT[unit])) for carton in today]
    step_text = _step_of(sizes, usual.steps)
    step = Fraction(step_text)

    # Goods that fill a carton today need the tolerances on top.
    slack = Fraction(usual.carton_tolerance) + Fraction(usual.product_tolerance)
    covers = [[_up(side + more, step) for side in size] for size in sizes for more in (Fraction(0), slack)]
    longest = MAX_SIDE_MM // MM_PER_UNIT[unit]
    largest = [min(max(sides), longest) for sides in zip(usual.max_size, *covers, strict=True)]

    within = [[side // step * step for side in size] for size in sizes]
    least = [min(sides) for sides in zip(usual.min_size, *within, strict=True)]
    accepted = [_up(side, step) for side in _in_unit(carrier_min_mm, MM_PER_UNIT[unit])]
    smallest = [max(sides) for sides in zip(least, accepted, strict=True)]

    ratios = [_up(height / width, _RATIO_STEP) for _, width, height in covers]
    stated = [carton.max_weight_kg for carton in today if carton.max_weight_kg is not None]
    weights = [_up(weight, _WEIGHT_STEP) for weight in _in_unit(stated, KG_PER_UNIT[usual.weight_unit])]
    return {
        "carton_tolerance_mm": f"{usual.carton_tolerance} {unit}",
        "product_tolerance_mm": f"{usual.product_tolerance} {unit}",
        "step_mm": f"{step_text} {unit}",
        "min_size_mm": _size_text(smallest, unit),
        "max_size_mm": _size_text(largest, unit),
        "max_height_to_width": _number(max([Fraction(usual.max_height_to_width), *ratios])),
        "max_weight_kg": f"{_number(max([Fraction(usual.max_weight), *weights]))} {usual.weight_unit}",
        "padding_mm": f"0 {unit}",
    }


def _step_of(sizes: Sequence[_Sides], steps: Sequence[str]) -> str:
    """The coarsest to which these sizes are cut, so that they are allowed themselves; else the usual one."""
    sides = {side for size in sizes for side in size}
    return next((step for step in steps if all(side % Fraction(step) == 0 for side in sides)), steps[0])


def _in_unit(values: Iterable[float], factor: float) -> list[Fraction]:
    return [round(Fraction(value / factor), _NOISE_DIGITS) for value in values]


def _length_first(sides: _Sides) -> _Sides:
    """The height stays the height, since goods may have to stand upright."""
    return [max(sides[:2]), min(sides[:2]), sides[2]]


def _up(value: Fraction, step: Fraction) -> Fraction:
    return math.ceil(value / step) * step


def _number(value: Fraction | float) -> float:
    return int(value) if value == int(value) else float(value)


def _size_text(sides: Iterable[Fraction | float], unit: str) -> str:
    return f"{'x'.join(str(_number(side)) for side in sides)} {unit}"
