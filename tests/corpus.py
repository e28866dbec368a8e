"""Small synthetic histories of each kind, with the arguments of a search for each."""

import random

from cartonx import Costs, Freight, Limits, Rules, Surcharge


def products(draw, count, *, longest=420, mailer=None):
    """Sizes in a few families, as a shop's range has them."""
    families = [[draw.uniform(0.15, 1) * longest * share for share in (1, 0.7, 0.4)] for _ in range(12)]
    sizes = [[round(side * draw.uniform(0.75, 1.1)) for side in draw.choice(families)] for _ in range(count)]
    table = dict(
        zip(("length_mm", "width_mm", "height_mm"), map(list, zip(*sizes, strict=True)), strict=True)
    )
    weights = [round(a * b * c * draw.uniform(0.1, 0.6) / 1e6, 3) + 0.01 for a, b, c in sizes]
    flags = {} if mailer is None else {"mailer": [draw.random() < mailer for _ in sizes]}
    return {"sku": [f"P{n}" for n in range(count)], **table, "weight_kg": weights, **flags}


def orders(draw, products, count, *, most_lines=1, most_units=1):
    """The first products are the most popular."""
    skus, rows = products["sku"], []
    for order in range(count):
        chosen = {skus[int(len(skus) * draw.random() ** 2)] for _ in range(draw.randint(1, most_lines))}
        rows += [(order, sku, round(most_units ** draw.random())) for sku in sorted(chosen)]
    return dict(zip(("order_id", "sku", "quantity"), map(list, zip(*rows, strict=True)), strict=True))


def single_units(draw):
    listed = products(draw, 1500)
    return orders(draw, listed, 12_000), listed, {"k": 8}


def bulk(draw):
    listed = products(draw, 150, longest=300)
    return orders(draw, listed, 6000, most_units=120), listed, {"k": 8}


def baskets(draw):
    listed = products(draw, 60, longest=320)
    return orders(draw, listed, 700, most_lines=4, most_units=2), listed, {"k": 5}


def tariff(draw):
    listed = products(draw, 800, longest=560)
    bands = {1: 4.0, 2: 4.8, 5: 6.5, 10: 9.0, 20: 14.0, 40: 24.0}
    courier = Freight(bands=bands, divisor_cm3_per_kg=5000, surcharges=[Surcharge(3, Limits(longest_mm=450))])
    return orders(draw, listed, 5000), listed, {"k": 6, "costs": Costs(freight=courier)}


def depths(draw):
    history, listed, arguments = tariff(draw)
    return history, listed, arguments | {"k": 3, "rules": Rules(depths=3)}


def mailers(draw):
    listed = products(draw, 300, mailer=0.5)
    bags = [{"size": "350x250 mm", "price": 0.35}, {"size": "500x400 mm", "price": 0.6}]
    return orders(draw, listed, 5000, most_units=4), listed, {"k": 6, "mailers": bags}


def catalogue(draw):
    listed = products(draw, 200)
    stock = [[10 * draw.randint(8, most) for most in (60, 45, 35)] for _ in range(150)]
    return orders(draw, listed, 4000, most_units=12), listed, {"k": 6, "catalog": [*stock, [600, 450, 350]]}


CASES = {
    make.__name__: lambda make=make: make(random.Random(make.__name__))
    for make in (single_units, bulk, baskets, tariff, depths, mailers, catalogue)
}
