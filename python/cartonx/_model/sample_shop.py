"""A synthetic shop for homeware and clothes. Its goods, orders and prices are all made up."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from cartonx._model.freight import Freight, Limits, Surcharge
from cartonx._model.settings import Rules
from cartonx._tables.vocabulary import SIDES

_ORDERS = 6000
_FLAGS = ("mailer", "fragile", "upright", "own_box")
_LINES_PER_ORDER = {1: 0.62, 2: 0.24, 3: 0.1, 4: 0.04}
_SAME_AISLE = 0.8


@dataclass(frozen=True)
class _Family:
    aisle: str
    products: int
    sides_mm: tuple[int, int, int]
    weight_kg: float
    popularity: float
    more_units: float = 0
    """The mean number of units in a line, beyond the first."""
    flags: tuple[str, ...] = ()


_FAMILIES = {
    "shirt": _Family("clothes", 8, (260, 190, 25), 0.2, 8, 0.3, ("mailer",)),
    "socks": _Family("clothes", 4, (180, 90, 30), 0.08, 4, 0.8, ("mailer",)),
    "sweater": _Family("clothes", 5, (330, 260, 60), 0.55, 4, 0, ("mailer",)),
    "shoes": _Family("clothes", 6, (310, 190, 115), 0.9, 9),
    "mug": _Family("kitchen", 6, (120, 100, 100), 0.4, 10, 0.7, ("fragile",)),
    "tea": _Family("kitchen", 6, (130, 75, 60), 0.15, 10, 0.8),
    "oil": _Family("kitchen", 3, (65, 65, 210), 0.8, 4, 0.4, ("upright",)),
    "pan": _Family("kitchen", 4, (430, 270, 65), 1.3, 6),
    "kettle": _Family("kitchen", 3, (225, 175, 235), 1.3, 5),
    "book": _Family("living", 8, (235, 165, 28), 0.55, 11, 0.1),
    "candle": _Family("living", 5, (85, 85, 95), 0.35, 8, 0.6),
    "game": _Family("living", 5, (290, 215, 65), 0.9, 8),
    "lamp": _Family("living", 3, (370, 250, 240), 1.9, 3, 0, ("fragile",)),
    "stool": _Family("living", 2, (520, 420, 160), 5.5, 1.5, 0, ("own_box",)),
    "rug": _Family("living", 2, (1020, 170, 170), 4.2, 1),
}

CARTONS = [
    {"carton": "XS", "size": "200x150x100 mm", "price": 0.29},
    {"carton": "S", "size": "300x200x150 mm", "price": 0.47},
    {"carton": "M", "size": "350x250x250 mm", "price": 0.69},
    {"carton": "L", "size": "400x300x300 mm", "price": 0.94},
    {"carton": "XL", "size": "500x400x300 mm", "price": 1.32},
    {"carton": "XXL", "size": "600x400x400 mm", "price": 1.69},
]
MAILERS = [
    {"mailer": "bag S", "length_mm": 350, "width_mm": 250, "price": 0.09},
    {"mailer": "bag L", "length_mm": 500, "width_mm": 400, "price": 0.17},
]
RULES = Rules(
    max_size_mm=(800, 600, 500),
    min_size_mm=(150, 110, 50),
    step_mm=5,
    max_height_to_width=1,
    carton_tolerance_mm=1.5,
    product_tolerance_mm=1,
    oversize="own_box",
    weigh_carton=True,
)
OTHER_PRICES: dict[str, Any] = {
    "currency": "EUR",
    "per_parcel": 0.4,
    "fill_factor": 1,
    "freight": [
        Freight(name="small packet", bands={2: 3.6}, divisor_cm3_per_kg=None, limits=Limits(350, 250, 100)),
        Freight(name="packet", bands={2: 4.5}, divisor_cm3_per_kg=None, limits=Limits(600, 300, 150)),
        Freight(
            name="parcel",
            bands={3: 5.6, 5: 6.7, 10: 8.9, 20: 13.5, 30: 18},
            limits=Limits(1200, 600, 600),
            surcharges=[Surcharge(2.5, Limits(longest_mm=600))],
            fuel=0.08,
        ),
    ],
}
"""Those that the current cartons' prices do not give."""


def sample_shop() -> tuple[pl.DataFrame, pl.DataFrame]:
    """The orders and the products. Most of a basket comes from one aisle."""
    random = np.random.default_rng(0)
    listed = [(f"{name}-{n}", kind) for name, kind in _FAMILIES.items() for n in range(1, kind.products + 1)]
    skus, families = pl.Series([sku for sku, _ in listed]), [family for _, family in listed]
    scale = random.lognormal(0, 0.06, (len(skus), 3))
    sides = (scale * [family.sides_mm for family in families]).round()
    weights = (scale.prod(axis=1) * [family.weight_kg for family in families]).round(2)
    products = pl.DataFrame(
        {"sku": skus, **dict(zip(SIDES, sides.T, strict=True)), "weight_kg": weights}
        | {flag: [flag in family.flags for family in families] for flag in _FLAGS}
    )

    popularity = random.lognormal(0, 0.6, len(skus)) * [each.popularity / each.products for each in families]
    aisles = np.array([family.aisle for family in families])

    def any_products(count: int, among: Any = True) -> Any:
        return random.choice(len(skus), count, p=popularity * among / (popularity * among).sum())

    lines = random.choice(list(_LINES_PER_ORDER), _ORDERS, p=list(_LINES_PER_ORDER.values()))
    order = np.repeat(np.arange(_ORDERS), lines)
    ordered = any_products(len(order))
    order_aisle = aisles[any_products(_ORDERS)][order]
    stays = random.random(len(order)) < _SAME_AISLE
    for aisle in np.unique(aisles):
        is_here = stays & (order_aisle == aisle)
        ordered[is_here] = any_products(int(is_here.sum()), aisles == aisle)
    quantities = 1 + random.poisson(np.array([family.more_units for family in families])[ordered])
    orders = pl.DataFrame({"order_id": 1001 + order, "sku": skus.gather(ordered), "quantity": quantities})
    return orders, products
