from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from cartonx._model.suite import Carton
from cartonx._report.drawing.carton_drawing import common_scale, draw_carton
from cartonx._report.drawing.charts import convergence
from cartonx._report.drawing.occlusion import Box, back_to_front
from cartonx._report.drawing.parcel_drawing import draw_parcel
from cartonx._report.drawing.projection import TOWARD_EYE, View
from cartonx._report.wording import Units
from cartonx._report.writing import write_packing
from cartonx._results.steps import PackedParcel, Step
from cartonx._results.studies import ComparisonData


def scattered(seed):
    random, boxes = np.random.default_rng(seed), []
    for _ in range(300):
        low = random.integers(0, 10, 3)
        high = low + random.permutation([1, random.integers(1, 3), random.integers(1, 9)])
        if not any((low < box.high).all() and (high > box.low).all() for box in boxes):
            boxes.append(Box(tuple(low.tolist()), tuple(high.tolist()), len(boxes)))
    return boxes


def volume(boxes):
    return sum(np.subtract(box.high, box.low).prod() for box in boxes)


@pytest.mark.parametrize("seed", range(5))
def test_the_last_piece_painted_on_a_ray_is_the_nearest(seed):
    boxes = scattered(seed)
    pieces = back_to_front(boxes)
    assert len(pieces) > len(boxes), "the case should need cuts"
    assert volume(pieces) == volume(boxes)
    lows, highs = np.array([piece.low for piece in pieces]), np.array([piece.high for piece in pieces])
    for point in np.random.default_rng(seed).uniform(0, 12, (1000, 3)):
        enters, leaves = ((lows - point) / TOWARD_EYE).max(axis=1), ((highs - point) / TOWARD_EYE).min(axis=1)
        assert (np.diff(leaves[enters < leaves]) > 0).all()


def test_the_eye_looks_along_the_projection():
    assert View(1, (0, 0)).place(TOWARD_EYE) == pytest.approx((0, 0))


def test_only_blocks_in_sight_get_a_number():
    steps = [
        Step("a", (0, 0, 0), (10, 10, 10), (1, 1, 1)),
        Step("a", (10, 0, 0), (90, 100, 10), (1, 1, 1)),
        Step("a", (0, 10, 0), (10, 90, 10), (1, 1, 1)),
        Step("a", (0, 0, 10), (100, 100, 40), (1, 1, 1)),
    ]
    drawing = draw_parcel((100, 100, 100), steps, {"a": 0}, Units())
    assert [badge.text for badge in drawing.badges] == ["2", "3", "4"]


def test_each_unit_is_outlined():
    drawing = draw_parcel((100, 100, 100), [Step("a", (0, 0, 0), (20, 30, 50), (5, 3, 2))], {"a": 0}, Units())
    assert drawing.pieces[0].grid.count("M") == 2 * (6 + 4 + 3)


def test_a_billion_units_make_a_small_page(tmp_path):
    step = Step("bead", (0, 0, 0), (0.5, 0.5, 0.4), (1000, 1000, 1000))
    write_packing([PackedParcel("L", (500, 500, 400), 10**6, [step])], Units(), tmp_path / "pack.html")
    assert (tmp_path / "pack.html").stat().st_size < 20_000


def test_cartons_share_one_scale():
    cartons = [Carton("S", (200, 100, 50)), Carton("L", (600, 300, 150))]
    small, large = (draw_carton(carton, common_scale(cartons)) for carton in cartons)
    assert large.width - 4 == pytest.approx(3 * (small.width - 4), abs=0.2)


def test_a_curve_is_the_median_of_the_runs(compared):
    def run(iterations, costs):
        milestones = pl.DataFrame({"iteration": iterations, "seconds": [0.1, 0.2], "cost": costs})
        return replace(compared._data.runs[0], cost=costs[-1], milestones=milestones)

    runs = [run([0, 4], [10.0, 6.0]), run([1, 5], [12.0, 9.0]), run([2, 3], [11.0, 8.0])]
    by_iteration, _ = convergence(ComparisonData(runs, {}))
    steps = [(1, 12), (2, 12), (2, 11), (3, 11), (3, 10), (4, 10), (4, 8), (5, 8)]
    assert by_iteration.curves[0].points == steps
