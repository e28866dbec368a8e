"""Mixed orders: a corpus in its own cartons, suites for baskets, the cost of support, and one order's time."""

import argparse
import statistics
from typing import Literal

import cartonx
import numpy as np
import polars as pl
from cartonx import Costs, Rules
from common import BASKET_SETS, DataSet, add_data_sets, header, peak_mib, row, timed


def in_own_cartons(data: DataSet) -> None:
    """Each carton costs 1 plus its volume in m³, and nothing else costs anything."""
    volume_m3 = pl.col("length_mm") * pl.col("width_mm") * pl.col("height_mm") / 1e9
    cartons = cartonx.read_cartons(data.folder / "cartons.csv").with_columns(price=1 + volume_m3)
    by_support(data, cartons, Costs(tape_per_m=0, fill_per_m3=0), "dense")


def by_support(
    data: DataSet, cartons: pl.DataFrame, costs: Costs, loading: Literal["block", "dense"]
) -> None:
    header("Data", "`min_support`", "Parcels", "Total", "Seconds")
    for share in (0, 0.5, 0.75):
        rules = Rules(loading=loading, min_support=share)
        result, seconds = timed(cartonx.evaluate, *data.files, cartons=cartons, costs=costs, rules=rules)
        row([data.name, share, f"{result.parcels:,}", f"{result.cost.total:,.1f}", f"{seconds:.2f}"])


def designed(data: DataSet, k: int) -> None:
    header("Data", "k", "Mixed", "Seconds", "Peak MiB", "Each product apart")
    mixed, seconds = timed(cartonx.optimize, *data.files, k=k, progress=False)
    peak = peak_mib()
    apart = cartonx.optimize(*data.files, k=k, rules=Rules(mix_products=False), progress=False)
    row([data.name, k, f"{mixed.cost.total:,.0f}", f"{seconds:.1f}", peak, f"{apart.cost.total:,.0f}"])
    by_support(data, mixed.cartons, Costs(), "block")

    random = np.random.default_rng(0)
    skus = mixed.plan["sku"].unique().sort().to_list()
    orders = {
        "10 lines of 1 or 2 units": [
            {skus[index]: int(random.integers(1, 3)) for index in random.choice(len(skus), 10, replace=False)}
            for _ in range(300)
        ],
        "200 equal units": [{skus[index]: 200} for index in random.integers(len(skus), size=300)],
    }
    header("Data", "`pack`", "Median ms", "90th percentile")
    for name, each in orders.items():
        times = [1000 * timed(mixed.pack, order)[1] for order in each]
        row([data.name, name, f"{statistics.median(times):.2f}", f"{np.percentile(times, 90):.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *BASKET_SETS, takes_settings=False)
    parser.add_argument("-k", type=int, default=9)
    options = parser.parse_args()
    for data in options.data:
        if (data.folder / "cartons.csv").exists():
            in_own_cartons(data)
        designed(data, data.k(options.k))


if __name__ == "__main__":
    main()
