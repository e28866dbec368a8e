"""Each part of the cost, worked out by hand."""

import pytest
from cartonx import CartonxWarning, Costs, Freight, evaluate
from examples import CARTONS, ORDERS, PRODUCTS, box, lines

CUBE = [box(100, 100, 100, sku="A", weight_kg=1.2)]
# 2 (0.3 + 0.2) (0.2 + 0.1) = 0.3 m² of board, so 0.15 kg. Outside it is 30.8 x 20.8 x 11.6 = 7,431 cm³, so 1.49 kg.
FLAT = [(300, 200, 100)]


def cost(units, cartons=FLAT, **prices):
    return evaluate(lines({"A": units}), CUBE, cartons=cartons, costs=Costs(**prices)).cost


@pytest.mark.parametrize(("parcels", "per_m2"), [(999, 6.54), (1000, 5.04), (9999, 5.04), (10000, 4.68)])
def test_a_count_at_a_threshold_gets_the_cheaper_price(parcels, per_m2):
    assert cost(6 * parcels).board == pytest.approx(parcels * 0.3 * per_m2)


def test_the_glue_flap_lengthens_the_board():
    assert cost(1, glue_flap_mm=40).board == pytest.approx(1.04 * 0.3 * 6.54)


def test_a_fixed_part_is_added_to_board_that_has_no_price_of_its_own():
    assert cost(1, board_per_carton=0.2).board == pytest.approx(0.2 + 0.3 * 6.54)
    assert cost(1, [box(300, 200, 100, price=0.7)], board_per_carton=0.2, board_tiers={0: 1}).board == 0.7


def test_tape_and_fill():
    found = cost(2, tape_per_m=0.1, tape_overlap_mm=50, fill_per_m3=10, fill_factor=2)
    assert (found.tape, found.fill) == pytest.approx((2 * 0.35 * 0.1, 0.004 * 2 * 10))


def test_a_cartons_own_price_and_weight_limit_replace_the_general_ones():
    assert cost(6, [box(300, 200, 100, price=0.7, max_weight_kg=2.4)]).board == pytest.approx(3 * 0.7)


def test_handling_is_by_parcel_and_stocking_by_size_in_use():
    found = cost(13, [*FLAT, (600, 600, 400)], per_parcel=0.25, per_size=100)
    assert (found.handling, found.stocking) == (0.75, 100)


def test_a_stocking_cost_closes_a_little_used_size():
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS, costs=Costs(per_size=50))
    assert result.cartons["used"].to_list() == [0, 5]


@pytest.mark.parametrize(("units", "billable_kg"), [(1, 1.5), (2, 3), (4, 5)])
def test_freight_is_by_the_larger_weight_rounded_up(units, billable_kg):
    assert cost(units, freight=Freight(per_kg=2)).freight == pytest.approx(2 * billable_kg)


@pytest.mark.parametrize(("units", "price"), [(1, 4), (2, 7), (4, 7), (5, 11)])
def test_freight_bands_price_a_parcel_and_the_last_one_limits_it(units, price):
    assert cost(units, freight=Freight(bands={1.5: 4, 5: 7})).freight == price


def test_freight_changes_the_split():
    cartons, bands = [(100, 100, 100), (200, 100, 100)], Freight(bands={1.5: 1, 5: 10})
    parcels = [
        evaluate(lines({"A": 2}), CUBE, cartons=cartons, costs=Costs(freight=f)).parcels
        for f in (None, bands)
    ]
    assert parcels == [1, 2]


def test_a_carton_above_the_last_band_ships_nothing():
    with pytest.warns(CartonxWarning, match="1 order cannot ship"):
        assert cost(1, [(600, 600, 400)], freight=Freight(bands={5: 7})).total == 0


def test_odd_orders_leave_the_suite_at_the_custom_price():
    products = [*PRODUCTS, box(900, 10, 10, sku="pole", weight_kg=1)]
    result = evaluate(
        lines({"A": 3}, {"B": 9}, {"pole": 2}), products, cartons=CARTONS, costs=Costs(custom_carton=5)
    )
    assert result.plan.select("carton", "units").rows() == [("S", 3), ("custom", 9), ("custom", 2)]
    assert (result.cost.custom, result.custom_orders, result.skipped.height) == (10, 2, 0)
    assert "2 orders boxed by hand" in str(result)
    assert result.placements("3")["x_mm"].to_list() == [None, None]


def test_the_summary_names_the_prices_that_are_still_the_defaults():
    def printed(**prices):
        return str(evaluate(ORDERS, PRODUCTS, cartons=CARTONS, costs=Costs(**prices)))

    assert "Prices are the defaults" in printed(per_parcel=1)
    assert "Prices for tape and fill are the defaults" in printed(board_tiers={0: 1})
    assert "defaults" not in printed(board_tiers={0: 1}, tape_per_m=0.01, fill_factor=0)
