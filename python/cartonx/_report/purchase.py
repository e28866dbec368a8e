"""What to order from the supplier."""

from collections.abc import Sequence

from cartonx._report.origins import catalog_size, kept_names
from cartonx._report.table import (
    AMOUNT,
    COUNT,
    EXACT,
    FINE,
    SHARE,
    Column,
    Row,
    Table,
    length_cell,
    money_column,
)
from cartonx._result import Result
from cartonx._suite import Carton


def purchase_list(result: Result) -> Table:
    units, suite = result._units, result._outcome.shipment.suite
    thresholds, prices = zip(*result.costs.board_tiers.items(), strict=True)
    columns = [
        Column("Carton", is_key=True),
        *(Column(f"{side} ({units.length})", EXACT, is_key=True) for side in ("Length", "Width", "Height")),
        Column("Buy", COUNT, is_key=True),
        Column("Tier"),
        money_column("Per m²", units, AMOUNT if all(round(price, 2) == price for price in prices) else FINE),
        # Not "cost each": read back as a table of cartons, that would fix their prices.
        money_column("Board each", units, FINE),
        money_column("Board cost", units),
        Column("Utilization", SHARE),
        Column("Note"),
    ]
    rows: list[Row] = []
    for carton, row, (*_, tier) in zip(suite, result.cartons.to_dicts(), result._carton_facts, strict=True):
        used, each = row["used"], row["board_cost_each"]
        rows.append(
            [
                carton.name,
                *(length_cell(side, units) for side in carton.sides),
                used,
                *(
                    (_tier_name(thresholds, tier), prices[tier])
                    if carton.price is None
                    else ("own price", None)
                ),
                each,
                used * each,
                row["utilization"] if used else None,
                _note(result, carton, used),
            ]
        )
    bought = result.parcels - result.custom_orders
    total: Row = ["Total", *[None] * 3, bought, *[None] * 3, result.cost.board, result.utilization, None]
    shown = slice(None if any(row[-1] for row in rows) else -1)
    return Table("Purchase list", columns[shown], [row[shown] for row in rows], total[shown])


def _tier_name(thresholds: Sequence[int], tier: int) -> str:
    if len(thresholds) == 1:
        return "one price"
    return f"from {thresholds[tier]:,}" if tier else f"below {thresholds[1]:,}"


def _note(result: Result, carton: Carton, used: int) -> str:
    current = () if result._current is None else result._current.shipment.suite
    is_kept = carton.name in kept_names(result)
    applies = {
        "kept": is_kept,
        "catalogue": not is_kept and catalog_size(result) is not None,
        "stocked today": not is_kept and any(carton.sides == other.sides for other in current),
        "not used": not used,
        f"up to {carton.max_weight_kg or 0:g} kg": carton.max_weight_kg is not None,
    }
    return ", ".join(note for note, is_true in applies.items() if is_true)
