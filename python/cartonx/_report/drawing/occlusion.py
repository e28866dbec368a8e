"""What hides what, among boxes seen from the side where x, y and z are large."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cartonx._base.arrays import Array

Point = tuple[float, ...]
_ROUNDING_MM = 1e-5


@dataclass(frozen=True)
class Box:
    low: Point
    high: Point
    owner: int
    """The block that this is, or is a piece of."""


def back_to_front(boxes: Sequence[Box]) -> list[Box]:
    """An order in which to paint boxes that do not overlap.

    Three boxes can hide each other in a ring, so sorting is not enough. Space is halved again and again
    instead, and a box that lies across a dividing plane is cut in two.
    """
    ordered: list[Box] = []
    waiting = [list(boxes)]
    while waiting:
        part = waiting.pop()
        if len(part) < 2 or (plane := _dividing_plane(part)) is None:
            ordered += part
            continue
        axis, at = plane
        front = [replace(b, low=moved(b.low, axis, max(b.low[axis], at))) for b in part if b.high[axis] > at]
        back = [replace(b, high=moved(b.high, axis, min(b.high[axis], at))) for b in part if b.low[axis] < at]
        waiting += [front, back]
    return ordered


def _dividing_plane(boxes: list[Box]) -> tuple[int, float] | None:
    """The plane that cuts the fewest boxes, and then divides them most evenly."""
    options = []
    for axis in range(3):
        lows, highs = sorted(box.low[axis] for box in boxes), sorted(box.high[axis] for box in boxes)
        for at in set(lows) - {lows[0]}:
            started, ended = bisect_left(lows, at), bisect_right(highs, at)
            options.append((started - ended, abs(2 * started - len(boxes)), axis, at))
    return min(options)[2:] if options else None


def moved(point: Point, axis: int, to: float) -> Point:
    return (*point[:axis], to, *point[axis + 1 :])


def are_visible(points: Array, boxes: Sequence[Box], toward_eye: Point) -> Array:
    """For each point, whether the ray from it to the eye passes through no box."""
    lows, highs = np.array([box.low for box in boxes]), np.array([box.high for box in boxes])
    enters = ((lows - points[:, None]) / toward_eye).max(axis=2).clip(0)
    leaves = ((highs - points[:, None]) / toward_eye).min(axis=2)
    return np.asarray((leaves - enters < _ROUNDING_MM).all(axis=1))
