"""The command line."""

import json
import os
import signal
import subprocess
import sys

import cartonx
import polars as pl
import pytest
from cartonx._cli import main
from examples import CARTONS, ORDERS, PRODUCTS


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in (("orders", ORDERS), ("products", PRODUCTS), ("ours", CARTONS)):
        pl.DataFrame(rows).write_csv(f"{name}.csv")


@pytest.fixture
def run(capsys):
    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    return run


def test_evaluate_prints_the_worked_example(run):
    out, err = run("evaluate orders.csv products.csv --cartons ours.csv --split greedy")
    assert "Cost     23.64 (board 20.90, tape 0.33, fill 2.42)" in out
    assert "3 rows, 3 orders, 2 products, 35 units" in out
    assert "not your own" in out
    assert not err


def test_json_is_one_object_and_warnings_go_elsewhere(run):
    out, err = run("optimize orders.csv -k 2 products.csv --max-weight 5kg --json --progress")
    answer = json.loads(out)
    assert (answer["skipped"], len(answer["cartons"])) == (1, 2)
    assert answer["cost"]["total"] == pytest.approx(sum(answer["cost"].values()) / 2)
    assert "cartonx: warning: 1 order cannot ship" in err
    assert "100%" in err


def test_flags_override_the_settings_file(run, tmp_path):
    (tmp_path / "s.toml").write_text(
        "[costs]\nper_parcel = 1\nper_size = 2\n[costs.freight]\nbands = {30 = 1}"
    )
    flags = (
        "--per-size 3 --freight-per-kg 0.5/lb --board-tiers 0=2,9=1 --max-size 24x18x18in --no-mix-products"
    )
    run(f"optimize orders.csv products.csv --config s.toml {flags} --step 1/4in --keep ours.csv --out saved")
    result = cartonx.load("saved")
    freight = cartonx.Freight(per_kg=0.5 / 0.45359237)
    assert result.costs == cartonx.Costs(board_tiers={0: 2, 9: 1}, per_parcel=1, per_size=3, freight=freight)
    assert result.rules == cartonx.Rules(max_size_mm=(609.6, 457.2, 457.2), step_mm=6.35, mix_products=False)
    assert {"report.html", "report.xlsx", "plan.csv"} < set(os.listdir("saved"))


def test_a_shop_is_set_up_with_flags_alone(run, tmp_path):
    (tmp_path / "priced.csv").write_text(
        "length_mm,width_mm,height_mm,price\n500,500,500,2.5\n250,250,250,1\n"
    )
    (tmp_path / "bags.csv").write_text("mailer,length_mm,width_mm,price\nbag,360,260,0.1\n")
    (tmp_path / "card.csv").write_text("Weight (kg),Zone 2,Zone 5\n2,3,4\n30,7,9\n")
    (tmp_path / "s.toml").write_text("[costs]\nboard_tiers = {0 = 9}\ntape_per_m = 0.02")
    flags = (
        "--config s.toml --prices-from priced.csv --mailers bags.csv --oversize own_box --max-weight 5 "
        "--carton-tolerance 1/16in --product-tolerance 1 --min-support 0.7 --weigh-carton --custom-pays-freight "
        "--freight-bands card.csv --zone-shares 2=0.25,5=75% --divisor none --side-step 1cm --fuel 0.1"
    )
    answer = json.loads(
        run(f"evaluate orders.csv products.csv --cartons ours.csv {flags} --json --out saved").out
    )
    assert (answer["own_boxes"], answer["mailers"][0]["mailer"], answer["price_fit"]["explained"]) == (
        9,
        "bag",
        1,
    )
    assert answer["freight"][-1]["base"] == pytest.approx(9 * (0.25 * 7 + 0.75 * 9))
    costs, rules = (result := cartonx.load("saved")).costs, result.rules
    assert (costs.board_per_carton, costs.board_tiers[0], costs.tape_per_m) == pytest.approx((0.5, 1, 0.02))
    assert costs.freight == cartonx.Freight(
        bands="card.csv", divisor_cm3_per_kg=None, side_step_mm=10, fuel=0.1
    )
    assert (rules.carton_tolerance_mm, rules.product_tolerance_mm, rules.min_support) == (1.5875, 1, 0.7)
    assert (rules.weigh_carton, costs.custom_pays_freight) == (True, True)


def test_a_freight_flag_holds_for_every_service_and_a_price_replaces_them(run, tmp_path):
    (tmp_path / "s.toml").write_text("[[costs.freight]]\nper_kg = 1\n[[costs.freight]]\nbands = {30 = 1}")

    def freight(flags):
        run(f"evaluate orders.csv products.csv --cartons ours.csv --config s.toml {flags} --out saved")
        return cartonx.load("saved").costs.freight

    assert freight("--fuel 0.2") == (cartonx.Freight(1, fuel=0.2), cartonx.Freight(bands={30: 1}, fuel=0.2))
    assert freight("--per-kg 3") == cartonx.Freight(3)


def test_the_bound_is_printed_and_saved(run):
    out, _ = run("optimize orders.csv products.csv -k 1 --catalog ours.csv --bound --out saved")
    assert str(cartonx.load("saved").bound()) in out
    answer = json.loads(
        run("evaluate orders.csv products.csv --cartons ours.csv --bound-time-limit 0.1 --json").out
    )
    assert answer["bound"]["cost"] * (1 + answer["bound"]["gap"]) == pytest.approx(answer["cost"]["total"])


@pytest.mark.parametrize("step", ["cartonx._api.proving.prove", "cartonx._results.result.stress_table"])
def test_ctrl_c_after_the_search_still_prints_and_saves_the_suite(run, monkeypatch, step):
    def press_ctrl_c(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(step, press_ctrl_c)
    out, _ = run("evaluate orders.csv products.csv --cartons ours.csv --bound --out saved", status=130)
    assert "Cost     23.64" in out
    assert (cartonx.load("saved").parcels, os.path.exists("saved/report.html")) == (5, False)


def test_the_summary_is_in_the_products_own_unit_and_keeps_names_as_text(run, tmp_path):
    (tmp_path / "p.csv").write_text("Ware,L,W,H\nA,4.1,2,2\nB,1,1,1\n")
    (tmp_path / "c.csv").write_text("Box,L,W,H\n[red]\x1b[2J,12.3,2,2\n")
    out, _ = run("evaluate orders.csv p.csv --cartons c.csv --length-unit in --columns sku=Ware")
    assert "length in" in out
    assert out.splitlines()[3].split()[:5] == [r"[red]\x1b[2J", "12.3", "2", "2", "10"]


def test_the_demo_says_that_it_is_synthetic_and_shows_a_saving(run):
    out, err = run("demo --effort 0.02")
    assert "synthetic" in out
    assert "39,321 orders" in out
    assert cartonx.load("cartonx-demo").saving > 0.1
    assert "report.html" in err


def test_sweep_and_compare(run):
    swept = json.loads(run("sweep orders.csv products.csv -k 1-3 --json --out swept").out)
    assert [row["k"] for row in swept["table"]] == [1, 2, 3]
    assert cartonx.load("swept").cost.total == swept["cost"]["total"]
    out, _ = run(
        "compare orders.csv products.csv --runs 2 --methods anneal,sa-step --method-options moves=2 --out both"
    )
    assert [line.split()[0] for line in out.splitlines()[3:]] == ["anneal", "sa-step"]
    assert sorted(os.listdir("both")) == ["comparison.csv", "report.html", "report.xlsx"]


def test_pack_gives_the_cartons_and_the_steps(run, tmp_path):
    run("evaluate orders.csv products.csv --cartons ours.csv --out saved")
    out, _ = run("pack saved B=4 --out parcel.html B=2")
    assert out.startswith("Take 2 x L.\n\nParcels 1 to 2, each: L, 410 x 310 x 210 mm\n  1. 2 x B")
    assert "<svg" in (tmp_path / "parcel.html").read_text()
    assert len(json.loads(run("pack saved A=2 B=1 --json").out)["placements"]) == 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("optimize nowhere.csv products.csv", "nowhere.csv"),
        ("optimize orders.csv products.csv -k 0", "k must be from 1 to 100, not 0"),
        ("optimize orders.csv products.csv --max-size 24x18", "max_size_mm: '24x18' is not a size"),
        ("optimize orders.csv products.csv --config none.toml", "cannot read none.toml"),
        ("optimize orders.csv products.csv --out orders.csv/x", "orders.csv is a file, not a folder"),
        ("optimize orders.csv products.csv --max-weight 5 --strict", "strict is set"),
        (
            "optimize orders.csv products.csv --prices-from ours.csv",
            "--prices-from: no board price can be fitted",
        ),
        ("optimize orders.csv products.csv --zone-shares 2=0.5", "zone_shares must add up to 1"),
        ("optimize orders.csv products.csv --bound-time-limit 0", "--bound-time-limit must be above 0"),
        ("pack . A=1", "holds no saved result"),
        ("pack . A", "pack takes NAME=VALUE, not 'A'"),
        ("pack . A=many", "the quantity of 'A' must be a whole number above 0, not 'many'"),
    ],
)
def test_bad_input_gets_one_short_message(run, line, message):
    out, err = run(line, status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_ctrl_c_prints_and_saves_the_best_so_far(history):
    history[0].write_csv("many.csv")
    history[1].write_csv("sizes.csv")
    line = "optimize many.csv sizes.csv --effort 10000 --progress --out saved"
    with subprocess.Popen(
        [sys.executable, "-m", "cartonx", *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"FORCE_COLOR": "1", "TERM": "xterm"},
        # A shell's background job ignores Ctrl-C, and so would its children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while b"best cost" not in process.stderr.read1():
            assert process.poll() is None
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 130
    assert out.startswith(b"Interrupted")
    assert b"Traceback" not in err
    assert cartonx.load("saved").interrupted
