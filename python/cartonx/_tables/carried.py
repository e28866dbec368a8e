"""Products whose sizes stand on the order lines.

A line with no sku, or a sku in several sizes, is named by its size.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import polars as pl

from cartonx._tables.columns.header_row import find_layout
from cartonx._tables.columns.layout import Layout
from cartonx._tables.columns.second_look import with_second_look
from cartonx._tables.products import Products, distinct_listings, listings_in, products_from
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.listings import Listings
from cartonx._tables.rows.rows import Rows
from cartonx._tables.rows.unpacking import unpacked
from cartonx._tables.source import Options
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values.measures import TIMES
from cartonx._tables.vocabulary import ORDERS, PACKING_GROUP, PRODUCTS, SIDES

_HAS_SIZE = pl.all_horizontal(pl.col(SIDES).is_not_null())


@dataclass(frozen=True)
class Carried:
    products: Products
    names: dict[Rows, pl.DataFrame]
    """For each file of orders that has lines named by their size: their `ROW` and `sku`."""


def with_sizes_for_skus(layout: Layout, options: Options) -> Layout:
    """Orders that lack a sku as a table of sizes, if they are one."""
    if layout.missing != ["sku"] or ("sku" in layout.absent and "sku" not in options.shared):
        return layout
    sizes = find_layout(layout.grid, PRODUCTS, replace(options, headers={**options.headers, "sku": None}))
    first = next((sizes.candidates[name][:1] for name in ("size", *SIDES) if name in sizes.candidates), [])
    sizes = with_second_look(replace(sizes, candidates=sizes.candidates | {"sku": first}), options)
    if not first or not _has_sizes(sizes):
        return layout
    lines = find_layout(
        layout.grid, ORDERS, options.choosing("sku", sizes.headers[first[0]]), within=sizes.skip
    )
    return layout if lines.missing else replace(lines, skip=sizes.skip, sizes=sizes)


def product_columns(orders: Rows) -> Layout:
    if orders.layout.sizes:
        return orders.layout.sizes
    options = orders.options.choosing("sku", orders.layout.header("sku"))
    return find_layout(orders.layout.grid, PRODUCTS, options, within=orders.layout.skip)


def carried_products(orders: list[Rows]) -> Carried | None:
    layouts = {rows: product_columns(rows) for rows in orders}
    tables = {rows: Rows(layout, rows.options) for rows, layout in layouts.items() if _has_sizes(layout)}
    if not tables:
        return None
    listings = {rows: distinct_listings(sizes, _batches(rows, sizes)) for rows, sizes in tables.items()}
    found = [part for part in listings.values() if part is not None]
    several = _skus_in_several_sizes(found) if found else []
    names, unnamed = {}, []
    for rows, part in listings.items():
        name = _name_by_size(several, has_skus=rows.layout.sizes is None)
        if part is not None and part.select(name.count()).item():
            cells = Cells(tables[rows])
            lines = (
                listings_in(batch, cells).select(ROW, sku=name) for batch in _batches(rows, tables[rows])
            )
            names[rows] = pl.concat(lines).drop_nulls()
            unnamed.append(part.filter(pl.col("sku").is_null()).select("weight_kg", sku=name))
            part = part.with_columns(sku=name.fill_null(pl.col("sku")))
        listings[rows] = None if part is None else part.drop_nulls("sku")
    weight = _heaviest(pl.concat(unnamed), orders[0]) if unnamed else pl.col("weight_kg")
    files = [
        (tables[rows], None if part is None else part.with_columns(weight)) for rows, part in listings.items()
    ]
    return Carried(products_from(files, Listings()), names)


def _batches(orders: Rows, sizes: Rows) -> Iterator[pl.DataFrame]:
    for batch in sizes.batches():
        yield (
            batch.with_columns(sku=pl.lit(None, pl.String)) if orders.layout.sizes else unpacked(batch, sizes)
        )


def _skus_in_several_sizes(listings: list[pl.DataFrame]) -> list[str]:
    sizes = pl.concat(listings).filter(_HAS_SIZE).select("sku", *SIDES).drop_nulls().unique()
    return sizes.filter(pl.col("sku").is_duplicated())["sku"].unique().to_list()


def _name_by_size(several: list[str], *, has_skus: bool) -> pl.Expr:
    """Null where a line keeps its sku."""
    sides = (pl.col(side).round(6).cast(pl.String).str.strip_suffix(".0").fill_null("?") for side in SIDES)
    size, sku = pl.concat_str(sides, separator="x"), pl.col("sku")
    unnamed = pl.concat_str(size, PACKING_GROUP, separator=" ", ignore_nulls=True)
    if not has_skus:
        return unnamed
    return (
        pl.when(_HAS_SIZE & sku.is_null())
        .then(unnamed)
        .when(_HAS_SIZE & sku.is_in(several))
        .then(sku + "@" + size)
    )


def _heaviest(unnamed: pl.DataFrame, orders: Rows) -> pl.Expr:
    """Different goods may share a size, and so a name. They all take the greatest of their weights."""
    weights = (
        unnamed.drop_nulls()
        .group_by("sku")
        .agg(most=pl.col("weight_kg").max(), least=pl.col("weight_kg").min())
    )
    torn = weights.filter(pl.col("most") > pl.col("least")).sort("sku")
    if torn.height:
        orders.remark(
            f"lines with no sku share a size but not a weight, as for {torn['sku'][0]}; the heaviest counts"
        )
    return (
        pl.col("sku")
        .replace_strict(torn["sku"], torn["most"], default=pl.col("weight_kg"))
        .alias("weight_kg")
    )


def _has_sizes(layout: Layout) -> bool:
    if layout.missing or "size" not in layout.candidates or layout.unit("size"):
        return not layout.missing
    # A column called Size may as well hold S, M and L.
    cells = layout.sample(layout.candidates["size"][0])
    return any(re.search(rf"\d.*{TIMES}.*\d.*{TIMES}.*\d", cell[:100]) for cell in cells)
