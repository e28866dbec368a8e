from dataclasses import replace

import cartonx
import pytest
from cartonx._report.notices import INTERRUPTED_NOTICE
from cartonx._report.prices import DEFAULT_PRICES_NOTICE
from cartonx._report.sections.common_parcels import common_parcels, units_by_sku
from cartonx._report.sections.tiers import near_thresholds
from cartonx._report.sections.waste import wasteful_products
from cartonx._report.wording import Units
from cartonx._report.writing import write_packing, write_report
from cartonx._results.steps import packed_parcels
from cartonx._results.studies import ComparisonData, SweepData
from examples import CARTONS, ORDERS, PRODUCTS, box


def test_the_page_leads_with_what_to_buy(example, page_of):
    page = page_of(example)
    assert page.rows[1:4] == [
        ["S", "210", "160", "110", "1", "below 1,000", "6.54", "1.307", "1.31", "81.2%"],
        ["L", "410", "310", "210", "4", "below 1,000", "6.54", "4.897", "19.59", "72.1%"],
        ["Total", "", "", "", "5", "", "", "", "20.90", "72.4%"],
    ]
    assert "Total cost 23.64" in page.text
    assert DEFAULT_PRICES_NOTICE in page.text
    assert ["o4", "too large", "product 'pole' measures 2000 x 50 x 50 mm and fits no carton"] in page.rows


def test_sizes_are_in_the_users_unit(evaluate, page_of):
    products = {"sku": ["A"], "length_in": [4], "width_in": [3], "height_in": [2], "weight_lb": [1]}
    page = page_of(evaluate([("A", 1)], [(311.15, 254, 101.6)], products))
    assert page.rows[0][1] == "Length (in)"
    assert page.rows[1][1:4] == ["12.25", "10", "4"]
    assert "turned 4 x 3 x 2 in" in page.text or "turned 3 x 4 x 2 in" in page.text


def test_every_option_shows(designed, page_of):
    page, today, holdout = page_of(designed), designed.current, designed.holdout
    costs = [f"{today.cost.total:,.2f}", f"{designed.cost.total:,.2f}", f"{-designed.saving:+.1%}"]
    assert ["Total cost (USD)", *costs] in page.rows
    assert [
        "Held out",
        "30",
        f"{holdout.cost.total / 30:.3f}",
        f"{holdout.cost.total:,.2f}",
        "0",
    ] in page.rows
    for name, cost in (("Freight", designed.cost.freight), ("Stocking", designed.cost.stocking)):
        assert f"{name} {cost / designed.cost.total:.1%} {cost:,.2f}" in page.text
    assert f"boxed by hand in custom cartons, for {30 * designed.custom_orders:,.2f} USD" in page.text
    assert "Freight, up to 5 kg 7 USD per parcel" in page.text
    assert DEFAULT_PRICES_NOTICE not in page.text


def test_kept_and_catalogue_cartons_are_marked(page_of):
    page = page_of(
        cartonx.optimize(ORDERS, PRODUCTS, k=2, keep=CARTONS[:1], catalog=[CARTONS[1], box(9, 9, 9)])
    )
    assert [row[-1] for row in page.rows[:3]] == ["Note", "kept", "catalogue"]
    assert "Picked from a catalogue of 2 sizes" in page.text


def test_waste_is_the_empty_space_of_each_product(example):
    large, small = 0.41 * 0.31 * 0.21, 0.21 * 0.16 * 0.11
    b, a = wasteful_products(example._data).rows()
    assert (b[0], b[1], b[5]) == ("B", pytest.approx(3 * large - 9 * 0.006), 9)
    assert (a[0], a[1], a[5]) == ("A", pytest.approx(small + large - 26 * 0.001), 26)
    assert a[3] + b[3] == pytest.approx(2.42157)


def test_a_mixed_parcels_waste_is_shared_by_volume(evaluate):
    result = evaluate([[("A", 2), ("B", 1)]])
    assert [(row[0], row[2]) for row in wasteful_products(result._data).rows()] == [
        ("B", pytest.approx(0.75)),
        ("A", pytest.approx(0.25)),
    ]


@pytest.mark.parametrize(
    ("parcels", "cheaper", "meaning"),
    [
        (40, 1, None),
        (80, 1, "20 short: buying 100 would cost 11.99 less in all."),
        (95, 1.99, "5 short: buying 100 would cost 1.80 more in all."),
        (104, 1, "Just reached: buying 5 fewer would lose this price."),
        (111, 1, None),
    ],
)
def test_cartons_near_a_threshold_show_what_it_is_worth(evaluate, parcels, cheaper, meaning):
    costs = cartonx.Costs(board_tiers={0: 2, 100: cheaper})
    result = evaluate([("A", 3)] * parcels, [(210, 160, 110)], costs=costs)
    worth = pytest.approx(parcels * 0.1998 * (2 - cheaper))
    assert list(near_thresholds(result._data).rows()) == (
        [("C1", parcels, 100, worth, meaning)] if meaning else []
    )


def test_common_parcels_are_counted_across_orders(evaluate):
    result = evaluate([("B", 9), ("B", 3), ("B", 2), ("B", 2), ("A", 3), [("A", 1), ("B", 1)]])
    assert [
        (parcel.carton, parcel.repeat, units_by_sku(parcel)) for parcel in common_parcels(result._data)
    ] == [
        ("L", 4, {"B": 3}),
        ("S", 1, {"A": 3}),
        ("L", 1, {"A": 1, "B": 1}),
    ]


def test_a_loaded_result_gives_the_same_page(designed, page_of, tmp_path):
    designed.save(tmp_path / "saved")
    assert page_of(cartonx.load(tmp_path / "saved")).text == page_of(designed).text


def test_an_interrupted_result_says_so(designed, page_of):
    result = cartonx.Result(replace(designed._data, search=replace(designed._data.search, interrupted=True)))
    assert INTERRUPTED_NOTICE in page_of(result).text
    assert INTERRUPTED_NOTICE in result._repr_html_()


def test_a_suite_that_ships_nothing_has_reports(evaluate, page_of, workbook_of):
    for orders in ([("pole", 1)], [("unlisted", 1), ("pole", 1)]):
        result = evaluate(orders)
        assert "No order can ship in 2 carton sizes" in page_of(result).text
        assert workbook_of(result)["Skipped orders"].max_row == 1 + len(orders)


def test_unused_cartons_and_own_prices_are_marked(evaluate, page_of):
    sides = {"length_mm": [210, 50], "width_mm": [160, 50], "height_mm": [110, 50]}
    page = page_of(evaluate([("A", 3)] * 2, sides | {"price": [0.5, 0.1], "max_weight_kg": [5, None]}))
    assert page.rows[1][4:] == ["2", "own price", "", "0.500", "1.00", "81.2%", "up to 5 kg"]
    assert page.rows[2][4:] == ["0", "own price", "", "0.100", "0.00", "", "not used"]


def test_the_sweep_page_names_the_sizes_to_stock(swept, page_of):
    page = page_of(swept)
    assert f"Smallest k within 1% of the best {swept.enough} " in page.text
    assert f"Made to measure {swept.made_to_measure:,.2f}" in page.text
    assert page.rows[2][:3] == [
        "2",
        f"{swept[2].cost.total:,.2f}",
        f"{swept[1].cost.total - swept[2].cost.total:,.2f}",
    ]


def test_an_interrupted_sweep_of_one_k_has_reports(swept, page_of, workbook_of):
    short = cartonx.Sweep(SweepData({2: swept[2]._data}, None))
    assert "Made to measure" not in page_of(short).text
    assert workbook_of(short)["Cost by number of sizes"].max_row == 2


def test_runs_without_a_valid_suite_are_named(compared, page_of, workbook_of):
    failed = [replace(run, cost=None, milestones=run.milestones.clear()) for run in compared._data.runs]
    page = page_of(
        cartonx.Comparison(
            ComparisonData(compared._data.runs[:2] + failed[2:], {"anneal": compared["anneal"]._data})
        )
    )
    assert "liu-wang found no valid suite in 2 of 2 runs." in page.text
    assert page.rows[1][:2] == ["anneal", f"{compared['anneal'].cost.total:,.2f}"]
    assert page.rows[2][:2] == ["liu-wang", "no valid suite"]

    nothing = cartonx.Comparison(ComparisonData(failed, {}))
    assert "No method found a valid suite" in page_of(nothing).text
    assert workbook_of(nothing)["Runs"]["C2"].value == "no valid suite"


def test_a_notebook_gets_a_table(example, swept, compared, parse):
    assert parse(example._repr_html_()).rows[2][:5] == ["L", "410", "310", "210", "4"]
    assert [row[0] for row in parse(swept._repr_html_()).rows] == ["k", "1", "2", "3"]
    assert [row[0] for row in parse(compared._repr_html_()).rows] == ["Method", "anneal", "liu-wang"]


def test_users_text_stays_text(awkward, awkward_names, page_of, parse):
    for page in (page_of(awkward), parse(awkward._repr_html_())):
        shown = [row[0] for row in page.rows[1 : 1 + len(awkward_names)]]
        assert shown == [name.replace("\x07", r"\x07") for name in awkward_names]
        assert "Board cost (=</style><i>€)" in page.rows[0]
        assert "img" not in page.tags
        assert page.tags.count("script") <= 1


def test_the_packing_page_numbers_parcels_and_steps(evaluate, parse, tmp_path):
    result = evaluate([("A", 1)], costs=cartonx.Costs(custom_carton=50))

    def text_for(order):
        plan = result._data.planner.plan(order)
        write_packing(packed_parcels(plan.placer, plan.kind), Units(), tmp_path / "pack.html")
        return parse((tmp_path / "pack.html").read_text(encoding="utf-8")).text

    text = text_for({"B": 7})
    assert "Take 3 x L" in text
    assert "Parcels 1 to 2, each: L 410 x 310 x 210 mm, with 3 units" in text
    assert "Parcel 3: L 410 x 310 x 210 mm, with 1 unit " in text
    assert "Boxed by hand, with 2 units 1 2 x pole" in text_for({"pole": 2})


def test_the_suffix_picks_the_format(example, tmp_path):
    example.report(tmp_path / "new" / "a.HTM")
    example.report(tmp_path / "new" / "a.XLSX")
    assert (tmp_path / "new" / "a.HTM").read_bytes().startswith(b"<!doctype html>")
    assert (tmp_path / "new" / "a.XLSX").read_bytes().startswith(b"PK")
    with pytest.raises(cartonx.InputError, match=r"a\.pdf: its name must end in \.html or \.xlsx"):
        example.report(tmp_path / "a.pdf")
    with pytest.raises(cartonx.InputError, match=r"must end in \.html"):
        write_packing([], Units(), tmp_path / "a.xlsx")
    assert [path.name for path in tmp_path.iterdir()] == ["new"]


def test_synthetic_data_is_named(example, page_of, tmp_path):
    assert "synthetic" not in page_of(example).text
    write_report(example._data, tmp_path / "demo.html", synthetic=True)
    assert "history is synthetic" in (tmp_path / "demo.html").read_text(encoding="utf-8")
