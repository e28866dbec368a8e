import gzip

import pytest
from cartonx._base.errors import CartonxWarning, InputError
from cartonx._tables import read_cartons, read_orders, read_products
from cartonx._tables.sources import decoding

CLEAN = "order_id,sku,quantity\n1,007,3\n1,7,12\n2,A B,1\n"
LINES = [("1", "007", 3), ("1", "7", 12), ("2", "A B", 1)]
FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no final line end": CLEAN.rstrip(),
    "title": 'Orders, all; 2024\n"Printed\nby Ann"\nProduct,All\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n  \n"),
    "spaces": CLEAN.replace(",", " ,\u00a0 "),
    "quotes": '"order_id","sku","quantity"\n"1","007","3"\n"1", "7", "12"\n"2","A B","1"\n',
    "trailing separators": CLEAN.replace("\n", ",\n").replace("quantity,", "quantity"),
    "whole numbers with a point": CLEAN.replace("12", "12.0"),
    "pieces": CLEAN.replace("12", "12 pcs"),
    "units row": CLEAN.replace("quantity\n", "quantity\n,,pcs\n"),
    "rule": CLEAN.replace("quantity\n", "quantity\n--------,---,--------\n"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "header again": CLEAN.replace("2,A", "order_id,sku,quantity\n2,A"),
    "total": CLEAN + "Total,,16\n",
    "total under sku": CLEAN + ",合计,16\n",
    "total without a label": CLEAN + ",,16\n",
    "subtotal": CLEAN.replace("2,A", "1 Total,,15\n2,A"),
    "inch marks": 'order_id,sku,note,quantity\n1,007,5" nail,3\n1,7,"a,\nb",12\n2,A B,6" nail,1\n',
}


@pytest.mark.parametrize("block_bytes", [decoding.BLOCK_BYTES, 7])
@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_file_reads_like_a_clean_one(write, monkeypatch, form, block_bytes):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", block_bytes)
    assert read_orders(write(FORMS[form])).rows() == LINES


def test_gzip_is_known_by_its_content(write):
    assert read_orders(write(gzip.compress(CLEAN.encode("utf-16")), "orders.dat")).rows() == LINES


@pytest.mark.parametrize(
    ("encoding", "skus"),
    [
        *((name, ["Größe", "纸箱"]) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("cp1252", ["Größe"]),
        ("cp1252", ["café", "cafè", "5€"]),
        ("gbk", ["纸箱", "A型"]),
    ],
)
def test_encodings_are_detected(write, encoding, skus):
    assert read_orders(write("\n".join(["sku", *skus]), encoding=encoding))["sku"].to_list() == skus


def test_an_accent_far_down_the_file_is_decoded(write):
    path = write("sku\n" + "plain-product\n" * 30_000 + "café\n", encoding="cp1252")
    assert read_orders(path)["sku"][-1] == "café"


def test_composed_and_decomposed_accents_are_one_id(write):
    assert read_orders(write("sku\ncafe\u0301\ncaf\u00e9\n"))["sku"].n_unique() == 1


def test_an_uncertain_encoding_matters_only_in_ids(write):
    assert read_orders(write("sku,note\nA,Коробка\n", encoding="cp1251"))["sku"].to_list() == ["A"]
    path = write("sku\nКоробка\n", encoding="cp1251")  # noqa: RUF001
    with pytest.raises(InputError, match=r"row 2, column 'sku'.*not certain.*encoding=.*--encoding"):
        read_orders(path)
    assert read_orders(path, encoding="cp1251")["sku"].to_list() == ["Коробка"]


def test_a_last_row_called_total_is_left_out_only_if_it_adds_up(write):
    assert read_orders(write("sku,qty\nA,2\nB,3\nTotal,5\n"))["sku"].to_list() == ["A", "B"]
    assert read_orders(write("sku,qty\nA,2\nB,3\nTotal,4\n"))["sku"].to_list() == ["A", "B", "Total"]
    assert read_products(write("sku,size\nA,1x2x3mm\nTotal,\n"))["sku"].to_list() == ["A"]
    assert read_products(write("sku,size\nA,1x2x3mm\nTotal,1x2x3mm\n")).height == 2


def test_a_carton_with_a_gap_is_never_taken_for_a_total(write):
    with pytest.raises(InputError, match="row 4, column 'w_mm': the empty cell needs a value"):
        read_cartons(write("l_mm,w_mm,h_mm\n1,1,1\n2,2,2\n3,,3\n"))


def test_a_remark_is_left_out_with_a_warning(write):
    with pytest.warns(CartonxWarning, match="left out 1 row with a remark.*row 6: 'Printed by Ann'"):
        assert read_orders(write(CLEAN + ",,16\nPrinted by Ann\n")).rows() == LINES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "table.csv is empty"),
        ("\n \n", "table.csv is empty"),
        ("sku,qty\n", "has a header but no orders"),
        ("sku,qty\nA,0\n", "no line with a quantity above zero"),
        ("Title\n\n" + CLEAN + "3,C,many\n", "table.csv, row 7, column 'quantity': 'many' is not a number"),
        (CLEAN + "3,C,1.5\n", "'1.5' is not a whole number"),
        (CLEAN + "3,C,1000000001\n", "above the limit of 1,000,000,000 units"),
        (CLEAN + "3,C,\n", "row 5, column 'quantity': the empty cell needs a value"),
        (CLEAN + "3,Total,\n", "row 5, column 'quantity': the empty cell"),
        (CLEAN + ",C,1\n", "row 5, column 'order_id': the empty cell"),
        (CLEAN + "3,C,1,200\n", "row 5: '200' stands beyond the header's 3 columns"),
        (CLEAN + '3,"C,1\n4,D,1\n', "row 5: a quote opens a cell and does not close it"),
        (CLEAN + '3,"C,1\n4,"D",1\n', "row 5: a quote opens a cell"),
        (CLEAN + "4.00638E+12,C,1\n", "'4.00638E\\+12' is an id that a spreadsheet has rounded"),
        (CLEAN + "3,#N/A,1\n", "'#N/A' is a spreadsheet's error value"),
        ("sku\né\nè\nñ\n".encode() + b"\xff\n", "line 5: the text is not valid utf-8"),
        (CLEAN + "3,\0,1\n", "holds zero bytes"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cannot be read"),
        (b"PAR1 broken", "cannot be read as Parquet"),
        (b"PK\x03\x04 broken", "cannot be read as an xlsx workbook"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(write, content, message):
    with pytest.raises(InputError, match=message):
        read_orders(write(content))


def test_files_past_a_limit_are_refused(write):
    with pytest.raises(InputError, match="unpacks to more than 32 MiB"):
        read_orders(write(gzip.compress(b"sku\n" * 2**18) * 40))
    with pytest.raises(InputError, match="a line of more than 4 MiB"):
        read_orders(write(b"sku\n" + b"a" * 5 * 2**20))
    with pytest.raises(InputError, match="2,001 columns, above the limit of 2,000"):
        read_orders(write("sku" + "," * 2000))


def test_paths_that_lead_nowhere_are_named(tmp_path):
    for name, message in [("a.csv", "a.csv: no such file"), ("*.csv", "no file matches"), ("", "has no CSV")]:
        with pytest.raises(InputError, match=message):
            read_orders(tmp_path / name)
