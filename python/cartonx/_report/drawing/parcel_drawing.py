"""A packed parcel in 3D, with its near walls taken away."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from cartonx._base.arrays import Array
from cartonx._report.drawing.occlusion import Box, Point, are_visible, back_to_front, moved
from cartonx._report.drawing.projection import ORIGIN, TOWARD_EYE, View, extent
from cartonx._report.wording import Units
from cartonx._results.steps import PackedParcel, Step

WIDTH, HEIGHT = 340, 280
COLOURS = 8
_MARGINS = (96, 44)
_FINEST_GRID_PIXELS = 1.6
_MOST_BADGES = 40
_BADGE_PIXELS = 17
_BADGE_SPOTS = sorted(
    product((0.15, 0.3, 0.5, 0.7, 0.85), repeat=2), key=lambda spot: math.dist(spot, (0.5, 0.5))
)


@dataclass(frozen=True)
class Piece:
    """All or part of one step's block."""

    step: int
    colour: int
    faces: dict[int, str]
    """Path data, by the axis along which the face looks."""
    grid: str


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    anchor: str = "middle"


@dataclass(frozen=True)
class ParcelDrawing:
    far_walls: list[str]
    pieces: list[Piece]
    """From back to front."""
    near_edges: str
    sides: list[Label]
    badges: list[Label]


def colours_by_sku(parcels: list[PackedParcel]) -> dict[str, int]:
    skus = dict.fromkeys(step.sku for parcel in parcels for step in parcel.steps)
    return {sku: index % COLOURS for index, sku in enumerate(skus)}


def draw_parcel(sides: Point, steps: list[Step], colours: Mapping[str, int], units: Units) -> ParcelDrawing:
    rooms = zip((WIDTH, HEIGHT), _MARGINS, extent(sides), strict=True)
    view = View.centred(
        sides, min((pixels - margin) / mm for pixels, margin, mm in rooms), WIDTH, HEIGHT - 16
    )
    blocks = [_block(step, index) for index, step in enumerate(steps)]
    pieces = [
        _piece(view, box, blocks[box.owner], steps[box.owner], colours[steps[box.owner].sku])
        for box in back_to_front(blocks)
    ]
    length, width, height = sides

    def label(text: str, point: Point, right: float = 0, down: float = 0, anchor: str = "middle") -> Label:
        x, y = view.place(point)
        return Label(text, round(x + right, 1), round(y + down, 1), anchor)

    return ParcelDrawing(
        far_walls=[view.face(ORIGIN, sides, axis, 0) for axis in range(3)],
        pieces=[piece for piece in pieces if piece.faces],
        near_edges="".join(view.line([moved(sides, axis, 0), sides]) for axis in range(3)),
        sides=[
            label(f"{units.figure(length)} along", (length / 2, width, 0), -2, 18, "end"),
            label(f"{units.figure(width)} across", (length, width / 2, 0), 4, 17, "start"),
            label(f"{units.figure(height)} up", (0, width, height / 2), -5, 4, "end"),
        ],
        badges=_badges(view, blocks) if 1 < len(blocks) <= _MOST_BADGES else [],
    )


def _block(step: Step, index: int) -> Box:
    # Rounded, so that blocks that touch do not overlap in the last bit.
    high = (at + side * count for at, side, count in zip(step.corner, step.unit, step.counts, strict=True))
    return Box(tuple(round(at, 6) for at in step.corner), tuple(round(at, 6) for at in high), index)


def _piece(view: View, box: Box, block: Box, step: Step, colour: int) -> Piece:
    """A face that was made by cutting the block lies inside it, and is not drawn."""
    outer = [axis for axis in range(3) if box.high[axis] == block.high[axis]]
    lines = [
        view.line([moved(moved(box.low, axis, box.high[axis]), across, at), moved(box.high, across, at)])
        for axis in outer
        for across in range(3)
        if across != axis
        for at in _unit_edges(view, block, step, across)
        if box.low[across] <= at <= box.high[across]
    ]
    faces = {axis: view.face(box.low, box.high, axis, box.high[axis]) for axis in outer}
    return Piece(box.owner + 1, colour, faces, "".join(lines))


def _unit_edges(view: View, block: Box, step: Step, axis: int) -> list[float]:
    """Units too thin to tell apart are drawn as one, which also bounds the size of the drawing."""
    side = step.unit[axis]
    inner = range(1, step.counts[axis]) if side * view.pixels_per_mm >= _FINEST_GRID_PIXELS else ()
    return [block.low[axis], *(round(block.low[axis] + n * side, 6) for n in inner), block.high[axis]]


def _badges(view: View, blocks: list[Box]) -> list[Label]:
    """The step numbers of the blocks in sight, as far as there is room for them."""
    badges: list[Label] = []
    for block in blocks:
        for spot in _spots_in_sight(block, blocks):
            x, y = view.place(tuple(spot))
            if all(math.dist((x, y), (other.x, other.y)) > _BADGE_PIXELS for other in badges):
                badges.append(Label(str(block.owner + 1), round(x, 1), round(y, 1)))
                break
    return badges


def _spots_in_sight(block: Box, blocks: list[Box]) -> Array:
    """Points on the block's near faces: the middles first, and the larger faces first."""
    low, size = np.array(block.low), np.subtract(block.high, block.low)
    axes = np.argsort(size / TOWARD_EYE, kind="stable").tolist()
    points: Array = low + size * [(*spot[:axis], 1, *spot[axis:]) for spot in _BADGE_SPOTS for axis in axes]
    return points[are_visible(points, blocks, TOWARD_EYE)]
