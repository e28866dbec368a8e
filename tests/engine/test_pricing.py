"""Loading, splitting and cost, against the plain statement of the model."""

from collections import Counter
from dataclasses import asdict, replace

import polars as pl
import pytest
import reference
from cartonx import CartonxWarning, Costs, InputError, Rules, evaluate
from examples import CARTONS, COSTS, LADDER, ORDERS, PRODUCTS, box, histories, lines, skips_allowed, suites
from hypothesis import given
from hypothesis import strategies as st

GREEDY = Rules(split="greedy")


def test_the_worked_example():
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS, rules=GREEDY)
    assert result.cartons["used"].to_list() == [1, 4]
    cost = result.cost
    assert (cost.board, cost.tape, cost.fill, cost.total) == pytest.approx(
        (20.8953, 0.325, 2.42157, 23.64187)
    )
    assert result.utilization == pytest.approx(0.724244)
    assert result.plan.rows() == [
        ("1", 1, "S", "A", 3),
        ("2", 1, "L", "A", 23),
        *(("3", parcel, "L", "B", 3) for parcel in (1, 2, 3)),
    ]


@given(histories(), suites(), COSTS, st.sampled_from([0, 2.5]))
def test_the_greedy_split_is_the_published_one(history, cartons, costs, padding):
    orders, products = history
    costs, rules = replace(costs, freight=None), replace(GREEDY, padding_mm=padding)
    with skips_allowed():
        result = evaluate(orders, products, cartons=cartons, costs=costs, rules=rules)
    items, used, skipped = {item["sku"]: item for item in products}, Counter(), []
    for order in orders:
        loads = [reference.max_load(items[order["sku"]], carton, rules) for carton in cartons]
        plan = reference.greedy_split(order["quantity"], loads, cartons)
        used.update(plan or [])
        skipped += [] if plan else [order["order_id"]]
    assert result.cartons["used"].to_list() == [used[index] for index in range(len(cartons))]
    assert result.skipped["order_id"].to_list() == skipped


@given(histories(most_lines=3), suites(), COSTS, st.sampled_from([None, 9]), st.booleans())
def test_the_reported_cost_is_that_of_the_plan(history, cartons, costs, custom, mix):
    costs = replace(costs, custom_carton=custom)
    with skips_allowed():
        result = evaluate(*history, cartons=cartons, costs=costs, rules=Rules(mix_products=mix))
    expected = dict.fromkeys(asdict(result.cost), 0) | reference.cost_of_plan(result, history[1])
    assert asdict(result.cost) == pytest.approx(expected, abs=1e-7)
    assert result.parcels == result.plan.n_unique(["order_id", "parcel"])


@given(histories(most_units=7, most_orders=3, longest=100), suites(most=3), COSTS)
def test_the_cheapest_split_is_the_best_of_all_plans(history, cartons, costs):
    result = evaluate(*history, cartons=cartons, costs=costs)
    assert result.cost.total == pytest.approx(reference.lowest_cost(*history, cartons, costs, Rules()))


@given(histories(most_lines=2, most_orders=60, most_units=60), suites(most=6), COSTS)
def test_the_cheapest_split_is_never_above_the_greedy_one(history, cartons, costs):
    with skips_allowed():
        cheapest, greedy = (
            evaluate(*history, cartons=cartons, costs=costs, rules=r) for r in (Rules(), GREEDY)
        )
    assert cheapest.cost.total <= greedy.cost.total + 1e-9


def test_orders_move_to_a_worse_carton_so_that_it_reaches_a_tier():
    products = [box(100, 100, 100, sku="small"), box(110, 100, 100, sku="large")]
    products = [item | {"weight_kg": 1} for item in products]
    orders = lines(*[{"small": 1}] * 30, *[{"large": 1}] * 970)
    result = evaluate(orders, products, cartons=[(100, 100, 100), (110, 100, 100)])
    assert result.cartons["used"].to_list() == [0, 1000]
    assert result.cartons["board_cost_each"][1] == pytest.approx(0.42 * 0.2 * 5.04)


def test_equal_orders_get_the_plan_on_the_chart(history):
    orders, products = history
    result = evaluate(orders, products, cartons=LADDER)
    chart = result.chart()
    plans = result.plan.group_by("order_id").agg(pl.len().alias("parcels"), pl.col("carton").last())
    charted = orders.join(chart, on="sku").filter(pl.col("quantity").is_between("min_units", "max_units"))
    assert charted["order_id"].sort().equals(orders["order_id"])
    both = charted.join(plans, on="order_id")
    assert (both["parcels"] == both["full_parcels"] + 1).all()
    assert both["carton"].equals(both["last_carton"])


def test_the_chart_covers_quantities_that_were_never_ordered():
    chart = evaluate(ORDERS, PRODUCTS, cartons=CARTONS).chart().filter(sku="A")
    assert chart.select("min_units", "max_units", "cartons").rows() == [
        (1, 3, "1 x S"),
        (4, 6, "2 x S"),
        (7, 9, "3 x S"),
        (10, 12, "4 x S"),
        (13, 23, "1 x L"),
    ]


@pytest.mark.parametrize(
    ("product", "carton", "units", "parcels"),
    [
        ({"size": "4.1x1x1 in", "weight_kg": 0.1}, {"size": "12.3x1x1 in"}, 3, 1),
        ({"size": "10x10x10 mm", "weight_kg": 0.1}, {"size": "100x100x100 mm"}, 200, 1),
        ({"size": "10x10x10 mm", "weight_kg": 0.1}, {"size": "100x100x100 mm"}, 201, 2),
        ({"size": "50.01x50x50 mm", "weight_kg": 0.1}, {"size": "100x50x50 mm"}, 2, 2),
        ({"size": "10x10x10 mm", "weight_kg": 0.001}, {"size": "100x100x100 mm"}, 10**9, 10**6),
    ],
)
def test_fits_are_exact(product, carton, units, parcels):
    assert evaluate(lines({"A": units}), [product | {"sku": "A"}], cartons=[carton]).parcels == parcels


def test_orders_that_cannot_ship_are_skipped_whole_with_one_warning():
    products = [
        *PRODUCTS,
        box(900, 10, 10, sku="pole", weight_kg=1),
        box(10, 10, 10, sku="lead", weight_kg=21),
    ]
    orders = lines({"pole": 1, "A": 1}, {"A": 1}, {"ghost": 1, "B": 1}, {"lead": 1})
    with pytest.warns(CartonxWarning, match="3 orders cannot ship") as caught:
        result = evaluate(orders, products, cartons=CARTONS)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert result.skipped.rows() == [
        ("1", "too large", "product 'pole' measures 900 x 10 x 10 mm and fits no carton"),
        ("3", "unknown product", "product 'ghost' is not in the products table"),
        ("4", "too heavy", "product 'lead' weighs 21 kg, more than a carton for it may carry"),
    ]
    assert result.plan["order_id"].to_list() == ["2"]
    for bad in (orders[:2], orders[3:5]):
        with pytest.raises(InputError, match="strict is set, and 1 order cannot ship"):
            evaluate(bad, products, cartons=CARTONS, strict=True)


def test_a_plan_too_long_to_write_is_still_costed():
    result = evaluate(lines({"B": 10**9}), PRODUCTS, cartons=CARTONS, costs=Costs(board_tiers={0: 1}))
    assert result.parcels == 333_333_334
    with pytest.raises(InputError, match="order '1' takes 333,333,334 parcels, above the limit of 5,000,000"):
        _ = result.plan
    with pytest.raises(InputError, match="1,000,000,000 units are above the limit of 5,000,000 placements"):
        result.placements("1")
