"""The benchmarks' synthetic sets and tariffs, and their converters on made-up raw files."""

import argparse
import sys
import warnings
from pathlib import Path

import cartonx
import polars as pl
import pytest
import xlsxwriter

sys.path.append(str(Path(__file__).parents[1] / "benches"))
import outside
import synthetic

# Importing it silences cartonx's warnings, which other tests need.
with warnings.catch_warnings():
    import common

pytestmark = pytest.mark.filterwarnings("ignore::cartonx.CartonxWarning")
LARGEST = cartonx.Rules().max_size_mm


@pytest.mark.parametrize(
    ("name", "orders", "products", "lines"),
    [
        ("bulk", 39_321, 612, (1, 1)),
        ("bulk-uniform", 39_321, 612, (1, 1)),
        ("single-units", 90_000, 30_000, (1, 1)),
        ("shop", 3_000, 1_000, (1, 25)),
        ("wholesale", 60, 1_000, (30, 100)),
    ],
)
def test_a_set_repeats_has_its_counts_and_fits_the_limits(name, orders, products, lines):
    (ordered, listed), again = synthetic.SETS[name](), synthetic.SETS[name]()
    assert ordered.equals(again[0])
    assert listed.equals(again[1])
    assert (ordered["order_id"].n_unique(), listed["sku"].n_unique()) == (orders, products)
    assert ordered.group_by("order_id").len()["len"].is_between(*lines).all()
    rules = cartonx.Rules(mix_products=False)
    assert cartonx.evaluate(ordered, listed, cartons=[LARGEST], rules=rules).orders == orders


def test_single_units_orders_every_product_one_at_a_time():
    orders, _ = synthetic.single_units()
    assert (orders["sku"].n_unique(), orders["quantity"].max()) == (30_000, 1)


@pytest.mark.parametrize("tariff", ["ground", "size-classes"])
def test_a_tariff_is_found_by_name_and_takes_the_largest_carton(tariff):
    settings = common.DataSet(f"shop,{tariff}").settings()
    assert len(settings["costs"].board_tiers) == 1
    result = cartonx.evaluate(*cartonx.sample(50, 10), cartons=[LARGEST], **settings)
    assert result.orders == 50
    assert result.cost.freight > 0


def test_a_name_and_its_folder_give_the_same_data():
    named = common.DataSet("shop,one-unit,k=3")
    stored = common.DataSet(named.on_disk)
    assert (named.name, stored.k(9)) == ("shop, one-unit, k=3", 3)
    assert all(file.is_file() for file in named.files)
    assert named.frames()[0].equals(stored.frames()[0])
    assert named.frames()[0]["quantity"].max() == 1


@pytest.mark.parametrize("text", ["shpo", "shop,gruond", "shop,k=many"])
def test_a_misspelt_name_is_refused(text):
    with pytest.raises(argparse.ArgumentTypeError):
        common.DataSet(text)


@pytest.fixture
def convert(tmp_path):
    """A raw file is text, or a list of sheets. The answer is the rows of each table that was written."""

    def run(name, *raws):
        paths = []
        for number, raw in enumerate(raws):
            paths.append(tmp_path / f"{number}.{'csv' if isinstance(raw, str) else 'xlsx'}")
            if isinstance(raw, str):
                paths[-1].write_text(raw, encoding="utf-8")
                continue
            with xlsxwriter.Workbook(paths[-1]) as workbook:
                for rows in raw:
                    sheet = workbook.add_worksheet()
                    for index, cells in enumerate(rows):
                        sheet.write_row(index, 0, cells)
        outside.main([name, *map(str, paths), str(tmp_path / "out")])
        return {path.stem: pl.read_csv(path).rows() for path in (tmp_path / "out").iterdir()}

    return run


OLIST = (
    "order_id,order_item_id,product_id,seller_id,shipping_limit_date,price,freight_value\n"
    + "".join(
        f"{line},s,2020-01-01 10:00:00,9.90,1.50\n"
        for line in ("a,1,mug", "a,2,mug", "b,1,mug", "b,2,pole", "c,1,pole", "d,1,air")
    ),
    "product_id,product_category_name,product_name_lenght,product_description_lenght,product_photos_qty,"
    "product_weight_g,product_length_cm,product_height_cm,product_width_cm\n"
    "mug,casa,40,200,1,300,12,9,10\npole,casa,40,200,1,900,100,5,5\nair,casa,40,200,1,0,10,10,10\n",
)


def test_olist(convert):
    tables = convert("olist", *OLIST)
    assert tables["orders"] == [
        ("a", "mug", 2),
        ("b", "mug", 1),
        ("b", "pole", 1),
        ("c", "pole", 1),
        ("d", "air", 1),
    ]
    assert tables["products"][:2] == [("mug", 120, 100, 90, 0.3), ("pole", 1000, 50, 50, 0.9)]


def test_olist_single(convert):
    assert convert("olist-single", *OLIST) == {
        "orders": [("a", "mug", 2)],
        "products": [("mug", 120, 100, 90, 0.3)],
    }


def test_contest(convert):
    lines = [["case", "l", "w", "h", "num"], [1, 90, 80, 20, 3], [2, 90, 80, 20, 1], [2, 700, 80, 20, 1]]
    packaging = [list("abcdef"), ["bag", "袋", 800, 500, 1, 9], ["box", "箱", 210, 110, 60, 50]]
    assert convert("contest", [lines, packaging]) == {
        "orders": [(1, "90x80x20", 3), (2, "90x80x20", 1)],
        "products": [("90x80x20", 90, 80, 20)],
        "cartons": [("box", 210, 110, 60, 0.05)],
    }


def test_sportswear(convert):
    lines = (
        "sta_code,sku_code,长(CM),宽(CM),高(CM),qty\nA,cap,20,15,8.5,1\nA,cap,20,15,8.5,2\nB,cap,21,15,9,1\n"
    )
    assert convert("sportswear", lines, "import os\nCONTAINERS = (30, 20, 10), (44, 33, 22)\n") == {
        "orders": [("A", "cap@200x150x85", 3), ("B", "cap@210x150x90", 1)],
        "products": [("cap@200x150x85", 200, 150, 85), ("cap@210x150x90", 210, 150, 90)],
        "cartons": [(300, 200, 100), (440, 330, 220)],
    }


def test_board_game(convert):
    orders = [["Order ID", "Game", "Mat"], [1, 1, 2], [2, None, 1]]
    products = [
        ["SKU", "Dimensions", "Weight kg"],
        ["Game", "30 x 20 x 7 cm", 1.5],
        ["Mat", "40 x 25 cm", 0.2],
    ]
    assert convert("board-game", [orders, [["Order ID", "Game", "Mat"], [1, 3, None]]], [products]) == {
        "orders": [("1-1", "Game", 1), ("1-1", "Mat", 2), ("1-2", "Mat", 1), ("2-1", "Game", 3)],
        "products": [("Game", 300, 200, 70, 1.5), ("Mat", 400, 250, 10, 0.2)],
    }


def test_boxpacker(convert):
    items = "a,2,book,100,200,9,250\na,1,book,100,200,9,250\nb,1,card,50,70,1,5\n"
    assert convert("boxpacker", items, "Small,160,260,90,120,150,250,80,4000,100\n") == {
        "orders": [("a", "book", 3), ("b", "card", 1)],
        "products": [("book", 200, 100, 9, 0.25), ("card", 70, 50, 1, 0.005)],
        "cartons": [("Small", 250, 150, 80, 3.88)],
    }


def test_a_missing_raw_file_is_named(convert, capsys):
    with pytest.raises(SystemExit):
        convert("boxpacker", "a,2,book,100,200,9,250\n")
    assert "boxpacker takes ITEMS BOXES OUT" in capsys.readouterr().err
