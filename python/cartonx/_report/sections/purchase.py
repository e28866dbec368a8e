"""What to order from the supplier."""

from collections.abc import Sequence

from cartonx._model.suite import Carton
from cartonx._report.sections.depths import scored_lines
from cartonx._report.sections.origins import catalog_size, covers_products, kept_names
from cartonx._report.table import (
    AMOUNT,
    CHANGE,
    COUNT,
    EXACT,
    FINE,
    SHARE,
    Column,
    ReportTable,
    Row,
    length_cell,
    money_column,
)
from cartonx._report.wording import units_of
from cartonx._results.result import ResultData
from cartonx._tables.vocabulary import SIDES

_GIVEN = {"price": "Price", "max_weight_kg": "Max weight (kg)", "tare_kg": "Tare (kg)"}
_TIER = Column("Tier")


def how_to_order(result: ResultData) -> str:
    """What the supplier must be told besides the figures."""
    if mm := result.rules.carton_tolerance_mm:
        return f"inner; order each side to within {units_of(result).small_length(mm)}"
    return "inner, with no tolerance: order them so that no side comes short"


def order_sheet(result: ResultData) -> ReportTable:
    """The purchase list for a workbook. Each row speaks for itself, and reads back as the carton that it is."""
    table, how, cartons = purchase_list(result), how_to_order(result), result.cartons
    given = [name for name in _GIVEN if name in cartons.columns and cartons[name].count()]
    columns = [*table.columns, *(Column(_GIVEN[name], EXACT) for name in given), Column("How to order")]
    rows = [
        (*row, *(carton[name] for name in given), f"Sizes are {how}")
        for row, carton in zip(table.rows(), cartons.to_dicts(), strict=True)
    ]
    return ReportTable(table.title, columns, rows)


def short_purchase_list(result: ResultData) -> ReportTable:
    """For a page, which has no room for tiers where there are none."""
    table = purchase_list(result)
    tier = table.columns.index(_TIER)
    return table if len(result.costs.board_tiers) > 1 else table.without(slice(tier, tier + 2))


def mailer_list(result: ResultData) -> ReportTable:
    units = units_of(result)
    columns = [
        Column("Mailer", is_key=True),
        *(Column(f"Flat {side} ({units.length})", EXACT, is_key=True) for side in ("length", "width")),
        Column("Buy", COUNT, is_key=True),
        money_column("Price", units, FINE),
        money_column("Cost", units),
    ]
    stocked = result.mailers.select("mailer", *SIDES[:2], "used", "price").rows()
    counts = [result.for_planned_orders(used) for *_, used, _ in stocked]
    costs = [count * price for count, (*_, price) in zip(counts, stocked, strict=True)]
    rows = [
        (name, length_cell(length, units), length_cell(width, units), count, price, cost)
        for (name, length, width, _, price), count, cost in zip(stocked, counts, costs, strict=True)
    ]
    total = ("Total", None, None, sum(counts), None, sum(costs))
    return ReportTable("Mailers", columns, rows, total)


def purchase_list(result: ResultData, *, with_scores: bool = False) -> ReportTable:
    """It has a column of scored lines if that is asked for, or some carton has any."""
    units, suite = units_of(result), result.priced.shipment.suite
    with_scores = with_scores or any(carton.depths for carton in suite)
    thresholds, prices = zip(*result.costs.board_tiers.items(), strict=True)
    columns = [
        Column("Carton", is_key=True),
        *(Column(f"{side} ({units.length})", EXACT, is_key=True) for side in ("Length", "Width", "Height")),
        *([Column(f"Scored at ({units.length})", is_key=True)] if with_scores else []),
        Column("Buy", COUNT, is_key=True),
        _TIER,
        money_column("Per m²", units, AMOUNT if all(round(price, 2) == price for price in prices) else FINE),
        # Not "cost each": read back as a table of cartons, that would fix their prices.
        money_column("Board each", units, FINE),
        money_column("Board cost", units),
        Column("Utilization", SHARE),
        Column("Note"),
    ]
    rows: list[Row] = []
    bought, board = 0, 0.0
    for carton, row, facts in zip(suite, result.cartons.to_dicts(), result.carton_facts, strict=True):
        used, each = result.for_planned_orders(row["used"]), row["board_cost_each"]
        bought, board = bought + used, board + used * each
        rows.append(
            [
                carton.name,
                *(length_cell(side, units) for side in carton.sides),
                *([scored_lines(carton, units) or None] if with_scores else []),
                used,
                *(
                    (_tier_name(thresholds, facts.tier), prices[facts.tier])
                    if carton.price is None
                    else ("own price", None)
                ),
                each,
                used * each,
                row["utilization"] if used else None,
                _note(result, carton, used),
            ]
        )
    total: Row = ["Total", *[None] * (3 + with_scores), bought, *[None] * 3, board, result.utilization, None]
    shown = slice(None if any(row[-1] for row in rows) else -1)
    return ReportTable("Purchase list", columns[shown], [row[shown] for row in rows], total[shown])


def price_fit(result: ResultData) -> ReportTable:
    units, fit = units_of(result), result.price_fit
    columns = [
        Column("Carton", is_key=True),
        Column("Board (m²)", FINE),
        money_column("You pay", units, FINE),
        money_column("Fitted", units, FINE),
        Column("Off by", CHANGE),
    ]
    rows = [
        (
            each.name,
            each.board_m2,
            each.price,
            each.fitted,
            each.fitted / each.price - 1 if each.price else None,
        )
        for each in (fit.cartons if fit else ())
    ]
    return ReportTable("Price fit", columns, rows)


def _tier_name(thresholds: Sequence[int], tier: int) -> str:
    if len(thresholds) == 1:
        return "one price"
    return f"from {thresholds[tier]:,}" if tier else f"below {thresholds[1]:,}"


def _note(result: ResultData, carton: Carton, used: int) -> str:
    current = () if result.current is None else result.current.priced.shipment.suite
    is_kept = carton.name in kept_names(result)
    applies = {
        "kept": is_kept,
        "catalogue": not is_kept and catalog_size(result) is not None,
        "stocked today": not is_kept
        and any((carton.sides, carton.depths) == (other.sides, other.depths) for other in current),
        "not used": not used,
        "there for listed products that no other takes": not (used or is_kept) and covers_products(result),
        f"up to {units_of(result).measure('kg', carton.max_weight_kg or 0)}": carton.max_weight_kg
        is not None,
    }
    return ", ".join(note for note, is_true in applies.items() if is_true)
