"""Orders that stand in two files of one history."""

import re

import pytest
from cartonx import CartonxWarning, inspect, read_orders

MAY, JUNE = "1,A,1\n2,A,2\n2,B,1", "2,B,1\n2,A,2\n3,B,5"


@pytest.fixture
def files(write):
    def save(*texts, header="order,sku,qty"):
        return [write(f"{header}\n{text}", f"{number}.csv") for number, text in enumerate(texts)]

    return save


def test_an_order_with_the_very_same_lines_counts_once(files):
    with pytest.warns(CartonxWarning, match="counted 1 order once.*first '2' in .*1.csv.*--count-repeats"):
        lines = read_orders(files(MAY, JUNE))
    assert lines.rows() == [("1", "A", 1), ("2", "A", 2), ("2", "B", 1), ("3", "B", 5)]
    assert inspect(files(MAY, JUNE)).left_out == {"downloaded twice": 2}


def test_count_repeats_counts_both(files):
    assert read_orders(files(MAY, JUNE), count_repeats=True)["quantity"].sum() == 12


def test_an_order_with_other_lines_goes_on_in_the_next_file(files):
    assert read_orders(files(MAY, "2,A,3\n2,B,1"))["quantity"].sum() == 8


@pytest.mark.parametrize("order", [list, reversed])
def test_an_order_that_differs_between_overlapping_files_is_named(files, order):
    with pytest.warns(CartonxWarning) as said:
        lines = read_orders(files(*order([f"{MAY}\n3,B,5", f"{JUNE}\n3,A,1\n4,A,1"])))
    assert lines["quantity"].sum() == 16
    assert len(said) == 2
    assert re.search("added up the lines of 1 order .* first '3' in .*1.csv", str(said[1].message))


def test_a_row_per_unit_at_the_seam_is_one_order_cut_in_two(files):
    assert read_orders(files("1,A\n2,B", "2,B\n3,A", header="order,sku")).height == 4


def test_a_block_of_rows_per_unit_is_an_overlap(files):
    with pytest.warns(CartonxWarning, match="counted 2 orders once"):
        assert read_orders(files("1,A\n2,B\n3,A", "2,B\n3,A\n4,A", header="order,sku")).height == 4


def test_orders_with_no_id_all_count(files):
    assert read_orders(files("A,2", "A,2", header="sku,qty")).height == 2
