"""The printed forms of a result, a sweep and a comparison."""

from dataclasses import asdict

import polars as pl

from cartonx._base.messages import counted
from cartonx._model.settings import DEFAULT_COSTS
from cartonx._report.wording import text_table, units_of
from cartonx._results.result import ResultData
from cartonx._results.skipped import TOO_HEAVY, TOO_LARGE, count_reasons
from cartonx._results.studies import Answer, ComparisonData, SweepData
from cartonx._tables.vocabulary import SIDES

DEFAULT_PRICES_NOTICE = "Prices are the defaults from Liu and Wang (2023), in yuan, not your own."
INTERRUPTED_NOTICE = "Interrupted: this is the best found so far, not the finished search."


def printed(answer: Answer) -> str:
    if isinstance(answer, SweepData):
        return sweep_summary(answer)
    return comparison_summary(answer) if isinstance(answer, ComparisonData) else summary(answer)


def summary(result: ResultData) -> str:
    units = units_of(result)
    rows = [
        [
            row["carton"],
            *(units.figure(row[side]) for side in SIDES),
            f"{row['used']:,}",
            f"{row['board_cost_each']:,.2f}",
            f"{row['utilization']:.1%}",
        ]
        for row in result.cartons.iter_rows(named=True)
    ]
    header = ["carton", *(f"{side.removesuffix('_mm')} {units.length}" for side in SIDES)]
    title = f"{counted(len(rows), 'carton')} for {counted(result.orders, 'order')}"
    return "\n".join(
        [
            *([INTERRUPTED_NOTICE, ""] if result.interrupted else []),
            title,
            "",
            *text_table([*header, "used", "board each", "utilization"], rows),
            "",
            *(f"{label:<9}{text}" for label, text in facts(result)),
            *(["", notice] if (notice := price_notice(result)) else []),
        ]
    )


def price_notice(result: ResultData) -> str:
    """Says which of the prices that were paid are still the paper's; empty if none is."""
    costs, cost = result.costs, result.cost
    is_default = {
        "board": costs.board_tiers == DEFAULT_COSTS.board_tiers and result.cartons["price"].has_nulls(),
        "tape": costs.tape_per_m == DEFAULT_COSTS.tape_per_m,
        "fill": costs.fill_per_m3 == DEFAULT_COSTS.fill_per_m3,
    }
    if all(is_default.values()):
        return DEFAULT_PRICES_NOTICE
    parts = " and ".join(part for part in is_default if is_default[part] and getattr(cost, part))
    return parts and DEFAULT_PRICES_NOTICE.replace("Prices", f"Prices for {parts}")


def facts(result: ResultData) -> list[tuple[str, str]]:
    """A label and a sentence for each thing worth knowing besides the cartons."""
    money = units_of(result).money
    parts = ", ".join(
        f"{name} {value:,.2f}" for name, value in asdict(result.cost).items() if value and name != "total"
    )
    lines = [
        ("Cost", money(result.cost.total) + (f" ({parts})" if parts else "")),
        (
            "Parcels",
            f"{result.parcels:,}, with {result.board_m2:,.1f} m2 of board, {result.utilization:.1%} full",
        ),
    ]
    if result.custom_orders:
        lines.append(("Custom", f"{counted(result.custom_orders, 'order')} boxed by hand"))
    if (current := result.current) is not None:
        lines.append(
            ("Current", f"{money(current.cost.total)} with {counted(current.cartons.height, 'carton')}")
        )
        lines.append(("Saving", _saving(result, current)))
    if (holdout := result.holdout) is not None:
        lines.append(("Holdout", _holdout(result, holdout)))
    if result.skipped.height:
        lines.append(
            ("Skipped", f"{counted(result.skipped.height, 'order')}: {count_reasons(result.skipped)}")
        )
    return [*lines, ("Read", _read(result))]


def _saving(result: ResultData, current: ResultData) -> str:
    if result.saving is None:
        return "not known: no order ships in both suites"
    if result.skipped["order_id"].equals(current.skipped["order_id"]):
        return f"{result.saving:.1%}, or {units_of(result).money(current.cost.total - result.cost.total)}"
    return (
        f"{result.saving:.1%} on the orders that both suites ship "
        f"(the current one ships {current.orders:,}, this one {result.orders:,})"
    )


def _holdout(result: ResultData, holdout: ResultData) -> str:
    unfit = holdout.skipped.filter(pl.col("reason").is_in([TOO_LARGE, TOO_HEAVY])).height
    if not holdout.orders:
        return f"none of the {counted(holdout.skipped.height, 'unseen order')} can ship"
    seen = (result.cost.total - holdout.cost.total) / max(result.orders - holdout.orders, 1)
    return (
        f"{holdout.cost.total / holdout.orders:,.3f} per order on {counted(holdout.orders, 'unseen order')}, "
        f"against {seen:,.3f} on those seen; {unfit / (holdout.orders + unfit):.2%} do not fit ({unfit:,})"
    )


def _read(result: ResultData) -> str:
    read = result.priced.history.facts
    counts = ((read.rows, "row"), (read.orders, "order"), (read.products, "product"), (read.units, "unit"))
    text = f"{', '.join(counted(*count) for count in counts)}; sizes in {units_of(result).in_words}"
    if read.missing_weights < read.products:
        text += f", weights in {read.weight_unit}"
    if read.returns:
        text += f"; {counted(read.returns, 'return')} left out"
    if read.missing_weights:
        text += f"; {counted(read.missing_weights, 'product')} without a weight"
    return text


def sweep_summary(sweep: SweepData) -> str:
    best, units = sweep.best, units_of(sweep.best)
    best_k = sweep.best_k
    notes = {sweep.enough: "within 1% of the best", best_k: "best"}
    header = ["k", "cost", "saves", "sizes", "parcels", "utilization", "skipped"]
    rows = [
        [
            str(k),
            f"{cost:,.2f}",
            "" if saves is None else f"{saves:,.2f}",
            str(sizes),
            f"{parcels:,}",
            f"{full:.1%}",
            f"{skipped:,}",
        ]
        for k, cost, saves, sizes, parcels, full, skipped in sweep.table.iter_rows()
    ]
    first, *others = text_table(header, rows, left=0)
    lines = [
        first,
        *(f"{line}  {notes.get(k, '')}".rstrip() for k, line in zip(sweep, others, strict=True)),
        "",
    ]
    lines.append(f"The smallest k within 1% of the best is {sweep.enough}.")
    if sweep.made_to_measure is not None:
        lines.append(
            f"Made-to-measure cartons at the cheapest board tier would cost {units.money(sweep.made_to_measure)}."
        )
    return "\n".join(
        ["Cost by number of sizes", "", *lines, "", f"The best, at k = {best_k}:", summary(best)]
    )


def comparison_summary(comparison: ComparisonData) -> str:
    header = ["method", "best", "median", "worst", "evaluations", "seconds", "valid runs"]
    rows = [
        [
            method,
            *("none" if cost is None else f"{cost:,.2f}" for cost in costs),
            f"{evaluations:,}",
            f"{seconds:.2f}",
            f"{valid} of {runs}",
        ]
        for method, *costs, evaluations, seconds, runs, valid in comparison.table.iter_rows()
    ]
    notice = [INTERRUPTED_NOTICE, ""] if comparison.interrupted else []
    return "\n".join(
        [
            *notice,
            "Cost by method; evaluations and seconds are for the median run",
            "",
            *text_table(header, rows),
        ]
    )
