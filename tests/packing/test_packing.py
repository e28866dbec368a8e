"""Mixed orders, dense loading, placements and `pack`."""

import polars as pl
import pytest
import reference
from cartonx import InputError, Rules, evaluate, optimize
from checker import check_placements, check_result
from examples import CARTONS, COSTS, LADDER, ORDERS, PRODUCTS, box, histories, lines, skips_allowed, suites
from hypothesis import given
from hypothesis import strategies as st

DENSE = Rules(loading="dense")
RULES = st.builds(Rules, loading=st.sampled_from(["block", "dense"]), padding_mm=st.sampled_from([0, 3.5]))
BASKETS = histories(most_lines=4, most_units=9, most_orders=5)


@given(BASKETS, suites(), COSTS, RULES)
def test_every_parcel_has_a_placement_that_proves_it(history, cartons, costs, rules):
    with skips_allowed():
        check_result(evaluate(*history, cartons=cartons, costs=costs, rules=rules), *history)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"x_mm": pl.lit(0.0), "y_mm": pl.lit(0.0), "z_mm": pl.lit(0.0)}, "overlap"),
        ({"z_mm": pl.col("z_mm") + 1}, "support"),
        ({"x_mm": pl.col("x_mm") + 200}, "walls"),
        ({"length_mm": pl.col("length_mm") - 1}, "turn"),
        ({"sku": pl.lit("B")}, "each unit once"),
    ],
)
def test_the_checker_finds_faults(change, fault):
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS)
    with pytest.raises(AssertionError, match=fault):
        check_placements(result.placements("1").with_columns(**change), {("1", "A"): 3}, PRODUCTS, result)


@given(BASKETS, suites(), RULES, st.randoms(use_true_random=False))
def test_the_order_of_sides_and_of_lines_changes_nothing(history, cartons, rules, random):
    orders, products = history
    turned = [
        item if item["upright"] else item | box(*random.sample([item[side] for side in reference.SIDES], 3))
        for item in products
    ]
    with skips_allowed():
        written = evaluate(orders, products, cartons=cartons, rules=rules)
        shuffled = evaluate(random.sample(orders, len(orders)), turned[::-1], cartons=cartons, rules=rules)
    assert shuffled.cost.total == pytest.approx(written.cost.total)


@given(histories(most_units=200, most_orders=1), suites(most=1))
def test_dense_loading_never_holds_less(history, cartons):
    with skips_allowed():
        block, dense = (evaluate(*history, cartons=cartons, rules=rules) for rules in (Rules(), DENSE))
    assert (dense.plan["units"].max() or 0) >= (block.plan["units"].max() or 0)


@given(BASKETS, suites(), COSTS)
def test_mixing_never_costs_more_than_shipping_apart(history, cartons, costs):
    with skips_allowed():
        mixed, apart = (
            evaluate(*history, cartons=cartons, costs=costs, rules=Rules(mix_products=m))
            for m in (True, False)
        )
    assert mixed.cost.total <= apart.cost.total + 1e-9
    assert apart.parcels == apart.plan.height


def test_dense_loading_finds_the_pinwheel():
    history = lines({"A": 4}), [box(300, 200, 100, sku="A", weight_kg=1, upright=True)]
    block, dense = (evaluate(*history, cartons=[(500, 500, 100)], rules=rules) for rules in (Rules(), DENSE))
    assert (block.parcels, dense.parcels) == (2, 1)
    check_result(dense, *history)


def test_a_basket_is_split_at_the_lowest_price_not_into_the_fewest_cartons():
    cartons = [box(300, 200, 100, carton="small", price=1), box(300, 200, 150, carton="one", price=5)]
    assert (
        evaluate(lines({"A": 1, "B": 1}), PRODUCTS, cartons=cartons).plan["carton"].to_list() == ["small"] * 2
    )


def test_a_suite_designed_for_baskets_beats_one_for_their_parts(baskets):
    mixed, apart = (
        optimize(*baskets, k=4, rules=Rules(mix_products=mix), effort=0.1) for mix in (True, False)
    )
    assert mixed.cost.total < evaluate(*baskets, cartons=apart.cartons).cost.total < apart.cost.total
    check_result(mixed, pl.DataFrame(baskets[0]).to_dicts(), baskets[1].to_dicts())


@given(st.dictionaries(st.sampled_from("AB"), st.integers(1, 40), min_size=1), RULES)
def test_a_new_order_is_packed_as_cheaply_as_in_a_history(order, rules):
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS, rules=rules)
    packed = result.pack(order)
    check_placements(packed, {("new", sku): units for sku, units in order.items()}, PRODUCTS, result)
    alone = evaluate(lines(order), PRODUCTS, cartons=CARTONS, rules=rules)
    assert packed.drop("order_id").equals(alone.placements().drop("order_id"))


def test_a_known_order_is_packed_as_planned(history):
    result = evaluate(*history, cartons=LADDER)
    for order_id, sku, units in history[0].head(60).iter_rows():
        assert result.pack({sku: units}).drop("order_id").equals(result.placements(order_id).drop("order_id"))


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"AA": 1}, "product 'AA' is unknown or has no size; did you mean 'A'?"),
        ({"A": 0}, "the quantity of 'A' must be from 1 to"),
        ({"A": 1.5}, "must be a whole number, not 1.5"),
        ({}, "an order must be a dict of units by sku"),
        ({"A": 1, "B": 1}, "cannot ship: product 'B' measures 300 x 200 x 100 mm and fits no carton"),
    ],
)
def test_an_order_that_cannot_be_packed_says_why(order, message):
    with pytest.raises(InputError, match=message):
        evaluate(ORDERS[:1], PRODUCTS, cartons=CARTONS[:1]).pack(order)


def test_placements_of_an_unknown_or_skipped_order_say_why():
    with skips_allowed():
        result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS[:1])
    with pytest.raises(InputError, match="there is no order '4'"):
        result.placements("4")
    with pytest.raises(InputError, match="order '3' was skipped: product 'B'"):
        result.placements("3")
