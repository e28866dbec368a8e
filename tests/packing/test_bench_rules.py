"""What may share a parcel: packing groups, their caps, and the fill limit."""

import pickle
import random
from dataclasses import replace

import cartonx
import polars as pl
import pytest
import reference
from cartonx import CartonxWarning, Costs, Freight, InputError, Rules
from cartonx._cli import main
from checker import check_result
from examples import box, lines, skips_allowed

GROUPS = {"AA": "battery", "AAA": "Battery", "tea": "food", "soap": "cleaner", "pen": None, "ink": "office"}
CUBES = [box(100, 100, 100, sku=sku, weight_kg=0.1, packing_group=group) for sku, group in GROUPS.items()]
TEN = [box(500, 200, 100, carton="ten", price=1)]
BAG = [{"mailer": "bag", "length_mm": 700, "width_mm": 400, "price": 0.1}]
BY_PARCEL = Costs(tape_per_m=0, fill_per_m3=0)
TWO_BATTERIES = Rules(max_per_parcel={"battery": 2})
ALL_RULES = Rules(keep_apart=[("food", "cleaner")], max_per_parcel={"battery": 2}, max_fill=0.8)


def evaluate(order, rules, cartons=TEN, costs=BY_PARCEL, **more):
    result = cartonx.evaluate(lines(order), CUBES, cartons=cartons, costs=costs, rules=rules, **more)
    check_result(result, lines(order), CUBES)
    return result


@pytest.mark.parametrize("mailers", [None, BAG])
@pytest.mark.parametrize(
    ("rules", "order", "parcels"),
    [
        (TWO_BATTERIES, {"AA": 2}, 1),
        (TWO_BATTERIES, {"AA": 3}, 2),
        (replace(TWO_BATTERIES, loading="dense", split="greedy"), {"AA": 5}, 3),
        (TWO_BATTERIES, {"AA": 1, "AAA": 1, "pen": 3}, 1),
        (TWO_BATTERIES, {"AA": 2, "AAA": 1, "pen": 1}, 2),
        (TWO_BATTERIES, {"AA": 101, "AAA": 99, "pen": 50}, 100),
        (Rules(keep_apart=[("food", "cleaner")]), {"tea": 1, "pen": 1, "ink": 1}, 1),
        (Rules(keep_apart=[("food", "cleaner")]), {"tea": 1, "soap": 1, "pen": 1}, 2),
        (Rules(keep_apart=[("battery", "*")]), {"AA": 1, "AAA": 1}, 1),
        (Rules(keep_apart=[("*", "battery")]), {"AA": 1, "pen": 1, "ink": 1}, 2),
    ],
)
def test_the_rules_on_groups_at_their_limits(rules, order, parcels, mailers):
    result = evaluate(order, rules, mailers=mailers)
    assert result.parcels == parcels
    assert result.cost.total == pytest.approx(parcels * (0.1 if mailers else 1))


@pytest.mark.parametrize(
    ("max_fill", "order", "parcels"),
    [
        (0.8, {"tea": 4, "pen": 4}, 1),
        (0.799999, {"tea": 4, "pen": 4}, 2),
        (0.8, {"tea": 5, "pen": 4}, 2),
        (0.8, {"tea": 10}, 1),
        (0.05, {"tea": 10, "pen": 1, "ink": 1}, 3),
    ],
)
def test_the_fill_limit_binds_several_products(max_fill, order, parcels):
    assert evaluate(order, Rules(max_fill=max_fill)).parcels == parcels


@pytest.mark.parametrize(("max_fill", "parcels"), [(0.5, 1), (0.4999, 2)])
def test_the_fill_limit_goes_by_listed_sizes(max_fill, parcels):
    rules = Rules(max_fill=max_fill, padding_mm=2, product_tolerance_mm=3, carton_tolerance_mm=1)
    assert evaluate({"tea": 1, "pen": 1}, rules, [box(256, 125, 125, price=1)]).parcels == parcels


def test_the_fill_limit_leaves_mailers_alone():
    assert evaluate({"tea": 2, "pen": 2}, Rules(max_fill=0.1), mailers=BAG).parcels == 1


def test_goods_that_are_kept_apart_get_bags_of_their_own_shape():
    """Two slabs fit the bag only one on the other, and four do not fit."""
    slabs = {"A": (10, "food"), "B": (11, "food"), "C": (12, "cleaner"), "D": (13, "cleaner")}
    products = [box(100, 100, mm, sku=sku, packing_group=group) for sku, (mm, group) in slabs.items()]
    orders, bag = lines(dict.fromkeys(slabs, 1)), [BAG[0] | {"length_mm": 130, "width_mm": 130}]
    rules = Rules(keep_apart=[("food", "cleaner")])
    result = cartonx.evaluate(orders, products, cartons=TEN, mailers=bag, costs=BY_PARCEL, rules=rules)
    assert (result.parcels, result.cost.total) == (2, pytest.approx(0.2))
    check_result(result, orders, products)


def test_no_parcel_moves_into_a_carton_that_it_would_overfill():
    """The snug carton is cheaper, and one more parcel would take it to its tier."""
    cartons = [box(210, 110, 110, carton="snug"), box(310, 110, 110, carton="roomy")]
    orders, costs = lines({"tea": 1, "pen": 1}, {"ink": 2}), Costs(board_tiers={0: 9, 2: 1}, per_parcel=9)
    result = cartonx.evaluate(orders, CUBES, cartons=cartons, costs=costs, rules=Rules(max_fill=0.7))
    check_result(result, orders, CUBES)
    stress = result.stress(carton_mm=1, product_mm=1, volume=0)
    assert stress["cost_per_order"].to_list() == pytest.approx([result.cost.total / 2] * 4)


def test_an_order_is_boxed_by_hand_only_if_it_may_be_one_parcel():
    costs = replace(BY_PARCEL, custom_carton=0.5)
    for order, by_hand in [
        ({"AA": 2}, 1),
        ({"AA": 3}, 0),
        ({"tea": 9, "pen": 1}, 1),
        ({"tea": 1, "soap": 1}, 0),
    ]:
        assert evaluate(order, ALL_RULES, costs=costs).custom_orders == by_hand
    with pytest.warns(CartonxWarning, match="cannot ship"):
        assert evaluate({"AA": 3}, ALL_RULES, [box(50, 50, 50)], costs).skipped.height == 1


def test_pack_chart_and_a_loaded_result_keep_the_rules(tmp_path):
    evaluate({"AA": 5}, ALL_RULES).save(tmp_path / "saved")
    result = cartonx.load(tmp_path / "saved")
    assert result.rules == ALL_RULES
    assert result.chart().select("max_units", "cartons").rows() == [
        (2, "1 x ten"),
        (4, "2 x ten"),
        (5, "3 x ten"),
    ]
    for order in ({"AA": 1, "AAA": 2}, {"tea": 1, "soap": 1}, {"pen": 5, "ink": 4}):
        assert result.pack(order)["parcel"].n_unique() == 2
    result.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("food and cleaner", "Most of battery", "Fullest parcel", "group food")
    )


@pytest.mark.parametrize(
    ("order", "rules", "litres"),
    [
        ({"AA": 8}, TWO_BATTERIES, 2),
        ({"tea": 2, "soap": 2}, ALL_RULES, 2),
        ({"tea": 2, "pen": 2}, ALL_RULES, 5),
    ],
)
def test_the_search_designs_for_the_parcels_that_the_rules_allow(order, rules, litres):
    result = cartonx.optimize(lines(order), CUBES, k=1, costs=Costs(per_parcel=50), rules=rules, effort=0.1)
    assert 1000 * reference.volume_m3(result.cartons.row(0, named=True)) == pytest.approx(litres, rel=0.02)


def test_a_published_method_keeps_the_rules():
    orders = lines({"AA": 8}, {"tea": 1, "soap": 1})
    result = cartonx.optimize(orders, CUBES, k=2, rules=ALL_RULES, method="liu-wang", effort=0.02)
    check_result(result, orders, CUBES)


def drawn(seed, most_lines):
    draw = random.Random(seed)
    products = [
        box(*(draw.randrange(20, 130) for _ in range(3)), sku=f"P{n}", weight_kg=draw.choice([0.1, 0.7, 2.5]))
        | {"packing_group": group, "fragile": draw.random() < 0.15}
        for n, group in enumerate(["a", "a", "b", "c", None, None])
    ]
    skus = [product["sku"] for product in products]
    orders = [
        {sku: draw.choice([1, 1, 2, 3, 9]) for sku in draw.sample(skus, draw.randint(1, most_lines))}
        for _ in range(8)
    ]
    rules = Rules(
        keep_apart=draw.sample([("a", "b"), ("b", "c"), ("c", "*")], draw.randint(0, 2)),
        max_per_parcel={group: draw.randint(1, 4) for group in draw.sample("abc", draw.randint(0, 2))},
        max_fill=draw.choice([1, 0.7, 0.35]),
        loading=draw.choice(["block", "dense"]) if most_lines > 1 else "block",
        product_tolerance_mm=draw.choice([0, 2]),
    )
    costs = Costs(
        board_tiers=draw.choice([{0: 6}, {0: 7, 6: 3}]) if most_lines > 1 else {0: 6},
        per_parcel=draw.choice([0, 2]),
        freight=draw.choice([None, Freight(per_kg=2), Freight(bands={2: 4, 5: 6, 40: 20})]),
        custom_carton=draw.choice([None, None, 9]) if most_lines > 1 else None,
        custom_pays_freight=True,
    )
    cartons = [box(*(draw.randrange(140, most) for _ in range(3))) for most in (180, 260, 400)]
    mailers = draw.choice([None, [{"mailer": "bag", "length_mm": 400, "width_mm": 300, "price": 0.3}]])
    return lines(*orders), products, cartons, {"costs": costs, "rules": rules, "mailers": mailers}


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_breaks_a_rule(seed):
    orders, products, cartons, settings = drawn(seed, most_lines=5)
    with skips_allowed():
        results = [cartonx.evaluate(orders, products, cartons=cartons, **settings)]
        if seed % 5 == 0:
            results.append(cartonx.optimize(orders, products, k=2, effort=0.02, **settings))
    for result in results:
        assert result.skipped.is_empty()
        check_result(result, orders, products)
        assert result.cost.total == pytest.approx(reference.cost_of_plan(result, products)["total"])


@pytest.mark.parametrize("seed", range(8))
def test_orders_of_one_product_cost_what_the_reference_model_says(seed):
    orders, products, cartons, settings = drawn(seed, most_lines=1)
    result = cartonx.evaluate(orders, products, cartons=cartons, **settings)
    stock = cartons + (settings["mailers"] or [])
    lowest = reference.lowest_cost(orders, products, stock, settings["costs"], settings["rules"])
    assert result.cost.total == pytest.approx(lowest)


def test_the_rules_are_plain_values():
    rules = Rules(
        keep_apart=[["food", " cleaner"], ("Cleaner", "food")],
        max_per_parcel={"battery": 2.0},
        max_fill="80%",
    )
    assert rules == ALL_RULES == pickle.loads(pickle.dumps(rules))
    assert hash(rules) == hash(ALL_RULES)
    assert Rules(keep_apart=[], max_per_parcel={}) == Rules()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"keep_apart": ("food", "cleaner")}, "must list pairs"),
        ({"keep_apart": [("a", "b", "c")]}, "must list pairs"),
        ({"keep_apart": [("a", "A")]}, "with itself"),
        ({"keep_apart": [("*", "*")]}, "mix_products"),
        ({"keep_apart": [("a", "")]}, "must be a name"),
        ({"max_per_parcel": 2}, "must map groups"),
        ({"max_per_parcel": {"a": 0}}, "for 'a' must be from 1"),
        ({"max_per_parcel": {"a": 1, "A": 2}}, "twice"),
        ({"max_per_parcel": dict.fromkeys(range(64), 1)}, "64 groups"),
        ({"max_fill": 0}, "above 0"),
        ({"max_fill": 80}, "write 0.8"),
    ],
)
def test_a_bad_rule_is_named(given, message):
    with pytest.raises(InputError, match=message):
        Rules(**given)


def test_the_last_of_the_most_groups_keeps_its_rules():
    rules = Rules(keep_apart=[(number, number + 1) for number in range(60)] + [("food", "cleaner")])
    with pytest.warns(CartonxWarning, match="no product has"):
        assert evaluate({"tea": 1, "soap": 1}, rules).parcels == 2


def test_a_group_that_no_product_has_is_warned_of():
    with pytest.warns(CartonxWarning, match="'batery'.*did you mean"):
        evaluate({"AA": 1}, Rules(max_per_parcel={"batery": 2}))
    with pytest.warns(CartonxWarning, match="no column packing_group"):
        cartonx.evaluate(
            lines({"A": 1}), [box(9, 9, 9, sku="A")], cartons=TEN, costs=BY_PARCEL, rules=TWO_BATTERIES
        )


def test_the_column_is_taken_by_its_own_name_or_by_choice():
    table = [box(9, 9, 9, sku="A", Group=3.0), box(9, 9, 9, sku="B", Group=None)]
    assert "packing_group" not in cartonx.read_products(table).columns
    chosen = cartonx.read_products(table, columns={"packing_group": "Group"})
    assert chosen["packing_group"].to_list() == ["3", None]
    assert cartonx.read_products(chosen).equals(chosen)
    twice = [box(9, 9, 9, sku="A", **{"Packing group": group}) for group in (None, "zone0", "food")]
    with pytest.warns(CartonxWarning, match="both 'zone0' and 'food'"):
        assert cartonx.read_products(twice)["packing_group"].to_list() == ["zone0"]


@pytest.mark.parametrize("has_skus", [True, False])
def test_the_orders_may_carry_the_groups(has_skus):
    rows = [
        box(100, 100, 100, order_id="1", quantity=1, packing_group=group)
        | ({"sku": group} if has_skus else {})
        for group in ("food", "cleaner")
    ]
    rules = Rules(keep_apart=[("food", "cleaner")])
    assert cartonx.evaluate(rows, None, cartons=TEN, costs=BY_PARCEL, rules=rules).parcels == 2


def test_flags_and_the_settings_file_set_the_rules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in (("orders", lines({"AA": 3})), ("products", CUBES), ("ours", [box(500, 200, 100)])):
        pl.DataFrame(rows).write_csv(f"{name}.csv")
    (tmp_path / "s.toml").write_text(
        '[rules]\nkeep_apart = [["food", "cleaner"]]\nmax_per_parcel = { battery = 2 }\nmax_fill = "80%"'
    )

    def rules_of(flags):
        assert main(f"evaluate orders.csv products.csv --cartons ours.csv --out out {flags}".split()) == 0
        return cartonx.load("out").rules

    assert rules_of("--config s.toml") == ALL_RULES
    assert rules_of("--keep-apart food=cleaner --max-per-parcel battery=2 --max-fill 0.8") == ALL_RULES
    repeated = rules_of("--config s.toml --keep-apart food=*,battery=office --keep-apart office=cleaner")
    assert repeated.keep_apart == (("food", "*"), ("battery", "office"), ("office", "cleaner"))
