"""`cartonx init` and `cartonx demo --shop`."""

import re
from dataclasses import replace
from itertools import count
from pathlib import Path

import cartonx
import pytest
from cartonx._cli import main
from cartonx._starter import CARRIERS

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


@pytest.mark.parametrize("units", ["metric", "us"])
@pytest.mark.parametrize("prices", ["", "--prices-from ours.csv"])
def test_parcels_cost_labour_and_are_loaded_densely_by_assumption(units, prices):
    Path("ours.csv").write_text("size,price\n20x15x10 cm,0.3\n50x40x30 cm,1.3\n")
    assert main(["init", "--units", units, *prices.split()]) == 0
    costs, rules = cartonx.read_settings(SETTINGS)
    assert 0.3 < costs.per_parcel < 1.3
    assert rules.loading == "dense"
    assert (
        len(re.findall("^(?:per_parcel|loading) = .*# ASSUMPTION", SETTINGS.read_text(), re.MULTILINE)) == 2
    )


def from_cartons(table, *flags):
    Path("ours.csv").write_text(table)
    assert main(["init", "--prices-from", "ours.csv", *flags]) == 0
    return cartonx.read_settings(SETTINGS)


def test_the_labour_is_in_the_currency_of_the_cartons():
    costs, _ = from_cartons("size,price\n20x15x10 cm,45\n50x40x30 cm,195\n")
    assert 45 < costs.per_parcel < 195


@pytest.mark.parametrize("units", ["metric", "us"])
@pytest.mark.parametrize(
    "size",
    [
        "1503x207x101 mm",
        "207x1503x101 mm",
        "121x123x907 mm",
        "903x902x901 mm",
        "33.3x25.1x21.7 in",
        "61x33x9 mm",
    ],
)
def test_what_fills_a_carton_today_can_get_a_designed_one(size, units):
    today = f"size,price,max_weight_kg\n20x15x10 cm,0.3,\n50x40x30 cm,1.3,\n{size},,41.3\n"
    costs, rules = from_cartons(today, "--units", units)
    goods = {"sku": ["A"], "size": [size], "weight_kg": [35], "upright": [True]}
    result = cartonx.optimize(goods, k=1, costs=costs, rules=rules, effort=0.01, threads=1)
    assert (result.orders, result.own_boxes) == (1, 0)


@pytest.mark.parametrize(
    ("units", "small", "step", "least"),
    [("metric", "92x61x18 mm", 1, (92, 61, 18)), ("us", "4.125x3x1 in", 3.175, (104.775, 76.2, 25.4))],
)
def test_small_and_finely_cut_cartons_stay_allowed(units, small, step, least):
    _, rules = from_cartons(f"size,price\n{small},0.2\n508x381x254 mm,1.3\n", "--units", units)
    assert (rules.step_mm, *rules.min_size_mm) == pytest.approx((step, *least))
    assert re.findall(r"^(\w+) = .*today's cartons", SETTINGS.read_text(), re.MULTILINE) == [
        "step_mm",
        "min_size_mm",
    ]


def test_no_size_is_allowed_below_the_carriers_minimum():
    Path("ours.csv").write_text("size,price\n90x60x20 mm,0.2\n50x40x30 cm,1.3\n")
    assert main(["init", "--prices-from", "ours.csv", "--carrier", "dhl"]) == 0
    assert 'min_size_mm = "150x110x20 mm"' in SETTINGS.read_text()


def with_rising_prices(name):
    """The carrier's settings, where each row of its card and each band costs 1 more than the one before."""
    assert main(["init", "--carrier", name]) == 0
    text, prices = SETTINGS.read_text(), count(1)
    text = re.sub('(?<=") = "fill in"', lambda _: f" = {next(prices)}", text)
    SETTINGS.write_text(text.replace('= "fill in"', "= 0"))
    if card := CARRIERS[name].card:
        Path(card.file).write_text(re.sub(",,+", lambda _: f",{next(prices)}", card.text))
    return cartonx.read_settings(SETTINGS)[0].freight


def freight_of(weight, service, carton=(60, 40, 5)):
    goods = {"sku": ["A"], "size": ["10x10x2 mm"], "weight": [weight]}
    costs = cartonx.Costs(freight=replace(service, board_kg_per_m2=0))
    rules = cartonx.Rules(max_weight_kg=100)
    return cartonx.evaluate(goods, cartons=[carton], costs=costs, rules=rules, threads=1).cost.freight


@pytest.mark.parametrize("name", CARRIERS)
def test_no_weight_step_passes_over_a_band(name):
    for service in with_rising_prices(name):
        for kg, price in list(service.bands.items())[:6]:
            expected = next(iter(price.values())) if isinstance(price, dict) else price
            assert freight_of(f"{kg - 1e-6:.6f} kg", service) == expected


def test_usps_bills_by_the_ounce_below_a_pound_and_by_the_pound_above():
    (service,) = with_rising_prices("usps")
    rows = {
        "4 oz": 1,
        "4.1 oz": 2,
        "12 oz": 3,
        "15.5 oz": 4,
        "1 lb": 5,
        "16.1 oz": 6,
        "2 lb": 6,
        "2.01 lb": 7,
    }
    assert {weight: freight_of(weight, service) for weight in rows} == rows
    # Measured as 13 x 13 x 13 in, which is 15.8 lb by volume.
    assert freight_of("1 oz", service, (310, 310, 310)) == freight_of("16 lb", service) == 20
