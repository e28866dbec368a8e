"""What the benchmarks share."""

import argparse
import re
import resource
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import cartonx
import polars as pl
import synthetic

T = TypeVar("T")
TARIFFS = {path.stem: path for path in sorted(Path(__file__).resolve().parent.glob("tariffs/*.toml"))}
ONE_PRODUCT_SETS = ("bulk", "bulk-uniform", "single-units")
BASKET_SETS = ("shop,k=8", "wholesale,k=6")

warnings.simplefilter("ignore", cartonx.CartonxWarning)


def settings_file(text: str) -> Path | None:
    """That of a synthetic tariff's name, or of a path."""
    return Path(text) if text.endswith(".toml") else TARIFFS.get(text)


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    """It lasts as long as the process, so that no run reads what an older generator wrote."""
    return tempfile.TemporaryDirectory(prefix="cartonx-bench-")


@cache
def _generated(name: str) -> Path:
    folder = Path(tempfile.mkdtemp(dir=_scratch().name))
    synthetic.write(folder, *synthetic.SETS[name]())
    return folder


@cache
def _one_unit_orders(orders: Path) -> Path:
    path = Path(tempfile.mkdtemp(dir=_scratch().name)) / "orders.csv"
    cartonx.read_orders(orders).filter(pl.col("quantity").sum().over("order_id") == 1).write_csv(path)
    return path


@dataclass(frozen=True)
class DataSet:
    """A synthetic set's name, or a folder with `products.csv`, and `orders.csv` or `order_items.csv`.

    After commas may follow a tariff's name or a settings file, `one-unit` for only the orders of a single
    unit, and `k=N`.
    """

    text: str

    def __post_init__(self) -> None:
        if not self._is_folder and self._source not in synthetic.SETS:
            raise argparse.ArgumentTypeError(
                f"{self._source!r} is neither a folder with products.csv nor one of {', '.join(synthetic.SETS)}"
            )
        for extra in self._extras:
            if not (settings_file(extra) or re.fullmatch(r"one-unit|k=\d+", extra)):
                raise argparse.ArgumentTypeError(
                    f"{extra!r} is none of {', '.join(TARIFFS)}, FILE.toml, one-unit, k=N"
                )

    @property
    def _source(self) -> str:
        return self.text.split(",")[0]

    @property
    def _extras(self) -> list[str]:
        return self.text.split(",")[1:]

    @property
    def _is_folder(self) -> bool:
        return Path(self._source, "products.csv").exists()

    @property
    def folder(self) -> Path:
        return Path(self._source) if self._is_folder else _generated(self._source)

    @property
    def name(self) -> str:
        return ", ".join([Path(self._source).name, *(Path(extra).stem for extra in self._extras)])

    @property
    def on_disk(self) -> str:
        """The text that gives another process the very same files, whichever cartonx it has."""
        return ",".join([str(self.folder), *self._extras])

    @property
    def files(self) -> tuple[Path, Path]:
        orders, products = next(self.folder.glob("order*.csv")), self.folder / "products.csv"
        return _one_unit_orders(orders) if "one-unit" in self._extras else orders, products

    def frames(self) -> tuple[pl.DataFrame, pl.DataFrame]:
        orders, products = self.files
        return cartonx.read_orders(orders), cartonx.read_products(products)

    def settings(self) -> dict[str, Any]:
        """The arguments `costs` and `rules`, if there is a tariff or a settings file."""
        file = next(filter(None, map(settings_file, self._extras)), None)
        return dict(zip(("costs", "rules"), cartonx.read_settings(file), strict=True)) if file else {}

    def k(self, otherwise: int) -> int:
        return next((int(extra[2:]) for extra in self._extras if extra.startswith("k=")), otherwise)


def add_data_sets(parser: argparse.ArgumentParser, *default: str, takes_settings: bool = True) -> None:
    def data_set(text: str) -> DataSet:
        data = DataSet(text)
        # Else the row would bear the tariff's name and the default prices.
        if not takes_settings and data.settings():
            raise argparse.ArgumentTypeError(f"{text}: this benchmark takes no tariff or settings file here")
        return data

    names = f"Sets: {', '.join(synthetic.SETS)}. Tariffs: {', '.join(TARIFFS)}. Default: {' '.join(default)}"
    parser.add_argument(
        "data", nargs="*", type=data_set, default=list(map(DataSet, default)), help=DataSet.__doc__ + names
    )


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
