"""Plans that survive cartons that come short and products that come large."""

from itertools import combinations

import pytest
import reference
from cartonx import Costs, Freight, Limits, Rules, Surcharge, evaluate
from examples import box, histories, lines, skips_allowed, suites
from hypothesis import given, settings
from hypothesis import strategies as st

NOISE_MM = 1e-5


@pytest.mark.parametrize(("loading", "most_lines"), [("block", 1), ("dense", 1), ("block", 3)])
@settings(max_examples=12)
@given(
    data=st.data(),
    short=st.sampled_from([0.4, 1.5, 6]),
    larger=st.sampled_from([0.3, 1, 5]),
    padding=st.sampled_from([0, 2]),
)
def test_plans_hold_in_short_cartons_with_large_products(loading, most_lines, data, short, larger, padding):
    orders, products = data.draw(histories(most_lines=most_lines, most_units=14, longest=120))
    rules = Rules(loading=loading, carton_tolerance_mm=short, product_tolerance_mm=larger, padding_mm=padding)
    with skips_allowed():
        result = evaluate(orders, products, cartons=data.draw(suites(most=2)), rules=rules)
    items = {item["sku"]: item for item in products}
    cartons = {carton["carton"]: carton for carton in result.cartons.to_dicts()}
    placements = result.placements()
    assert placements.height == result.plan["units"].sum()
    for parcel in placements.partition_by("order_id", "parcel"):
        spans = []
        for unit in parcel.to_dicts():
            placed = [unit[side] for side in reference.SIDES]
            assert sorted(placed) == pytest.approx(
                sorted(items[unit["sku"]][side] + larger for side in reference.SIDES)
            )
            spans.append(
                [(unit[at], unit[at] + side) for at, side in zip(reference.CORNERS, placed, strict=True)]
            )
            for (start, end), side in zip(spans[-1], reference.SIDES, strict=True):
                assert start >= padding - NOISE_MM
                assert end <= cartons[unit["carton"]][side] - short - padding + NOISE_MM
        for one, other in combinations(spans, 2):
            assert any(min(a[1], b[1]) - max(a[0], b[0]) < NOISE_MM for a, b in zip(one, other, strict=True))


@pytest.mark.parametrize(("length", "parcels"), [(205.5, 1), (205.49, 2)])
def test_both_tolerances_and_the_padding_add_up(length, parcels):
    rules = Rules(carton_tolerance_mm=1.5, product_tolerance_mm=1, padding_mm=1)
    products = [box(100, 100, 100, sku="A", weight_kg=1)]
    assert evaluate(lines({"A": 2}), products, cartons=[(length, 105, 105)], rules=rules).parcels == parcels


def test_board_tape_and_fill_use_the_listed_sizes():
    def found(**rules):
        products = [box(100, 100, 100, sku="A", weight_kg=1)]
        result = evaluate(lines({"A": 2}), products, cartons=[(250, 150, 150)], rules=Rules(**rules))
        return result.cost, result.utilization

    assert found(carton_tolerance_mm=3, product_tolerance_mm=2) == found()


@pytest.mark.parametrize(("tolerance", "charge"), [(2, 5), (2.01, 14)])
def test_the_carrier_measures_a_carton_that_came_large(tolerance, charge):
    service = Freight(bands={30: 5}, surcharges=[Surcharge(9, Limits(longest_mm=310))])
    costs, rules = Costs(freight=service), Rules(carton_tolerance_mm=tolerance)
    products = [box(100, 100, 50, sku="A", weight_kg=1)]
    assert (
        evaluate(lines({"A": 1}), products, cartons=[(300, 200, 100)], costs=costs, rules=rules).cost.freight
        == charge
    )
