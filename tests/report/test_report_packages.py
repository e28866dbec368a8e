"""Tariffs, mailers, own boxes and empty space in the reports. Each figure can be checked by hand."""

import cartonx
import pytest
from cartonx import Costs, Freight, Limits, Rules, Surcharge
from cartonx._report.instructions import instructions
from cartonx._report.sections import freight
from cartonx._report.sections.empty_space import half_empty_by_carton
from cartonx._report.sections.waste import wasteful_products
from cartonx._report.wording import Units
from cartonx._report.writing import write_packing
from cartonx._results.steps import packed_parcels

GOODS = {
    "sku": ["shirt", "vase", "pole"],
    "size": ["200x100x20 mm", "200x150x100 mm", "2000x50x50 mm"],
    "weight_kg": [0.1, 1, 1],
    "mailer": [True, False, False],
    "fragile": [False, True, False],
}
BAG = [{"mailer": "bag", "length_mm": 300, "width_mm": 200, "price": 0.1}]


@pytest.fixture(scope="module")
def shop(evaluate):
    rules = Rules(oversize="own_box", product_tolerance_mm=1)
    orders = [("shirt", 1), ("shirt", 1), ("vase", 1), ("pole", 2)]
    return evaluate(orders, products=GOODS, mailers=BAG, rules=rules, current=[(400, 300, 300)])


@pytest.fixture(scope="module")
def billed(evaluate):
    """S measures 218 x 168 x 126 mm, and L 418 x 318 x 226 mm, which is billed as 6.5 kg."""
    packet = Freight(name="packet", bands={2: 3}, divisor_cm3_per_kg=None, limits=Limits(300, 170, 150))
    fee = Surcharge(2, Limits(longest_mm=400), group="long")
    parcel = Freight(name="parcel", per_kg=4, surcharges=[fee], fuel=0.1, limits=Limits(longest_mm=500))
    costs = Costs(freight=[packet, parcel], currency="EUR")
    goods = {"sku": ["A", "B"], "size": ["200x100x50 mm", "300x200x100 mm"], "weight_kg": [0.4, 2]}
    return evaluate([("A", 1), ("B", 1)], products=goods, costs=costs)


def test_freight_is_split_by_carton_and_service(billed, page_of, workbook_of):
    rows = [("S", "packet", 1, 3, 0, 0, 3), ("L", "parcel", 1, 26, 2, 2.8, 30.8)]
    assert list(workbook_of(billed)["Freight"].values)[1:] == [pytest.approx(row) for row in rows]
    assert ["Total", "", "2", "29.00", "2.00", "2.80", "33.80"] in page_of(billed).rows
    # By weight alone, L would pay 13.20 for 2.5 kg, and S 2.20 for 0.5 kg as a parcel.
    assert "2.00 EUR (5.9%) goes on fees, and 18.40 EUR (54.4%) goes on air" in str(billed)


def test_each_carton_shows_the_nearest_limit_of_its_services(billed):
    assert list(freight.nearest_limits(billed._data).rows()) == [
        ("S", "packet", "middle side 170 mm", "168 mm", 2, "not taken"),
        ("L", "parcel", "longest side 500 mm", "418 mm", 82, "not taken"),
    ]
    assert [row[4] for row in freight.every_limit(billed._data).rows()] == [2, 24, 82, 82]


def test_the_tariff_is_among_the_assumptions(billed, page_of):
    text = page_of(billed).text
    for words in (
        "Freight: packet Freight, up to 2 kg 3 EUR per parcel Dimensional weight none",
        "Limits longest side 300 mm, middle side 170 mm, shortest side 150 mm",
        "Fee above longest side 400 mm; only the dearest of 'long' is paid 2 EUR Fuel surcharge 10.0%",
    ):
        assert words in text


def test_a_rate_card_is_listed_in_the_carriers_units(evaluate, page_of, workbook_of):
    bands = {"1 lb": {"2": 5, "8": 7}, "50 lb": {"2": 20, "8": 30}}
    service = Freight(bands=bands, weight_step_kg="1 lb", divisor_cm3_per_kg="139 in3/lb")
    result = evaluate([("A", 1)], costs=Costs(freight=service, zone_shares={"2": 0.25, "8": 0.75}))
    text = page_of(result).text
    assert "Freight, 2 bands to 50 lb in 2 zones 5.00 to 30.00 per parcel" in text
    assert "divisor 139 in³ per lb" in text
    assert "Zones 2 25.0% of the parcels 8 75.0%" in text
    assert list(workbook_of(result)["Rate cards"].values)[-1] == (None, "8", 50, "lb", 30)


@pytest.mark.parametrize(("step", "charge"), [(0.5, 20), ("1 lb", 5), (0, 5)])
def test_a_card_in_pounds_under_the_default_weight_step_gets_a_notice(evaluate, page_of, step, charge):
    service = Freight(bands={"1 lb": 5, "50 lb": 20}, weight_step_kg=step, divisor_cm3_per_kg=None)
    result = evaluate([("shirt", 1)], products=GOODS, costs=Costs(freight=service))
    assert result.cost.freight == charge
    for text in (str(result), page_of(result).text):
        assert ("band up to 0.4536 kg is billed above it" in text) == (step == 0.5)


@pytest.mark.parametrize(
    ("weight", "freight", "is_told"),
    [({}, Freight(per_kg=1), True), ({"weight_kg": 1}, Freight(per_kg=1), False), ({}, None, False)],
)
def test_freight_on_goods_with_no_weights_gets_a_notice(evaluate, page_of, weight, freight, is_told):
    products = [{"sku": "A", "size": "200x100x50 mm"} | weight]
    result = evaluate([("A", 1)], products=products, costs=Costs(freight=freight))
    for text in (str(result), page_of(result).text):
        assert ("No product has a weight" in text) == is_told
        assert ("Prices for board, tape and fill are the defaults" in text) == bool(freight)


def test_bands_that_end_on_a_weight_step_get_no_notice(billed):
    assert "--weight-step" not in str(billed)


def test_every_setting_has_words(shop, workbook_of):
    rows = list(workbook_of(shop)["Settings"].values)
    assert [row for row in rows if row[1] == row[4]] == []
    assert ("Rules", "Least support", 0.5, "of a unit's base", "min_support") in rows
    assert ("Products", "Fragile: nothing rests on them", 1, "product", "fragile") in rows


def test_mailers_and_own_boxes_are_counted_apart_from_cartons(shop, page_of, workbook_of):
    assert "5: 1 in cartons (with 0.2 m2 of board, 81.2% full), 2 in mailers, 2 in their own box" in str(shop)
    assert "2 units ship as they are; products with no carton in one suite or both: 'pole'" in str(shop)
    assert "2 units ship as they are; oversize products: 'pole'" in str(shop.current)
    page, book = page_of(shop), workbook_of(shop)
    assert page.rows[3][:5] == ["Total", "", "", "", "1"]
    assert ["bag", "300", "200", "2", "0.100", "0.20"] in page.rows
    assert ["Units in their own box", "2", "2", "+0.0%"] in page.rows
    assert [row[0] for row in book["Purchase list"].values] == ["Carton", "S", "L"]
    assert list(book["Mailers"].values)[1] == ("bag", 300, 200, 2, 0.1, 0.2)
    assert {"1 x bag", "1 x S", "2 x own box"} <= {row[3] for row in book["Packing chart"].values}
    assert [row[0] for row in wasteful_products(shop._data).rows()] == ["vase"]


def test_a_suite_of_no_cartons_gives_no_advice_on_ordering_them(evaluate, page_of):
    rules = Rules(oversize="own_box")
    result = evaluate([("shirt", 1), ("pole", 1)], [], GOODS, mailers=BAG, rules=rules)
    assert "2: 1 in mailers, 1 in its own box" in str(result)
    assert "board each" not in str(result)
    assert "No carton is needed" in page_of(result).text
    assert "no side comes short" not in str(result) + page_of(result).text


def test_the_steps_say_what_each_package_needs(shop, parse, tmp_path):
    def told(order):
        plan = shop._data.planner.plan(order)
        parcels = packed_parcels(plan.placer, plan.kind)
        write_packing(parcels, Units(), tmp_path / "pack.html", shop.rules)
        page = parse((tmp_path / "pack.html").read_text(encoding="utf-8"))
        return instructions(parcels, Units(), shop.rules), page.text

    for text in told({"vase": 1, "pole": 2}):
        assert "Take 1 x S, and ship 2 units in their own boxes" in text
        assert "0 up; fragile, so put nothing on it" in text
        assert "1 x pole. Label the unit, and ship it as it is." in text
        assert "shown 1 mm larger than it is listed. Each unit rests on at least 50% of its base." in text
    for text in told({"shirt": 1}):
        assert "mailer of 300 x 200 mm, filled to 201 x 101 x 21 mm" in text


@pytest.mark.parametrize(("height", "over"), [(100, 0), (101, 3)])
def test_a_parcel_counts_from_just_over_half_empty(evaluate, height, over):
    result = evaluate([("A", 1)] * 3 + [("A", 2)], [(200, 100, height)])
    assert half_empty_by_carton(result._data) == [over]


def test_empty_space_is_given_for_both_suites(shop, page_of, workbook_of):
    page = page_of(shop)
    assert ["Cartons over 50% empty", "100.0%", "0.0%", "-100.0 points"] in page.rows
    assert "official method is not yet fixed" in page.text
    *rows, note = workbook_of(shop)["Empty space"].values
    assert rows[1:] == [("New", "S", 1, 0, 0), ("New", "L", 0, 0, None), ("Current", "C1", 1, 1, 1)]
    assert "official method is not yet fixed" in note[0]


def test_a_purchase_list_reads_back_with_what_its_cartons_were_given(evaluate, tmp_path):
    given = {"price": [0.123456, None], "max_weight_kg": [None, 7.25], "tare_kg": [0.2, None]}
    result = evaluate(
        [("shirt", 1)], {"size": ["210x160x110 mm", "410x310x210 mm"]} | given, GOODS, mailers=BAG
    )
    result.report(tmp_path / "report.xlsx")
    assert cartonx.read_cartons(tmp_path / "report.xlsx").select(*given).to_dict(as_series=False) == given
