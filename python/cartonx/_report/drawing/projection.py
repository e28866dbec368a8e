"""A carton's space as seen on the page: from above its near corner, with the origin at the back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cartonx._report.drawing.occlusion import Point, moved

_TURN, _TILT = math.radians(34), math.radians(26)
TOWARD_EYE = (math.sin(_TURN) * math.cos(_TILT), math.cos(_TURN) * math.cos(_TILT), math.sin(_TILT))
_RIGHT = (math.cos(_TURN), -math.sin(_TURN), 0)
_DOWN = (math.sin(_TURN) * math.sin(_TILT), math.cos(_TURN) * math.sin(_TILT), -math.cos(_TILT))
ORIGIN = (0.0, 0.0, 0.0)


def extent(sides: Point) -> tuple[float, float]:
    """The width and height that a box of these sides takes up, in its own unit."""
    width, height = (
        sum(abs(a * side) for a, side in zip(way, sides, strict=True)) for way in (_RIGHT, _DOWN)
    )
    return width, height


@dataclass(frozen=True)
class View:
    pixels_per_mm: float
    origin: tuple[float, float]

    @classmethod
    def centred(cls, sides: Point, pixels_per_mm: float, width: float, height: float) -> "View":
        x, y = cls(pixels_per_mm, (0, 0)).place(tuple(side / 2 for side in sides))
        return cls(pixels_per_mm, (width / 2 - x, height / 2 - y))

    def place(self, point: Point) -> tuple[float, float]:
        x, y, z = point
        right, down = x * _RIGHT[0] + y * _RIGHT[1], x * _DOWN[0] + y * _DOWN[1] + z * _DOWN[2]
        return self.origin[0] + right * self.pixels_per_mm, self.origin[1] + down * self.pixels_per_mm

    def line(self, points: Sequence[Point]) -> str:
        """SVG path data."""
        return "M" + " ".join("{:.1f},{:.1f}".format(*self.place(point)) for point in points)

    def face(self, low: Point, high: Point, axis: int, at: float) -> str:
        """SVG path data for the cross-section of a box at `at` on this axis."""
        low, high = moved(low, axis, at), moved(high, axis, at)
        across = (axis + 1) % 3
        return (
            self.line([low, moved(low, across, high[across]), high, moved(high, across, low[across])]) + "Z"
        )
