import subprocess
import sys

import numpy as np
import polars as pl
import pytest
from cartonx._base.errors import CartonxWarning, InputError
from cartonx._tables import ReadFacts, read_history
from cartonx._tables.grouping import number_ids

PRODUCTS = {"sku": ["B", "A"], "size": ["1x2x3 cm", "4x5x6 cm"]}


def baskets(history):
    lines = history.orders.join(history.lines, on="kind", maintain_order="left_right")
    return lines.select("order_id", "product", "units").rows()


def test_gaps_are_skipped_or_counted(write):
    orders = write("order,sku,qty\n9,B,1\n2,A,2\n9,A,1\n9,B,4\n3,A,1\n3,X,1\n4,Z,1\n5,A,-1\n6,A,2\n", "o.csv")
    products = write("sku,l_in,w_in,h_in,weight_oz\nB,1,1,1,16\nA,2,2,2,\nZ,0,1,1,1\nU,1,1,1,0\n", "p.csv")
    with pytest.warns(CartonxWarning) as caught:
        history = read_history(orders, products)
    assert [str(warning.message) for warning in caught] == [
        f"left out 1 order line with a quantity of zero or less (returns), first in {orders}, row 9",
        "no weight is given for 1 product, first 'A'; a missing weight counts as none",
    ]
    assert history.products.select("sku", "weight_kg").rows() == [("A", None), ("B", 0.45359237), ("U", 0)]
    assert history.orders["order_id"].to_list() == ["9", "2", "3", "4", "6"]
    assert baskets(history) == [("9", 0, 1), ("9", 1, 5), ("2", 0, 2), ("6", 0, 2)]
    assert history.lines.schema == dict.fromkeys(("kind", "product", "units"), pl.UInt32)
    assert history.lines.height == 3
    assert history.skipped.rows() == [
        ("3", "unknown product", "product 'X' is not in the products table"),
        ("4", "no size", "product 'Z' has no size"),
    ]
    assert history.facts == ReadFacts(9, 5, 4, 13, 1, 1, "in", "oz")


def test_every_order_may_be_skipped():
    history = read_history({"sku": ["X"]}, PRODUCTS)
    assert history.lines.is_empty()
    assert history.orders.rows() == [("1", None)]


def test_an_order_may_be_spread_over_files(write, tmp_path):
    first = write("order;item;qty\n1;A;1\n2;B;1\n", "parts/2.csv")
    second = tmp_path / "parts" / "10.parquet"
    pl.DataFrame({"order_id": [3, 1], "sku": ["A", "A"], "quantity": [7, 2]}).write_parquet(second)
    write("not a table", "parts/_log.txt")
    for orders in (tmp_path / "parts", tmp_path / "parts" / "[0-9]*", [first, second]):
        assert baskets(read_history(orders, PRODUCTS)) == [("1", 0, 3), ("2", 1, 1), ("3", 0, 7)]


def test_row_numbers_run_on_across_files(write):
    files = [write("sku\nA\nA\n", "a.csv"), write("sku\nB\n", "b.csv")]
    assert baskets(read_history(files, PRODUCTS)) == [("1", 0, 1), ("2", 0, 1), ("3", 1, 1)]


def test_files_that_do_not_belong_together_are_refused(write):
    files = [write("sku\nA\n", "a.csv"), write("sku,qty\nB,2\n", "b.csv")]
    with pytest.raises(InputError, match=r"a\.csv has no column for quantity, but .*b\.csv has"):
        read_history(files, PRODUCTS)
    with pytest.raises(InputError, match="listed twice"):
        read_history(files[:1] * 2, PRODUCTS)


def test_the_orders_may_carry_the_sizes(write):
    history = read_history(write("order,sku,Size (cm),,\n,,L,W,H\n1,B,1,2,3\n1,A,4,5,6\n2,B,1,2,3\n"))
    assert history.products.equals(read_history({"sku": ["A"]}, PRODUCTS).products)
    assert baskets(history) == [("1", 0, 1), ("1", 1, 1), ("2", 1, 1)]
    with pytest.raises(InputError, match=r"no products table was given, and .* no column for length_mm"):
        read_history({"sku": ["A"]})


def test_the_quantity_limit_holds_for_the_sum_of_lines():
    orders = {"order": ["X"] * 5, "sku": ["A"] * 5, "qty": [10**9] * 5}
    with pytest.raises(InputError, match="order 'X' add up to 5,000,000,000 units of 'A'"):
        read_history(orders, PRODUCTS)


def test_ids_with_the_same_hash_stay_apart():
    numbers, distinct = number_ids(pl.Series(list("babcac")), np.zeros(6, dtype=np.uint64))
    assert numbers.tolist() == [0, 1, 0, 2, 1, 2]
    assert distinct.to_list() == ["b", "a", "c"]


def test_optional_libraries_load_only_when_needed():
    lazy = {"fastexcel", "charset_normalizer", "pandas", "pyarrow"}
    code = f"import sys, cartonx._tables; sys.exit(bool({lazy} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)
