"""Settings in Python and in the TOML file."""

import pytest
from cartonx import CartonxWarning, Costs, Freight, InputError, Rules, optimize, read_settings
from examples import ORDERS, PRODUCTS


@pytest.mark.parametrize(
    ("kind", "values", "message"),
    [
        (Costs, {"tape_per_m": -1}, "tape_per_m must be from 0 to .*, not -1"),
        (Costs, {"fill_factor": float("nan")}, "fill_factor must be from 0 to 1,000, not nan"),
        (Costs, {"per_size": "much"}, "per_size must be a number, not 'much'"),
        (Costs, {"fill_per_m3": "1/ft2"}, "unknown unit in fill_per_m3: 'ft2'; did you mean 'ft3'?"),
        (Costs, {"board_tiers": {}}, "board_tiers must map parcel counts to prices"),
        (Costs, {"board_tiers": {100: 5}}, "starts at 100 parcels; add a price from 0"),
        (Costs, {"board_tiers": {0: 5, 10: 6}}, "gives 5 from 0 parcels and 6 from 10"),
        (Costs, {"freight": 2}, "freight must be a Freight"),
        (Freight, {}, "either per_kg or bands, and neither"),
        (Freight, {"per_kg": 1, "bands": {1: 2}}, "either per_kg or bands, and both"),
        (Freight, {"per_kg": 1, "divisor_cm3_per_kg": 139}, "is 139, below 1000.*5022"),
        (Freight, {"bands": {1: 5, 2: 4}}, "up to 2 kg costs 4, less than the 5 up to 1 kg"),
        (Freight, {"bands": {0.1: 5}}, "ends at 0.1 kg, below one weight_step_kg"),
        (Rules, {"max_size_mm": (100, 100)}, r"a length, a width and a height, not \(100, 100\)"),
        (
            Rules,
            {"min_size_mm": (700, 50, 20)},
            r"\(700, 50, 20\) has a side above max_size_mm \(650, 650, 450\)",
        ),
        (Rules, {"max_weight_kg": 0}, "max_weight_kg must be from"),
        (Rules, {"split": "gredy"}, "unknown split 'gredy'; did you mean 'greedy'?"),
        (Rules, {"min_support": 50}, "min_support must be a share from 0 to 1, not 50"),
        (Rules, {"carton_tolerance_mm": -1}, "carton_tolerance_mm must be from 0 to 100,000, not -1"),
        (Rules, {"oversize": "own box"}, "unknown oversize 'own box'; did you mean 'own_box'?"),
        (Costs, {"custom_pays_freight": 1}, "custom_pays_freight must be true or false, not 1"),
        (Rules, {"mix_products": "no"}, "mix_products must be true or false, not 'no'"),
    ],
)
def test_an_impossible_setting_is_refused_with_its_value(kind, values, message):
    with pytest.raises(InputError, match=message):
        kind(**values)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 0}, "k must be from 1 to 100, not 0"),
        ({"k": 2.5}, "k must be a whole number, not 2.5"),
        ({"runs": 0}, "runs must be from 1 to 10,000"),
        ({"effort": 0}, "effort must be above 0"),
        ({"time_limit": float("inf")}, "time_limit must be from 0 to"),
        ({"seed": -1}, "seed must be from 0 to"),
        ({"threads": 0}, "threads must be from 1 to"),
        ({"executor": 4}, "executor must be a concurrent.futures.Executor"),
        ({"progress": "yes"}, "progress must be True, False or a callable"),
        ({"costs": {}}, "costs must be a cartonx.Costs"),
        ({"method": "liuwang"}, "did you mean 'liu-wang'?"),
        ({"method_options": {"moves": 3}}, "for the published methods"),
        ({"method": "sa-step", "method_options": {"cooling": 1}}, "cooling by 1 does not lead"),
        ({"method": "sa-step", "method_options": {"move": 1}}, "did you mean 'moves'?"),
    ],
)
def test_an_impossible_argument_is_refused_with_its_value(options, message):
    with pytest.raises(InputError, match=message):
        optimize(ORDERS, PRODUCTS, **options)


def test_an_unknown_instruction_set_is_refused(monkeypatch):
    monkeypatch.setenv("CARTONX_SIMD", "avx")
    with pytest.raises(InputError, match="unknown CARTONX_SIMD 'avx'"):
        optimize(ORDERS, PRODUCTS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_settings_file_takes_units(tmp_path, encoding):
    (tmp_path / "s.toml").write_text(
        """
        [costs]
        currency = "€"
        board_tiers = { 0 = "0.10/ft2", 500 = 1 }
        tape_per_m = "0.03048 / ft"
        [costs.freight]
        bands = { 0.5 = 3, 2 = 4, "10 lb" = 9 }
        divisor_cm3_per_kg = "139 in³/lb"
        [rules]
        max_size_mm = "24x18x18in"
        step_mm = "1/4 in"
        loading = "dense"
        """,
        encoding=encoding,
    )
    costs, rules = read_settings(tmp_path / "s.toml")
    assert costs.currency == "€"
    assert costs.board_tiers == pytest.approx({0: 1.076391, 500: 1})
    assert costs.tape_per_m == pytest.approx(0.1)
    assert costs.freight.bands == {0.5: 3, 2: 4, 4.5359237: 9}
    assert round(costs.freight.divisor_cm3_per_kg) == 5022
    assert rules == Rules(max_size_mm=(609.6, 457.2, 457.2), step_mm=6.35, loading="dense")


def test_a_settings_file_may_be_pasted_from_a_page(tmp_path):
    (tmp_path / "s.toml").write_text("[rules]\nstep_mm\u00a0= \u201c1 in\u201d", encoding="utf-8")
    assert read_settings(tmp_path / "s.toml")[1].step_mm == 25.4


def test_an_empty_settings_file_is_pointed_out(tmp_path):
    (tmp_path / "s.toml").touch()
    with pytest.warns(CartonxWarning, match="s.toml sets nothing"):
        assert read_settings(tmp_path / "s.toml") == (Costs(), Rules())


def test_freight_bands_come_from_a_table_beside_the_settings_file(tmp_path):
    (tmp_path / "rates.csv").write_text("Up to (g);Price\n500;3,5\n2000;6\n")
    (tmp_path / "s.toml").write_text('[costs.freight]\nbands = "rates.csv"')
    assert read_settings(tmp_path / "s.toml")[0].freight == Freight(
        bands={"up_to_kg": [0.5, 2], "price": [3.5, 6]}
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[costs]\ntape_per_metre = 1",
            r"s.toml: unknown setting 'tape_per_metre' in \[costs\]; did you mean 'tape_per_m'",
        ),
        ("[cost]", "did you mean 'costs'?"),
        ("[costs]\npadding_mm = 1", r"'padding_mm' belongs in \[rules\]"),
        ("[freight]\nper_kg = 1", r"\[freight\] must be written \[costs.freight\]"),
        ("costs = 3", r"\[costs\] must be a table, not 3"),
        ("[costs.freight]\nbands = { 2 = 4, 2.5 = 5 }", 'write a weight such as "2.5" in quotes'),
        ("[rules]\nstep_mm = 5 mm", "s.toml is not valid TOML: .*line 2.*: 'step_mm = 5 mm'"),
        ("[rules\n", "s.toml is not valid TOML"),
        ("[rules]\nstep_mm = '5 furlongs'", "step_mm: '5 furlongs' is not a length"),
    ],
)
def test_a_bad_settings_file_is_refused(tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_settings(tmp_path / "s.toml")
