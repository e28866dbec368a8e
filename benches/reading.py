"""Times the reading of a clean CSV against a bare `polars.read_csv`.

python benches/reading.py                       a million lines; fails above a ratio of 3
python benches/reading.py --history 10000000    time and memory for a history of that many orders
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl
from cartonx._tables import read_history, read_orders

LINES = 1_000_000
PRODUCTS = 100_000
LINES_PER_ORDER = 1.5
MAX_RATIO = 3
REPEATS = 9


def skus(numbers: np.ndarray) -> pl.Series:
    return "P" + pl.Series(numbers).cast(pl.String).str.zfill(6)


def write_orders(path: Path, order_numbers: np.ndarray, rng: np.random.Generator) -> None:
    lines = len(order_numbers)
    pl.DataFrame(
        {
            "order_id": "SO-" + pl.Series(order_numbers).cast(pl.String).str.zfill(10),
            "sku": skus(rng.integers(PRODUCTS, size=lines)),
            "quantity": rng.geometric(0.3, size=lines),
        }
    ).write_csv(path)


def write_history(folder: Path, orders: int) -> None:
    """The hard case: the lines of an order are scattered over the files."""
    rng = np.random.default_rng(0)
    numbers = rng.permutation(int(orders * LINES_PER_ORDER)) % orders
    (folder / "orders").mkdir()
    for index, part in enumerate(np.array_split(numbers, 10)):
        write_orders(folder / "orders" / f"{index}.csv", part, rng)
    sides = {f"{side}_mm": rng.integers(10, 400, PRODUCTS) for side in ("length", "width", "height")}
    pl.DataFrame({"sku": skus(np.arange(PRODUCTS)), **sides}).write_csv(folder / "products.csv")


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def compare_with_polars(folder: Path) -> bool:
    path = folder / "orders.csv"
    write_orders(path, (np.arange(LINES) / LINES_PER_ORDER).astype(int), np.random.default_rng(0))
    rounds = [
        (seconds(lambda: pl.read_csv(path)), seconds(lambda: read_orders(path))) for _ in range(REPEATS)
    ]
    bare, ours = np.min(rounds, axis=0)
    print(f"polars.read_csv {bare:.3f} s, read_orders {ours:.3f} s, ratio {ours / bare:.2f}")
    return bool(ours <= MAX_RATIO * bare)


def time_history(folder: Path, orders: int) -> None:
    # Another process writes the files, so that the peak memory is the reader's alone.
    writer = multiprocessing.get_context("spawn").Process(target=write_history, args=(folder, orders))
    writer.start()
    writer.join()
    elapsed = seconds(lambda: read_history(folder / "orders", folder / "products.csv"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"{orders:,} orders: {elapsed:.1f} s, peak {peak / 2**30:.2f} GiB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--history", type=int, metavar="ORDERS")
    orders = parser.parse_args().history
    with tempfile.TemporaryDirectory() as folder:
        if orders:
            time_history(Path(folder), orders)
        elif not compare_with_polars(Path(folder)):
            sys.exit(f"the ratio is above {MAX_RATIO}")


if __name__ == "__main__":
    main()
