"""What the page keeps, forgets and refuses, without a browser."""

import time
import tomllib

import pytest
from cartonx import InputError
from cartonx._app.advice import names_a_correction
from cartonx._app.fields import FREIGHT

ORDERS = "sku,size\nmug,100x90x90 mm\n"
TIER = ("costs", "board_tiers", "0")


def settled(desk):
    while desk.reading.is_busy or desk.running.is_busy:
        time.sleep(0.005)
    return desk.reading.value


def settings(desk):
    return tomllib.loads(desk.draft.text(settled(desk)))


def faults(desk):
    return desk.draft.faults(desk.uploads, settled(desk))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Ding,Wieviel\nmug,1\n", "with “Sku column” below"),
        ("sku,length,width,height\nmug,10,9,9\n", "'cm' under “Length unit” below"),
        ("sta_code,sku,qty\nA1,mug,1\nA1,tea,1\nA2,mug,1\n", "'sta_code' under “Order id column” below"),
    ],
)
def test_advice_names_the_control_and_no_flag(desk, files, text, advice):
    desk.take_table("orders", [files("orders.csv", text)])
    notes = settled(desk).files["orders"]
    said = " ".join([notes.error, *notes.warnings])
    assert advice in said
    assert names_a_correction(said)
    assert "(--" not in said


def test_corrections_outlast_a_file_until_they_are_forgotten(desk, files):
    desk.take_table("orders", [files("old.csv", "Ding,Status\nmug,ab\n")])
    desk.set_option("orders", "columns", {"sku": "Ding"})
    desk.set_option("orders", "leave_out", {"Status": ["weg"]})
    desk.take_table("orders", [files("new.csv", ORDERS)])
    assert "no column 'Ding'" in settled(desk).obstacle
    desk.forget_options("orders")
    assert settled(desk).obstacle == ""


@pytest.mark.parametrize(
    "text",
    [
        'costs.currency = "EUR"\ncosts.freight.per_kg = 3\nrules.step_mm = 5\n',
        "costs = { freight = { per_kg = 3 } }\n",
        "[costs.freight]\nper_kg = 3\n[rules]\nstep_mm = 5\n[costs]\nboard_tiers = 0.9\n",
        "[costs]\nboard_tiers = [1]\nfreight.per_kg = 3\n",
    ],
)
def test_an_edit_lands_in_its_place_however_the_file_is_laid_out(desk, files, text):
    desk.take_settings([files("mine.toml", text)])
    desk.draft.edits |= {TIER: "2", ("rules", "padding_mm"): "4"}
    costs, rules = settings(desk).values()
    assert (costs["board_tiers"], costs["freight"], rules["padding_mm"]) == ({"0": 2}, {"per_kg": 3}, 4)
    assert faults(desk) == {}


def test_an_edit_keeps_the_remarks_on_other_settings(desk):
    desk.draft.choose_carrier("dhl")
    desk.draft.edits[TIER], desk.draft.unused_services = "2", {0}
    desk.set_option("orders", "columns", {"sku": "Ding"})
    assert "# ASSUMPTION" in desk.draft.text(settled(desk))


@pytest.mark.parametrize(
    ("text", "edits", "key"),
    [
        ("[rules]\nstep_mm = -5", {}, ("rules", "step_mm")),
        ("[costs.freight]\nper_kg = 1\nside_step_mm = -1", {("rules", "step_mm"): "5"}, FREIGHT),
        ("[costs]\nboard_tiers = { 0 = 2, 9 = 1 }", {TIER: "3", (*TIER[:2], "9"): "x"}, (*TIER[:2], "9")),
    ],
)
def test_a_fault_stands_beside_its_own_field_alone(desk, files, text, edits, key):
    desk.take_settings([files("mine.toml", text)])
    desk.draft.edits |= edits
    assert list(faults(desk)) == [key]


def test_typed_text_is_applied_whole_before_any_design(desk, files):
    desk.take_table("orders", [files("orders.csv", ORDERS)])
    desk.set_option("orders", "ignore_skus", ["POST"])
    desk.draft.type_text("[rules]\nstep_mm = 7\n")
    desk.set_option("products", "length_unit", "cm")
    settled(desk)
    with pytest.raises(InputError, match="apply the text"):
        desk.design("1")
    desk.apply_text()
    assert settings(desk) == {"rules": {"step_mm": 7}, "products": {"length_unit": "cm"}}


def test_the_sample_shop_takes_nothing_of_the_users_with_it(desk, files):
    desk.draft.edits["rules", "step_mm"] = "7"
    desk.take_card([files("card.csv", "up_to_kg,price\n30,5\n")])
    before = settings(desk)
    desk.take_sample()
    desk.take_table("products", [files("products.csv", "sku,length,width,height\nmug,10,9,9\n")])
    desk.set_option("products", "length_unit", "cm")
    desk.take_table("orders", [files("orders.csv", "sku\nmug\n")])
    assert settings(desk) == before | {"products": {"length_unit": "cm"}}
    assert (faults(desk), settled(desk).obstacle) == ({}, "")


def test_depths_that_are_not_typed_over_stay_exact(desk, files):
    desk.take_table("orders", [files("orders.csv", "sku,size\nflat,100x95x92 mm\ntall,100x95x184 mm\n")])
    settled(desk)
    desk.draft.units, desk.draft.edits["rules", "depths"], desk.effort = "us", "2", 0.1
    desk.design("1")
    settled(desk)
    (row,) = desk.edits.rows
    desk.edits.type_into(row, "length", "300")
    assert row.carton.depths == row.origin.depths != ()


def test_a_suite_without_cartons_is_not_used(desk, files):
    desk.take_table("orders", [files("orders.csv", ORDERS)])
    settled(desk)
    desk.effort = 0.1
    desk.design("1")
    settled(desk)
    desk.edits.remove(*desk.edits.rows)
    with pytest.raises(InputError, match="Add a carton"):
        desk.use_edits()
