"""Cut-down cartons in frames, files and reports."""

import json

import cartonx
import pytest
from cartonx import Costs, Freight, Limits, Rules
from cartonx._cli import main
from cartonx._report.sections.common_parcels import common_parcels
from cartonx._report.sections.depths import depth_use
from cartonx._report.sections.empty_space import half_empty_by_carton
from cartonx._report.sections.freight import nearest_limits
from cartonx._report.sections.waste import wasteful_products
from examples import box, lines

PRODUCTS = {"sku": ["A"], "size": ["10x8x1 in"], "weight_kg": [0.1], "upright": [True]}
ORDERS = lines({"A": 1}, {"A": 2}, {"A": 2}, {"A": 8})
CARTONS = {"carton": ["C", "D"], "size": ["10x8x6 in", "1x1x1 in"], "Scored at (in)": ["4.125;2", None]}
COSTS = Costs(board_tiers={0: 1}, freight=Freight(per_kg=0.01, board_mm=0, limits=Limits(shortest_mm=177.8)))


@pytest.fixture(scope="module")
def result():
    return cartonx.evaluate(ORDERS, PRODUCTS, cartons=CARTONS, costs=COSTS)


def test_the_chart_keeps_depths_apart(result):
    assert result.chart().select("max_units", "cartons", "main_depth_mm", "last_depth_mm").rows() == [
        (2, "1 x C cut to 50.8 mm", None, 50.8),
        (4, "1 x C cut to 104.775 mm", None, pytest.approx(104.775)),
        (6, "1 x C", None, 152.4),
        (8, "1 x C + 1 x C cut to 50.8 mm", 152.4, 50.8),
    ]
    assert result.pack({"A": 3})["depth_mm"].to_list() == [104.775] * 3


def test_the_tables_go_by_the_depth(result):
    data = result._data
    assert [row[1:] for row in depth_use(data, "").rows()] == [
        (6, "whole", 1, 0.2, pytest.approx(1)),
        (4.125, "cut down", 0, 0, None),
        (2, "cut down", 4, 0.8, pytest.approx(7 / 8)),
    ]
    assert half_empty_by_carton(data) == [0, 0]
    assert next(iter(wasteful_products(data).rows()))[1] == pytest.approx(80 * 0.0254**3)
    assert [(row[0], row[4]) for row in nearest_limits(data).rows()] == [("C", 1), ("C cut to 2 in", 5)]
    assert [(parcel.cut_to, parcel.repeat) for parcel in common_parcels(data)] == [(50.8, 3)]


def test_the_summary_and_the_page_give_the_scored_lines(result, tmp_path):
    assert "4.125; 2" in str(result)
    assert "Cut down 4 of the 5 parcels" in str(result)
    result.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('class="scores"') == 1
    assert all(text in page for text in ("Scored at (in)", "scored at 4.125; 2", "How often each depth"))


def test_the_saved_cartons_and_the_purchase_list_can_be_passed_back(result, tmp_path):
    result.save(tmp_path)
    result.report(tmp_path / "report.xlsx")
    sheet = cartonx.read_cartons(tmp_path / "report.xlsx", sheet="Purchase list")
    for cartons in (result.cartons, tmp_path / "cartons.csv", sheet):
        assert cartonx.evaluate(ORDERS, PRODUCTS, cartons=cartons, costs=COSTS).cartons.equals(result.cartons)
    assert cartonx.load(tmp_path).plan.equals(result.plan)


def test_pack_says_where_to_cut(result, tmp_path, capsys):
    result.save(tmp_path)
    assert main(["pack", str(tmp_path), "A=8", "--out", str(tmp_path / "pack.html")]) == 0
    for text in (capsys.readouterr().out, (tmp_path / "pack.html").read_text(encoding="utf-8")):
        assert "Take 1 x C + 1 x C cut to 2 in" in text
        assert text.count("from 6 in to the scored line at 2 in") == 1
    assert main(["pack", str(tmp_path), "A=1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["placements"][0]["depth_mm"] == 50.8


def test_the_columns_are_there_only_where_cartons_may_be_cut(tmp_path):
    plain, allowed = (
        cartonx.evaluate(ORDERS, PRODUCTS, cartons=[box(260, 210, 160)], rules=Rules(depths=depths))
        for depths in (1, 2)
    )
    for frame in (plain.cartons, plain.plan, plain.placements(), plain.chart(), plain.pack({"A": 9})):
        assert not any("depth" in column for column in frame.columns)
    assert (allowed.cartons["depths_mm"].to_list(), set(allowed.plan["depth_mm"])) == ([[]], {160})
    allowed.save(tmp_path)
    assert cartonx.read_cartons(tmp_path / "cartons.csv")["depths_mm"].to_list() == [[]]


def test_a_sweep_with_a_holdout_is_stressed_forecast_and_reported(tmp_path):
    orders, products = cartonx.sample(orders=200, products=8)
    current = [box(650, 650, 450, depths_mm=[300, 150])]
    options = {"rules": Rules(depths=2), "current": current, "holdout": 0.2, "effort": 0.01}
    sweep = cartonx.sweep(orders, products, k=[1, 2], **options)
    assert sweep.best.stress()["change"].count() == 4
    assert sweep.best.forecast(folds=2).saving > 0
    assert "depth_mm" in sweep.best.holdout.plan.columns
    for name in ("report.html", "report.xlsx"):
        sweep.report(tmp_path / name)
        sweep.best.holdout.report(tmp_path / name)
