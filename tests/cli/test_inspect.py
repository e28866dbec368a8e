import shlex
from pathlib import Path

import cartonx
import pytest
from cartonx._cli import main

ORDERS = """Name,Cancelled at,Lineitem quantity,Lineitem sku
#1,,2,MUG
#1,,1,POST
#2,2031-05-02,1,MUG
#3,,1,mug
#4,,1,7
#5,,1,TEA POT
"""
PRODUCTS = """ID,Type,SKU,Weight (kg),Length (cm),Width (cm),Height (cm),Parent
1,simple,MUG,0.4,12,9,10,
2,simple,007,0.4,12,9,10,
3,simple,TEAPOT,1,20,15,15,
"""
ODD_NAME = "my $(orders)'s.csv"


@pytest.fixture(autouse=True)
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(ODD_NAME).write_text(ORDERS)
    Path("p.csv").write_text(PRODUCTS)


def test_it_tells_how_the_tables_were_read():
    inspection = cartonx.inspect(ODD_NAME, "p.csv")
    assert inspection.left_out == {"cancelled or rejected": 1}
    assert inspection.unmatched.select("sku", "near_miss", "differs_in").rows() == [
        ("7", "007", "leading zeros"),
        ("POST", None, None),
        ("TEA POT", "TEAPOT", "spaces"),
        ("mug", "MUG", "case"),
    ]
    text = " ".join(str(inspection).split())
    for part in (
        "layout Shopify orders order_id 'Name'",
        "length 'Length (cm)' cm",
        "4 orders, 6 units",
        "--ignore-sku POST",
    ):
        assert part in text


def test_its_last_line_leads_to_a_report(capsys):
    assert main(["inspect", ODD_NAME, "p.csv", "--ignore-sku", "POST"]) == 0
    command = shlex.split(capsys.readouterr().out.splitlines()[-1])
    assert command == ["cartonx", "optimize", ODD_NAME, "p.csv", "--ignore-sku", "POST", "--out", "suite"]
    assert main([*command[1:], "--effort", "0.01", "--threads", "1", "-k", "1"]) == 0
    assert Path("suite/report.html").exists()
    assert cartonx.load("suite")._data.priced.history.facts.left_out == {
        "ignored sku": 1,
        "cancelled or rejected": 1,
    }
    Path("settings.toml").touch()
    assert str(cartonx.inspect(ODD_NAME, "p.csv")).endswith("--config settings.toml --out suite-2")


def test_the_next_step_suits_what_was_found():
    Path("c.csv").write_text("size,price\n20x20x20 cm,0.4\n30x30x30 cm,0.7\n")
    text = str(cartonx.inspect(ODD_NAME, "p.csv", cartons="c.csv"))
    assert "Most orders would be skipped" in text
    assert text.endswith("--current c.csv --prices-from c.csv --out suite")


def test_it_names_a_long_product_that_is_not_the_largest():
    sizes = ["10x10x10 cm", "90x2x2 cm", "30x30x30 cm"]
    assert "to 30 x 30 x 30 cm; the longest is 90 x 2 x 2 cm" in str(cartonx.inspect({"size": sizes}))
    assert "longest" not in str(cartonx.inspect({"size": sizes[::2]}))


def test_frames_and_orders_alone():
    text = str(cartonx.inspect({"sku": ["\x1b[2J"], "Ticket": ["T"]}))
    assert "\x1b" not in text
    assert "--columns order_id=Ticket" in text
    assert text.endswith("cartonx.optimize(orders, products)")
