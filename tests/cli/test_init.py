"""`cartonx init` and `cartonx demo --shop`."""

import re
from pathlib import Path

import cartonx
import pytest
from cartonx._cli import main
from cartonx._cli.starter import CARRIERS

SETTINGS = Path("settings.toml")
BOOK = {"sku": ["book"], "size": ["230x160x30 mm"], "weight_kg": [0.4]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("units", "tolerance", "step"), [("metric", 1.5, 5), ("us", 25.4 / 16, 25.4 / 4)])
def test_the_settings_load_unedited_and_say_that_their_prices_are_examples(units, tolerance, step):
    assert main(["init", "--units", units]) == 0
    costs, rules = cartonx.read_settings(SETTINGS)
    assert (rules.carton_tolerance_mm, rules.step_mm) == pytest.approx((tolerance, step))
    assert (rules.oversize, rules.max_height_to_width) == ("own_box", 1)
    result = cartonx.evaluate({"sku": ["book"]}, BOOK, cartons=[(300, 200, 100)], costs=costs, rules=rules)
    assert "Prices are the examples from cartonx init" in str(result)


@pytest.mark.parametrize("units", ["metric", "us"])
def test_prices_are_fitted_to_the_users_cartons(units):
    Path("ours.csv").write_text(
        'carton,size,price\nS,20x15x10 cm,0.3\n"M\nx = 1",30x20x20 cm,0.7\nL,50x40x30 cm,1.3\n'
    )
    assert main(["init", "--units", units, "--prices-from", "ours.csv"]) == 0
    written, fitted = cartonx.read_settings(SETTINGS)[0], cartonx.Costs.from_cartons("ours.csv")
    for name in ("board_per_carton", "board_tiers", "tape_per_m", "fill_per_m3", "fill_factor"):
        assert getattr(written, name) == pytest.approx(getattr(fitted, name), rel=1e-3)
    assert "EXAMPLE" not in SETTINGS.read_text()


def test_no_file_is_replaced(capsys):
    card = Path("ups-rates.csv")
    card.write_text("my prices")
    assert main(["init", "--carrier", "UPS"]) == 0
    SETTINGS.write_text("my settings")
    assert main(["init", "--carrier", "usps"]) == 2
    assert "settings.toml exists already" in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "ups-rates.csv": "my prices",
        "settings.toml": "my settings",
    }


@pytest.mark.parametrize("flags", ["--carrier pigeon", "--units cubits", "--prices-from missing.csv"])
def test_a_bad_flag_writes_nothing(flags, capsys):
    assert main(["init", *flags.split()]) == 2
    assert flags.split()[1] in capsys.readouterr().err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("name", CARRIERS)
def test_a_carrier_loads_only_once_its_prices_are_filled_in(name):
    assert main(["init", "--carrier", name]) == 0
    assert "as of 2026-12-21" in SETTINGS.read_text()
    with pytest.raises(cartonx.InputError, match='"fill in" still stands in'):
        cartonx.read_settings(SETTINGS)

    SETTINGS.write_text(re.sub('= "fill in"', "= 0.5", SETTINGS.read_text()))
    if card := CARRIERS[name].card:
        with pytest.raises(cartonx.InputError, match=f"{card.file}.* no prices"):
            cartonx.read_settings(SETTINGS)
        Path(card.file).write_text(card.text.replace("\n5,", "\n5,0.5"))
    costs, rules = cartonx.read_settings(SETTINGS)
    result = cartonx.evaluate({"sku": ["book"]}, BOOK, cartons=[(300, 200, 100)], costs=costs, rules=rules)
    assert result.cost.freight == (0.75 if name in ("ups", "fedex") else 0.5)


def test_the_shop_demo_shows_the_whole_product(capsys):
    assert main(["demo", "--shop", "--effort", "0.01", "--threads", "1"]) == 0
    out, err = capsys.readouterr()
    assert "synthetic" in out
    assert "warning" not in err
    for label in ("Own box", "Freight", "Saving", "Stress", "Prices"):
        assert f"\n{label} " in out
    result = cartonx.load("cartonx-demo")
    assert result.saving > 0
    assert result.mailers["used"].min() > 0
    assert result.skipped.is_empty()
