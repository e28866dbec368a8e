"""The parcels that are more than half empty."""

import numpy as np

from cartonx._report.sections.waste import parcels_by_group, room_by_group
from cartonx._report.table import COUNT, SHARE, Column, ReportTable, Row
from cartonx._results.result import ResultData

MOST_EMPTY_SHARE = 0.5
EMPTY_SPACE_NOTE = (
    "EU regulation 2025/40 will cap the empty space in e-commerce parcels at 50%, from 2030 at the earliest. Its "
    "official method is not yet fixed. Here, all of a carton's inner volume that the goods do not take is empty, "
    "void fill included. Only cartons are counted: no mailers, own boxes or hand-boxed orders."
)
_ROUNDING = 1e-9


def half_empty_by_carton(result: ResultData) -> list[int]:
    shipment, room = result.priced.shipment, room_by_group(result)
    is_over = shipment.groups["goods_m3"] < room * (1 - MOST_EMPTY_SHARE - _ROUNDING)
    parcels = parcels_by_group(result)[is_over]
    counts = np.bincount(shipment.groups["carton"][is_over], parcels, minlength=len(shipment.suite))
    return [round(count) for count in counts.tolist()]


def half_empty_share(result: ResultData) -> float:
    return sum(half_empty_by_carton(result)) / max(sum(result.priced.totals.used), 1)


def empty_space(result: ResultData, title: str) -> ReportTable:
    def row(name: str, used: int, over: int) -> Row:
        return name, used, over, over / used if used else None

    names, used, over = result.cartons["carton"], result.priced.totals.used, half_empty_by_carton(result)
    columns = [
        Column("Carton", is_key=True),
        Column("Parcels", COUNT),
        Column("Over 50% empty", COUNT),
        Column("Share", SHARE),
    ]
    rows = [row(*carton) for carton in zip(names, used, over, strict=True)]
    return ReportTable(title, columns, rows, row("Total", sum(used), sum(over)))


def empty_space_by_suite(result: ResultData) -> list[ReportTable]:
    suites = {"New": result, "Current": result.current}
    return [empty_space(suite, name) for name, suite in suites.items() if suite and suite.carton_parcels]
