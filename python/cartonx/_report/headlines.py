"""Each answer in one sentence and a few figures."""

from collections.abc import Callable
from dataclasses import dataclass

from cartonx._base.messages import counted
from cartonx._report.prices import shown_saving, why_no_saving
from cartonx._report.sections.outlook import lower_forecast
from cartonx._report.sections.saving import both_costs
from cartonx._report.wording import LEAST_VISIBLE_SHARE, units_of
from cartonx._results.result import ResultData
from cartonx._results.studies import Answer, ComparisonData, SweepData


@dataclass(frozen=True)
class Tile:
    label: str
    figure: str
    detail: str = ""


def headline(answer: Answer) -> str:
    if isinstance(answer, SweepData):
        lower = lower_forecast(answer.best)
        return _sweep_headline(answer) + (lower and f". The best is {lower}")
    if isinstance(answer, ComparisonData):
        return _comparison_headline(answer)
    sizes = counted(answer.cartons.height, "carton size")
    if not answer.orders:
        return f"No order can ship in {sizes}"
    if verdict := against_today(answer):
        return f"{sizes}, {verdict}"
    return f"{sizes} for {counted(answer.orders, 'order')}"


def against_today(result: ResultData) -> str:
    """Empty where no saving is shown."""
    if (saving := shown_saving(result)) is None:
        return ""
    if lower := lower_forecast(result):
        return lower
    if abs(saving) < LEAST_VISIBLE_SHARE:
        return "at the same cost as today"
    return f"{abs(saving):.1%} {'cheaper' if saving > 0 else 'dearer'} than today"


def _sweep_headline(sweep: SweepData) -> str:
    sizes = counted(sweep.enough, "carton size")
    if sweep.enough == sweep.best_k:
        return f"Of the numbers tried, the cost is lowest with {sizes}"
    return f"With {sizes}, the cost is within 1% of the best"


def _comparison_headline(comparison: ComparisonData) -> str:
    valid = comparison.table.drop_nulls("median")
    if valid.is_empty():
        return "No method found a valid suite"
    leaders = valid.filter(valid["median"] == valid["median"].min())["method"].to_list()
    return f"{', '.join(leaders)} {'has' if len(leaders) == 1 else 'share'} the lowest median cost"


def result_tiles(result: ResultData) -> list[Tile]:
    money, current = units_of(result).money, result.current
    shown: dict[str, Callable[[ResultData], str]] = {
        "Total cost": lambda r: money(r.cost.total),
        "Freight": lambda r: money(r.cost.freight),
        "Board": lambda r: f"{r.board_m2:,.0f} m²" if r.board_m2 >= 100 else f"{r.board_m2:.2f} m²",
        "Utilization": lambda r: f"{r.utilization:.1%}",
        "Parcels": lambda r: f"{r.parcels:,}",
    }
    del shown["Board" if result.cost.freight else "Freight"]
    if current is not None and not result.ships_as_current:
        # Today's totals are for other orders, and beside these they would contradict the saving.
        orders = f"for {counted(result.orders, 'order')}"
        return [Tile(label, text(result), orders) for label, text in shown.items()]
    compared = {*shown} - ({"Total cost", "Freight"} if why_no_saving(result) else set())
    return [
        Tile(label, text(result), f"today {text(current)}" if current and label in compared else "")
        for label, text in shown.items()
    ]


def sweep_tiles(sweep: SweepData) -> list[Tile]:
    best = sweep.best
    money = units_of(best).money
    tiles = [
        Tile("Smallest k within 1% of the best", str(sweep.enough), money(sweep[sweep.enough].cost.total)),
        Tile("Best k", str(sweep.best_k), money(best.cost.total)),
    ]
    if sweep.made_to_measure is not None:
        tiles.append(
            Tile("Made to measure", money(sweep.made_to_measure), "an estimate, with a carton for each order")
        )
    if (current := best.current) is not None and not why_no_saving(best):
        detail = f"with {counted(current.cartons.height, 'size')}, for {counted(current.orders, 'order')}"
        tiles.append(Tile("Today", money(current.cost.total), detail))
    if (saving := shown_saving(best)) is not None and best.common is not None:
        tiles.append(Tile(f"Saving at k = {sweep.best_k}", f"{saving:z.1%}", both_costs(best, best.common)))
    return tiles
