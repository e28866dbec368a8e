"""Mailers, own boxes, hand-boxed orders and the carton's own weight: each rule at its limit, and just past it."""

import pytest
from cartonx import Costs, Freight, Limits, Rules, evaluate, optimize
from examples import box, lines, skips_allowed

# 0.3 m² of board, so 0.15 kg.
CARTON = box(300, 200, 100, carton="C")
BAG = {"mailer": "bag", "length_mm": 250, "width_mm": 150, "price": 0.1}
BY_SIZE = Freight(per_kg=1, divisor_cm3_per_kg=1000, weight_step_kg=0.001)


def shipped(order, *products, cartons=(CARTON,), mailers=None, costs=None, **rules):
    products = [{"sku": sku, "weight_kg": 0.1} | item for sku, item in zip("ABC", products, strict=False)]
    with skips_allowed():
        return evaluate(
            lines(order),
            products,
            cartons=list(cartons),
            mailers=mailers,
            costs=Costs(**costs or {}),
            rules=Rules(**rules),
        )


def packages(result):
    return result.plan.select("carton", "units").rows()


@pytest.mark.parametrize(
    ("sides", "package"),
    [
        ((200, 100, 50), "bag"),
        ((50, 200, 100), "bag"),
        ((201, 100, 50), "C"),
        ((200, 101, 50), "C"),
        ((200, 100, 51), "C"),
    ],
)
def test_a_bag_loses_the_goods_thickness_from_both_sides(sides, package):
    assert packages(shipped({"A": 1}, box(*sides), mailers=[BAG])) == [(package, 1)]


@pytest.mark.parametrize(("larger", "package"), [(1, "bag"), (1.01, "C")])
def test_a_bag_has_no_padding_or_carton_tolerance_but_its_goods_may_be_large(larger, package):
    rules = {"padding_mm": 5, "carton_tolerance_mm": 5, "product_tolerance_mm": larger}
    result = shipped({"A": 1}, box(199, 99, 49), mailers=[BAG], **rules)
    assert result.placements().select("carton", "x_mm").row(0) == (package, 0 if package == "bag" else 5)


@pytest.mark.parametrize(
    ("bag", "weighed", "heaviest"),
    [
        ({}, False, 20),
        ({"max_weight_kg": 2, "tare_kg": 0.05}, False, 2),
        ({"max_weight_kg": 2, "tare_kg": 0.05}, True, 1.95),
    ],
)
def test_a_bag_has_a_weight_limit(bag, weighed, heaviest):
    options = {"cartons": [CARTON | {"max_weight_kg": 30}], "mailers": [BAG | bag], "weigh_carton": weighed}
    found = [
        shipped({"A": 1}, box(50, 50, 50, weight_kg=kg), **options) for kg in (heaviest, heaviest + 0.001)
    ]
    assert [packages(result) for result in found] == [[("bag", 1)], [("C", 1)]]


@pytest.mark.parametrize(
    ("flags", "package"),
    [
        ({"mailer": False}, "C"),
        ({"fragile": True}, "C"),
        ({"upright": True}, "C"),
        ({"upright": True, "mailer": True}, "bag"),
    ],
)
def test_only_goods_that_may_travel_in_a_bag_do(flags, package):
    result = shipped({"A": 1}, box(20, 30, 90, **flags), mailers=[BAG])
    assert packages(result) == [(package, 1)]
    assert "upright" not in flags or result.placements()["height_mm"][0] == 90


@pytest.mark.parametrize(("fragile", "most"), [(False, 8), (True, 4)])
def test_a_bag_holds_its_best_grid_and_one_layer_of_fragile_goods(fragile, most):
    """2 x 2 x 2 units take 200 x 100 x 50."""
    item = box(100, 50, 25, fragile=fragile, upright=True, mailer=True)
    full, over = (shipped({"A": units}, item, mailers=[BAG]) for units in (most, most + 1))
    assert (packages(full), packages(over)) == ([("bag", most)], [("bag", most), ("bag", 1)])
    assert full.placements()["z_mm"].n_unique() == (1 if fragile else 2)


def test_a_bag_costs_its_price_and_handling_and_the_freight_of_its_goods():
    costs = {"freight": BY_SIZE, "per_parcel": 0.5, "per_size": 7}
    light, heavy = (
        shipped({"A": 3}, box(100, 50, 25, weight_kg=kg), mailers=[BAG | {"tare_kg": 0.02}], costs=costs)
        for kg in (0.1, 0.2)
    )
    # Three in a pile measure 375 cm³; 2 x 2 would measure 500.
    assert (light.cost.freight, heavy.cost.freight) == pytest.approx((0.375, 0.62))
    assert (light.cost.mailers, light.cost.handling, light.cost.total) == pytest.approx((0.1, 0.5, 0.975))
    assert (light.mailers["used"].to_list(), light.cartons["used"].to_list(), light.parcels) == ([1], [0], 1)


@pytest.mark.parametrize("split", ["cheapest", "greedy"])
@pytest.mark.parametrize(("price", "package"), [(2.41, "bag"), (2.42, "C")])
def test_a_bag_is_taken_only_where_it_is_cheaper(split, price, package):
    """The carton costs 1.962 for board, 0.058 for tape and 0.3975 for fill."""
    result = shipped({"A": 1}, box(200, 100, 50), mailers=[BAG | {"price": price}], split=split)
    assert packages(result) == [(package, 1)]


def test_a_bag_of_countless_beads_is_counted_exactly():
    """The best grid in 250 x 150 is 189 x 89 x 61."""
    bead = box(1, 1, 1, weight_kg=0.000001)
    found = [shipped({"A": units}, bead, cartons=[], mailers=[BAG]) for units in (189 * 89 * 61, 10**9)]
    assert [result.parcels for result in found] == [1, 975]


def test_full_cartons_may_end_in_a_bag():
    result = shipped({"A": 13}, box(200, 100, 50), mailers=[BAG | {"price": 1}])
    assert packages(result) == [("C", 6), ("C", 6), ("bag", 1)]


@pytest.mark.parametrize(("thickness", "bags"), [(30, 1), (31, 2)])
def test_products_share_a_bag_that_is_billed_by_their_extent(thickness, bags):
    result = shipped(
        {"A": 1, "B": 1},
        box(200, 100, 20),
        box(200, 100, thickness),
        mailers=[BAG],
        costs={"freight": BY_SIZE},
    )
    assert result.mailers["used"].to_list() == [bags]
    assert result.cost.freight == pytest.approx(0.02 * (20 + thickness))


def test_a_basket_splits_between_a_carton_and_a_bag():
    goods = box(300, 200, 100), box(100, 50, 20), box(90, 50, 20)
    result = shipped({"A": 1, "B": 1, "C": 1}, *goods, mailers=[BAG])
    assert sorted(result.plan.select("sku", "carton").rows()) == [("A", "C"), ("B", "bag"), ("C", "bag")]
    assert result.parcels == 2


def test_own_boxes_leave_the_order_and_pay_handling_and_freight_at_their_listed_size():
    goods = box(100, 100, 100, own_box=True), box(90, 90, 90, own_box=False), box(80, 80, 80, own_box=False)
    result = shipped(
        {"A": 2, "B": 1, "C": 1}, *goods, costs={"freight": BY_SIZE, "per_parcel": 4}, product_tolerance_mm=2
    )
    assert sorted(result.placements().select("sku", "carton", "height_mm").rows()) == [
        *[("A", "own box", 102)] * 2,
        ("B", "C", 92),
        ("C", "C", 82),
    ]
    assert (result.parcels, result.cost.handling, result.cost.freight) == pytest.approx((3, 12, 2 + 7.432))


@pytest.mark.parametrize(
    ("length", "kg", "reasons"), [(1000, 30, []), (1001, 30, ["too large"]), (1000, 30.001, ["too heavy"])]
)
def test_an_own_box_is_bound_by_the_carrier_alone(length, kg, reasons):
    costs = {"freight": Freight(per_kg=1, limits=Limits(longest_mm=1000, weight_kg=30))}
    goods = box(length, 50, 50, weight_kg=kg, own_box=True), box(50, 50, 50, own_box=False)
    result = shipped({"A": 1, "B": 1}, *goods, costs=costs)
    assert (result.skipped["reason"].to_list(), result.parcels) == (reasons, 0 if reasons else 2)


def test_own_boxes_stay_behind_with_an_order_that_cannot_ship_and_not_with_one_that_is_hand_boxed():
    goods = box(50, 50, 50, own_box=True), box(900, 50, 50, own_box=False)
    assert shipped({"A": 1, "B": 1}, *goods, costs={"per_parcel": 1}).cost.total == 0
    result = shipped({"A": 1, "B": 1}, *goods, costs={"per_parcel": 1, "custom_carton": 5})
    assert (sorted(result.plan.select("sku", "carton").rows()), result.cost.total) == (
        [("A", "own box"), ("B", "custom")],
        6,
    )


@pytest.mark.parametrize(
    ("item", "package"),
    [
        (box(300, 200, 100, weight_kg=20), "C"),
        (box(301, 200, 100), "own box"),
        (box(300, 200, 100, weight_kg=20.001), "own box"),
        (box(390, 10, 10), "long bag"),
        (box(391, 10, 10), "own box"),
    ],
)
def test_a_unit_is_oversize_if_no_supplied_package_takes_it(item, package):
    mailers = [BAG | {"mailer": "long bag", "length_mm": 400}]
    assert packages(shipped({"A": 1}, item, mailers=mailers, oversize="own_box")) == [(package, 1)]


def test_a_design_leaves_out_only_what_the_rules_cannot_box():
    products = [box(length, 50, 50, sku=str(length), weight_kg=1) for length in (650, 651)]
    result = optimize(
        lines({"650": 1, "651": 1}), products, k=1, effort=0.01, rules=Rules(oversize="own_box")
    )
    assert sorted(result.plan.select("sku", "carton").rows()) == [("650", "C1"), ("651", "own box")]


@pytest.mark.parametrize(
    ("carton", "freight", "heaviest"),
    [({}, None, 19.85), ({}, Freight(per_kg=1, board_kg_per_m2=1), 19.7), ({"tare_kg": 0.4}, None, 19.6)],
)
def test_weight_limits_may_count_the_empty_carton(carton, freight, heaviest):
    options = {"cartons": [CARTON | carton], "costs": {"freight": freight}, "weigh_carton": True}
    found = [
        shipped({"A": 1}, box(50, 50, 50, weight_kg=kg), **options) for kg in (heaviest, heaviest + 0.001)
    ]
    assert [result.skipped["reason"].to_list() for result in found] == [[], ["too heavy"]]


def test_a_unit_that_only_its_cartons_weight_puts_over_the_limit_is_too_heavy():
    result = shipped({"A": 1}, box(600, 400, 300, weight_kg=19.8), weigh_carton=True)
    assert result.skipped["reason"].to_list() == ["too heavy"]


@pytest.mark.parametrize(("tare", "charge"), [(1, 4), (1.001, 9)])
def test_the_carrier_weighs_a_stated_tare(tare, charge):
    costs = {"freight": Freight(bands={2: 4, 5: 9})}
    assert (
        shipped(
            {"A": 1}, box(50, 50, 50, weight_kg=1), cartons=[CARTON | {"tare_kg": tare}], costs=costs
        ).cost.freight
        == charge
    )


@pytest.mark.parametrize(
    ("length", "kg", "freight"), [(800, 1, 8), (800, 12, 12), (801, 1, None), (800, 12.001, None)]
)
def test_a_hand_boxed_order_may_pay_the_freight_of_a_cube(length, kg, freight):
    """800 x 100 x 100 has the volume of a cube of 200."""
    service = Freight(per_kg=1, divisor_cm3_per_kg=1000, limits=Limits(longest_mm=200, weight_kg=12))
    costs = {"freight": service, "custom_carton": 5, "custom_pays_freight": True, "per_parcel": 1}
    result = shipped({"A": 1}, box(length, 100, 100, weight_kg=kg), costs=costs)
    expected = (0, 0, 1) if freight is None else (freight, 5 + freight, 0)
    assert (result.cost.freight, result.cost.total, result.skipped.height) == expected
