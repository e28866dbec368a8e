"""The prices, rules and search behind a result, in plain words."""

from collections.abc import Iterator
from typing import Any

from cartonx._model.config import Settings, settings_of
from cartonx._report.origins import catalog_size, kept_names
from cartonx._report.table import EXACT, Cell, Column, ReportTable, Row, length_cell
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
    "per_size": ("Stocking", "{money} per size"),
    "custom_carton": ("Custom carton", "{money} per order"),
    "freight": ("Freight", ""),
    "per_kg": ("Freight", "{money} per kg"),
    "bands": ("Freight, up to {} kg", "{money} per parcel"),
    "divisor_cm3_per_kg": ("Dimensional weight divisor", "cm³ per kg"),
    "weight_step_kg": ("Carrier's weight step", "kg"),
    "board_mm": ("Board thickness", "{length}"),
    "board_kg_per_m2": ("Board weight", "kg per m²"),
    "currency": ("Currency", ""),
    "max_size_mm": ("Largest designed {}", "{length}"),
    "min_size_mm": ("Smallest designed {}", "{length}"),
    "step_mm": ("Sides in steps of", "{length}"),
    "max_weight_kg": ("Heaviest contents", "kg"),
    "padding_mm": ("Padding on each wall", "{length}"),
    "max_height_to_width": ("Greatest height", "times the shorter side"),
    "split": ("Split of an order", ""),
    "loading": ("Loading", ""),
    "mix_products": ("Products share parcels", ""),
}
_COLUMNS = [Column("Setting"), Column("Value", EXACT), Column("Unit"), Column("Name")]


def assumptions(result: ResultData) -> list[ReportTable]:
    """Each row ends with the name under which the setting is changed."""
    settings = settings_of(result.costs, result.rules)
    tables = [
        ReportTable(title, _COLUMNS, list(_rows(settings[part], units_of(result))))
        for title, part in (("Prices", "costs"), ("Rules", "rules"))
    ]
    return (
        tables if result.search is None else [*tables, ReportTable("Search", _COLUMNS, _search_rows(result))]
    )


def _rows(settings: Settings, units: Units) -> Iterator[Row]:
    for name, value in settings.items():
        if name == "freight" and value:
            yield from _rows({name: given for name, given in value.items() if given is not None}, units)
            continue
        label, unit = _WORDS.get(name, (name + " {}", ""))
        unit = "" if value is None else unit.format(money=units.currency, length=units.length).strip()
        for key, entry in _entries(value):
            yield label.format(key).strip(), _cell(name, entry, units), unit, name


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
    return length_cell(float(value), units) if name.endswith("_mm") else value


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
