"""A synthetic order history, for demos and tests."""

import numpy as np
import polars as pl

from cartonx._base.limits import MAX_SEED
from cartonx._model import checks as check
from cartonx._tables.vocabulary import SIDES

_PRODUCTS_PER_FAMILY = 25
_SMALLEST_MM, _LARGEST_MM = (60, 40, 10), (480, 300, 200)
_MOST_UNITS = 280


def sample(orders: int = 39_321, products: int = 612, seed: int = 0) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Makes up a history to try things on, and returns its orders and its products as two frames.

    The products of this synthetic history come in families of similar size, and a few of them sell most. Each order
    is for 1 to 280 units of one product. The default counts are those of Liu and Wang (2023).

    Args:
        orders: How many orders.
        products: How many products.
        seed: The same seed gives the same history.
    """
    orders = check.whole("orders", orders, 1, 200_000_000)
    products = check.whole("products", products, 1, 10_000_000)
    random = np.random.default_rng(check.whole("seed", seed, 0, MAX_SEED))

    families = -(-products // _PRODUCTS_PER_FAMILY)
    scale = 0.6 * random.random((families, 1)) + 0.4 * random.random((families, 3))
    centres = np.multiply(_SMALLEST_MM, np.divide(_LARGEST_MM, _SMALLEST_MM) ** scale)
    sides = centres[random.integers(families, size=products)] * random.lognormal(0, 0.12, (products, 3))
    sides = -np.sort(-sides.clip(_SMALLEST_MM, _LARGEST_MM).round())
    litres = sides.prod(axis=1) / 1e6
    weights = (litres * random.uniform(0.1, 0.45, products)).clip(0.01, 15).round(3)

    popularity = random.permutation(1 / (np.arange(products) + products / 50))
    ordered = random.choice(products, orders, p=popularity / popularity.sum())
    # Small products are bought by the dozen, large ones a few at a time.
    usual = (25 / litres**0.8).clip(1, 50)
    quantities = np.ceil(usual[ordered] * random.lognormal(0, 0.9, orders)).clip(1, _MOST_UNITS)

    skus = _numbered("P", products)
    return (
        pl.DataFrame(
            {
                "order_id": _numbered("O", orders),
                "sku": skus.gather(ordered),
                "quantity": quantities.astype(np.int64),
            }
        ),
        pl.DataFrame({"sku": skus} | dict(zip(SIDES, sides.T, strict=True)) | {"weight_kg": weights}),
    )


def _numbered(prefix: str, count: int) -> pl.Series:
    return prefix + pl.int_range(1, count + 1, eager=True).cast(pl.String).str.zfill(len(str(count)))
