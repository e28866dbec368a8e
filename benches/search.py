"""The search on given data sets. Each part prints one table of docs/benchmarks.md."""

import argparse
import os
import statistics
from unittest import mock

import cartonx
import numpy as np
import polars as pl
from cartonx import Rules, optimize
from common import ONE_PRODUCT_SETS, DataSet, add_data_sets, header, row, timed
from numpy_cost import NumpyCost

SEEDS = range(5)
PUBLISHED_EVALUATIONS = 225 * 25


def seeds(data: list[DataSet]) -> None:
    """Cost against search time, from file to result."""
    header("Data", "Search", "Best", "Median", "Worst", "Seconds")
    for each in data:
        for limit in (0.1, 1, None):
            runs = [
                timed(optimize, *each.files, seed=seed, time_limit=limit, progress=False) for seed in SEEDS
            ]
            costs = [result.cost.total for result, _ in runs]
            spread = (f"{pick(costs):,.0f}" for pick in (min, statistics.median, max))
            seconds = statistics.median(seconds for _, seconds in runs)
            row([each.name, f"`time_limit={limit}`" if limit else "default", *spread, f"{seconds:.1f}"])


def machine(data: list[DataSet]) -> None:
    """What vector code and a second thread gain: medians of three rounds. All must give the same suite."""

    def run(frames: tuple[pl.DataFrame, ...], simd: str, threads: int) -> cartonx.Result:
        with mock.patch.dict(os.environ, CARTONX_SIMD=simd):
            return optimize(*frames, threads=threads, progress=False)

    header(
        "Data", "Portable, 1 thread", "Vector, 1 thread", "Vector, 2 threads", "Vector gain", "Thread gain"
    )
    for each in data:
        frames = each.frames()
        results = [run(frames, *setup) for setup in [("off", 1), ("avx512", 1), ("avx512", 2)] * 3]
        assert all(result.cartons.equals(results[0].cartons) for result in results)
        portable, one, two = np.reshape([result.runs["seconds"].item() for result in results], (3, 3)).T
        gains = (f"{np.median(gain):.2f}" for gain in (portable / one, one / two))
        row([each.name, *(f"{np.median(seconds):.1f} s" for seconds in (portable, one, two)), *gains])


def methods(data: list[DataSet]) -> None:
    """Nine runs of each method on one thread each. The published ones are priced as published, greedily."""
    header("Data", "Method", "Best", "Median", "Worst", "Evaluations", "Seconds", "Valid runs")
    for each in data:
        table = cartonx.compare(*each.files, runs=9, rules=Rules(split="greedy"), progress=False).table
        for method, *costs, evaluations, seconds, _, valid in table.iter_rows():
            figures = ("none" if cost is None else f"{cost:,.0f}" for cost in costs)
            row([each.name, f"`{method}`", *figures, f"{evaluations:,}", f"{seconds:.2f}", valid])


def published(data: list[DataSet]) -> None:
    """The published annealer against as many evaluations of the NumPy cost."""
    header("Data", "`liu-wang`, 1 thread", "NumPy", "Ratio")
    for each in data:
        frames = each.frames()
        runs = [optimize(*frames, method="liu-wang", seed=seed, threads=1, progress=False) for seed in SEEDS]
        ours = statistics.median(result.runs["seconds"].item() for result in runs)
        cost, suite = NumpyCost(*frames), runs[0].cartons[:, 1:4].to_numpy()
        theirs = PUBLISHED_EVALUATIONS * statistics.median(timed(cost, suite)[1] for _ in range(100))
        row([each.name, f"{ours:.2f} s", f"{theirs:.0f} s", f"{theirs / ours:.0f}"])


def sweep(data: list[DataSet]) -> None:
    """k from 5 to 20."""
    header("Data", "k = 5", "k = 9", "k = 14", "k = 20", "Made to measure", "Seconds")
    for each in data:
        found, seconds = timed(cartonx.sweep, *each.files, progress=False)
        costs = [*found.table.filter(pl.col("k").is_in([5, 9, 14, 20]))["cost"], found.made_to_measure]
        row([each.name, *(f"{cost:,.0f}" for cost in costs), f"{seconds:.0f}"])


def main() -> None:
    parts = {part.__name__: part for part in (seeds, machine, methods, published, sweep)}
    listing = "\n".join(f"{name}: {part.__doc__}" for name, part in parts.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=listing, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    add_data_sets(parser, *ONE_PRODUCT_SETS, takes_settings=False)
    given = parser.parse_args()
    parts[given.part](given.data)


if __name__ == "__main__":
    main()
