"""`save` and `load`."""

import json
import os
from dataclasses import asdict
from pathlib import Path

import polars as pl
import pytest
from cartonx import Costs, Freight, InputError, Rules, evaluate, load, optimize
from cartonx._results.store import FORMAT_VERSION
from examples import CARTONS, ORDERS, PRODUCTS, box, lines, skips_allowed

SAMPLES = Path(__file__).parents[1] / "saved"


@pytest.fixture
def result():
    return evaluate(ORDERS, PRODUCTS, cartons=CARTONS)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_saved_result_opens_whole(tmp_path, baskets):
    costs = Costs(
        per_size=3, custom_carton=14, freight=Freight(bands={0.5: 1, 4.5359237: 3, 30: 7}), currency="€"
    )
    orders = pl.concat([pl.DataFrame(baskets[0]), pl.DataFrame(lines({"ghost": 1}))])
    options = {"costs": costs, "rules": Rules(loading="dense", step_mm=6.35), "holdout": 0.2, "effort": 0.02}
    with skips_allowed():
        saved = optimize(orders, baskets[1], k=3, keep=CARTONS[:1], current=CARTONS, runs=2, **options)
    saved.save(tmp_path)
    loaded = load(tmp_path)
    for before, after in ((saved, loaded), (saved.current, loaded.current), (saved.holdout, loaded.holdout)):
        assert (str(after), after.cost, after.costs, after.rules) == (
            str(before),
            before.cost,
            costs,
            before.rules,
        )
        for name in ("cartons", "plan", "skipped", "runs", "history"):
            assert getattr(after, name).equals(getattr(before, name))
        assert after.placements().equals(before.placements())
    assert loaded.chart().equals(saved.chart())
    assert loaded.pack({"P01": 2, "P02": 1}).equals(saved.pack({"P01": 2, "P02": 1}))
    assert pl.read_csv(tmp_path / "plan.csv").equals(saved.plan)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_sample_of_each_format_opens_whole(version):
    folder = SAMPLES / f"format-{version}"
    result, index = load(folder), json.loads((folder / "result.json").read_text(encoding="utf-8"))
    assert (index["format_version"], result.cartons.to_dicts()) == (version, index["cartons"])
    assert (result.cost.total, result.saving) == (index["cost"]["total"], index["saving"])
    assert result.current.cost.total == index["current"]["cost"]["total"]
    assert result.holdout.cost.total == pytest.approx(index["holdout"]["cost"]["total"])
    assert result.plan.equals(pl.read_csv(folder / "plan.csv", schema=result.plan.schema))
    placements = result.placements()
    assert placements.equals(pl.read_csv(f"{folder}-placements.csv", schema=placements.schema))
    assert sum(result.freight.select("base", "surcharges", "fuel").sum().row(0)) == pytest.approx(
        result.cost.freight
    )
    assert result.stress()["change"].count() == 4
    assert result.pack({"A": 2, "B": 1}).height == 3


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_chart_of_each_sample_shows_the_plans_that_were_saved(version):
    result, compared = load(SAMPLES / f"format-{version}"), 0
    for plan in result.plan.partition_by("order_id"):
        if plan["sku"].n_unique() == 1:
            is_its_range = pl.lit(plan["units"].sum()).is_between("min_units", "max_units")
            (row,) = result.chart().filter(is_its_range, sku=plan["sku"][0]).to_dicts()
            *mains, (last, _) = plan.select("carton", "units").rows()
            assert mains == [(row["main_carton"], row["units_per_full_parcel"])] * row["full_parcels"]
            assert last == row["last_carton"]
            compared += 1
    assert compared


def test_format_1_asks_no_support():
    result = load(SAMPLES / "format-1")
    assert (result.rules.min_support, result.cost.mailers, result.mailers.height) == (0, 0, 0)
    assert result.skipped["reason"].to_list() == ["unknown product", "too heavy"]
    assert result.costs.freight.bands == {2: 3, 30: 7}


def test_format_2_holds_the_tariff_the_other_packages_the_fit_and_the_bound():
    result = load(SAMPLES / "format-2")
    index = json.loads((SAMPLES / "format-2" / "result.json").read_text(encoding="utf-8"))
    letter, van = result.costs.freight
    assert (letter.bands, letter.limits.longest_mm) == ({1: {"Zone 2": 2, "Zone 5": 3}}, 350)
    assert (van.surcharges[0].price, van.fuel, result.rules.carton_tolerance_mm) == (
        {"2": 2, "3+": 4},
        0.1,
        1.5,
    )
    assert result.freight.rows() == [pytest.approx(tuple(row.values())) for row in index["freight"]]
    assert result.mailers.to_dicts() == index["mailers"]
    assert (result.own_boxes, result.current.own_boxes) == (3, 9)
    assert result.pack({"pole": 3})["carton"].to_list() == ["own box"] * 3
    assert (len(result.costs.fit.cartons), len(result._data.search.catalog)) == (3, 3)
    assert result.bound().cost == index["bound"]["cost"]
    assert "the same units ship in their own box" in str(result.bound())


def test_format_3_holds_depths_kits_planned_orders_and_a_forecast():
    folder = SAMPLES / "format-3-depths"
    result, index = load(folder), json.loads((folder / "result.json").read_text(encoding="utf-8"))
    assert (result.cartons.to_dicts(), result.cost.total) == (index["cartons"], index["cost"]["total"])
    assert (result.rules.depths, result.costs.per_cut, result.costs.planned_orders) == (3, 0.05, 1000)
    assert result.current.cartons["depths_mm"].to_list() == [[], [160, 110]]
    assert result.plan.equals(pl.read_csv(folder / "plan.csv", schema=result.plan.schema))
    assert result.plan["depth_mm"].n_unique() > result.cartons.height
    placements = result.placements()
    assert placements.equals(pl.read_csv(f"{folder}-placements.csv", schema=placements.schema))
    assert asdict(result.forecast()) == index["forecast"]
    assert sorted(result.pack({"set": 1})["sku"]) == ["A", "A", "B"]


def test_an_older_result_keeps_the_price_of_a_carton_typed_width_first(tmp_path):
    """Its flaps met across the 410 mm side, so 1.44 m of board were 0.62 m wide."""
    loaded = load(SAMPLES / "format-2-width-first")
    loaded.save(tmp_path)
    for result in (loaded, load(tmp_path)):
        assert result.current.cartons["board_cost_each"][0] == pytest.approx(1.44 * 0.62 * 6.54)
        assert result.compared.current_cost == result.current.cost.total
        assert result.saving == 1 - result.compared.cost / result.compared.current_cost


def test_ids_cannot_run_as_formulas_and_come_back_unchanged(tmp_path):
    orders = [
        {"order_id": "=1+1", "sku": "@A"},
        {"order_id": "007", "sku": "@A"},
        {"order_id": "-2", "sku": "?"},
    ]
    with skips_allowed():
        saved = evaluate(orders, [box(9, 9, 9, sku="@A", weight_kg=1)], cartons=[box(9, 9, 9, carton="+S")])
    saved.save(tmp_path)
    assert (tmp_path / "plan.csv").read_text().splitlines()[1:] == ["'=1+1,1,'+S,'@A,1", "007,1,'+S,'@A,1"]
    assert (tmp_path / "skipped.csv").read_text().splitlines()[1].startswith("'-2,")
    assert load(tmp_path).plan.rows() == [("=1+1", 1, "+S", "@A", 1), ("007", 1, "+S", "@A", 1)]


@pytest.mark.parametrize("failing_move", range(10))
def test_a_failed_save_leaves_the_earlier_result(tmp_path, result, monkeypatch, failing_move):
    evaluate(ORDERS, PRODUCTS, cartons=CARTONS[1:]).save(tmp_path)
    before, moves, replace = contents(tmp_path), iter(range(99)), os.replace

    def flaky(source, target):
        if next(moves) == failing_move:
            raise OSError("No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", flaky)
    with pytest.raises(OSError, match="No space"):
        result.save(tmp_path)
    assert contents(tmp_path) == before


def test_a_failed_first_save_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match="above the limit"):
        evaluate(lines({"B": 10**9}), PRODUCTS, cartons=CARTONS).save(tmp_path / "new" / "result")
    assert not list(tmp_path.iterdir())


def test_a_tilde_is_the_home_folder(tmp_path, result, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    result.save("~/suite")
    result.report("~/suite/report.html")
    assert (load("~/suite").cost, os.listdir()) == (result.cost, ["suite"])


def test_the_saved_cartons_can_be_passed_back_with_their_own_figures(tmp_path):
    cartons = [CARTONS[1] | {"price": 0.7, "max_weight_kg": 13, "tare_kg": 0.2}, box(9, 9, 9, carton="T")]
    costs = Costs(board_tiers={0: 1}, freight=Freight(per_kg=1))
    saved = evaluate(ORDERS, PRODUCTS, cartons=cartons, costs=costs)
    saved.save(tmp_path)
    assert evaluate(ORDERS, PRODUCTS, cartons=tmp_path / "cartons.csv", costs=costs).cartons.equals(
        saved.cartons
    )
    assert saved.cartons["tare_kg"].to_list() == [0.2, None]


def test_saving_spares_the_users_own_files(tmp_path, result):
    (tmp_path / "cartons.csv").write_text("mine")
    with pytest.raises(InputError, match=r"holds a cartons\.csv that is not part of a saved result"):
        result.save(tmp_path)
    (tmp_path / "cartons.csv").rename(tmp_path / "notes.txt")
    result.save(tmp_path)
    result.save(tmp_path)
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        (
            "result.json",
            lambda data: data.replace(b'"format_version": ', b'"format_version": 9'),
            f"version 9{FORMAT_VERSION}, newer",
        ),
        ("result.json", lambda data: data[:50], r"result\.json is damaged"),
        ("result.json", lambda data: b"[]", r"result\.json is damaged"),
        ("result.json", lambda data: data.replace(b"6.54", b"6.55"), r"result\.json is damaged"),
        ("result.json", None, "holds no saved result"),
        ("plan.csv", lambda data: data[:-9], r"plan\.csv is damaged"),
        ("state.zip", lambda data: data[::-1], r"state\.zip is damaged"),
        ("cartons.csv", None, r"cartons\.csv is missing"),
    ],
)
def test_a_damaged_or_newer_result_is_refused_by_name(tmp_path, result, name, change, message):
    result.save(tmp_path)
    if change:
        (tmp_path / name).write_bytes(change((tmp_path / name).read_bytes()))
    else:
        (tmp_path / name).unlink()
    with pytest.raises(InputError, match=message):
        load(tmp_path)
