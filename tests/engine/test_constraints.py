"""Kept cartons, catalogues, allowed sizes and the holdout."""

from fractions import Fraction
from itertools import combinations

import polars as pl
import pytest
import reference
from cartonx import CartonxWarning, Costs, Freight, InputError, Rules, evaluate, optimize
from examples import CARTONS, COSTS, ORDERS, PRODUCTS, box, histories, lines, skips_allowed, suites
from hypothesis import given, settings
from hypothesis import strategies as st

QUICK = {"effort": 0.05}
RULES = st.builds(
    Rules,
    min_size_mm=st.sampled_from([(100, 50, 20), (180, 170, 90)]),
    max_size_mm=st.sampled_from([(650, 650, 450), (400, 300, 260)]),
    step_mm=st.sampled_from([1, 5, 6.35]),
    max_height_to_width=st.sampled_from([None, 1, 1.5]),
    padding_mm=st.sampled_from([0, 4]),
    loading=st.sampled_from(["block", "dense"]),
)


@given(histories(most_lines=2, most_units=12), RULES, COSTS)
def test_designed_cartons_keep_to_the_allowed_sizes(history, rules, costs):
    result = optimize(*history, k=3, rules=rules, costs=costs, **QUICK)
    for carton in result.cartons.to_dicts():
        length, width, height = size = reference.sides(carton)
        assert all(side % Fraction(str(rules.step_mm)) == 0 for side in size)
        assert all(
            low <= side <= high
            for low, side, high in zip(rules.min_size_mm, size, rules.max_size_mm, strict=True)
        )
        assert height <= (rules.max_height_to_width or 1000) * min(length, width)


@given(histories(most_lines=2, most_units=12), suites(most=3), st.integers(0, 2), RULES)
def test_kept_cartons_stay_first_and_as_written(history, keep, more, rules):
    keep = [carton | {"carton": f"C{9 - index}"} for index, carton in enumerate(keep)]
    keep[0] |= box(300, 300, 300)
    with skips_allowed():
        result = optimize(*history, k=len(keep) + more, keep=keep, rules=rules, **QUICK)
    assert result.cartons.select(*keep[0]).to_dicts()[: len(keep)] == keep
    assert result.cartons.height <= len(keep) + more
    assert result.cartons["carton"].is_unique().all()


@settings(max_examples=15)
@given(histories(most_lines=2, most_units=12, longest=150), suites(most=4), st.integers(1, 3), COSTS)
def test_the_pick_from_a_small_catalogue_equals_brute_force(history, catalog, k, costs):
    catalog = [
        carton | {"carton": f"stock {index}"} for index, carton in enumerate([*catalog, box(150, 150, 150)])
    ]
    catalog = pl.DataFrame(catalog, schema_overrides=dict.fromkeys([*reference.SIDES, "price"], pl.Float64))
    with skips_allowed():
        result = optimize(*history, k=k, catalog=catalog, costs=costs)
        picks = (pick for count in range(1, k + 1) for pick in combinations(range(catalog.height), count))
        options = [evaluate(*history, cartons=catalog[list(pick)], costs=costs) for pick in picks]
    # An answer lists no idle carton, and one may sway the packer.
    answers = [option for option in options if option.cartons["used"].min() > 0]
    best = min(answers, key=lambda option: (-option.orders, option.cost.total))
    assert (result.orders, result.cost.total) == (best.orders, pytest.approx(best.cost.total))
    assert all(row in catalog.to_dicts() for row in result.cartons.select(catalog.columns).to_dicts())


@given(histories(most_lines=3, most_units=12))
def test_no_parcel_is_above_the_last_freight_band(history):
    costs = Costs(freight=Freight(bands={3: 4, 8: 5}))
    result = optimize(*history, k=2, costs=costs, **QUICK)
    # The reference has no price for such a parcel, and would raise.
    assert result.cost.freight == pytest.approx(reference.cost_of_plan(result, history[1])["freight"])


def test_kept_and_catalogue_cartons_without_names_stay_apart():
    result = optimize(
        ORDERS, PRODUCTS, k=2, keep=[(210, 160, 110)], catalog=[(410, 310, 210), (900, 900, 900)]
    )
    assert result.cartons.select("carton", "length_mm").rows() == [("C1", 210), ("C1 (2)", 410)]


def test_a_custom_carton_frees_a_size_from_one_odd_product():
    products = [*PRODUCTS, box(640, 640, 440, sku="huge", weight_kg=1)]
    result = optimize(lines(*[{"A": 1}] * 500, {"huge": 1}), products, k=1, costs=Costs(custom_carton=30))
    assert sorted(result.cartons.row(0)[1:4]) == [50, 100, 200]
    assert result.custom_orders == 1


def test_the_search_does_not_see_the_holdout():
    with pytest.warns(CartonxWarning, match="1 order cannot ship"):
        result = optimize(lines(*[{"A": 1}] * 9, {"B": 1}), PRODUCTS, k=2, holdout=0.2)
    assert (result.holdout.orders, result.holdout.skipped["order_id"].to_list()) == (1, ["10"])
    assert result.holdout.plan["order_id"].to_list() == ["9"]
    assert "50.00% do not fit" in str(result)


def test_the_holdout_is_a_share_of_the_whole_at_its_tiers():
    costs = Costs(per_size=40)
    result = optimize(lines(*[{"A": 1}] * 1000), PRODUCTS, k=1, holdout=0.25, costs=costs)
    assert result.holdout.cost.total == pytest.approx(result.cost.total / 4)
    assert result.holdout.cartons["board_cost_each"].equals(result.cartons["board_cost_each"])


def test_the_search_scales_the_seen_orders_up_for_the_tiers():
    """Half the orders would share one size to reach the tier; all of them can afford two."""
    products = [box(200, 100, 100, sku="A", weight_kg=1), box(200, 100, 110, sku="B", weight_kg=1)]
    orders = lines(*[{"A": 1}, {"B": 1}] * 1000)
    assert optimize(orders[:1000], products, k=2).cartons.height == 1
    assert optimize(orders, products, k=2, holdout=0.5).cartons.height == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 1, "keep": CARTONS}, "keep lists 2 cartons, but k is 1"),
        ({"catalog": [(50, 50, 50)]}, "no order fits the catalog's 1 carton.*measures 200 x 100 x 50"),
        ({"holdout": 1}, "holdout must be a share above 0 and below 1"),
        ({"holdout": 0.01}, "takes 0 of the 3 orders"),
        ({"rules": Rules(step_mm=500)}, r"no size from min_size_mm .* keeps to step_mm 500"),
        ({"rules": Rules(padding_mm=225)}, "padding_mm 225 on each wall leaves no room"),
        ({"method": "genetic", "keep": CARTONS}, "'genetic' cannot work with keep"),
        ({"method": "liu-wang", "rules": Rules(step_mm=5)}, "'liu-wang' cannot work with step_mm"),
    ],
)
def test_a_combination_that_cannot_work_says_why(options, message):
    with pytest.raises(InputError, match=message):
        optimize(ORDERS, PRODUCTS, **options)


@pytest.mark.parametrize(
    ("item", "options", "reason", "detail"),
    [
        (box(300, 300, 300, weight_kg=25), {}, "too heavy", "weighs 25 kg"),
        (
            box(200, 200, 200, weight_kg=4.9),
            {"costs": Costs(freight=Freight(bands={5: 3}))},
            "too heavy",
            "last freight band",
        ),
        (
            box(400, 400, 400, weight_kg=1),
            {"costs": Costs(freight=Freight(bands={5: 3}))},
            "too heavy",
            "last freight band",
        ),
        (box(650, 9, 9, weight_kg=1), {"rules": Rules(padding_mm=1)}, "too large", "inside its padding"),
    ],
)
def test_a_product_that_no_carton_is_designed_for_gets_its_true_reason(item, options, reason, detail):
    with pytest.warns(CartonxWarning, match=f"1 {reason}.*{detail}"):
        optimize(lines({"A": 1}, {"odd": 1}), [PRODUCTS[0], item | {"sku": "odd"}], k=2, **options)


@pytest.mark.parametrize("seed", range(8))
def test_coverage_comes_first_where_freight_bands_limit_the_volume(seed):
    sizes = {
        "a": (400, 400, 50),
        "b": (270, 240, 70),
        "c": (330, 230, 150),
        "d": (550, 140, 80),
        "e": (290, 280, 110),
    }
    products = [box(*size, sku=sku, weight_kg=0.2) for sku, size in sizes.items()]
    with skips_allowed():
        result = optimize(
            {"sku": list("abce" * 20 + "d" * 5)},
            products,
            k=1,
            costs=Costs(freight=Freight(bands={4: 6})),
            seed=seed,
        )
    assert result.orders == 60


def test_held_out_orders_do_not_bring_the_current_suite_back():
    with skips_allowed():
        result = optimize({"sku": list("A" * 8 + "BB")}, PRODUCTS, k=1, holdout=0.2, current=CARTONS[1:])
    assert "none of the 2 unseen orders can ship" in str(result)


def test_a_holdout_must_leave_something_to_design_for():
    with pytest.raises(InputError, match="no order is left to design for: 2 orders cannot ship"):
        optimize({"sku": list("XXAB")}, PRODUCTS, holdout=0.5)


def test_an_empty_suite_can_be_passed_back():
    costs = Costs(custom_carton=0.01)
    result = optimize(ORDERS, PRODUCTS, costs=costs, keep=[])
    assert evaluate(ORDERS, PRODUCTS, cartons=result.cartons, costs=costs).cost.total == pytest.approx(0.03)
    with pytest.raises(InputError, match="current lists no cartons"):
        optimize(ORDERS, PRODUCTS, current=result.cartons)
