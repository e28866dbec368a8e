"""Cut-down cartons: each rule by hand, and then drawn cases against the checker and the plain statement."""

from dataclasses import asdict, replace
from random import Random

import polars as pl
import pytest
import reference
from cartonx import Costs, Freight, Limits, Rules, Surcharge, evaluate, optimize
from checker import check_placements, check_result
from examples import box, lines, skips_allowed

CARTON = box(200, 100, 100, carton="C", depths_mm=[60, 30])
BOARD_M2 = 0.6 * 0.2
PRICES = Costs(board_tiers={0: 1}, tape_per_m=0, fill_per_m3=1000, fill_factor=1)
"""Each mm of empty height in the carton costs 0.02."""
MAILER = {"mailer": "bag", "length_mm": 200, "width_mm": 130, "price": 0.3}


def slabs(*heights):
    products = [box(200, 100, mm, sku=f"S{n}", weight_kg=0.1, upright=True) for n, mm in enumerate(heights)]
    return lines(*({product["sku"]: 1} for product in products)), products


def shipped(*heights, **prices):
    return evaluate(*slabs(*heights), cartons=[CARTON], costs=replace(PRICES, **prices))


def depths(result):
    return result.plan["depth_mm"].to_list()


def test_goods_take_the_lowest_depth_that_holds_them():
    assert depths(shipped(30, 30.01, 60, 60.01)) == [30, 60, 60, 100]


def test_fill_goes_by_the_depth_and_board_by_the_whole_carton():
    result = shipped(45, per_cut=0.1)
    assert (result.cost.fill, result.cost.board, result.cost.handling) == pytest.approx((0.3, BOARD_M2, 0.1))
    assert (result.utilization, result.cartons["utilization"][0]) == pytest.approx((0.75, 0.75))


@pytest.mark.parametrize(("per_cut", "depth", "handling"), [(0.799, 60, 0.799), (0.801, 100, 0)])
def test_a_carton_is_cut_only_where_that_pays(per_cut, depth, handling):
    result = shipped(60, per_cut=per_cut)
    assert (depths(result), result.cost.handling) == ([depth], pytest.approx(handling))


@pytest.mark.parametrize("rule", ["carton_tolerance_mm", "padding_mm"])
def test_tolerance_and_padding_come_off_the_depth(rule):
    orders, products = slabs(58, 58.01)
    products = [product | {"length_mm": 150, "width_mm": 90} for product in products]
    rules = Rules(**{rule: 1 if rule == "padding_mm" else 2})
    assert depths(evaluate(orders, products, cartons=[CARTON], costs=PRICES, rules=rules)) == [60, 100]


@pytest.mark.parametrize(("limit", "fee"), [(64, 0), (63.99, 5)])
def test_the_carrier_measures_the_cut_carton_and_weighs_the_whole(limit, fee):
    """Four walls of 1 mm lie on top of the 60 mm. The goods weigh 100 g, and the board 60 g."""
    fees = [Surcharge(5, Limits(shortest_mm=limit))]
    freight = Freight(per_kg=10, divisor_cm3_per_kg=None, weight_step_kg=0.001, board_mm=1, surcharges=fees)
    assert shipped(60, freight=freight).cost.freight == pytest.approx(1.6 + fee)


@pytest.mark.parametrize(("threshold", "price"), [(3, 1), (4, 2)])
def test_all_depths_share_one_tier_and_are_stocked_once(threshold, price):
    result = shipped(30, 60, 100, board_tiers={0: 2, threshold: 1}, per_size=7)
    assert (depths(result), result.cartons["used"].to_list()) == ([30, 60, 100], [3])
    assert (result.cost.board, result.cost.stocking) == pytest.approx((3 * BOARD_M2 * price, 7))


@pytest.mark.parametrize(
    ("heights", "most", "scores"),
    [
        ((12, 51, 100), 3, [60, 30]),
        ((12, 51, 100), 5, [60, 30]),
        ((12, 81, 100), 2, [30]),
        ((99, 100), 3, []),
    ],
)
def test_designed_depths_keep_to_the_rules_and_are_all_used(heights, most, scores):
    rules = Rules(depths=most, step_mm=10, min_size_mm=(100, 50, 25))
    result = optimize(*slabs(*heights), k=1, costs=PRICES, rules=rules, effort=0.05)
    assert result.cartons.select("height_mm", "depths_mm").rows() == [(100, scores)]
    again = evaluate(*slabs(*heights), cartons=result.cartons, costs=PRICES, rules=rules)
    assert again.cost == result.cost


@pytest.mark.parametrize(("depth", "fault"), [(30.0, "walls"), (70.0, "no scored line")])
def test_the_checker_sees_a_wrong_depth(depth, fault):
    result = shipped(60)
    wrong = result.placements().with_columns(depth_mm=pl.lit(depth))
    with pytest.raises(AssertionError, match=fault):
        check_placements(wrong, {("1", "S0"): 1}, slabs(60)[1], result)


def case(seed, most_lines=1):
    random = Random(seed)
    products = [
        box(
            *(random.randint(20, most) for most in (170, 110, 70)),
            sku=sku,
            weight_kg=random.choice([0.05, 0.3, 0.9]),
            upright=random.random() < 0.3,
            fragile=random.random() < 0.2,
        )
        for sku in "ABCD"
    ]
    skus = (random.sample("ABCD", random.randint(1, most_lines)) for _ in range(8))
    orders = lines(*({sku: random.randint(1, 5) for sku in order} for order in skus))
    cartons = [
        box(*sides, depths_mm=random.sample(range(30, sides[2], 10), 2))
        for sides in ((10 * random.randint(10, 20), 120, 100), (240, 10 * random.randint(18, 24), 160))
    ]
    freights = [None, Freight(per_kg=2), Freight(bands={1: 3, 2: 4, 30: 9}, limits=Limits(shortest_mm=150))]
    costs = Costs(
        board_tiers={0: 2}, per_parcel=0.2, per_cut=random.choice([0, 0.1]), freight=freights[seed % 3]
    )
    return (
        orders,
        products,
        cartons,
        costs,
        Rules(carton_tolerance_mm=seed % 2, step_mm=10, weigh_carton=True),
    )


@pytest.mark.parametrize("seed", range(9))
def test_at_flat_prices_the_plan_is_the_cheapest_and_a_further_depth_never_costs_more(seed):
    orders, products, cartons, costs, rules = case(seed)
    cartons[1]["depths_mm"][0] = 120
    totals = []
    for count in (1, 2):
        suite = [carton | {"depths_mm": carton["depths_mm"][:count]} for carton in cartons]
        totals.append(evaluate(orders, products, cartons=suite, costs=costs, rules=rules).cost.total)
    assert totals[1] <= totals[0] + 1e-9
    assert totals[1] == pytest.approx(reference.lowest_cost(orders, products, cartons, costs, rules))


@pytest.mark.parametrize("seed", range(18))
def test_every_plan_passes_the_checker_and_costs_what_the_reference_says(seed):
    orders, products, cartons, costs, rules = case(seed, most_lines=1 + 2 * (seed % 4 > 0))
    options = {
        "costs": replace(costs, board_tiers={0: 3, 5: 2}, per_size=0.5),
        "rules": replace(rules, depths=3, loading="dense" if seed % 5 else "block"),
        "mailers": [MAILER] * (seed % 2),
    }
    with skips_allowed():
        if seed < 12:
            result = evaluate(orders, products, cartons=cartons, **options)
        else:
            result = optimize(orders, products, k=2, keep=cartons[: seed % 2], effort=0.02, **options)
        assert evaluate(orders, products, cartons=result.cartons, **options).cost == result.cost
    check_result(result, orders, products)
    expected = dict.fromkeys(asdict(result.cost), 0) | reference.cost_of_plan(result, products)
    assert asdict(result.cost) == pytest.approx(expected, abs=1e-7)
    for carton in result.cartons[seed % 2 :].to_dicts() if seed >= 12 else ():
        assert set(depths_of(result, carton["carton"])) >= set(carton["depths_mm"])


def depths_of(result, carton):
    return result.plan.filter(carton=carton)["depth_mm"]


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_never_above_a_suite_with_depths(seed):
    orders, products, cartons, costs, rules = case(seed, most_lines=1 + (seed > 3))
    options = {
        "costs": replace(costs, board_tiers={0: 3, 6: 1}, per_size=1),
        "rules": replace(rules, depths=3, max_size_mm=(250, 250, 200)),
    }
    with skips_allowed():
        found = optimize(orders, products, k=2, effort=0.02, **options)
        picked = optimize(orders, products, k=2, catalog=cartons, effort=0.02, **options)
        drawn = evaluate(orders, products, cartons=cartons, **options)
    for result in (found, picked):
        bound = result.bound(time_limit=0.2)
        rivals = [each.cost.total for each in (result, picked, drawn) if each.orders == result.orders]
        assert 0 < bound.cost <= min(rivals) + 1e-9
        assert any("depth" in reason for reason in bound.looser_because)


@pytest.mark.parametrize(
    ("second", "max_fill", "depth"),
    [(24, 0.8, 60), (24, 0.799999, 100), (24.01, 0.8, 100), (24, 0.48, 100), (24, 0.479999, 30)],
)
def test_the_fill_limit_goes_by_the_depth(second, max_fill, depth):
    """Together the slabs take 48 mm: 80% of the upper cut, and 48% of the whole. Apart, no limit binds them."""
    orders, products = lines({"S0": 1, "S1": 1}), slabs(24, second)[1]
    costs, rules = replace(PRICES, per_parcel=5), Rules(max_fill=max_fill)
    result = evaluate(orders, products, cartons=[CARTON], costs=costs, rules=rules)
    assert (depths(result), result.parcels) == ([depth] * 2, 2 if depth == 30 else 1)
    check_result(result, orders, products)


@pytest.mark.parametrize("role", ["catalog", "keep"])
@pytest.mark.parametrize("order", [{"S0": 1}, {"S0": 2}, {"S0": 1, "S1": 1}])
def test_a_carton_that_the_carrier_refuses_whole_is_used_cut_down(role, order):
    costs = replace(PRICES, per_parcel=5, freight=Freight(per_kg=1, limits=Limits(shortest_mm=90)))
    orders, products = lines(order), slabs(30, 29)[1]
    result = optimize(orders, products, k=1, costs=costs, effort=0.02, **{role: [CARTON]})
    assert (result.parcels, depths(result)[0]) == (1, 30 * sum(order.values()))


def test_a_depth_that_only_an_unordered_product_would_use_is_left_out():
    orders, products = slabs(100, 60)
    products.append(box(250, 100, 20, sku="never ordered", weight_kg=0.1, upright=True))
    result = optimize(
        orders, products, k=1, costs=PRICES, rules=Rules(depths=3), cover_products=True, effort=0.1
    )
    assert result.cartons.select("length_mm", "height_mm", "depths_mm").rows() == [(250, 100, [60])]
    assert result.uncovered.is_empty()
