"""Columns that may mark lines which never shipped, and the options that settle them."""

import pytest
from cartonx import CartonxWarning, InputError, inspect, read_orders
from cartonx._tables import Source

pytestmark = pytest.mark.filterwarnings("ignore:left out .*:cartonx.CartonxWarning")
CODED = {"order": [1, 2, 3, 4], "sku": list("ABCD"), "Status": ["100", "900", "100", "Hold 7"]}


def skus(orders, **options):
    return "".join(read_orders(orders, **options)["sku"])


@pytest.mark.parametrize("header", ["Status", "Belegart", "Tipo", "Destination", "状态"])
def test_unknown_values_get_one_warning_with_their_counts(write, header):
    files = [write(f"order,sku,{header}\n{n}1,A,k1\n{n}2,B,k9\n{n}3,C,k1", f"{n}.csv") for n in (1, 2)]
    with pytest.warns(CartonxWarning) as caught:
        assert skus(files) == "ABCABC"
    (message,) = (str(warning.message) for warning in caught)
    assert f"column '{header}' may mark lines that never shipped" in message
    assert "'k1' (4), 'k9' (2)" in message
    assert message in str(inspect(files))


def test_a_cancelled_value_shows_a_marker_under_any_header():
    with pytest.warns(CartonxWarning, match=r"'Flow' may mark.*'cancelled' \(1\)"):
        assert skus({"order": [1, 2], "sku": ["A", "B"], "Flow": ["sent", "cancelled"]}) == "AB"


@pytest.mark.parametrize(
    "column",
    [
        {"Status": ["Shipped", "Delivered", "Pending payment"]},
        {"Status": ["700", "700", "700"]},
        {"State": ["TX", "CA", "NY"]},
        {"Payment type": ["card", "cash", "card"]},
        {"Qty cancelled": [0, 0, 0]},
    ],
    ids=str,
)
def test_an_ordinary_file_gets_none(column):
    assert skus({"order": [1, 2, 3], "sku": list("ABC"), "qty": [1, 2, 3], **column}) == "ABC"


@pytest.mark.parametrize(
    ("options", "kept", "left_out"),
    [
        ({"leave_out": {"Status": []}}, "ABCD", {}),
        ({"leave_out": {"status": [900, "HOLD 7"]}}, "AC", {"named in leave_out": 2}),
        ({"only": {"Status": ["100"]}}, "AC", {"not named in only": 2}),
        (
            {"only": {"Status": ["100"]}, "leave_out": {"sku": ["c"]}},
            "A",
            {"named in leave_out": 1, "not named in only": 2},
        ),
    ],
)
def test_a_named_column_is_filtered_and_raises_no_doubt(options, kept, left_out):
    assert skus(CODED, **options) == kept
    assert inspect(Source(CODED, **options)).left_out == left_out


@pytest.mark.parametrize("named", [900, "900", "900.0"], ids=repr)
@pytest.mark.parametrize("written", ["900", "900.0"])
def test_a_code_matches_with_or_without_the_decimal_that_pandas_gives_it(write, named, written):
    orders = write(f"order,sku,Status\n1,A,9000\n2,B,{written}\n3,C,\n4,D,900.05")
    assert skus(orders, leave_out={"Status": [named]}) == "ACD"
    assert skus(orders, only={"Status": [named]}) == "B"


def test_an_empty_text_stands_for_an_empty_cell(write):
    assert skus(write("order,sku,Sent on\n1,A,May\n2,B,\n"), leave_out={"Sent on": [""]}) == "A"


@pytest.mark.parametrize("option", ["leave_out", "only"])
def test_a_header_that_the_file_lacks_is_an_error(option):
    with pytest.raises(InputError, match=f"{option}: .* has no column 'Stage'; its columns are .*'Status'"):
        read_orders(CODED, **{option: {"Stage": ["900"]}})


def test_a_value_that_no_line_has_is_told():
    with pytest.warns(CartonxWarning, match="leave_out: no order line has '90' in column 'Status'"):
        assert skus(CODED, leave_out={"Status": ["90"]}) == "ABCD"


def test_cancelled_units_come_off_a_count_that_is_called_ordered(write):
    path = write("order,sku,Ordered qty,Cancelled qty\n1,A,5,2\n2,B,1,1\n3,C,1,0")
    with pytest.warns(CartonxWarning, match="took 'Cancelled qty' off the quantity"):
        assert read_orders(path).rows() == [("1", "A", 3), ("3", "C", 1)]
    assert read_orders(path, columns={"cancelled": None})["quantity"].to_list() == [5, 1, 1]


@pytest.mark.parametrize(
    ("header", "column"), [("Qty cancelled", "cancelled"), ("Qty fulfilled", "quantity")]
)
def test_other_counts_are_asked_about(write, header, column):
    path = write(f"order,sku,Qty,{header}\n1,A,4,2\n2,B,2,1")
    with pytest.warns(CartonxWarning, match=f"'{header}' may mark.*{column}="):
        assert read_orders(path)["quantity"].to_list() == [4, 2]
    assert read_orders(path, columns={column: header})["quantity"].to_list() == [2, 1]
