"""From the rows of an orders table to the lines that went into a carton."""

from collections.abc import Iterator

import polars as pl

from cartonx._base.limits import MAX_QUANTITY
from cartonx._base.messages import columns_option
from cartonx._tables.columns.doubts import ids_stand_on_first_rows
from cartonx._tables.exports.general import STATUS
from cartonx._tables.exports.terms import Cause
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.left_out import LeftOut, Test, export_tests
from cartonx._tables.rows.listings import Listings
from cartonx._tables.rows.rows import Rows
from cartonx._tables.rows.unpacking import NO_VALUE, has_no_value, unpacked
from cartonx._tables.sources.grid import ROW


class LineSifter:
    def __init__(self, rows: Rows, left_out: LeftOut, listings: Listings) -> None:
        self._rows, self._left_out, self._cells = rows, left_out, Cells(rows)
        self.ignored_seen: set[str] = set()
        self._tests: list[Test] = export_tests(rows)
        if rows.options.ignore_skus:
            self._tests.insert(0, (Cause.IGNORED, pl.col("sku").is_in(rows.options.ignore_skus)))
        self._aliases = listings.aliases
        if listings.unshipped:
            self._tests.append((Cause.NO_SHIPPING, pl.col("sku").is_in(list(listings.unshipped))))

    def batches(self) -> Iterator[tuple[int, pl.DataFrame]]:
        """How many lines were read, and `ROW` and the fields of those that stay. A quantity may be zero or less."""
        for read in map(self._with_skus, self._whole_orders()):
            if ignored := self._rows.options.ignore_skus:
                self.ignored_seen.update(read["sku"].filter(read["sku"].is_in(ignored)).unique())
            no_sku = [(Cause.NO_SKU, pl.col("sku").is_null())] if read["sku"].has_nulls() else []
            batch = self._left_out.without(read, [*self._tests, *no_sku], self._rows)
            self._check(batch)
            yield read.height, self._with_quantities(batch) if "quantity" in batch.columns else batch

    def _with_skus(self, batch: pl.DataFrame) -> pl.DataFrame:
        batch = unpacked(batch, self._rows)
        return batch.with_columns(pl.col("sku").replace(self._aliases)) if self._aliases else batch

    def _whole_orders(self) -> Iterator[pl.DataFrame]:
        """Rows on which the fields of their order are filled in."""
        layout, export = self._rows.layout, self._rows.layout.export
        is_guess = not export.id_on_first_row and ids_stand_on_first_rows(layout)
        if "order_id" not in self._rows.columns or not (export.id_on_first_row or is_guess):
            yield from self._rows.batches()
            return
        if is_guess:
            self._rows.remark("rows with no order id are taken to go on with the order above")
        if parts := list(self._rows.batches()):
            whole = pl.concat(parts, how="vertical_relaxed").with_columns(pl.col("order_id").forward_fill())
            shared = {*map(str, layout.known.find(STATUS if is_guess else export.order_fields))} & {
                *whole.columns
            }
            yield whole.with_columns(
                pl.col(name).fill_null(pl.col(name).first(ignore_nulls=True).over("order_id"))
                for name in shared
            )

    def _check(self, batch: pl.DataFrame) -> None:
        if "order_id" in batch.columns and (
            batch["order_id"].has_nulls() or has_no_value(batch["order_id"], self._rows)
        ):
            first = batch.filter(pl.col("order_id").is_in(NO_VALUE).fill_null(True)).row(0, named=True)
            problem = "needs a value" if first["order_id"] is None else "stands for a missing id"
            advice = f"fill it in, or count each row as an order with {columns_option('order_id', None)}"
            raise self._rows.error(first[ROW], "order_id", first["order_id"], f"{problem}; {advice}")
        if "quantity" in batch.columns and batch["quantity"].has_nulls():
            raise self._rows.error(
                batch.filter(pl.col("quantity").is_null())[ROW][0], "quantity", None, "needs a value"
            )

    def _with_quantities(self, batch: pl.DataFrame) -> pl.DataFrame:
        quantities = self._cells.quantities(batch)
        if "numerator" in batch.columns:
            above, below = (self._factor(batch, field) for field in ("numerator", "denominator"))
            units = quantities * above
            if (odd := ((units % below != 0) | (units // below > MAX_QUANTITY)).arg_true()).len():
                problem = f"times {above[odd[0]]}/{below[odd[0]]} is not a whole number of units up to {MAX_QUANTITY:,}"
                raise self._rows.error(batch[ROW][odd[0]], "quantity", batch["quantity"][odd[0]], problem)
            quantities = units // below
        if "cancelled" not in batch.columns:
            return batch.clone().replace_column(batch.get_column_index("quantity"), quantities)
        cancelled = self._cells.quantities(batch, "cancelled").fill_null(0)
        batch = batch.with_columns(quantities - cancelled, cancelled)
        is_gone = (pl.col("cancelled") > 0) & (pl.col("quantity") <= 0)
        return self._left_out.without(batch, [(Cause.CANCELLED, is_gone)], self._rows)

    def _factor(self, batch: pl.DataFrame, field: str) -> pl.Series:
        if field not in batch.columns:
            return pl.repeat(1, batch.height, dtype=pl.Int64, eager=True)
        return self._cells.quantities(batch, field).fill_null(1).clip(1)
