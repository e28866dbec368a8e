"""The prices, rules and search behind a result, in plain words."""

from collections.abc import Iterator
from typing import Any

from cartonx._model.config import Settings, settings_of
from cartonx._model.freight import service_names
from cartonx._model.settings import services_of
from cartonx._report.sections.origins import catalog_size, kept_names
from cartonx._report.sections.sharing import SHARING, group_rows, sharing_rows
from cartonx._report.sections.tariff import board_rows, service_rows
from cartonx._report.table import EXACT, SHARE, Cell, Column, Figure, ReportTable, Row, rate_cell
from cartonx._report.wording import Units, units_of
from cartonx._results.result import ResultData

# Each setting's label and unit. One that is missing here is listed under its own name.
_WORDS = {
    "board_tiers": ("Board, from {} of one size", "{money} per m²"),
    "glue_flap_mm": ("Glue flap", "{length}"),
    "tape_per_m": ("Tape", "{money} per m"),
    "tape_overlap_mm": ("Tape overlap", "{length}"),
    "fill_per_m3": ("Void fill", "{money} per m³"),
    "fill_factor": ("Fill used", "times the empty space"),
    "per_parcel": ("Handling", "{money} per parcel"),
    "per_cut": ("Cutting a carton down", "{money} per parcel"),
    "per_size": ("Stocking", "{money} per size"),
    "custom_carton": ("Custom carton", "{money} per order"),
    "board_per_carton": ("Fixed part of a carton's price", "{money}"),
    "custom_pays_freight": ("Custom cartons pay freight", ""),
    "planned_orders": ("The purchase is for", "orders"),
    "currency": ("Currency", ""),
    "max_size_mm": ("Largest designed {}", "{length}"),
    "min_size_mm": ("Smallest designed {}", "{length}"),
    "step_mm": ("Sides in steps of", "{length}"),
    "max_weight_kg": ("Heaviest contents", "{weight}"),
    "padding_mm": ("Padding on each wall", "{length}"),
    "max_height_to_width": ("Greatest height", "times the shorter side"),
    "depths": ("Depths of a designed carton", "at most"),
    "split": ("Split of an order", ""),
    "loading": ("Loading", ""),
    "mix_products": ("Products share parcels", ""),
    "carton_tolerance_mm": ("Carton tolerance", "{length} on each side"),
    "product_tolerance_mm": ("Product tolerance", "{length} on each side"),
    "min_support": ("Least support", "of a unit's base"),
    "oversize": ("Units that fit no carton", ""),
    "weigh_carton": ("Weight limits count the carton", ""),
}
_MARKED_PRODUCTS = {
    "fragile": "Fragile: nothing rests on them",
    "upright": "Stay upright",
    "mailer": "May travel in a mailer",
    "own_box": "Ship in their own box",
}
_COLUMNS = [Column("Setting"), Column("Value", EXACT), Column("Unit"), Column("Name")]


def assumptions(result: ResultData) -> list[ReportTable]:
    """Each row ends with the name under which the setting is changed."""
    settings, units = settings_of(result.costs, result.rules), units_of(result)
    prices = {
        name: value for name, value in settings["costs"].items() if name not in ("freight", "zone_shares")
    }
    rules = {name: value for name, value in settings["rules"].items() if name not in SHARING}
    groups = {
        "Prices": [*_rows(prices, units)],
        "Rules": [*_rows(rules, units), *sharing_rows(result.rules)],
        "Products": [*_product_rows(result), *group_rows(result)],
    }
    for title, rows in _freight_groups(result):
        groups[title] = groups.get(title, []) + rows
    groups["Search"] = [] if result.search is None else _search_rows(result)
    return [ReportTable(title, _COLUMNS, rows) for title, rows in groups.items() if rows]


def _freight_groups(result: ResultData) -> Iterator[tuple[str, list[Row]]]:
    """A service without a name stands among the prices, and so does a board that all services share."""
    services, units = services_of(result.costs), units_of(result)
    if not services:
        yield "Prices", [("Freight", "none", "", "freight")]
    boards = [board_rows(service, units) for service in services]
    is_shared = all(board == boards[0] for board in boards)
    for name, service, board in zip(service_names(services), services, boards, strict=True):
        yield (
            f"Freight: {name}" if name else "Prices",
            [*service_rows(service, units), *([] if is_shared else board)],
        )
    if services and is_shared:
        yield "Prices", boards[0]
    origin = "of the parcels" if result.costs.zone_shares else "of the orders"
    shares = (result.zone_shares or {}).items()
    yield "Zones", [(zone, Figure(share, SHARE), origin, "zone_shares") for zone, share in shares]


def _product_rows(result: ResultData) -> Iterator[Row]:
    """Each row ends with the name of a column of the products."""
    products = result.priced.history.products
    for column, label in _MARKED_PRODUCTS.items():
        is_relevant = column != "mailer" or result.priced.model.mailers
        if is_relevant and column in products.columns and (count := int(products[column].sum())):
            yield label, count, "product" if count == 1 else "products", column
    if result.priced.model.mailers and "mailer" not in products.columns:
        yield _MARKED_PRODUCTS["mailer"], "all that are neither fragile nor upright", "", "mailer"


def _rows(settings: Settings, units: Units) -> Iterator[Row]:
    for name, value in settings.items():
        label, unit = _WORDS.get(name, (name + " {}", ""))
        unit = unit.format(money=units.currency, length=units.length, weight=units.weight).strip()
        for key, entry in _entries(value):
            yield label.format(key).strip(), _cell(name, entry, units), "" if value is None else unit, name


def _entries(value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, dict):
        return [(f"{float(key):,.15g}", entry) for key, entry in value.items()]
    if isinstance(value, tuple):
        return list(zip(("length", "width", "height"), value, strict=True))
    return [] if value == "" else [("", value)]


def _cell(name: str, value: str | float | None, units: Units) -> Cell:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if name == "min_support":
        return Figure(float(value), SHARE)
    if name.endswith(("_mm", "_kg")):
        return units.converted(name, float(value))[0]
    return value if isinstance(value, str) else rate_cell(value)


def _search_rows(result: ResultData) -> list[Row]:
    search = result.search
    assert search is not None
    rows: list[Row] = [("Method", search.method, "", "method"), ("Most sizes", search.k, "", "k")]
    if search.runs.height:
        # As text, since a seed can have more digits than a spreadsheet keeps.
        rows += [
            ("Runs", search.runs.height, "", "runs"),
            ("First seed", str(search.runs["seed"][0]), "", "seed"),
        ]
    if kept := kept_names(result):
        rows.append(("Cartons that must stay", len(kept), "", "keep"))
    if (stock := catalog_size(result)) is not None:
        rows.append(("Picked from a catalogue of", stock, "sizes", "catalog"))
    if result.first_held_out is not None:
        rows.append(
            ("Held out", result.priced.history.orders.height - result.first_held_out, "orders", "holdout")
        )
    return rows
