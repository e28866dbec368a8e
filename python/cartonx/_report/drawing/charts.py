"""The charts of a sweep and of a comparison.

Places are in percent of the plot, so that a chart fills any width while its text keeps its size.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from cartonx._base.arrays import Array
from cartonx._engine.jobs import Run
from cartonx._report.drawing.axes import Axis, count_axis, linear_axis, log_axis
from cartonx._report.sections.studies import comparison_units
from cartonx._report.table import in_currency
from cartonx._report.wording import units_of
from cartonx._results.studies import ComparisonData, SweepData

_CURVE_POINTS = 300
_SHORTEST_SECONDS = 1e-3
_HEADROOM = 1.3
"""Early costs can be many times the final ones, and would flatten what matters."""


@dataclass(frozen=True)
class Curve:
    name: str
    colour: int
    points: list[tuple[float, float]]


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    tooltip: str
    label: str = ""


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    curves: Sequence[Curve] = ()
    dots: Sequence[Mark] = ()
    bars: Sequence[Mark] = ()
    levels: dict[str, float] = field(default_factory=dict)


def cost_against_k(sweep: SweepData) -> Chart:
    units = units_of(sweep.best)
    points: list[tuple[float, float]] = [(k, sweep[k].cost.total) for k in sweep]
    labels: dict[float, str] = {sweep.enough: "within 1%", sweep.best_k: "best"}
    ideal_cost = sweep.made_to_measure
    levels = {} if ideal_cost is None else {f"made to measure: {units.money(ideal_cost)}": ideal_cost}
    costs = [*(cost for _, cost in points), *levels.values()]
    return Chart(
        "Cost against the number of sizes",
        count_axis("Number of sizes, k", list(sweep)),
        linear_axis(in_currency("Total cost", units), min(costs), max(costs)),
        curves=[Curve("Cost", 0, points)],
        dots=[Mark(k, cost, f"k = {k}: {units.money(cost)}", labels.get(k, "")) for k, cost in points],
        levels=levels,
    )


def savings_by_k(sweep: SweepData) -> Chart | None:
    units, savings = units_of(sweep.best), sweep.table.drop_nulls("saves")
    if savings.is_empty():
        return None
    return Chart(
        "What each further size saves",
        count_axis("Number of sizes, k", list(sweep)),
        linear_axis(
            in_currency("Saved against the k before", units),
            min(0, *savings["saves"]),
            max(0, *savings["saves"]),
        ),
        bars=[
            Mark(k, saves, f"k = {k}: {units.money(saves)}")
            for k, saves in savings.select("k", "saves").rows()
        ],
    )


def convergence(comparison: ComparisonData) -> list[Chart]:
    """By iteration and by time. There are none if no run was valid."""
    methods = comparison.table["method"].to_list()
    valid = [run for run in comparison.runs if run.cost is not None and run.milestones.height]
    if not valid:
        return []
    charts = []
    for column in ("iteration", "seconds"):
        curves = [
            Curve(method, colour, _median_curve(runs, column))
            for colour, method in enumerate(methods)
            if (runs := [run for run in valid if run.method == method])
        ]
        along, costs = zip(*(point for curve in curves for point in curve.points), strict=True)
        top = min(max(costs), _HEADROOM * max(curve.points[-1][1] for curve in curves))
        y = linear_axis(in_currency("Best cost so far", comparison_units(comparison)), min(costs), top)
        if column == "iteration":
            charts.append(Chart("By iteration", linear_axis("Iteration", 0, max(along), 1), y, curves))
        else:
            charts.append(
                Chart("By time", log_axis("Seconds, on a log scale", min(along), max(along)), y, curves)
            )
    return charts


def _median_curve(runs: list[Run], column: str) -> list[tuple[float, float]]:
    """A staircase of the median best cost, from when most of the runs have one."""
    least = _SHORTEST_SECONDS if column == "seconds" else 0
    moments = [run.milestones[column].to_numpy().clip(least) for run in runs]
    grid = np.unique(np.concatenate(moments))
    grid = grid[np.unique(np.linspace(0, len(grid) - 1, _CURVE_POINTS).round().astype(int))]

    def best_so_far(run: Run, reached: Array) -> Array:
        costs = np.append(np.inf, run.milestones["cost"].to_numpy())
        return np.asarray(costs[reached.searchsorted(grid, "right")])

    medians = np.median([best_so_far(*pair) for pair in zip(runs, moments, strict=True)], axis=0)
    points: list[tuple[float, float]] = []
    for at, cost in zip(grid.tolist(), medians.tolist(), strict=True):
        if points and cost != points[-1][1]:
            points.append((at, points[-1][1]))
        if np.isfinite(cost) and (not points or cost != points[-1][1] or at == grid[-1]):
            points.append((at, cost))
    return points
