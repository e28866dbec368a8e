"""What designing with depths gains, beside a plain suite, and beside that suite with evenly spaced scores."""

import argparse
import statistics
from dataclasses import replace

import cartonx
import polars as pl
from common import add_data_sets, header, row, timed

PER_CUT = 0.05


def evenly_scored(cartons: pl.DataFrame, depths: int) -> pl.DataFrame:
    heights = [(pl.col("height_mm") * part / depths).round() for part in range(1, depths)]
    return cartons.select("length_mm", "width_mm", "height_mm", depths_mm=pl.concat_list(heights))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, "single-units,ground")
    parser.add_argument("--depths", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    header("Data", "Plain", "With even scores", "Designed, best", "Worst", "Seconds", "Time ratio")
    for data in options.data:
        tables, settings = (
            data.frames(),
            {"costs": cartonx.Costs(), "rules": cartonx.Rules()} | data.settings(),
        )
        settings["costs"] = replace(settings["costs"], per_cut=PER_CUT)
        with_depths = settings | {"rules": replace(settings["rules"], depths=options.depths)}
        search = {"k": data.k(4), "progress": False}
        plain, plain_seconds = timed(cartonx.optimize, *tables, **search, **settings)
        even = cartonx.evaluate(*tables, cartons=evenly_scored(plain.cartons, options.depths), **settings)
        runs = [
            timed(cartonx.optimize, *tables, **search, **with_depths, seed=seed)
            for seed in range(options.seeds)
        ]
        costs, seconds = [result.cost.total for result, _ in runs], statistics.mean(time for _, time in runs)
        totals = (plain.cost.total, even.cost.total, min(costs), max(costs))
        row(
            [
                data.name,
                *(f"{total:,.0f}" for total in totals),
                f"{seconds:.0f}",
                f"{seconds / plain_seconds:.1f}",
            ]
        )


if __name__ == "__main__":
    main()
