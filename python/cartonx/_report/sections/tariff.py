"""A carrier's service in plain words, and its rate card in full."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cartonx._base.messages import counted
from cartonx._model.bands import by_zone
from cartonx._model.freight import Freight, Limits, Surcharge, service_names, stated
from cartonx._model.settings import services_of
from cartonx._report.table import (
    AMOUNT,
    EXACT,
    SHARE,
    Column,
    Figure,
    ReportTable,
    Row,
    money_column,
    rate_cell,
)
from cartonx._report.wording import Units, units_of
from cartonx._results.result import ResultData
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT

MEASURES = {
    "longest_mm": "longest side",
    "middle_mm": "middle side",
    "shortest_mm": "shortest side",
    "length_plus_girth_mm": "length plus girth",
    "longest_plus_shortest_mm": "longest plus shortest side",
    "sum_of_sides_mm": "sum of sides",
    "volume_cm3": "volume",
    "weight_kg": "weight",
}
_MOST_LISTED_BANDS = 8


def units_of_service(service: Freight, units: Units) -> Units:
    """A carrier that rounds to inches or pounds states its limits in them."""
    steps = ((service.side_step_mm or 0, MM_PER_UNIT["in"]), (service.weight_step_kg, KG_PER_UNIT["lb"]))
    return replace(units, length="in") if any(math.isclose(*step) for step in steps) else units


def service_rows(service: Freight, units: Units) -> Iterator[Row]:
    """The label, value, unit and name of each setting that has an effect, but for those of the board."""
    units = units_of_service(service, units)
    yield from _price_rows(service, units)
    if divisor := service.divisor_cm3_per_kg:
        per_weight = divisor * KG_PER_UNIT[units.weight]
        figure = round(units.converted("cm3", per_weight)[0], 1)
        yield "Dimensional weight divisor", figure, f"{units.volume} per {units.weight}", "divisor_cm3_per_kg"
    else:
        yield "Dimensional weight", "none", "", "divisor_cm3_per_kg"
    for label, name in (
        ("Dimensional weight above", "dimensional_above_cm3"),
        ("Carrier's weight step", "weight_step_kg"),
        ("Sides rounded up to", "side_step_mm"),
    ):
        if value := getattr(service, name):
            yield label, *units.converted(name, value), name
    if stated(service.limits):
        yield "Limits", _in_words(service.limits, units, ", "), "", "limits"
    for fee in service.surcharges:
        yield _fee_row(fee, units)
    if service.fuel:
        yield "Fuel surcharge", Figure(service.fuel, SHARE), "", "fuel"


def board_rows(service: Freight, units: Units) -> list[Row]:
    return [
        ("Board thickness", *units.converted("mm", service.board_mm), "board_mm"),
        ("Board weight", service.board_kg_per_m2, "kg per m²", "board_kg_per_m2"),
    ]


def _price_rows(service: Freight, units: Units) -> Iterator[Row]:
    def per(what: str) -> str:
        return f"{units.currency} per {what}".strip()

    if service.per_kg is not None:
        yield "Freight", rate_cell(service.per_kg * KG_PER_UNIT[units.weight]), per(units.weight), "per_kg"
    elif _is_card(service):
        zones = by_zone(service.bands)
        prices = [price for bands in zones.values() for price in bands.values()]
        label = f"Freight, {counted(len(service.bands), 'band')} to {units.measure('kg', max(service.bands))}"
        label += "" if "" in zones else f" in {counted(len(zones), 'zone')}"
        yield label, f"{min(prices):,.2f} to {max(prices):,.2f}", per("parcel"), "bands"
    else:
        for kg, price in service.bands.items():
            yield f"Freight, up to {units.measure('kg', kg)}", price, per("parcel"), "bands"


def _is_card(service: Freight) -> bool:
    bands = service.bands or {}
    return len(bands) > _MOST_LISTED_BANDS or any(isinstance(price, dict) for price in bands.values())


def _in_words(limits: Limits | None, units: Units, joint: str) -> str:
    return joint.join(
        f"{MEASURES[name]} {units.measure(name, most)}" for name, most in stated(limits).items()
    )


def _fee_row(fee: Surcharge, units: Units) -> Row:
    terms = [f"Fee above {_in_words(fee.over, units, ' or ') or 'no limit'}"]
    if fee.min_billable_kg:
        terms.append(f"billed as at least {units.measure('kg', fee.min_billable_kg)}")
    if fee.group is not None:
        terms.append(f"only the dearest of {fee.group!r} is paid")
    price = fee.price
    if isinstance(price, dict):
        price = ", ".join(f"{zone}: {each:,.2f}" for zone, each in price.items())
    return "; ".join(terms), price, units.currency, "surcharges"


def rate_cards(result: ResultData) -> ReportTable:
    """The prices that are too many to list among the settings."""
    services, units = services_of(result.costs), units_of(result)
    rows = [
        (name, zone, *units_of_service(service, units).converted("kg", kg), price)
        for name, service in zip(service_names(services), services, strict=True)
        if _is_card(service)
        for zone, bands in by_zone(service.bands).items()
        for kg, price in bands.items()
    ]
    columns = [Column("Service"), Column("Zone"), Column("Up to", EXACT), Column("Unit")]
    return ReportTable("Rate cards", [*columns, money_column("Price", units, AMOUNT)], rows)
