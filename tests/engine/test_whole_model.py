"""Tolerances, tariffs, mailers, own boxes and fragile goods all at once, against the plain statement."""

from dataclasses import asdict, replace
from random import Random

import pytest
import reference
from cartonx import Costs, Freight, Limits, Rules, Surcharge, evaluate
from cartonx._engine.pricing import made_to_measure
from examples import box, lines, skips_allowed

MAILERS = [
    {"mailer": "small", "length_mm": 230, "width_mm": 150, "price": 0.2, "tare_kg": 0.01},
    {"mailer": "large", "length_mm": 350, "width_mm": 260, "price": 0.9, "max_weight_kg": 3, "tare_kg": 0.03},
]
PACKET = Freight(name="packet", bands={1: 2, 2: 3}, divisor_cm3_per_kg=None, limits=Limits(shortest_mm=80))
COURIER = Freight(
    name="courier",
    bands={kg: {"near": 3 + kg / 2, "far": 2 + kg} for kg in (1, 2, 4, 8, 16, 30)},
    side_step_mm=10,
    dimensional_above_cm3=4000,
    surcharges=[Surcharge(2, Limits(longest_mm=300), min_billable_kg=3)],
    fuel=0.1,
)
TARIFFS = [
    {},
    {"freight": Freight(per_kg=2)},
    {"freight": [PACKET, COURIER], "zone_shares": {"near": 0.6, "far": 0.4}},
]


def case(seed, *, most_lines, own_boxes):
    random = Random(seed)
    products = [
        box(
            *(random.randint(15, most) for most in (170, 110, 70)),
            sku=sku,
            weight_kg=random.choice([0.05, 0.3, 0.9, 2.5]),
            upright=random.random() < 0.2,
            fragile=random.random() < 0.2,
            mailer=random.random() < 0.7,
            own_box=own_boxes and sku == "A",
        )
        for sku in "ABCDE"
    ]
    skus = (random.sample("ABCDE", random.randint(1, most_lines)) for _ in range(8))
    orders = lines(*({sku: random.randint(1, 5) for sku in order} for order in skus))
    cartons = [box(*(random.randint(most // 2, most) for most in (300, 200, 120))) for _ in range(2)]
    costs = Costs(board_tiers={0: 3}, board_per_carton=0.1, per_parcel=0.3, **TARIFFS[seed % 3])
    rules = Rules(carton_tolerance_mm=1.5, product_tolerance_mm=1, weigh_carton=True, max_weight_kg=8)
    return orders, products, [*cartons, box(320, 240, 200)], costs, rules


@pytest.mark.parametrize("seed", range(6))
def test_the_plan_of_one_product_is_the_cheapest_of_cartons_and_mailers(seed):
    orders, products, cartons, costs, rules = case(seed, most_lines=1, own_boxes=False)
    result = evaluate(orders, products, cartons=cartons, mailers=MAILERS, costs=costs, rules=rules)
    assert result.cost.total == pytest.approx(
        reference.lowest_cost(orders, products, cartons + MAILERS, costs, rules)
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_cost_is_that_of_the_plan_and_above_made_to_measure(seed):
    orders, products, cartons, costs, rules = case(seed, most_lines=1 + 2 * (seed % 2), own_boxes=seed > 3)
    costs = replace(
        costs,
        custom_carton=6 if seed > 5 else None,
        custom_pays_freight=seed > 5 and costs.freight is not None,
    )
    with skips_allowed():
        result = evaluate(orders, products, cartons=cartons, mailers=MAILERS, costs=costs, rules=rules)
    expected = dict.fromkeys(asdict(result.cost), 0) | reference.cost_of_plan(result, products)
    assert asdict(result.cost) == pytest.approx(expected, abs=1e-7)
    parts = result.freight.select("base", "surcharges", "fuel").sum_horizontal().sum()
    assert parts == pytest.approx(result.cost.freight)
    priced = result._data.priced
    assert (
        0.3 * result.cost.total < made_to_measure(priced.model, priced.demand, 1) <= result.cost.total + 1e-9
    )


@pytest.mark.parametrize(
    ("flags", "carton"),
    [({}, (102.5, 102.5, 83.5)), ({"fragile": True, "upright": True}, (203.5, 102.5, 42.5))],
)
def test_made_to_measure_is_the_cost_of_the_ideal_carton(flags, carton):
    products = [box(100, 100, 40, sku="A", weight_kg=1, **flags)]
    rules = Rules(
        carton_tolerance_mm=1.5,
        product_tolerance_mm=1,
        step_mm=0.5,
        min_size_mm=(100, 100, 20),
        max_size_mm=(210, 110, 90),
    )
    result = evaluate(
        lines({"A": 2}), products, cartons=[carton], costs=Costs(board_tiers={0: 3}), rules=rules
    )
    priced = result._data.priced
    assert made_to_measure(priced.model, priced.demand, 1) == pytest.approx(result.cost.total)
