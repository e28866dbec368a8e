"""Two suites in one call ship the same units as they are, and each is priced by one rule."""

import warnings
from dataclasses import replace
from random import Random

import pytest
from cartonx import CartonxWarning, Costs, Freight, InputError, Limits, Rules, evaluate, optimize
from examples import box, lines

QUICK = {"effort": 0.002, "threads": 1}
OWN_BOX = Rules(oversize="own_box")
GOODS = [box(100, 100, 100, sku="mug", weight_kg=0.3), box(500, 400, 300, sku="chair", weight_kg=5)]
ORDERS = lines(*[{"mug": 1}] * 9, {"chair": 2})
SMALL, LARGE = box(110, 110, 110, carton="S"), box(510, 410, 310, carton="L")


def drawn(seed):
    """A history, today's cartons, whether the rules allow them, and the settings."""
    random = Random(seed)
    products = [
        box(
            *(random.randint(3, most) * 10 for most in (42, 25, 16)),
            sku=sku,
            weight_kg=random.choice([0.1, 0.8, 3, 9]),
            mailer=random.random() < 0.5,
            own_box=random.random() < 0.05,
        )
        for sku in "ABCDE"
    ]
    skus = (random.sample("ABCDE", random.choice([1, 1, 2])) for _ in range(7))
    orders = lines(*({sku: random.randint(1, 3) for sku in order} for order in skus))
    is_allowed = random.random() < 0.6
    most = (35, 35, 25) if is_allowed else (50, 40, 30)
    current = [box(*(random.randint(12, side) * 10 for side in most)) for _ in range(2)]
    if not is_allowed:
        current[0] |= random.choice([{"length_mm": 480}, {"max_weight_kg": 30}])
    tariff = Freight(bands={2: 3, 6: 5, 25: 9}, limits=Limits(longest_mm=random.choice([400, 900])))
    costs = Costs(
        board_tiers=random.choice([{0: 3}, {0: 4, 5: 3}]),
        per_parcel=random.choice([0, 0.5]),
        custom_carton=random.choice([None, None, 6]),
        freight=random.choice([None, tariff]),
    )
    rules = Rules(
        max_size_mm=(350, 350, 250),
        step_mm=10,
        max_weight_kg=8,
        oversize=random.choice(["own_box", "own_box", "skip"]),
        carton_tolerance_mm=random.choice([0, 1.5]),
        product_tolerance_mm=random.choice([0, 1]),
    )
    mailers = random.choice([None, [{"length_mm": 400, "width_mm": 300, "price": 0.4}]])
    return (orders, products), current, is_allowed, {"costs": costs, "rules": rules, "mailers": mailers}


@pytest.mark.filterwarnings("ignore::cartonx.CartonxWarning")
@pytest.mark.parametrize("seed", range(40))
def test_the_headline_holds_under_any_mix_of_settings(seed):
    history, current, is_allowed, settings = drawn(seed)
    itself = evaluate(*history, cartons=current, current=current, **settings)
    assert itself.saving == (0 if itself.orders else None)

    result = optimize(*history, k=2, current=current, **settings, **QUICK)
    today = result.current
    ship_the_same = today.skipped["order_id"].equals(result.skipped["order_id"])
    if ship_the_same:
        assert result.own_boxes == today.own_boxes
    if is_allowed and today.orders >= result.orders:
        assert result.cost.total <= today.cost.total * (1 + 1e-12)
    if is_allowed and ship_the_same:
        assert result.bound(threads=1).cost <= today.cost.total
    if result.skipped.is_empty():
        again = evaluate(*history, cartons=result.cartons, current=current, **settings)
        assert (again.cost, again.saving) == (result.cost, result.saving)


def test_a_unit_that_no_current_carton_takes_gets_no_new_one():
    result = optimize(ORDERS, GOODS, k=1, rules=OWN_BOX, current=[SMALL], **QUICK)
    assert (result.own_boxes, result.current.own_boxes) == (2, 2)
    assert result.cartons.select("length_mm", "width_mm", "height_mm").rows() == [(100, 100, 100)]


def test_the_bound_says_that_a_suite_with_more_own_boxes_is_not_covered():
    bound = optimize(ORDERS, GOODS, k=1, rules=OWN_BOX, **QUICK).bound(threads=1)
    assert evaluate(ORDERS, GOODS, cartons=[SMALL], rules=OWN_BOX).cost.total < bound.cost
    assert "no further unit ships in its own box" in str(bound)


def test_a_unit_that_only_a_current_carton_takes_leaves_it_and_the_limit_is_named():
    rules = replace(OWN_BOX, max_size_mm=(400, 300, 300))
    with pytest.warns(
        CartonxWarning, match=r"2 units \('chair'\).*max_size_mm \(400 x 300 x 300\).*'L'.*--keep"
    ):
        result = optimize(ORDERS, GOODS, k=2, rules=rules, current=[SMALL, LARGE], **QUICK)
    assert (result.own_boxes, result.current.own_boxes) == (2, 2)
    kept = optimize(ORDERS, GOODS, k=2, rules=rules, current=[SMALL, LARGE], keep=[LARGE], **QUICK)
    assert (kept.own_boxes, kept.current.own_boxes) == (0, 0)


def test_one_more_kept_carton_is_advised_with_the_k_that_it_needs():
    with pytest.warns(CartonxWarning, match=r"k \(1\) leaves no room.*'L'.*--keep FILE\), and raise k"):
        optimize(ORDERS, GOODS, k=1, rules=OWN_BOX, current=[SMALL, LARGE], keep=[SMALL], **QUICK)


@pytest.mark.parametrize(
    ("cartons", "current", "remedy"),
    [([SMALL, LARGE], [SMALL], "new carton 'L'"), ([SMALL], [SMALL, LARGE], "current carton 'L'.*--cartons")],
)
def test_evaluate_names_the_carton_that_one_suite_lacks(cartons, current, remedy):
    with pytest.warns(CartonxWarning, match=f"2 units.*{remedy}"):
        result = evaluate(ORDERS, GOODS, cartons=cartons, current=current, rules=OWN_BOX)
    assert (result.own_boxes, result.current.own_boxes, result.saving) == (2, 2, 0)


def test_with_hand_boxing_a_suite_boxes_by_hand_what_an_allowed_carton_would_hold():
    settings = {"rules": OWN_BOX, "costs": Costs(custom_carton=50)}
    result = evaluate(ORDERS, GOODS, cartons=[SMALL, LARGE], current=[SMALL], **settings)
    assert (result.own_boxes, result.custom_orders) == (0, 0)
    assert (result.current.own_boxes, result.current.custom_orders) == (0, 1)


def test_a_current_carton_that_carries_more_than_is_allowed_is_not_the_answer():
    rules, current = replace(OWN_BOX, max_weight_kg=4), [LARGE | {"max_weight_kg": 30, "price": 0.01}]
    with pytest.warns(CartonxWarning, match=r"max_weight_kg \(4\)"):
        result = optimize(
            ORDERS, GOODS, k=1, rules=rules, current=current, costs=Costs({0: 6}, fill_factor=0)
        )
    assert result.cartons["carton"].to_list() == ["C1"]


@pytest.mark.parametrize(
    ("product", "rules", "named"),
    [
        (box(700, 50, 50), Rules(), ["max_size_mm"]),
        (box(90, 50, 50, weight_kg=21), Rules(), ["max_weight_kg"]),
        (box(700, 50, 50, weight_kg=21), Rules(), ["max_size_mm", "max_weight_kg"]),
        (box(645, 50, 50), Rules(step_mm=20), ["max_size_mm", "step_mm"]),
        (
            box(50, 50, 440, upright=True),
            Rules(max_height_to_width=0.5),
            ["max_size_mm", "max_height_to_width"],
        ),
    ],
)
def test_the_limit_that_drops_an_order_is_named(product, rules, named):
    products = [GOODS[0] | {"upright": False}, {"sku": "odd", "weight_kg": 1, "upright": False} | product]
    with pytest.raises(InputError) as refusal:
        optimize(lines({"mug": 1}, {"odd": 1}), products, k=1, rules=rules, strict=True, **QUICK)
    limits = ("max_size_mm", "step_mm", "max_height_to_width", "max_weight_kg")
    assert [limit for limit in limits if limit in str(refusal.value)] == named


def test_an_own_box_is_announced_only_if_the_step_is_its_cause():
    products = [GOODS[0], box(645, 50, 50, sku="rod", weight_kg=1)]
    history = lines({"mug": 1}, {"rod": 3}), products
    with pytest.warns(CartonxWarning, match=r"3 units \('rod'\).*step_mm \(20"):
        optimize(*history, k=1, rules=replace(OWN_BOX, step_mm=20), **QUICK)
    with warnings.catch_warnings(action="error"):
        assert optimize(*history, k=1, rules=replace(OWN_BOX, max_size_mm=(600,) * 3), **QUICK).own_boxes == 3


def test_either_side_of_the_opening_may_come_first():
    """400 x 200 x 100: 1.2 m of board, 0.3 m wide, and two strips of 0.4 m with their overlap."""
    costs = Costs({0: 10}, tape_per_m=1, tape_overlap_mm=100, freight=Freight(per_kg=1, weight_step_kg=0.001))
    one, other = (
        evaluate(lines({"mug": 2}), GOODS, cartons=[sides], costs=costs)
        for sides in ((400, 200, 100), (200, 400, 100))
    )
    assert (other.cost.board, other.cost.tape, other.board_m2) == pytest.approx((3.6, 1, 0.36))
    assert other.cost == one.cost
    assert other.cartons.row(0)[1:4] == (200, 400, 100)
    assert (other.placements()["x_mm"] + other.placements()["length_mm"]).max() <= 200


def test_fitted_prices_do_not_depend_on_it_either():
    typed = [box(400, 200, 100, price=1), box(300, 100, 50, price=0.4), box(600, 500, 400, price=3)]
    turned = [
        box(each["width_mm"], each["length_mm"], each["height_mm"], price=each["price"]) for each in typed
    ]
    assert Costs.from_cartons(turned) == Costs.from_cartons(typed)
