"""Small tables, fixed and drawn at random."""

import contextlib
import warnings

from cartonx import CartonxWarning, Costs, Freight
from hypothesis import strategies as st


def box(length, width, height, **more):
    return {"length_mm": length, "width_mm": width, "height_mm": height, **more}


def lines(*orders):
    """Order rows from dicts of units by sku. The orders are called 1, 2 and so on."""
    return [
        {"order_id": str(number), "sku": sku, "quantity": units}
        for number, order in enumerate(orders, 1)
        for sku, units in order.items()
    ]


@contextlib.contextmanager
def skips_allowed():
    """Drawn cases skip orders, and mix prices that no user would."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(cannot ship|two currencies|no freight)", CartonxWarning)
        yield


PRODUCTS = [box(200, 100, 50, sku="A", weight_kg=0.4), box(300, 200, 100, sku="B", weight_kg=6)]
CARTONS = [box(210, 160, 110, carton="S"), box(410, 310, 210, carton="L")]
ORDERS = lines({"A": 3}, {"A": 23}, {"B": 9})
LADDER = [(250, 200, 100), (400, 300, 200), (500, 400, 300), (650, 650, 450)]


def tenths(least, most):
    """Often round, so that exact fits are common."""
    return st.integers(least // 10, most // 10).map(lambda n: n * 10) | st.integers(
        least * 10, most * 10
    ).map(lambda n: n / 10)


@st.composite
def products(draw, most=4, longest=200):
    side, weight = tenths(20, longest), st.sampled_from([0.05, 0.1, 0.7, 2.5, 6])
    return [
        box(
            draw(side),
            draw(side),
            draw(side),
            sku=f"P{n}",
            weight_kg=draw(weight),
            upright=draw(st.booleans()),
        )
        for n in range(draw(st.integers(1, most)))
    ]


@st.composite
def histories(draw, most_lines=1, most_units=30, most_orders=8, **product_options):
    items = draw(products(**product_options))
    skus, units = st.sampled_from([item["sku"] for item in items]), st.integers(1, most_units)
    order = st.dictionaries(skus, units, min_size=1, max_size=most_lines)
    return lines(*draw(st.lists(order, min_size=1, max_size=most_orders))), items


def suites(most=4):
    side = tenths(100, 500)
    own = {"price": st.sampled_from([None, None, 2.5]), "max_weight_kg": st.sampled_from([None, None, 7])}
    return st.lists(st.builds(box, side, side, side, **own), min_size=1, max_size=most)


FREIGHTS = st.sampled_from([None, Freight(per_kg=2), Freight(bands={2: 4, 5: 6, 12: 9, 40: 20})])
TIERS = st.sampled_from([{0: 6.54}, {0: 7, 4: 5, 12: 4}])
COSTS = st.builds(
    Costs,
    board_tiers=TIERS,
    glue_flap_mm=st.sampled_from([0, 35]),
    per_parcel=st.sampled_from([0, 0.8]),
    per_size=st.sampled_from([0, 0, 6]),
    freight=FREIGHTS,
)
