"""A result shares nothing that its caller can change."""

from cartonx import Costs, Freight, evaluate
from examples import CARTONS, ORDERS, PRODUCTS


def test_changing_a_results_prices_or_frames_changes_nothing_else():
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS)
    printed = str(result)
    result.costs.board_tiers[0] *= 2
    result.cartons[0, "used"] = 99
    assert str(result) == str(evaluate(ORDERS, PRODUCTS, cartons=CARTONS)) == printed


def test_changing_the_prices_after_the_call_leaves_the_result():
    costs = Costs(freight=Freight(bands={30: 5}))
    result = evaluate(ORDERS, PRODUCTS, cartons=CARTONS, costs=costs)
    costs.freight.bands[30] = 9
    assert result.freight["base"].sum() == result.cost.freight == 5 * result.parcels
