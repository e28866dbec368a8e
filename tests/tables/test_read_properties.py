import contextlib
import csv
import gzip
import io
import warnings
from collections import Counter
from decimal import Decimal
from unittest import mock

import polars as pl
from cartonx._base.errors import CartonxWarning, InputError
from cartonx._tables import as_csv_text, from_csv_text, grouping, read_history, read_products
from cartonx._tables.sources import frames
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

seeded = settings(
    derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
MM = {"mm": Decimal(1), "cm": Decimal(10), "in": Decimal("25.4")}
HEADERS = [
    ("Item No.", "Length", "Width", "Height"),
    ("SKU", "L", "W", "H"),
    ("Artikel", "Länge", "Breite", "Höhe"),
    ("产品型号", "长", "宽", "高"),
]
sides = st.decimals("0.01", 3000, places=2)
skus = st.text('07AB,;"|', min_size=1, max_size=5)


@seeded
@given(st.dictionaries(skus, st.tuples(sides, sides, sides), min_size=1, max_size=5), st.data())
def test_a_table_in_any_form_reads_back(write, products, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    headers, unit, unit_in_cells = pick(*HEADERS), pick(*MM), pick(False, True)
    marks = str.maketrans(",.", pick(",.", ".,", " ,", "'."))
    rows = [[headers[0], *(name if unit_in_cells else f"{name} ({unit})" for name in headers[1:])]]
    for sku, size in products.items():
        rows.append([sku, *(f"{side:,.2f}".translate(marks) + unit * unit_in_cells for side in size)])
    order = data.draw(st.permutations(range(4)))
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=pick(",", ";", "\t", "|"),
        lineterminator=pick("\n", "\r\n", "\r"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
    )
    writer.writerows(pick([], [["Stock list"], []]) + [[row[index] for index in order] for row in rows])
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "gbk" if headers is HEADERS[-1] else "cp1252")
    content = pick(bytes, gzip.compress)(text.getvalue().encode(encoding))

    expected = [
        (sku, *(float(side * MM[unit]) for side in size), None, False) for sku, size in products.items()
    ]
    assert read_products(write(content)).rows() == expected


def test_damaged_bytes_give_a_table_or_an_input_error(write, workbook):
    rows = [["order", "sku", "qty", "size", "weight_kg"], ["1", "é", "2", "1x2x3 cm", "1,5"]]
    rows += [["2", "B", "1.0", '1x2x3 1/4"', "0.25"], ["Total", "", "3", "", ""]]
    text = "\n".join(map(";".join, rows))
    parquet = io.BytesIO()
    pl.DataFrame(rows[1:], schema=rows[0], orient="row").write_parquet(parquet)
    samples = [text.encode(encoding) for encoding in ("utf-8", "cp1252", "utf-16")]
    samples += [gzip.compress(samples[0], mtime=0), parquet.getvalue(), workbook({"A": rows}).read_bytes()]
    junk = st.binary(max_size=3) | st.text('";,.\n\r-/e09x', max_size=3).map(str.encode)
    edits = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 3), junk), min_size=1, max_size=3)

    @settings(seeded, max_examples=200)
    @given(st.sampled_from(range(len(samples))), edits)
    def check(sample, edits):
        content = bytearray(samples[sample])
        for thousandths, length, replacement in edits:
            start = len(content) * thousandths // 1000
            content[start : start + length] = replacement
        with (
            warnings.catch_warnings(action="ignore", category=CartonxWarning),
            contextlib.suppress(InputError),
        ):
            assert read_history(write(bytes(content))).orders.height

    check()


lines = st.lists(
    st.tuples(st.sampled_from("12345678"), st.sampled_from("AABBCCX"), st.integers(1, 2)),
    min_size=1,
    max_size=20,
)


@settings(seeded, max_examples=30)
@given(lines, st.randoms(use_true_random=True))
def test_grouping_matches_plain_python_whatever_the_order_and_batches(lines, random):
    def read(rows):
        orders = pl.DataFrame(rows, schema=["order", "sku", "qty"], orient="row")
        return read_history(orders, {"sku": list("CAB"), "size": ["1x1x1mm"] * 3})

    with mock.patch.object(grouping, "SLICE_ROWS", 3), mock.patch.object(frames, "BATCH_ROWS", 4):
        history = read(lines)
    baskets = {}
    for order, sku, units in lines:
        baskets.setdefault(order, Counter())[sku] += units
    kinds = {}
    for kind, product, units in history.lines.rows():
        kinds.setdefault(kind, {})["ABC"[product]] = units

    assert [(order, kinds.get(kind)) for order, kind in history.orders.rows()] == [
        (order, None if "X" in basket else basket) for order, basket in baskets.items()
    ]
    assert list(kinds) == list(range(len({frozenset(basket.items()) for basket in kinds.values()})))
    assert history.lines.equals(history.lines.sort("kind", "product"))
    assert history.lines.equals(read(random.sample(lines, len(lines))).lines)


@seeded
@given(st.lists(st.text("'=+-@\t\r\n a1$", max_size=4), min_size=1))
def test_guarded_text_is_no_formula_and_comes_back(texts):
    guarded = pl.DataFrame({"id": texts}).select(as_csv_text(pl.col("id")))
    assert not any(
        text.lstrip(" ").startswith(tuple("=+-@")) or text[:1] in ("\t", "\r") for text in guarded["id"]
    )
    assert guarded.select(from_csv_text(pl.col("id")))["id"].to_list() == texts
