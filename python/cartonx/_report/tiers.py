"""The cartons whose price would change with a few more or fewer parcels."""

from cartonx import _core
from cartonx._report.table import COUNT, Column, Row, Table, money_column
from cartonx._result import Result
from cartonx._suite import Carton

NEAR_SHARE = 0.1


def near_thresholds(result: Result) -> Table:
    outcome = result._outcome
    rows = [
        row
        for carton, count in zip(outcome.shipment.suite, outcome.totals.bought, strict=True)
        for row in _near_either_threshold(result, carton, count)
    ]
    columns = [
        Column("Carton", is_key=True),
        Column("Needed", COUNT),
        Column("Threshold", COUNT),
        money_column("Worth", result._units),
        Column("What it means"),
    ]
    return Table("Close to a tier threshold", columns, rows)


def _near_either_threshold(result: Result, carton: Carton, count: int) -> list[Row]:
    def each_at(bought: int) -> float:
        return _core.carton_facts(result._outcome.model, [carton], [bought])[0][2]

    if not count:
        return []
    money, each = result._units.money, each_at(count)
    thresholds = list(result.costs.board_tiers)[1:]
    rows: list[Row] = []

    reached = max((threshold for threshold in thresholds if threshold <= count), default=0)
    if count <= reached * (1 + NEAR_SHARE) and (worth := count * (each_at(reached - 1) - each)) > 0:
        meaning = f"Just reached: buying {count - reached + 1:,} fewer would lose this price."
        rows.append((carton.name, count, reached, worth, meaning))

    ahead = min((threshold for threshold in thresholds if threshold > count), default=0)
    if ahead and (worth := count * (each - each_at(ahead))) > 0:
        extra = ahead * each_at(ahead) - count * each
        if extra < 0 or count >= ahead * (1 - NEAR_SHARE):
            effect = f"{money(abs(extra))} {'less' if extra < 0 else 'more'}"
            meaning = f"{ahead - count:,} short: buying {ahead:,} would cost {effect} in all."
            rows.append((carton.name, count, ahead, worth, meaning))
    return rows
