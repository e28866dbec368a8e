"""Gives each field of an export a cell of its own, and each order line a row."""

import polars as pl

from cartonx._tables.rows.rows import Rows
from cartonx._tables.sources.grid import ROW

NO_VALUE = (
    "NULL",
    "null",
    "Null",
    "(null)",
    "\\N",
    "NaN",
    "nan",
    "<NA>",
    "N/A",
    "n/a",
    "None",
    "(blank)",
)
"""What databases and data frames write for a missing id."""


def unpacked(batch: pl.DataFrame, rows: Rows) -> pl.DataFrame:
    layout, export = rows.layout, rows.layout.export
    if export.packed:
        batch = _from_packed(batch, rows)
    if export.numbered and rows.columns["sku"] in layout.known.find(export.numbered["sku"]):
        batch = _from_numbered(batch, rows)
    sku = pl.col("sku")
    if has_no_value(batch["sku"], rows):
        batch = batch.with_columns(pl.when(~sku.is_in(NO_VALUE)).then(sku))
    if not export.name:
        return batch
    sku = sku.replace("--", None)
    if "sku" not in rows.options.headers:
        sku = pl.coalesce(sku, *(str(index) for index in layout.known.find(export.spare_sku)))
    if export.sku_within:
        sku = pl.coalesce(sku.str.extract(export.sku_within), sku)
    # Shops put an apostrophe in front to keep a spreadsheet from taking a sku for a number or a formula.
    return batch.with_columns(sku=sku.str.replace(r"^'([-+=@0-9])", "${1}"))


def has_no_value(ids: pl.Series, rows: Rows) -> bool:
    return rows.layout.grid.has_letter_n and bool(ids.is_in(NO_VALUE).any())


def _from_packed(batch: pl.DataFrame, rows: Rows) -> pl.DataFrame:
    packed = rows.layout.export.packed
    assert packed is not None
    shared = rows.layout.known.find(packed.header)
    fields = [field for field in packed.fields if rows.columns.get(field) in shared]
    if not fields:
        return batch
    cell = pl.col(fields[0])
    batch = batch.with_columns(cell.cast(pl.String))
    if packed.separator:
        lines = cell.str.replace_all(packed.separator, "\x1f").str.strip_chars("\x1f").str.split("\x1f")
        batch = batch.with_columns(lines).explode(fields[0], empty_as_null=True, keep_nulls=True)
    return batch.with_columns(
        cell.str.extract(packed.fields[field]).str.strip_chars().replace("", None).alias(field)
        for field in fields
    )


def _from_numbered(batch: pl.DataFrame, rows: Rows) -> pl.DataFrame:
    columns = {field: rows.layout.known.find(header) for field, header in rows.layout.export.numbered.items()}
    lines = [
        batch.with_columns(
            pl.col(str(index)).cast(pl.String).alias(field)
            for field, index in zip(columns, line, strict=True)
        )
        for line in zip(*columns.values(), strict=False)
    ]
    is_line = pl.any_horizontal(pl.col(list(columns)).is_not_null())
    return pl.concat(line.filter(is_line) for line in lines).sort(ROW, maintain_order=True)
