import pytest
from cartonx import CartonxWarning, InputError
from cartonx._tables import read_cartons, read_history, read_mailers, read_orders, read_products

SIZES = {"length_mm": [3, 3, 3], "width_mm": [2, 2, 2], "height_mm": [1, 1, 1]}


def test_product_flags_come_only_from_a_table_that_has_them():
    table = {"sku": ["A", "B", "C"], **SIZES}
    assert read_products(table | {"Fragile note": list("xyz")}).columns[-1] == "upright"
    table |= {"Fragile?": ["yes", "", "glass"], "Mailer": [None, None, "no"], "Ships in own box": [0, 1, 0]}
    with pytest.warns(CartonxWarning, match="row 3, column 'Fragile\\?': 'glass' is neither"):
        products = read_history(table).products
    assert products.select("fragile", "mailer", "own_box").rows() == [
        (True, False, False),
        (False, True, True),
        (False, False, False),
    ]


def test_rows_that_disagree_on_a_flag_get_the_careful_reading():
    with pytest.warns(CartonxWarning, match="both yes and no for fragile"):
        assert read_products({"sku": ["A"] * 3, **SIZES, "fragile": [0, 1, 0]})["fragile"].to_list() == [True]


def test_a_tare_that_cannot_be_read_is_ignored():
    assert read_cartons(SIZES | {"Tare (g)": [140, None, 0]})["tare_kg"].to_list() == [0.14, None, 0]
    with pytest.warns(CartonxWarning, match="'140' has no unit"):
        assert read_cartons(SIZES | {"Tare": [140, "1 kg", 5]})["tare_kg"].to_list() == [None, 1, None]


def test_zones_count_orders_and_leave_kinds_alone():
    orders = {
        "order_id": [1, 2, 1, 3, 4],
        "sku": ["A"] * 5,
        "quantity": [1, 2, 1, 2, 2],
        "Zone": [None, 5, 2, 5, "-"],
    }
    history = read_history(orders, {"sku": ["A", "B", "C"], **SIZES})
    assert (history.facts.zones, history.lines.height) == ({"2": 1, "5": 2}, 1)
    assert read_orders(orders)["zone"].to_list() == [None, "5", "2", "5", None]
    assert "zone" not in read_orders(orders, columns={"zone": None}).columns


def test_mailers(write):
    mailers = read_mailers(write("Bag,Size,Price,Tare (g)\nS,10x13 in,$0.12,9\n,350 x 250 mm,0.2,\n"))
    assert mailers.rows() == [("S", 254, 330.2, 0.12, None, 0.009), ("M2", 350, 250, 0.2, None, None)]
    assert read_mailers(mailers).equals(mailers)
    with pytest.raises(InputError, match="no column for price"):
        read_mailers({"length_mm": [1], "width_mm": [1]})
