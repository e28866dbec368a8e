"""A baseline for baskets: a hill climb that only calls `evaluate`, from a ladder of sizes."""

import argparse
import time

import cartonx
import numpy as np
from common import DataSet, add_data_sets, header, row

LARGEST = np.array(cartonx.Rules().max_size_mm)
SMALLEST = np.array(cartonx.Rules().min_size_mm)


def climb(data: DataSet, k: int, seconds: float, rules: cartonx.Rules) -> tuple[cartonx.Result, int]:
    """The best result, and the number of suites that were priced."""
    frames, random, end = data.frames(), np.random.default_rng(0), time.perf_counter() + seconds

    def priced(suite: np.ndarray) -> cartonx.Result:
        return cartonx.evaluate(*frames, cartons=suite.tolist(), rules=rules)

    suite = np.ceil(LARGEST * np.geomspace(0.25, 1, k)[:, None])
    best, count = priced(suite), 1
    while time.perf_counter() < end:
        moved, carton = suite.copy(), random.integers(k)
        factors = np.where(random.random(3) < 0.6, random.lognormal(0, 0.15, 3), 1)
        moved[carton] = np.ceil(moved[carton] * factors).clip(SMALLEST, LARGEST)
        result, count = priced(moved), count + 1
        if (-result.orders, result.cost.total) <= (-best.orders, best.cost.total):
            suite, best = moved, result
    return best, count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser)
    parser.add_argument("-k", type=int, default=9)
    parser.add_argument("--seconds", type=float, default=30)
    given = parser.parse_args()
    header("Data", "k", "Cost", "Suites priced")
    for data in given.data:
        best, count = climb(data, given.k, given.seconds, cartonx.Rules(min_support=0))
        row([data.name, given.k, f"{best.cost.total:,.0f}", count])


if __name__ == "__main__":
    main()
