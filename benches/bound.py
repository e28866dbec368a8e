"""How close the designed suite is proved to be. It prints one table of docs/benchmarks.md."""

import argparse
import math
import pickle
import time

import cartonx
from common import ONE_PRODUCT_SETS, add_data_sets, header, row, timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *ONE_PRODUCT_SETS)
    parser.add_argument("-k", type=int, default=9)
    parser.add_argument("--effort", type=float, default=1, help="Of the search")
    parser.add_argument("--threads", type=int)
    parser.add_argument(
        "--time-limit", type=float, action="append", default=[], help="Also try this; repeatable"
    )
    options = parser.parse_args()
    common = {"threads": options.threads, "progress": False}

    header("Data", "k", "Time limit", "Cost", "Bound", "Gap", "Seconds", "CPU seconds", "Cut short")
    for data in options.data:
        k = data.k(options.k)
        result = cartonx.optimize(*data.frames(), k=k, effort=options.effort, **data.settings(), **common)
        for limit in [*options.time_limit, None]:
            # A result keeps its best bound, so each proof gets a copy that has none.
            fresh, started = pickle.loads(pickle.dumps(result)), time.process_time()
            bound, seconds = timed(fresh.bound, limit, **common)
            figures = [f"{result.cost.total:,.0f}", f"{math.floor(bound.cost):,}", f"{bound.gap:.2%}"]
            times = [f"{seconds:.1f}", f"{time.process_time() - started:.1f}"]
            row([data.name, k, limit or "None", *figures, *times, "Yes" if bound.cut_short else "No"])


if __name__ == "__main__":
    main()
