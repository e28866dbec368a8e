"""The orders still to come: the forecast, the products that cannot ship, and the planned purchase."""

from cartonx._base.messages import counted, listed
from cartonx._report.prices import shown_saving
from cartonx._report.sections.origins import covers_products
from cartonx._report.table import EXACT, Column, ReportTable, length_cell
from cartonx._report.wording import units_of
from cartonx._results.forecast import Forecast
from cartonx._results.result import ResultData

_NOTABLY_LOWER = 0.01
_MOST_NAMED = 3


def _range(forecast: Forecast) -> str:
    return f"{forecast.saving_low:z.1%} to {forecast.saving_high:z.1%}"


def lower_forecast(result: ResultData) -> str:
    """For a headline, where the saving that was measured would promise too much."""
    forecast, measured = result.forecast, shown_saving(result)
    if (
        forecast is None
        or forecast.saving is None
        or measured is None
        or measured - forecast.saving <= _NOTABLY_LOWER
    ):
        return ""
    return (
        f"forecast to save {forecast.saving:z.1%} on later orders ({_range(forecast)}); "
        f"{measured:z.1%} as measured on these orders"
    )


def forecast_sentence(result: ResultData) -> str:
    if (forecast := result.forecast) is None:
        return ""
    text = f"a cost of {units_of(result).money(forecast.cost_per_order, 3)} per order on later orders"
    if forecast.saving is not None and shown_saving(result) is not None:
        text += f", a saving of {forecast.saving:z.1%} (90% range {_range(forecast)})"
    if not forecast.searched:
        is_given = result.search is None or result.search.k == len(result.search.kept)
        why = "the suite was given" if is_given else "so many orders hardly flatter a suite"
        return f"{text}; as measured, since {why}"
    return f"{text}; {forecast.unshipped:.1%} of them may fit no carton. From {forecast.folds} folds."


def planned_sentence(result: ResultData) -> str:
    if (planned := result.planned_orders) is None:
        return ""
    money, factor = units_of(result).money, planned / result.priced.history.facts.orders
    times = f"{factor:,.0f}" if factor >= 100 else f"{factor:.3g}"
    text = f"{money(result.cost.total * factor)} for {counted(planned, 'order')}, {times} times the history"
    if result.common and shown_saving(result) is not None:
        costs = result.common.compared
        text += (
            f"; {money(result.common.saved * factor)} saved as measured, {money(costs.cost * factor)} against "
            f"{money(costs.current_cost * factor)} on those that both suites ship"
        )
    return f"{text}. The counts to buy are for these orders."


def uncovered_sentence(result: ResultData) -> str:
    skus = result.uncovered["sku"]
    if skus.is_empty():
        return ""
    text = (
        f"{counted(len(skus), 'listed product')} uncovered, as no unit can ship: {listed(skus, _MOST_NAMED)}"
    )
    if result.search is None or covers_products(result):
        return text
    return (
        f"{text}. With cover_products=True (--cover-products), those that an allowed carton takes must ship"
    )


def uncovered_products(result: ResultData, most: int) -> ReportTable:
    units, uncovered = units_of(result), result.uncovered
    columns = [
        Column("Product", is_key=True),
        *(Column(f"{side} ({units.length})", EXACT) for side in ("Length", "Width", "Height")),
        Column("Weight (kg)", EXACT),
        Column("Reason"),
    ]
    rows = [
        (sku, *(length_cell(side, units) for side in sides), weight, reason)
        for sku, *sides, weight, reason in uncovered.head(most).iter_rows()
    ]
    more = f"The first {most:,} of {uncovered.height:,}." if uncovered.height > most else ""
    return ReportTable("Uncovered products", columns, rows, footnote=more)
