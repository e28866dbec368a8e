"""Cost and time of cartonx beside CMA-ES and k-means, which run on a vectorised NumPy cost."""

import argparse
import statistics
import time
from itertools import permutations, product

import cartonx
import cma
import numpy as np
from common import ONE_PRODUCT_SETS, add_data_sets, header, row, timed
from numpy_cost import RULES, Floats, NumpyCost
from scipy.cluster.vq import kmeans2

LOW, HIGH = np.array(RULES.min_size_mm, float), np.array(RULES.max_size_mm, float)


def cma_es(cost: NumpyCost, k: int, seed: int, seconds: float) -> Floats:
    """Starts from a ladder of sizes. One carton is the largest allowed, unless a smaller one ships everything."""

    def suite(point: Floats) -> Floats:
        return np.round(LOW + point.reshape(k, 3) * (HIGH - LOW))

    def penalised(point: Floats) -> float:
        total, left_out = cost(suite(point))
        return total + 1e4 * left_out + 1e9 * (left_out > 0)

    ladder = np.repeat(np.arange(1, k + 1) / k, 3)
    best = (penalised(ladder), ladder)
    search = cma.CMAEvolutionStrategy(
        ladder.clip(0, 0.999), 0.15, {"bounds": [0, 1], "seed": seed + 1, "verbose": -9}
    )
    deadline = time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        points = search.ask()
        values = []
        for point in points:
            total, left_out = cost(suite(point))
            if left_out:
                point = np.append(point[:-3], [1, 1, 1])
                total = penalised(point)
            values.append(total)
            best = min(best, (total, point), key=lambda entry: entry[0])
        search.tell(points, values)
    return suite(best[1])


def k_means(cost: NumpyCost, k: int, seed: int) -> Floats:
    """Clusters the products' sorted sides. Each cluster's carton is the cheapest grid of its largest sides."""
    sides = -np.sort(-cost.sides[cost.item])
    drawn = np.random.default_rng(seed).choice(len(sides), 20_000, p=cost.orders / cost.orders.sum())
    centres, _ = kmeans2(sides[drawn], k, iter=30, minit="++", rng=seed)
    cluster = ((sides[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1)
    units = np.array([np.ceil(sides[cluster == c].max(axis=0)).clip(LOW, HIGH) for c in np.unique(cluster)])
    suite = units.copy()
    for slot, unit in enumerate(units):
        grids = (
            np.array(turn)
            for counts in product(range(1, 5), repeat=3)
            for turn in permutations(unit * counts)
        )
        options = [
            grid for grid in grids if (grid >= LOW).all() and (grid <= HIGH).all() and grid[0] >= grid[1]
        ]
        others = np.delete(suite, slot, axis=0)
        suite[slot] = min([unit, *options], key=lambda grid: cost(np.vstack([others, grid]))[::-1])
    return suite


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *ONE_PRODUCT_SETS, takes_settings=False)
    parser.add_argument("-k", type=int, default=9)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--cma-seconds", type=float, default=30)
    options = parser.parse_args()

    header("Data", "Method", "Cost", "Greedy split", "Seconds")
    for data in options.data:
        frames, k, seeds = data.frames(), data.k(options.k), range(options.seeds)
        cost = NumpyCost(*frames)

        def designed(seed: int, frames: tuple = frames, k: int = k, **more: float) -> Floats:
            result = cartonx.optimize(*frames, k=k, seed=seed, progress=False, **more)
            return result.cartons.select("length_mm", "width_mm", "height_mm").to_numpy()

        methods = {
            "cartonx": [timed(designed, seed) for seed in seeds],
            "cartonx, `time_limit=0.2`": [timed(designed, seed, time_limit=0.2) for seed in seeds],
            "CMA-ES": [timed(cma_es, cost, k, seed, options.cma_seconds) for seed in seeds],
            "k-means": [timed(k_means, cost, k, seed) for seed in seeds],
        }
        for name, runs in methods.items():
            exact = [cartonx.evaluate(*frames, cartons=suite.tolist()).cost.total for suite, _ in runs]
            figures = (exact, [cost(suite)[0] for suite, _ in runs], [seconds for _, seconds in runs])
            total, greedy, seconds = map(statistics.median, figures)
            row([data.name, name, f"{total:,.0f}", f"{greedy:,.0f}", f"{seconds:.1f}"])


if __name__ == "__main__":
    main()
