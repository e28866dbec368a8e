"""How well `forecast()` foretells the saving on other orders, and what `cover_products` costs.

A data set with `cartons.csv` is compared with those, and any other with a ladder of six sizes.
"""

import argparse
import statistics

import cartonx
import numpy as np
import polars as pl
from common import DataSet, add_data_sets, header, row, timed

LADDER = [
    (200, 150, 100),
    (300, 200, 150),
    (400, 300, 200),
    (500, 400, 300),
    (600, 500, 400),
    (650, 650, 450),
]
ONE_PRICE = cartonx.Costs(board_tiers={0: 6.54})
LATER_ORDERS = 30_000


def current_suite(data: DataSet) -> object:
    return path if (path := data.folder / "cartons.csv").exists() else LADDER


def draws(orders: pl.DataFrame, size: int, count: int) -> list[tuple[pl.DataFrame, pl.DataFrame]]:
    """Each with the orders that it is priced on. They are separate where the history is long enough."""
    ids, random = orders["order_id"].unique(maintain_order=True), np.random.default_rng(0)
    shuffled, pairs = random.permutation(len(ids)), []
    for draw in range(count):
        if count * size + LATER_ORDERS <= len(ids):
            parts = shuffled[draw * size :][:size], shuffled[-LATER_ORDERS:]
        else:
            parts = np.split(random.permutation(len(ids)), [size])
        pairs.append(tuple(orders.filter(pl.col("order_id").is_in(ids[part].implode())) for part in parts))
    return pairs


def accuracy(data: DataSet, size: int, options: argparse.Namespace, *, cover: bool) -> None:
    (orders, products), current, figures = data.frames(), current_suite(data), []
    for seen, later in draws(orders, size, options.draws):
        design = {"k": data.k(8), "effort": options.effort, "cover_products": cover, "progress": False}
        result = cartonx.optimize(seen, products, costs=ONE_PRICE, current=current, **design)
        forecast = result.forecast(progress=False)
        truth = cartonx.evaluate(later, products, cartons=result.cartons, costs=ONE_PRICE, current=current)
        figures.append(
            {
                "measured": result.saving,
                "forecast": forecast.saving,
                "true": truth.saving,
                "width": forecast.saving_high - forecast.saving_low,
                "unshipped": forecast.unshipped,
                "lost": truth.skipped.height / (truth.skipped.height + truth.orders),
                "holds": forecast.saving_low <= truth.saving <= forecast.saving_high,
                "uncovered": result.uncovered.height,
            }
        )
    mean = {name: statistics.mean(each[name] for each in figures) for name in figures[0]}
    shares = [f"{mean[name]:.1%}" for name in ("measured", "forecast", "true", "width", "unshipped", "lost")]
    held = f"{sum(each['holds'] for each in figures)} of {len(figures)}"
    row([data.name, size, "yes" if cover else "no", *shares, held, f"{mean['uncovered']:.0f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, "shop", "single-units", takes_settings=False)
    parser.add_argument("--orders", type=int, nargs="*", default=[200], help="in each draw")
    parser.add_argument("--draws", type=int, default=12)
    parser.add_argument("--effort", type=float, default=1)
    parser.add_argument("--cover", action="store_true", help="also design with cover_products")
    parser.add_argument(
        "--times", action="store_true", help="also time a search and its forecast on all orders"
    )
    options = parser.parse_args()
    savings = ("Measured saving", "Forecast", "True")
    header("Data", "Orders", "Cover", *savings, "Width", "`unshipped`", "True", "Interval holds", "Uncovered")
    for data in options.data:
        for size in options.orders:
            for cover in (False, True)[: 1 + options.cover]:
                accuracy(data, size, options, cover=cover)
    for data in options.data if options.times else ():
        design = {"k": data.k(8), "current": current_suite(data), "progress": False}
        result, searching = timed(cartonx.optimize, *data.frames(), **design)
        print(
            f"{data.name}: search {searching:.1f} s, forecast {timed(result.forecast, progress=False)[1]:.1f} s"
        )


if __name__ == "__main__":
    main()
