"""How often each depth of a cut-down carton is used."""

import numpy as np

from cartonx._base.arrays import Array
from cartonx._model.suite import Carton
from cartonx._report.sections.waste import parcels_by_group
from cartonx._report.table import COUNT, EXACT, SHARE, Column, ReportTable, Row, length_cell
from cartonx._report.wording import Units, units_of
from cartonx._results.result import ResultData


def scored_lines(carton: Carton, units: Units) -> str:
    """As the cartons' reader takes them."""
    return "; ".join(map(units.figure, carton.depths))


def parcels_by_cut(result: ResultData) -> list[list[int]]:
    """For each carton: those that ship whole, and then those at each score."""
    return [[round(count) for count in counts] for counts in _by_cut(result, 1)]


def _by_cut(result: ResultData, each: Array | float) -> list[list[float]]:
    shipment, values = result.priced.shipment, parcels_by_group(result) * each
    own = (shipment.groups["carton"] == number for number in range(len(shipment.suite)))
    return [
        np.bincount(shipment.groups["cut"][rows], values[rows], 1 + len(carton.depths)).tolist()
        for carton, rows in zip(shipment.suite, own, strict=True)
    ]


def cuts_sentence(result: ResultData) -> str:
    if not result.priced.has_depths or not result.carton_parcels:
        return ""
    cut, parcels = sum(sum(counts[1:]) for counts in parcels_by_cut(result)), result.carton_parcels
    return f"{cut:,} of the {parcels:,} parcels in cartons ({cut / parcels:.1%})"


def depth_use(result: ResultData, title: str) -> ReportTable:
    units, shipment = units_of(result), result.priced.shipment
    goods = _by_cut(result, shipment.groups["goods_m3"])
    rows: list[Row] = [
        (
            carton.name,
            length_cell(carton.sides_at(cut)[2], units),
            "cut down" if cut else "whole",
            count,
            count / sum(counts),
            goods_m3[cut] * 1e9 / (count * float(np.prod(carton.sides_at(cut)))) if count else None,
        )
        for carton, counts, goods_m3 in zip(shipment.suite, parcels_by_cut(result), goods, strict=True)
        if carton.depths and sum(counts)
        for cut, count in enumerate(counts)
    ]
    columns = [
        Column("Carton", is_key=True),
        Column(f"Depth ({units.length})", EXACT, is_key=True),
        Column("Ships"),
        Column("Parcels", COUNT),
        Column("Share", SHARE),
        Column("Utilization", SHARE),
    ]
    return ReportTable(title, columns, rows)


def depth_use_by_suite(result: ResultData) -> list[ReportTable]:
    suites = {"New": result, "Current": result.current}
    tables = (depth_use(suite, name) for name, suite in suites.items() if suite and suite.priced.has_depths)
    return [table for table in tables if table]
