"""The tables of a sweep and of a comparison."""

import polars as pl

from cartonx._compare import Comparison
from cartonx._report.notices import best_of
from cartonx._report.table import AMOUNT, CHANGE, COUNT, FINE, SHARE, Column, Table, money_column
from cartonx._sweep import Sweep
from cartonx._wording import Units


def cost_by_k(sweep: Sweep) -> Table:
    best = sweep.best
    units, lowest = best._units, best.cost.total
    notes = {sweep.enough: "within 1% of the best", sweep._best_k: "best"}
    columns = [
        Column("k", COUNT, is_key=True),
        money_column("Cost", units),
        money_column("Saves", units),
        Column("Against the best", CHANGE),
        Column("Sizes used", COUNT),
        Column("Parcels", COUNT),
        Column("Utilization", SHARE),
        Column("Skipped", COUNT),
        Column("Note"),
    ]
    rows = [
        (k, cost, saves, cost / lowest - 1 if lowest else None, *others, notes.get(k))
        for k, cost, saves, *others in sweep.table.select(
            "k", "cost", "saves", "sizes", "parcels", "utilization", "skipped"
        ).iter_rows()
    ]
    return Table("Cost by number of sizes", columns, rows)


def units_of(comparison: Comparison) -> Units:
    best = best_of(comparison)
    return Units() if best is None else best._units


def cost_by_method(comparison: Comparison) -> Table:
    table = comparison.table
    lowest = min(table["median"].drop_nulls(), default=0)
    columns = [
        Column("Method", is_key=True),
        *(money_column(title, units_of(comparison)) for title in ("Best", "Median", "Worst")),
        Column("Gap", CHANGE),
        Column("Evaluations", COUNT),
        Column("Seconds", AMOUNT),
        Column("Runs", COUNT),
        Column("Valid", COUNT),
    ]
    rows = [
        (
            row["method"],
            "no valid suite" if row["best"] is None else row["best"],
            row["median"],
            row["worst"],
            row["median"] / lowest - 1 if lowest and row["valid"] else None,
            *(row[name] for name in ("evaluations", "seconds", "runs", "valid")),
        )
        for row in table.to_dicts()
    ]
    return Table("Methods", columns, rows)


# A seed can have more digits than a spreadsheet keeps.
_SEED_AS_TEXT = pl.col("seed").cast(pl.String)


def each_run(comparison: Comparison) -> Table:
    cost = money_column("Cost", units_of(comparison))
    columns = [Column("Method"), Column("Seed"), cost, Column("Seconds", FINE), Column("Evaluations", COUNT)]
    runs = comparison.runs.select("method", _SEED_AS_TEXT, "cost", "seconds", "evaluations")
    rows = [
        (method, seed, "no valid suite" if cost is None else cost, *others)
        for method, seed, cost, *others in runs.iter_rows()
    ]
    return Table("Runs", columns, rows)


def each_improvement(comparison: Comparison) -> Table:
    columns = [
        Column("Method"),
        Column("Seed"),
        Column("Iteration", COUNT),
        Column("Evaluations", COUNT),
        Column("Seconds", FINE),
        money_column("Best cost so far", units_of(comparison)),
    ]
    history = comparison.history.select(
        "method", _SEED_AS_TEXT, "iteration", "evaluations", "seconds", "cost"
    )
    return Table("Convergence", columns, history)
