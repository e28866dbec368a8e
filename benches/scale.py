"""Time and memory against size, on synthetic histories, from CSV files to a result.

With `--baskets`, the orders are small baskets, and the search is followed by its stress test.
"""

import argparse
import multiprocessing
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import cartonx
import synthetic
from common import header, peak_mib, row, timed

SIZES = ["39321x612", "393210x6120", "2000000x30000", "10000000x100000"]
BASKET_SIZES = ["100000x5000"]


def write(folder: Path, orders: int, products: int, seed: int) -> int:
    """Returns the number of distinct orders."""
    order_table, product_table = cartonx.sample(orders, products, seed)
    synthetic.write(folder, order_table, product_table)
    return order_table.n_unique(["sku", "quantity"])


def write_baskets(folder: Path, orders: int, products: int, seed: int) -> int:
    """Returns the number of units."""
    order_table, product_table = synthetic.small_baskets(orders, products, seed)
    synthetic.write(folder, order_table, product_table)
    return int(order_table["quantity"].sum())


def design_and_stress(folder: Path, effort: float) -> list[str]:
    result, searching = timed(
        cartonx.optimize, folder / "orders.csv", folder / "products.csv", effort=effort, progress=False
    )
    stressing = timed(result.stress)[1]
    seconds = (searching, stressing, searching + stressing)
    return [f"{result.cost.total:,.0f}", *(f"{part:.1f}" for part in seconds), peak_mib()]


def design(folder: Path, effort: float) -> list[str]:
    result, seconds = timed(
        cartonx.optimize, folder / "orders.csv", folder / "products.csv", effort=effort, progress=False
    )
    figures = [
        f"{result.cost.total:,.0f}",
        f"{seconds:.1f}",
        f"{result.runs['seconds'].item():.1f}",
        peak_mib(),
    ]
    return [*figures, f"{timed(result.save, folder / 'saved')[1]:.1f}", peak_mib()]


def in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    """So that each peak of memory is that of one step alone."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", metavar="ORDERSxPRODUCTS")
    parser.add_argument("--baskets", action="store_true", help=f"by default {BASKET_SIZES[0]}")
    parser.add_argument("--effort", type=float, default=1)
    parser.add_argument("--seed", type=int, default=0, help="of the history")
    options = parser.parse_args()
    if options.baskets:
        sizes, generate, measure = BASKET_SIZES, write_baskets, design_and_stress
        header("Baskets", "Products", "Units", "Cost", "Search", "Stress test", "Seconds in all", "Peak MiB")
    else:
        sizes, generate, measure = SIZES, write, design
        header(
            "Orders",
            "Products",
            "Distinct orders",
            "Cost",
            "Seconds",
            "Of which search",
            "Peak MiB",
            "Seconds to save",
            "Peak MiB then",
        )
    for size in options.sizes or sizes:
        orders, products = map(int, size.split("x"))
        with tempfile.TemporaryDirectory() as folder:
            count = in_new_process(generate, Path(folder), orders, products, options.seed)
            figures = in_new_process(measure, Path(folder), options.effort)
            row([f"{orders:,}", f"{products:,}", f"{count:,}", *figures])


if __name__ == "__main__":
    main()
