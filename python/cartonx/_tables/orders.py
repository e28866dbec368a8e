"""The orders table."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, listed, warn
from cartonx._tables.columns.header_row import find_layout
from cartonx._tables.columns.layout import Layout
from cartonx._tables.opening import open_tables, sheet_layout
from cartonx._tables.products import Products, gather_products
from cartonx._tables.rows.left_out import LeftOut
from cartonx._tables.rows.lines import LineSifter
from cartonx._tables.rows.listings import Listings
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import ColumnNames, Skus, Source, Table, unwrap
from cartonx._tables.sources.grid import ROW
from cartonx._tables.sources.limits import check_row_count
from cartonx._tables.sources.workbook import SheetGrid
from cartonx._tables.values.measures import TIMES
from cartonx._tables.values.numerals import is_blank
from cartonx._tables.vocabulary import ORDERS, PRODUCTS


def read_orders(
    source: Table,
    *,
    columns: ColumnNames | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    ignore_skus: Skus | None = None,
) -> pl.DataFrame:
    """Reads `order_id`, `sku` and `quantity`; also `zone` and the product columns if the table has them.

    Lines that never went into a carton are left out, with a warning for each cause: cancelled ones, credit
    lines, goods that need no shipping, and lines with no sku or a quantity of zero or less.

    Args:
        source: A file, folder, glob or list of files; a Polars, pandas or Arrow frame; or a dict of columns.
        columns: The header for a standard name, as in `{"sku": "Item No."}`; None does without the column.
        length_unit: "mm", "cm", "m" or "in", for sizes whose header and cell state no unit.
        weight_unit: "kg", "g", "lb" or "oz", likewise.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: A text file's encoding.
        decimal: The decimal mark, "." or ",", for a number such as 1,200 that the table leaves open.
        ignore_skus: Skus whose lines are left out too, such as postage, tips and gift wrap.
    """
    orders = Orders(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal, ignore_skus))
    lines = pl.concat(orders.batches())
    products = orders.own_products()
    orders.warn_of_gaps()
    if products is None:
        return lines
    products.warn_of_gaps()
    return lines.join(products.frame, on="sku", how="left", maintain_order="left")


class Orders:
    """Streams the order lines of one or more files, and counts what passes."""

    def __init__(self, source: Source) -> None:
        table, options = unwrap(source)
        self.tables = list(open_tables(table, ORDERS, options))
        self.has_zones = any("zone" in rows.extras for rows in self.tables)
        self.rows = 0
        self.returns = 0
        self.left_out = LeftOut("order line")
        self._unseen = dict.fromkeys(options.ignore_skus)
        self._first_return = ""
        for field in ("order_id", "quantity"):
            by_presence = {field in rows.columns: rows.name for rows in self.tables}
            if len(by_presence) > 1:
                raise InputError(
                    f"{by_presence[False]} has no column for {field}, but {by_presence[True]} has; "
                    "the files of one history need the same columns"
                )

    def batches(self, listings: Listings | None = None) -> Iterator[pl.DataFrame]:
        """`order_id`, `sku`, a positive `quantity` and perhaps `zone`. No batch is empty."""
        kept = 0
        for rows in self.tables:
            sifter = LineSifter(rows, self.left_out, listings or Listings())
            for read, batch in sifter.batches():
                numbers = pl.int_range(kept + 1, kept + 1 + batch.height).cast(pl.String)
                made = {"order_id": numbers, "quantity": pl.lit(1, pl.Int64)}
                made = {name: column for name, column in made.items() if name not in rows.columns}
                made |= {"zone": _zones(batch)} if self.has_zones else {}
                whole = batch.with_columns(**made) if made else batch
                lines = pl.DataFrame([whole[name] for name in (*ORDERS.headers, *made.keys() & {"zone"})])
                self.rows, kept = self.rows + read, kept + batch.height
                check_row_count(rows.name, self.rows)
                is_return = lines["quantity"] <= 0
                if is_return.any():
                    first_row = batch[ROW].filter(is_return)[0]
                    self._first_return = self._first_return or f"{rows.name}, row {first_row}"
                    self.returns += int(is_return.sum())
                    lines = lines.filter(~is_return)
                if lines.height:
                    yield lines
            self._unseen = {sku: None for sku in self._unseen if sku not in sifter.ignored_seen}
        if kept == self.returns:
            causes = ", ".join(f"{count:,} {cause}" for cause, count in self.left_out.by_cause.items())
            problem = "no line with a quantity above zero" if kept else "a header but no orders"
            raise InputError(
                f"{self.tables[0].name} has {'no line that went into a carton: ' + causes if causes else problem}"
            )

    def warn_of_gaps(self) -> None:
        for rows in self.tables:
            rows.warn_of_notes()
        self.left_out.warn()
        self.warn_of_unseen()
        if self.returns:
            warn(
                f"left out {counted(self.returns, 'order line')} with a quantity of zero or less (returns), "
                f"first in {self._first_return}"
            )

    def warn_of_unseen(self) -> None:
        if self._unseen:
            warn(f"ignore_skus: no order line has the sku {listed(self._unseen)}")

    def own_products(self) -> Products | None:
        """The products, if the order lines carry their sizes."""
        layouts = [(_product_columns(rows), rows.options) for rows in self.tables]
        tables = [Rows(layout, options) for layout, options in layouts if _has_sizes(layout)]
        return gather_products(tables) if tables else None

    def nearby_products(self) -> Products | None:
        """The products from the order lines, or else from another sheet of their workbook."""
        if products := self.own_products():
            return products
        first = self.tables[0]
        if isinstance(grid := first.layout.grid, SheetGrid):
            others = [sheet for sheet in grid.workbook if sheet is not grid]
            if layout := sheet_layout(others, PRODUCTS, first.options):
                return gather_products([Rows(layout, first.options)])
        return None

    def products(self) -> Products:
        if products := self.nearby_products():
            return products
        first = self.tables[0]
        try:
            return gather_products([Rows(_product_columns(first), first.options)])
        except InputError as error:
            raise InputError(f"no products table was given, and {error}") from None


def _zones(batch: pl.DataFrame) -> pl.Expr:
    if "zone" not in batch.columns:
        return pl.lit(None, pl.String)
    return pl.when(
        ~pl.col("zone").is_in([z for z in batch["zone"].drop_nulls().unique() if is_blank(z)])
    ).then("zone")


def _product_columns(orders: Rows) -> Layout:
    chosen = {**orders.options.headers, "sku": orders.layout.header("sku")}
    options = replace(orders.options, headers=chosen)
    return find_layout(orders.layout.grid, PRODUCTS, options, within=orders.layout.skip)


def _has_sizes(layout: Layout) -> bool:
    if layout.missing or "size" not in layout.candidates or layout.unit("size"):
        return not layout.missing
    # A column called Size may as well hold S, M and L.
    index = layout.candidates["size"][0]
    batch = next(layout.grid.batches(layout.skip, len(layout.headers), [index], []), None)
    cells: list[str] = [] if batch is None else batch[str(index)].drop_nulls().head(100).to_list()
    return any(re.search(rf"\d.*{TIMES}.*\d.*{TIMES}.*\d", cell[:100]) for cell in cells)
