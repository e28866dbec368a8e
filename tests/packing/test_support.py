"""Support, fragile units and other packages, as the checker sees them."""

import polars as pl
import pytest
from cartonx import Rules, evaluate
from checker import check_placements, check_result
from examples import box, histories, lines, skips_allowed, suites
from hypothesis import given
from hypothesis import strategies as st

RULES = st.builds(
    Rules,
    loading=st.sampled_from(["block", "dense"]),
    min_support=st.sampled_from([0, 0.5, 0.8, 1]),
    padding_mm=st.sampled_from([0, 3.5]),
    carton_tolerance_mm=st.sampled_from([0, 1.5]),
    product_tolerance_mm=st.sampled_from([0, 1]),
    weigh_carton=st.booleans(),
    oversize=st.sampled_from(["skip", "own_box"]),
)
MAILERS = [
    {"mailer": "small bag", "length_mm": 250, "width_mm": 180, "price": 0.1},
    {"mailer": "large bag", "length_mm": 480, "width_mm": 350, "price": 0.3, "max_weight_kg": 3},
]
RARELY = st.sampled_from([False, False, False, True])
PLANK = box(200, 100, 20, sku="plank", weight_kg=1, upright=True)


@st.composite
def flagged_histories(draw):
    orders, products = draw(histories(most_lines=4, most_units=14, most_orders=5))
    return orders, [product | {"fragile": draw(RARELY), "own_box": draw(RARELY)} for product in products]


@given(flagged_histories(), suites(), RULES, st.sampled_from([None, MAILERS]))
def test_every_parcel_keeps_every_rule(history, cartons, rules, mailers):
    with skips_allowed():
        check_result(evaluate(*history, cartons=cartons, rules=rules, mailers=mailers), *history)


def test_by_default_half_of_each_base_is_carried():
    products = [
        box(125, 28.5, 160, sku="A", weight_kg=0.1),
        box(85, 6, 140, sku="B", weight_kg=0.1),
        box(160, 30, 200, sku="C", weight_kg=0.1),
    ]
    orders = lines({"A": 9, "B": 3, "C": 1})
    result = evaluate(orders, products, cartons=[(460, 160, 360)])
    assert (result.rules.min_support, result.parcels) == (0.5, 1)
    check_result(result, orders, products)


@pytest.mark.parametrize(("min_support", "parcels"), [(0.8, 1), (0.81, 2)])
def test_goods_that_would_not_stand_take_another_parcel(min_support, parcels):
    """Only a stack fits, and 80 x 40 of either base is carried."""
    products = [
        box(100, 40, 30, sku="A", weight_kg=1, upright=True),
        box(80, 50, 30, sku="B", weight_kg=1, upright=True),
    ]
    rules = Rules(min_support=min_support)
    result = evaluate(lines({"A": 1, "B": 1}), products, cartons=[(100, 50, 60)], rules=rules)
    assert result.parcels == parcels


@pytest.mark.parametrize("loading", ["block", "dense"])
def test_fragile_units_do_not_carry_their_own_kind(loading):
    history = lines({"plank": 4}), [PLANK | {"fragile": True}]
    assert evaluate(*history, cartons=[(200, 200, 100)], rules=Rules(loading=loading)).parcels == 2


def check_two_planks(product=PLANK, move_mm=0, carton="C", mailer_mm=(240, 140)):
    """Two planks on each other, with the upper one moved along."""
    mailer = {"mailer": "bag", "length_mm": mailer_mm[0], "width_mm": mailer_mm[1], "price": 1}
    result = evaluate(lines({"plank": 2}), [PLANK], cartons=[box(400, 100, 40, carton="C")], mailers=[mailer])
    unit = box(200, 100, 20, order_id="1", parcel=1, carton=carton, sku="plank", y_mm=0)
    placements = pl.DataFrame([unit | {"x_mm": 0, "z_mm": 0}, unit | {"x_mm": move_mm, "z_mm": 20}])
    check_placements(placements, {("1", "plank"): 2}, [product], result)


def test_the_checker_passes_what_is_just_within_the_rules():
    check_two_planks(move_mm=100)
    check_two_planks(PLANK | {"mailer": True}, carton="bag")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"move_mm": 101}, "support"),
        ({"product": PLANK | {"fragile": True}}, "fragile"),
        ({"product": PLANK | {"own_box": True}}, "has its own box"),
        ({"carton": "own box"}, "not alone"),
        ({"carton": "bag"}, "not for a mailer"),
        ({"carton": "bag", "product": PLANK | {"mailer": True}, "mailer_mm": (239, 140)}, "too large"),
        ({"carton": "bag", "product": PLANK | {"mailer": True}, "mailer_mm": (240, 139)}, "too large"),
    ],
)
def test_the_checker_finds_broken_rules(change, fault):
    with pytest.raises(AssertionError, match=fault):
        check_two_planks(**change)
