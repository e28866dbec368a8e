"""Where the freight goes, and which of the carriers' limits each carton sits under."""

import math

import polars as pl

from cartonx._engine.freight import SizeLimit
from cartonx._model.freight import service_names
from cartonx._model.settings import services_of
from cartonx._report.sections.depths import parcels_by_cut
from cartonx._report.sections.tariff import MEASURES, units_of_service
from cartonx._report.table import COUNT, EXACT, Column, ReportTable, Row, money_column
from cartonx._report.wording import Units, units_of
from cartonx._results.result import ResultData

_PARTS = {"base": "Base", "surcharges": "Fees", "fuel": "Fuel"}
_BEYOND = {"refusal": "not taken", "surcharge": "a fee", "dimensional weight": "dimensional weight"}
_LEAST_VISIBLE_AMOUNT = 0.005


def freight_sentence(result: ResultData) -> str:
    """Empty where all of the freight is the price of the parcels' own weight."""
    if not (total := result.cost.freight):
        return ""
    amounts = {
        "on fees": float(result.freight["surcharges"].sum()),
        "on air, as dimensional weight": result.freight_on_air,
    }
    money = units_of(result).money
    return ", and ".join(
        f"{money(amount)} ({amount / total:.1%}) goes {where}"
        for where, amount in amounts.items()
        if amount >= _LEAST_VISIBLE_AMOUNT
    )


def freight_by_carton(result: ResultData) -> ReportTable:
    units = units_of(result)
    freight = result.freight.with_columns(total=pl.sum_horizontal(*_PARTS))
    paid = [part for part in _PARTS if freight[part].sum()]
    amounts = {part: _PARTS[part] for part in paid if len(paid) > 1} | {"total": "Freight"}
    columns = {
        "carton": Column("Package", is_key=True),
        **({"service": Column("Service")} if any(freight["service"]) else {}),
        "parcels": Column("Parcels", COUNT),
        **{name: money_column(title, units) for name, title in amounts.items()},
    }
    sums = (None if column.is_text else float(freight[name].sum()) for name, column in columns.items())
    return ReportTable(
        "Freight", list(columns.values()), freight.select(*columns), ["Total", *list(sums)[1:]]
    )


def nearest_limits(result: ResultData) -> ReportTable:
    """For each carton and depth, the first threshold that it would meet if it grew, of the services that carry it."""
    nearest: dict[tuple[int, int], SizeLimit] = {}
    for limit in _of_services_in_use(result):
        nearest.setdefault((limit.carton, limit.cut), limit)
    return _limits_table(result, list(nearest.values()))


def every_limit(result: ResultData) -> ReportTable:
    return _limits_table(result, _of_services_in_use(result))


def _of_services_in_use(result: ResultData) -> list[SizeLimit]:
    """By carton, the nearest first."""
    cartons, services = result.package_names, service_names(services_of(result.costs))
    in_use = set(result.freight.select("carton", pl.col("service").fill_null("")).iter_rows())
    limits = (each for each in result.size_limits if (cartons[each.carton], services[each.service]) in in_use)
    if result.priced.has_depths:
        parcels = parcels_by_cut(result)
        limits = (each for each in limits if parcels[each.carton][each.cut])
    return sorted(limits, key=lambda limit: (limit.carton, limit.cut, limit.spare_mm))


def _limits_table(result: ResultData, limits: list[SizeLimit]) -> ReportTable:
    units, services = units_of(result), services_of(result.costs)
    names = service_names(services)
    fine, precision = (Units("in"), 100) if units.length == "in" else (Units("mm"), 10)

    def row(limit: SizeLimit) -> Row:
        measure = units_of_service(services[limit.service], units).measure
        spare, _ = fine.converted("mm", limit.spare_mm)
        carton = result.priced.shipment.suite[limit.carton]
        return (
            units.cut_down(carton.name, carton.sides_at(limit.cut)[2]) if limit.cut else carton.name,
            names[limit.service],
            f"{MEASURES[limit.measure]} {measure(limit.measure, limit.limit)}",
            measure(limit.measure, limit.measured),
            math.floor(spare * precision + 1e-6) / precision,
            _BEYOND[limit.beyond],
        )

    columns = [
        Column("Carton", is_key=True),
        Column("Service"),
        Column("Limit"),
        Column("Carrier measures"),
        Column(f"Spare a side ({fine.length})", EXACT),
        Column("Beyond it"),
    ]
    return ReportTable("Carrier limits", columns, [row(limit) for limit in limits])
