"""Time and memory against size, on synthetic histories, from CSV files to a result."""

import argparse
import multiprocessing
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import cartonx
from common import header, peak_mib, row, timed

SIZES = ["39321x612", "393210x6120", "2000000x30000", "10000000x100000"]


def write(folder: Path, orders: int, products: int) -> int:
    """Returns the number of distinct orders."""
    order_table, product_table = cartonx.sample(orders, products)
    order_table.write_csv(folder / "orders.csv")
    product_table.write_csv(folder / "products.csv")
    return order_table.n_unique(["sku", "quantity"])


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
    parser.add_argument("sizes", nargs="*", default=SIZES, metavar="ORDERSxPRODUCTS")
    parser.add_argument("--effort", type=float, default=1)
    options = parser.parse_args()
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
    for size in options.sizes:
        orders, products = map(int, size.split("x"))
        with tempfile.TemporaryDirectory() as folder:
            kinds = in_new_process(write, Path(folder), orders, products)
            row(
                [
                    f"{orders:,}",
                    f"{products:,}",
                    f"{kinds:,}",
                    *in_new_process(design, Path(folder), options.effort),
                ]
            )


if __name__ == "__main__":
    main()
