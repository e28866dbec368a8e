"""The orders table."""

from collections.abc import Iterable, Iterator

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, warn
from cartonx._tables.carried import carried_products, product_columns, with_sizes_for_skus
from cartonx._tables.columns.layout import Layout
from cartonx._tables.exports.terms import Cause
from cartonx._tables.opening import open_layouts, sheet_layout
from cartonx._tables.overlaps import Overlaps
from cartonx._tables.products import Products, gather_products
from cartonx._tables.rows.filters import Filters
from cartonx._tables.rows.lines import LineSifter, Sifting
from cartonx._tables.rows.listings import Listings
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import ColumnNames, Options, Skus, Source, Table, ValuesByHeader, unwrap
from cartonx._tables.sources.grid import BATCH_ROWS, ROW
from cartonx._tables.sources.limits import check_row_count
from cartonx._tables.sources.workbook import SheetGrid
from cartonx._tables.values.numerals import is_blank
from cartonx._tables.vocabulary import LINE_FIELDS, ORDERS, PRODUCTS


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
    leave_out: ValuesByHeader | None = None,
    only: ValuesByHeader | None = None,
    count_repeats: bool | None = None,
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
        leave_out: Drops the lines with one of these values under a header, as in `{"Status": ["900"]}`. Case does
            not matter, nor does the ".0" of a whole number, and "" is an empty cell. An empty list drops none, and
            ends the column's warning.
        only: Likewise, but drops all other lines.
        count_repeats: Count an order twice if two files have it with the very same lines.
    """
    reading = (columns, length_unit, weight_unit, sheet, encoding, decimal)
    table, options = unwrap(Source(source, *reading, ignore_skus, leave_out, only, count_repeats))
    layouts = (with_sizes_for_skus(layout, options) for layout in open_layouts(table, ORDERS, options))
    orders = Orders(layouts, options)
    products = orders.own_products()
    lines = pl.concat(orders.batches())
    orders.warn_of_gaps()
    if products is None:
        return lines
    products.warn_of_gaps()
    return lines.join(products.frame, on="sku", how="left", maintain_order="left")


class Orders:
    """Streams the order lines of one or more files, and counts what passes."""

    def __init__(self, layouts: Iterable[Layout], options: Options) -> None:
        self.tables = [Rows(layout, options) for layout in layouts]
        self.has_zones = any("zone" in rows.extras for rows in self.tables)
        self.rows = 0
        self.returns = 0
        self.sifting = Sifting(Filters(options))
        self.left_out = self.sifting.left_out
        self._names: dict[Rows, pl.DataFrame] = {}
        self._first_return = ""
        may_overlap = (
            len(self.tables) > 1 and "order_id" in self.tables[0].columns and not options.count_repeats
        )
        self._overlaps = Overlaps() if may_overlap else None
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
            sifter = LineSifter(rows, self.sifting, listings or Listings(), self._names.get(rows))
            parts = []
            for read, batch in sifter.batches():
                lines = self._as_lines(batch, rows, first_number=kept + 1)
                self.rows, kept = self.rows + read, kept + batch.height
                check_row_count(rows.name, self.rows)
                if lines.height and self._overlaps:
                    parts.append(lines)
                elif lines.height:
                    yield lines
            if parts and self._overlaps:
                lines = pl.concat(parts)
                is_repeat = self._overlaps.repeats(lines, rows)
                if is_repeat.any():
                    self.left_out.add(Cause.REPEATED, int(is_repeat.sum()), rows.name)
                    lines = lines.filter(~is_repeat)
                yield from lines.iter_slices(BATCH_ROWS)
        if kept == self.returns:
            causes = ", ".join(f"{count:,} {cause}" for cause, count in self.left_out.by_cause.items())
            problem = "no line with a quantity above zero" if kept else "a header but no orders"
            raise InputError(
                f"{self.tables[0].name} has {'no line that went into a carton: ' + causes if causes else problem}"
            )

    def _as_lines(self, batch: pl.DataFrame, rows: Rows, first_number: int) -> pl.DataFrame:
        """With the fields that the table lacks, and without returns."""
        numbers = pl.int_range(first_number, first_number + batch.height).cast(pl.String)
        made = {"order_id": numbers, "quantity": pl.lit(1, pl.Int64)}
        made = {name: column for name, column in made.items() if name not in rows.columns}
        made |= {"zone": _zones(batch)} if self.has_zones else {}
        whole = batch.with_columns(**made) if made else batch
        lines = pl.DataFrame([whole[name] for name in (*LINE_FIELDS, *made.keys() & {"zone"})])
        is_return = lines["quantity"] <= 0
        if not is_return.any():
            return lines
        self._first_return = self._first_return or f"{rows.name}, row {batch[ROW].filter(is_return)[0]}"
        self.returns += int(is_return.sum())
        return lines.filter(~is_return)

    def warn_of_gaps(self, *, causes: bool = True) -> None:
        """Without `causes`, what was left out for a known cause is not told."""
        for rows in self.tables:
            rows.warn_of_notes()
        self.left_out.warn(causes=causes)
        self.sifting.filters.warn()
        self.sifting.markers.warn()
        if self._overlaps:
            self._overlaps.warn()
        if self.returns and causes:
            warn(
                f"left out {counted(self.returns, 'order line')} with a quantity of zero or less (returns), "
                f"first in {self._first_return}"
            )

    def own_products(self) -> Products | None:
        """The products, if the order lines carry their sizes. From then on, the lines have those products' names."""
        if (carried := carried_products(self.tables)) is None:
            return None
        self._names = carried.names
        return carried.products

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
            return gather_products([Rows(product_columns(first), first.options)])
        except InputError as error:
            raise InputError(f"no products table was given, and {error}") from None


def _zones(batch: pl.DataFrame) -> pl.Expr:
    if "zone" not in batch.columns:
        return pl.lit(None, pl.String)
    return pl.when(
        ~pl.col("zone").is_in([z for z in batch["zone"].drop_nulls().unique() if is_blank(z)])
    ).then("zone")
