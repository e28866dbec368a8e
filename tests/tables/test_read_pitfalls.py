"""Where spreadsheets, data frames and their libraries do not do what one would assume."""

import re
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xlsxwriter
from cartonx import CartonxWarning, InputError, read_cartons, read_orders, read_products

PRODUCT = [["sku", "size", "Weight (kg)"], ["A", "1x1x1 cm"]]


@pytest.fixture
def sheet(tmp_path):
    """Saves rows, after `change` has had the sheet, and with its XML passed through `edit`."""

    def save(rows, change=lambda sheet: None, edit=lambda xml: xml):
        with xlsxwriter.Workbook(tmp_path / "plain.xlsx") as book:
            first = book.add_worksheet()
            for number, row in enumerate(rows):
                first.write_row(number, 0, row)
            change(first)
        with (
            zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
            zipfile.ZipFile(tmp_path / "b.xlsx", "w") as edited,
        ):
            for name in plain.namelist():
                edited.writestr(name, edit(plain.read(name)) if "worksheets/" in name else plain.read(name))
        return tmp_path / "b.xlsx"

    return save


XML_FORMS = {
    "plain": lambda xml: xml,
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "no places": lambda xml: re.sub(rb' r="\w+"', b"", xml),
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
}


@pytest.mark.parametrize("form", XML_FORMS)
@pytest.mark.parametrize(
    ("value", "message"), [("", "has no saved value"), (0, "has no saved value"), ("#REF!", "'#REF!'")]
)
def test_a_cell_that_loads_as_a_blank_or_a_zero_is_refused(sheet, form, value, message):
    path = sheet(PRODUCT, lambda s: s.write_formula("C2", "=9", None, value), XML_FORMS[form])
    with pytest.raises(InputError, match=f"row 2, column 'Weight \\(kg\\)': .*{message}"):
        read_products(path)


def test_a_formula_with_a_value_is_read_whatever_stands_beside_it(sheet):
    def formulas(first):
        first.write_formula("A3", "=1", None, "")
        first.write_formula("D2", "=9", None, 9)

    assert read_products(sheet([[None, *row] for row in PRODUCT], formulas))["weight_kg"].to_list() == [9]


def test_a_last_row_of_unsaved_formulas_is_not_lost(sheet):
    with pytest.raises(InputError, match=r"row 3.*has no saved value"):
        read_orders(sheet([["sku"], ["A"]], lambda s: s.write_formula("A3", "=A2", None, "")))


def test_a_failed_lookup_is_told():
    with pytest.warns(CartonxWarning, match="no weight is given for 1 product"):
        read_products({"sku": ["A"], "size": ["1x1x1 cm"], "weight_kg": ["#N/A"]})
    with pytest.warns(CartonxWarning, match="column 'price': '#N/A' is a spreadsheet's error value"):
        read_cartons({"size": ["1x1x1 cm"], "price": ["#N/A"]})


def test_a_number_too_long_for_a_sheet_is_no_id(sheet):
    assert (
        read_orders(sheet([["sku"], [1234567890123456], [1234567890123450]]))["sku"][1] == "1234567890123450"
    )
    for number in (1234567890123450, 2.34567890123456e18):
        with pytest.raises(InputError, match=r"row 2.*a spreadsheet has rounded"):
            read_orders(sheet([["sku"], [number]]))


def test_a_merged_cell_holds_for_each_row_that_has_data(sheet):
    def merge(first):
        first.merge_range("A2:A4", "O1")
        first.merge_range("B3:B4", "B")

    assert read_orders(sheet([["order", "sku"], [None, "A"]], merge)).rows() == [
        ("O1", "A", 1),
        ("O1", "B", 1),
    ]


def test_hidden_rows_are_read_and_told(sheet):
    with pytest.warns(CartonxWarning, match="1 hidden or filtered row"):
        assert (
            read_orders(
                sheet([["sku"], ["A"], ["B"]], lambda s: s.set_row(1, None, None, {"hidden": 1}))
            ).height
            == 2
        )


def test_a_hidden_sheet_is_the_last_resort(tmp_path):
    def saved(visible):
        with xlsxwriter.Workbook(tmp_path / "h.xlsx") as book:
            for title, rows in (("Export", visible), ("Orders", [["order", "sku"], ["old", "A"]])):
                last = book.add_worksheet(title)
                for number, row in enumerate(rows):
                    last.write_row(number, 0, row)
            last.hide()
        return tmp_path / "h.xlsx"

    assert read_orders(saved([["order", "sku"], ["fresh", "B"]]))["order_id"][0] == "fresh"
    with pytest.warns(CartonxWarning, match="'Orders' is hidden"):
        assert read_orders(saved(PRODUCT))["order_id"][0] == "old"


@pytest.mark.parametrize(
    "text",
    [
        'order\tname\tsku\n1\t"Best pen\tA\n2\tpen\tB\n3\truler 12"\tC\n',
        'order\tname\tsku\n1\t"Best pen\tA\n2\t"Good" pen\tB\n3\t"ruler\tC\n',
        'order|sku|name\n1|A|"two\nlines"\n2|B|"a|b"\n3|C|"pen\n',
        'order,name,sku\n1,"ruler 12\\"",A\n2,"say \\"a, b\\"",B\n3,"C:\\pens\\",C\n',
    ],
)
def test_quotes_that_are_stray_or_escaped(write, text):
    assert read_orders(write(text))["sku"].to_list() == ["A", "B", "C"]


def test_stray_quotes_that_make_sound_csv_are_told(write):
    with pytest.warns(CartonxWarning, match="row 2: quotes make one row of 2 lines"):
        read_orders(write('order,name,sku\n1,"Best pen,A\n2,ruler 12",B\n'))


def test_a_quantity_is_whole(write):
    assert read_orders(write('sku,qty\nA,"2,000"\nB,"1,200"\nC,2\n'))["quantity"].to_list() == [2000, 1200, 2]
    assert read_orders(write("sku;qty\nB;1.200\n"))["quantity"][0] == 1200
    with pytest.warns(CartonxWarning, match="1.200 is read as 1200"):
        assert read_orders(write("sku,qty\nA,2\nB,1.200\n"))["quantity"][1] == 1200
    with pytest.raises(InputError, match=r"'1\.250' is not a whole number"):
        read_orders(write("sku,qty\nA,2.000\nB,1.250\n"))


def test_columns_in_the_names_of_folders(tmp_path, write):
    pl.DataFrame({"order": [1, 2], "sku": ["A/1", "B"], "qty": [5, 7]}).write_parquet(
        tmp_path / "h", partition_by="qty"
    )
    pd.DataFrame({"order": [1, 2], "sku": ["A/1", "B"], "qty": [5, 7]}).to_parquet(
        tmp_path / "p", partition_cols=["sku", "qty"]
    )
    for folder in ("h", "p"):
        assert read_orders(tmp_path / folder).rows() == [("1", "A/1", 5), ("2", "B", 7)]
    assert read_orders(write("order,sku\n1,A\n", "qty=3/part.csv")).rows() == [("1", "A", 3)]


def test_any_time_zone(tmp_path):
    frame = pd.DataFrame(
        {"order": [1, 2], "sku": "A", "Cancelled at": pd.to_datetime([None, "2031-01-02T10:00+05:30"])}
    )
    frame.to_parquet(tmp_path / "o.parquet")
    for table in (frame, tmp_path / "o.parquet", pa.table(frame)):
        with pytest.warns(CartonxWarning, match="cancelled"):
            assert read_orders(table).height == 1


@pytest.mark.parametrize(
    "column",
    [
        pd.Series([12.3, None], dtype="Float32"),
        pd.Series([12.3, None], dtype="float32[pyarrow]"),
        pd.Series([12.3, None], dtype="float32").astype("category"),
        pa.array([12.3, None], pa.float32()),
        np.ma.array([12.3, 1], np.float32, mask=[False, True]),
    ],
)
def test_short_floats_keep_their_decimals(column):
    table = {"sku": ["A", "B"], "l_mm": column, "w_mm": [1, 1], "h_mm": [1, 1]}
    assert read_products(table)["length_mm"].to_list() == [12.3, None]


def test_folders_and_globs(workbook, write, tmp_path):
    write("sku\nA\n", "May [1]/a [x].csv")
    write("lock", "May [1]/~$b.xlsm")
    workbook({"A": [["sku"], ["B"]]}).rename(tmp_path / "May [1]" / "b.xlsm")
    for name in ("May [1]", "May [1]/*"):
        assert read_orders(tmp_path / name)["sku"].to_list() == ["A", "B"]
    assert read_orders(tmp_path / "May [1]/a [x]*").height == 1
    write("[]", "May [1]/c.json")
    with pytest.warns(CartonxWarning, match=r"passed over 'c\.json'"):
        read_orders(tmp_path / "May [1]")
