"""From the rows of a products table to those that describe one unit of a product."""

from collections.abc import Iterator

import polars as pl

from cartonx._tables.exports.general import EACH, PLAIN, UNIT_OF_MEASURE
from cartonx._tables.exports.matching import passes
from cartonx._tables.exports.terms import Cause
from cartonx._tables.rows.left_out import LeftOut, Test, export_tests
from cartonx._tables.rows.rows import Rows
from cartonx._tables.rows.unpacking import has_no_value, unpacked
from cartonx._tables.vocabulary import SIDES

_UNSHIPPED = "unshipped"


class Listings:
    def __init__(self) -> None:
        self.left_out = LeftOut("product row")
        self.unshipped: set[str] = set()
        """Skus of downloads and services."""
        self.aliases: dict[str, str] = {}
        """Other names by which orders know a sku."""

    def batches(self, rows: Rows) -> Iterator[pl.DataFrame]:
        export, known = rows.layout.export, rows.layout.known
        batches = rows.batches()
        if (export.name or known.has(UNIT_OF_MEASURE)) and (parts := list(batches)):
            batches = iter([pl.concat(parts, how="vertical_relaxed")])
        tests = export_tests(rows)
        unshipped = pl.any_horizontal(False, *(test for cause, test in tests if cause == Cause.NO_SHIPPING))
        tests = [test for test in tests if test[0] != Cause.NO_SHIPPING]
        has_size = pl.any_horizontal(
            pl.col(field).is_not_null() for field in (*SIDES, "size") if field in rows.columns
        )
        for read in batches:
            if export is PLAIN and not read["sku"].has_nulls() and not has_no_value(read["sku"], rows):
                yield read
                continue
            batch = unpacked(read, rows).with_columns(unshipped.alias(_UNSHIPPED), had_size=has_size)
            batch = self.left_out.without(_inherited(batch, rows), tests, rows)
            batch = batch.filter(pl.col("sku").is_not_null() | pl.col("had_size"))
            batch = self.left_out.without(
                batch, [(Cause.NO_SKU, pl.col("sku").is_null()), *_rivals(rows)], rows
            )
            # Where the export is unknown, a size says more than a type whose meaning is a guess.
            is_unshipped = pl.col(_UNSHIPPED) & (pl.lit(bool(export.name)) | ~pl.col("had_size"))
            self.unshipped.update(batch.filter(is_unshipped)["sku"])
            if export.orders_use_id:
                self.aliases |= dict(
                    batch.select(str(known.find(export.own_id)[0]), "sku").drop_nulls().iter_rows()
                )
            if batch.height:
                yield batch


def _rivals(rows: Rows) -> Iterator[Test]:
    """Rows that give way to another of the same sku."""
    known = rows.layout.known
    for index in known.find(UNIT_OF_MEASURE):
        unit = pl.col(str(index)).cast(pl.String)
        is_each = unit.str.contains(f"(?i)^(?:{EACH})$")
        yield Cause.OTHER_UNIT, ~is_each & is_each.any().over("sku")
    if rows.layout.export.last_row_wins:
        kinds = [str(index) for index in known.find(UNIT_OF_MEASURE)]
        yield Cause.SUPERSEDED, ~pl.struct("sku", *kinds).is_last_distinct()


def _inherited(batch: pl.DataFrame, rows: Rows) -> pl.DataFrame:
    """A variation takes from its parent each value that it leaves blank or at zero."""
    export, known = rows.layout.export, rows.layout.known
    place = pl.int_range(pl.len(), dtype=pl.UInt32)
    if export.variation:
        parents = batch.select(
            pl.when(~passes(export.variation, known)).then(place).forward_fill()
        ).to_series()
    elif export.parent:
        places: dict[str | None, int] = {}
        for index in known.find(export.own_id):
            places |= {
                name: at for at, own in enumerate(batch[str(index)]) if own for name in (own, f"id:{own}")
            }
        places |= {sku: at for at, sku in enumerate(batch["sku"]) if sku}
        named = batch[str(known.find(export.parent)[0])]
        parents = pl.Series([places.get(name) for name in named], dtype=pl.UInt32)
    else:
        return batch
    flags = ("upright", *rows.extras)

    def inherited(field: str) -> pl.Expr:
        own = pl.col(field)
        is_gap = (
            own.is_null() if field in flags else own.cast(pl.String).str.contains("^[0.,]+$").fill_null(True)
        )
        return pl.when(is_gap).then(own.gather(parents)).otherwise(own).fill_null(own).alias(field)

    batch = batch.with_columns(inherited(field) for field in rows.columns if field != "sku")
    if export.variation is None:
        return batch
    return batch.with_columns(pl.col(_UNSHIPPED) | pl.col(_UNSHIPPED).gather(parents).fill_null(False))
