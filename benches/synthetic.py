"""Seeded generators of synthetic orders and products, so that the benchmarks need no files."""

from collections.abc import Callable
from pathlib import Path

import cartonx
import numpy as np
import polars as pl

Tables = tuple[pl.DataFrame, pl.DataFrame]
SIDES = ("length_mm", "width_mm", "height_mm")
KG_PER_LITRE = (0.1, 0.6)
BEST_SELLERS = 0.02  # The share of products after which sales have fallen by half.

# A web shop's goods, and baskets of about three units.
SMALLEST_MM, USUAL_MM, LARGEST_MM = (30, 20, 5), (170, 110, 45), (480, 350, 250)
SIZE_SPREAD, SHAPE_SPREAD = 0.35, 0.3
MEAN_LINES, MEAN_QUANTITY = 2.5, 1.25

# A marketplace's goods vary more, and its sellers state round sizes.
MARKET_USUAL_MM, MARKET_SIZE_SPREAD, MARKET_SHAPE_SPREAD, MARKET_STEP_MM = (240, 160, 90), 0.5, 0.35, 5

WHOLESALE_LINES, WHOLESALE_QUANTITIES = (30, 100), (1, 2, 3, 4, 6, 12)


def bulk() -> Tables:
    return cartonx.sample()


def bulk_uniform(seed: int = 0) -> Tables:
    """The orders of `bulk`, with each side drawn evenly from the range that it has there."""
    (orders, products), random = bulk(), np.random.default_rng(seed)
    clustered = products.select(SIDES).to_numpy()
    sides = -np.sort(-random.uniform(clustered.min(axis=0), clustered.max(axis=0), clustered.shape).round())
    # Each product keeps its rank by volume, so that the small ones are still those bought by the dozen.
    sides = sides[sides.prod(axis=1).argsort(kind="stable")]
    sides = sides[clustered.prod(axis=1).argsort(kind="stable").argsort()]
    return orders, _products(sides, random).with_columns(products["sku"])


def single_units(orders: int = 90_000, products: int = 30_000, seed: int = 0) -> Tables:
    """Each product is ordered at least once, and fits the default limits."""
    random, rules = np.random.default_rng(seed), cartonx.Rules()
    # Twice as many are drawn, since clipping the misfits would pile them up at the limits.
    drawn = _varied(2 * products, MARKET_SIZE_SPREAD, MARKET_SHAPE_SPREAD, random) * MARKET_USUAL_MM
    goods = _products(-np.sort(-np.ceil(drawn / MARKET_STEP_MM) * MARKET_STEP_MM), random)
    limits = dict(zip(SIDES, sorted(rules.max_size_mm, reverse=True), strict=True))
    fits = (pl.col(name) <= most for name, most in (limits | {"weight_kg": rules.max_weight_kg}).items())
    goods = goods.filter(*fits).head(products).with_columns(sku=np.arange(products))
    repeats = random.choice(products, orders - products, p=_popularity(products))
    skus = random.permutation(np.concatenate([np.arange(products), repeats]))
    return pl.DataFrame({"order_id": np.arange(orders), "sku": skus, "quantity": np.ones(orders, int)}), goods


def small_baskets(orders: int = 3_000, products: int = 1_000, seed: int = 0) -> Tables:
    """Made without `cartonx.sample`, so that every version of cartonx is measured on the same history."""
    random = np.random.default_rng(seed)
    goods = _shop_goods(products, random)
    order_ids = np.repeat(np.arange(orders), random.geometric(1 / MEAN_LINES, orders))
    lines = pl.DataFrame(
        {
            "order_id": order_ids,
            "sku": random.choice(products, len(order_ids), p=_popularity(products)),
            "quantity": random.geometric(1 / MEAN_QUANTITY, len(order_ids)),
        }
    )
    return lines.unique(["order_id", "sku"], keep="first", maintain_order=True), goods


def wholesale(orders: int = 60, products: int = 1_000, seed: int = 0) -> Tables:
    """A web shop's goods, ordered by retailers."""
    random = np.random.default_rng(seed)
    goods, popularity = _shop_goods(products, random), _popularity(products)
    counts = random.integers(*WHOLESALE_LINES, orders, endpoint=True)
    skus = np.concatenate([random.choice(products, count, replace=False, p=popularity) for count in counts])
    quantities = random.choice(WHOLESALE_QUANTITIES, len(skus))
    lines = {"order_id": np.repeat(np.arange(orders), counts), "sku": skus, "quantity": quantities}
    return pl.DataFrame(lines), goods


SETS: dict[str, Callable[[], Tables]] = {
    "bulk": bulk,
    "bulk-uniform": bulk_uniform,
    "single-units": single_units,
    "shop": small_baskets,
    "wholesale": wholesale,
}


def write(folder: Path, orders: pl.DataFrame, products: pl.DataFrame) -> None:
    orders.write_csv(folder / "orders.csv")
    products.write_csv(folder / "products.csv")


def _varied(count: int, size_spread: float, shape_spread: float, random: np.random.Generator) -> np.ndarray:
    """Factors for three sides: one that they share, times one for each."""
    return random.lognormal(0, size_spread, (count, 1)) * random.lognormal(0, shape_spread, (count, 3))


def _shop_goods(count: int, random: np.random.Generator) -> pl.DataFrame:
    sides = _varied(count, SIZE_SPREAD, SHAPE_SPREAD, random) * USUAL_MM
    return _products(sides.clip(SMALLEST_MM, LARGEST_MM).round(), random)


def _products(sides: np.ndarray, random: np.random.Generator) -> pl.DataFrame:
    weights = (sides.prod(axis=1) / 1e6 * random.uniform(*KG_PER_LITRE, len(sides))).clip(0.001).round(3)
    columns = dict(zip(SIDES, sides.T, strict=True))
    return pl.DataFrame({"sku": np.arange(len(sides)), **columns, "weight_kg": weights})


def _popularity(products: int) -> np.ndarray:
    sales = 1 / (np.arange(products) + BEST_SELLERS * products)
    return sales / sales.sum()
