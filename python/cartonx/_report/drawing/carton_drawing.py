"""Closed cartons and flat mailers, all drawn to one scale."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from cartonx._model.suite import Carton, Mailer
from cartonx._report.drawing.projection import ORIGIN, View, extent

_LARGEST_PIXELS = 144
_MARGIN = 2


@dataclass(frozen=True)
class CartonDrawing:
    carton: Carton | Mailer
    width: float
    height: float
    faces: list[str]
    """Path data for the end, the side and the top."""
    seam: str
    scores: str
    """Path data for the scored lines; empty if there are none."""


def common_scale(cartons: Iterable[Carton], mailers: Iterable[Mailer] = ()) -> float:
    sizes = [*(carton.sides for carton in cartons), *((*mailer.sides, 0) for mailer in mailers)]
    return _LARGEST_PIXELS / max((max(extent(sides)) for sides in sizes), default=1)


def draw_mailer(mailer: Mailer, pixels_per_mm: float) -> CartonDrawing:
    length, across = mailer.sides
    flat = draw_carton(Carton(mailer.name, (length, across, 0)), pixels_per_mm)
    view = View.centred((length, across, 0), pixels_per_mm, flat.width, flat.height)
    return replace(flat, carton=mailer, seam=view.line([(0.9 * length, 0, 0), (0.9 * length, across, 0)]))


def draw_carton(carton: Carton, pixels_per_mm: float) -> CartonDrawing:
    sides = carton.sides
    width, height = (round(mm * pixels_per_mm + 2 * _MARGIN, 1) for mm in extent(sides))
    view = View.centred(sides, pixels_per_mm, width, height)
    faces = [view.face(ORIGIN, sides, axis, sides[axis]) for axis in range(3)]
    middle, top = sides[1] / 2, sides[2]
    seam = view.line([(0, middle, top), (sides[0], middle, top), (sides[0], middle, 0.75 * top)])
    corners = ((0, sides[1]), (sides[0], sides[1]), (sides[0], 0))
    scores = "".join(view.line([(x, y, depth) for x, y in corners]) for depth in carton.depths)
    return CartonDrawing(carton, width, height, faces, seam, scores)
