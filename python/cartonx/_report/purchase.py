"""What to order from the supplier."""

from cartonx._report.table import COUNT, EXACT, FINE, SHARE, Cell, Column, Table, length_cell, money_column
from cartonx._result import Result
from cartonx._suite import Carton


def purchase_list(result: Result, title: str = "Purchase list") -> Table:
    units = result._units
    thresholds = list(result.costs.board_tiers)
    columns = [
        Column("Carton", is_key=True),
        *(Column(f"{side} ({units.length})", EXACT, is_key=True) for side in ("Length", "Width", "Height")),
        Column("Buy", COUNT, is_key=True),
        Column("Tier"),
        money_column("Cost each", units, FINE),
        money_column("Board cost", units),
        Column("Utilization", SHARE),
    ]
    suite = result._outcome.shipment.suite
    rows: list[list[Cell]] = []
    for carton, row, (*_, tier) in zip(suite, result.cartons.to_dicts(), result._carton_facts, strict=True):
        used, each = row["used"], row["board_cost_each"]
        rows.append(
            [
                carton.name,
                *(length_cell(side, units) for side in carton.sides),
                used,
                _tier_name(thresholds, tier) if carton.price is None else "own price",
                each,
                used * each,
                row["utilization"] if used else None,
            ]
        )
    bought = result.parcels - result.custom_orders
    total: list[Cell] = ["Total", None, None, None, bought, None, None, result.cost.board, result.utilization]
    notes = [_note(result, carton, row[4] != 0) for carton, row in zip(suite, rows, strict=True)]
    if any(notes):
        columns.append(Column("Note"))
        rows = [[*row, note] for row, note in zip(rows, notes, strict=True)]
        total.append(None)
    return Table(title, columns, rows, total)


def _tier_name(thresholds: list[int], tier: int) -> str:
    if len(thresholds) == 1:
        return "one price"
    return f"from {thresholds[tier]:,}" if tier else f"below {thresholds[1]:,}"


def _note(result: Result, carton: Carton, is_used: bool) -> str:
    current = () if result._current is None else result._current.shipment.suite
    notes = [
        "stocked today" if any(carton.sides == other.sides for other in current) else "",
        "" if is_used else "not used",
        "" if carton.max_weight_kg is None else f"up to {carton.max_weight_kg:g} kg",
    ]
    return ", ".join(filter(None, notes))
