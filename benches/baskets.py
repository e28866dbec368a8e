"""Suites for baskets: cartonx over several seeds, beside Rogers' p-median method and a hill climb."""

import argparse
import statistics
import time

import cartonx
from common import BASKET_SETS, DataSet, add_data_sets, header, row, timed
from hill_climb import climb
from rogers import Allowance, rogers


def cost(result: cartonx.Result) -> str:
    return f"{result.cost.total:,.0f}"


def cartonx_cells(data: DataSet, k: int, options: argparse.Namespace) -> list[str]:
    frames, settings = data.frames(), data.settings()
    runs = [
        timed(cartonx.optimize, *frames, k=k, seed=seed, effort=options.effort, progress=False, **settings)
        for seed in range(options.seeds)
    ]
    costs = [result.cost.total for result, _ in runs]
    spread = [f"{pick(costs):,.0f}" for pick in (min, statistics.median, max)]
    return [*spread, f"{statistics.median(seconds for _, seconds in runs):.1f}"]


def rogers_cells(data: DataSet, k: int, options: argparse.Namespace) -> list[str]:
    if data.settings():
        return ["default settings only", "", ""]
    allowance = Allowance(
        units=options.rogers_units,
        runs=options.rogers_runs,
        rounds=options.rogers_rounds,
        cpu_seconds=options.rogers_seconds,
    )
    started = time.process_time()
    result, seconds = timed(rogers, data, k, allowance)
    return [cost(result), f"{seconds:.1f}", f"{time.process_time() - started:.1f}"]


def climb_cells(data: DataSet, k: int, options: argparse.Namespace) -> list[str]:
    return [cost(climb(data, k, options.seconds))]


METHODS = {
    "cartonx": (("cartonx, best", "Median", "Worst", "Median seconds"), cartonx_cells),
    "rogers": (("Rogers", "Seconds", "CPU seconds"), rogers_cells),
    "hill-climb": (("Hill climb",), climb_cells),
}


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be at least 1, not {text}")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *BASKET_SETS)
    parser.add_argument("-k", type=count, default=9, help="for a data set without its own")
    parser.add_argument("--only", action="append", choices=METHODS, help="may be repeated")
    parser.add_argument("--seeds", type=count, default=5, help="for cartonx")
    parser.add_argument("--effort", type=float, default=1, help="for cartonx")
    parser.add_argument("--seconds", type=float, default=30, help="for the hill climb")
    parser.add_argument("--rogers-units", type=count, default=Allowance.units, help="in each sample")
    parser.add_argument("--rogers-runs", type=count, default=Allowance.runs)
    parser.add_argument("--rogers-rounds", type=count, default=Allowance.rounds)
    parser.add_argument(
        "--rogers-seconds",
        type=float,
        default=Allowance.cpu_seconds,
        help="of CPU, after which no round starts",
    )
    options = parser.parse_args()

    methods = [method for name, method in METHODS.items() if name in (options.only or METHODS)]
    header("Data", "k", *(title for titles, _ in methods for title in titles))
    for data in options.data:
        k = data.k(options.k)
        name = data.name.replace(f", k={k}", "")
        row([name, k, *(cell for _, cells in methods for cell in cells(data, k, options))])


if __name__ == "__main__":
    main()
