"""What the benchmarks share."""

import argparse
import resource
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import cartonx
import polars as pl

T = TypeVar("T")

warnings.simplefilter("ignore", cartonx.CartonxWarning)


@dataclass(frozen=True)
class DataSet:
    """A folder with `products.csv`, and `orders.csv` or `order_items.csv`."""

    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def files(self) -> tuple[Path, Path]:
        return next(self.folder.glob("order*.csv")), self.folder / "products.csv"

    def frames(self) -> tuple[pl.DataFrame, pl.DataFrame]:
        orders, products = self.files
        return cartonx.read_orders(orders), cartonx.read_products(products)


def add_data_sets(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", nargs="+", type=lambda text: DataSet(Path(text)), help=DataSet.__doc__)


def timed(work: Callable[..., T], *arguments: object, **options: object) -> tuple[T, float]:
    started = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - started


def header(*titles: str) -> None:
    print()
    row(titles)
    row("---" for _ in titles)


def row(cells: Iterable[object]) -> None:
    """A line of a Markdown table, printed as soon as it is known."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def peak_mib() -> str:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):,.0f}"
