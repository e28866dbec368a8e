"""The products table."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, quoted, warn
from cartonx._tables.columns.doubts import other_skus
from cartonx._tables.opening import open_tables
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.listings import Listings
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import ColumnNames, Source, Table, unwrap
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values.units import LENGTH, WEIGHT, Dimension
from cartonx._tables.vocabulary import DIMENSIONS, PACKING_GROUP, PRODUCTS, SIDES

_FILE = "file"
_VALUES = (*SIDES, "weight_kg", "upright")
_EXTRA_FLAGS = [name for name in PRODUCTS.extras if name != PACKING_GROUP]
_FLAGS = ("upright", *_EXTRA_FLAGS)
_LISTED = ["sku", *_VALUES, *PRODUCTS.extras]


@dataclass(frozen=True)
class Products:
    frame: pl.DataFrame
    """One row for each sku, in order of first appearance."""
    missing_weights: int
    length_unit: str
    weight_unit: str
    tables: list[Rows]
    listings: Listings

    def warn_of_gaps(self, *, causes: bool = True) -> None:
        for rows in self.tables:
            rows.warn_of_notes()
        self.listings.left_out.warn(causes=causes)
        if self.missing_weights:
            first = _unweighed(self.frame, self.listings)[0]
            warn(
                f"no weight is given for {counted(self.missing_weights, 'product')}, first {quoted(first)}; "
                "a missing weight counts as none"
            )


def read_products(
    source: Table,
    *,
    columns: ColumnNames | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pl.DataFrame:
    """Reads `sku`, `length_mm`, `width_mm`, `height_mm`, `weight_kg` and `upright`, one row for each sku.

    `fragile`, `mailer`, `own_box` and `packing_group` follow if the table has them. A side that is blank or zero
    is null, and so is a blank weight. The arguments are those of `read_orders`.
    """
    table, options = unwrap(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal))
    products = gather_products(open_tables(table, PRODUCTS, options))
    for rows in products.tables:
        for doubt in other_skus(rows.layout, options):
            warn(doubt)
    products.warn_of_gaps()
    return products.frame


def gather_products(tables: Iterable[Rows]) -> Products:
    sifter = Listings()
    read = [(rows, distinct_listings(rows, sifter.batches(rows))) for rows in tables]
    return products_from(read, sifter)


def listings_in(batch: pl.DataFrame, cells: Cells) -> pl.DataFrame:
    """`ROW`, `sku`, and the measures, flags and group of each row."""
    return pl.DataFrame(
        [
            batch[ROW],
            batch["sku"],
            *(side.replace(0.0, None) if side.min() == 0 else side for side in cells.sides(batch)),
            cells.measures(batch, "weight_kg"),
            *(cells.flags(batch, flag) for flag in _FLAGS),
            cells.labels(batch, PACKING_GROUP),
        ]
    )


def distinct_listings(rows: Rows, batches: Iterable[pl.DataFrame]) -> pl.DataFrame | None:
    cells, listings = Cells(rows), None
    for batch in batches:
        parsed = listings_in(_distinct(batch, list(rows.columns)), cells)
        listings = parsed if listings is None else _distinct(pl.concat([listings, parsed]), _LISTED)
    return listings


def products_from(files: list[tuple[Rows, pl.DataFrame | None]], sifter: Listings) -> Products:
    """From each file with its listings."""
    read, names = [rows for rows, _ in files], [rows.name for rows, _ in files]
    parts = [
        part.with_columns(pl.lit(at).alias(_FILE)) for at, (_, part) in enumerate(files) if part is not None
    ]
    if not parts:
        raise InputError(f"{names[0]} has a header but no products")
    listings = pl.concat(parts)
    units: dict[Dimension, Counter[str]] = {LENGTH: Counter(), WEIGHT: Counter()}
    for rows in read:
        for field, seen in rows.units_seen.items():
            units[DIMENSIONS[field]] += seen
    extras = [flag for flag in PRODUCTS.extras if any(flag in rows.extras for rows in read)]
    frame = (
        _one_row_each(listings, names)
        .lazy()
        .with_columns(pl.col("upright", "fragile", "own_box").fill_null(False))
        .with_columns(pl.col("mailer").fill_null(~pl.col("fragile") & ~pl.col("upright")))
        .select("sku", *_VALUES, *extras)
        .collect(engine="in-memory")
    )
    missing_weights = (
        len(_unweighed(frame, sifter))
        if frame["weight_kg"].count() or any(map(_promises_weights, read))
        else 0
    )
    length_unit, weight_unit = (max(seen, key=seen.__getitem__, default=d.base) for d, seen in units.items())
    return Products(frame, missing_weights, length_unit, weight_unit, read, sifter)


def _unweighed(products: pl.DataFrame, listings: Listings) -> pl.Series:
    if not products["weight_kg"].has_nulls():
        return products["sku"].clear()
    return products.filter(pl.col("weight_kg").is_null() & ~pl.col("sku").is_in(list(listings.unshipped)))[
        "sku"
    ]


def _promises_weights(rows: Rows) -> bool:
    """A frame that cartonx has read has a weight column whether or not its source had one."""
    was_read = rows.layout.grid.has_own_header and set(_VALUES) <= set(rows.layout.headers)
    return "weight_kg" in rows.columns and not was_read


def _are_distinct(skus: pl.Series) -> bool:
    """May say no in error, which only costs time."""
    return bool(np.diff(np.sort(skus.hash().to_numpy())).all())


def _distinct(frame: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    if _are_distinct(frame["sku"]):
        return frame
    return frame.unique(columns, keep="first", maintain_order=True)


def _one_row_each(listings: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """Merges the rows of a sku. They may leave gaps, but not disagree."""
    if _are_distinct(listings["sku"]):
        return listings
    for field in _VALUES:
        given = listings.drop_nulls(field)
        clashes = given.filter(pl.col(field) != pl.col(field).first().over("sku"))
        if clashes.height:
            again = clashes.row(0, named=True)
            first = given.filter(pl.col("sku") == again["sku"]).row(0, named=True)
            other_file = "" if first[_FILE] == again[_FILE] else f"{names[first[_FILE]]}, "
            raise InputError(
                f"{names[again[_FILE]]}, row {again[ROW]}: product {quoted(again['sku'])} is listed again as "
                f"{_described(again, field)}, but {other_file}row {first[ROW]} gave "
                f"{_described(first, field)}; keep one of the two"
            )
    for flag in _EXTRA_FLAGS:
        torn = listings.filter(pl.col(flag).min().over("sku") != pl.col(flag).max().over("sku"))
        if torn.height:
            warn(
                f"{names[torn[_FILE][0]]}, row {torn[ROW][0]}: product {quoted(torn['sku'][0])} is listed with both "
                f"yes and no for {flag}; {'no' if flag == 'mailer' else 'yes'} holds for such products"
            )
    _warn_of_two_groups(listings, names)
    return listings.group_by("sku", maintain_order=True).agg(
        pl.col(*_VALUES, PACKING_GROUP).drop_nulls().first(),
        pl.col("fragile", "own_box").max(),
        pl.col("mailer").min(),
    )


def _warn_of_two_groups(listings: pl.DataFrame, names: list[str]) -> None:
    group = pl.col(PACKING_GROUP)
    given = listings.drop_nulls(PACKING_GROUP).with_columns(first=group.first().over("sku"))
    torn = given.filter(group.str.to_lowercase() != pl.col("first").str.to_lowercase())
    if torn.height:
        again = torn.row(0, named=True)
        warn(
            f"{names[again[_FILE]]}, row {again[ROW]}: product {quoted(again['sku'])} is listed with both "
            f"{quoted(again['first'])} and {quoted(again[PACKING_GROUP])} for {PACKING_GROUP}; "
            "the first holds for such products"
        )


def _described(listing: dict[str, object], field: str) -> str:
    if field == "upright":
        return "upright" if listing[field] else "not upright"
    if field == "weight_kg":
        return f"{listing[field]:.10g} kg"
    return " x ".join("?" if listing[side] is None else f"{listing[side]:.10g}" for side in SIDES) + " mm"
