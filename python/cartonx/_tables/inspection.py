"""How a history's tables were read, and what they hold."""

from dataclasses import dataclass, replace

import polars as pl

from cartonx._base.messages import collected_warnings
from cartonx._tables.columns.claims import columns_called
from cartonx._tables.exports.terms import Cause
from cartonx._tables.near_misses import with_near_misses
from cartonx._tables.opening import open_tables
from cartonx._tables.packages import gather_packages
from cartonx._tables.pairing import Tables
from cartonx._tables.products import Products
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import Source, Table, unwrap
from cartonx._tables.vocabulary import CARTONS, DIMENSIONS, ORDERS, SIDES

RETURNS = "quantity of zero or less"


@dataclass(frozen=True)
class Reading:
    """One way in which files of a table were read."""

    files: list[str]
    export: str
    headers: dict[str, str]
    units: dict[str, str]
    options: dict[str, object]
    """What a settings file must say of the table, to have it read this way."""


@dataclass(frozen=True)
class Findings:
    readings: dict[str, list[Reading]]
    """For the orders, and for the products, cartons and kits if there are any."""
    rows: int
    left_out: dict[str, int]
    baskets: pl.DataFrame
    """`order_id`, `products` and `units` of each order."""
    products: pl.DataFrame | None
    products_left_out: dict[str, int]
    length_unit: str
    weight_unit: str
    unmatched: pl.DataFrame
    """`sku`, `reason`, `orders`, `near_miss` and `differs_in`, the most ordered first."""
    skipped_orders: int
    cartons: pl.DataFrame | None
    warnings: list[str]
    unsettled: dict[str, list[str]]
    """The values that may mark lines which never shipped, by their header."""
    kit_lines: int


def inspect_tables(
    orders: Table, products: "Table | None", cartons: "Table | None", kits: "Table | None" = None
) -> Findings:
    with collected_warnings() as said:
        findings = _findings(Tables(orders, products, kits, needs_products=False), cartons)
    return replace(findings, warnings=said)


def _findings(opened: Tables, cartons: "Table | None") -> Findings:
    order_lines, listed = opened.orders, opened.products
    lines = pl.concat(opened.batches())
    tables = {"orders": order_lines.tables}
    order_lines.warn_of_gaps(causes=False)
    if listed:
        tables["products"] = listed.tables
        listed.warn_of_gaps(causes=False)
    if cartons is not None:
        table, options = unwrap(Source(cartons))
        tables["cartons"] = list(open_tables(table, CARTONS, options))
    if opened.kit_tables:
        tables["kits"] = opened.kit_tables
    suite = gather_packages(tables["cartons"]) if cartons is not None else None
    sized = listed.frame.drop_nulls(SIDES)["sku"] if listed else lines["sku"]
    gaps = lines.filter(~pl.col("sku").is_in(sized.implode()))
    unshipped = {Cause.NO_SHIPPING.value: len(listed.listings.unshipped)} if listed else {}
    return Findings(
        readings={
            name: _readings(files, name == "products" and not opened.has_products_table)
            for name, files in tables.items()
        },
        rows=order_lines.rows,
        left_out=_counted(order_lines.left_out.by_cause | {RETURNS: order_lines.returns}),
        baskets=lines.group_by("order_id", maintain_order=True).agg(
            products=pl.col("sku").n_unique(), units=pl.col("quantity").sum()
        ),
        products=listed.frame if listed else None,
        products_left_out=_counted(listed.listings.left_out.by_cause | unshipped) if listed else {},
        length_unit=listed.length_unit if listed else "mm",
        weight_unit=listed.weight_unit if listed else "kg",
        unmatched=_unmatched(gaps, listed),
        skipped_orders=gaps["order_id"].n_unique(),
        cartons=suite,
        warnings=[],
        unsettled=order_lines.sifting.markers.unsettled(),
        kit_lines=opened.kit_lines,
    )


def _counted(counts: dict[str, int]) -> dict[str, int]:
    return {cause: count for cause, count in counts.items() if count}


def _unmatched(gaps: pl.DataFrame, listed: Products | None) -> pl.DataFrame:
    known = listed.frame["sku"] if listed else gaps["sku"]
    reason = (
        pl.when(pl.col("sku").is_in(known.implode()))
        .then(pl.lit("no size"))
        .otherwise(pl.lit("unknown product"))
    )
    counts = (
        gaps.group_by("sku")
        .agg(orders=pl.col("order_id").n_unique())
        .sort("orders", "sku", descending=[True, False])
    )
    return with_near_misses(counts.select("sku", reason.alias("reason"), "orders"), known)


def _readings(tables: list[Rows], is_within_orders: bool) -> list[Reading]:
    """Files that were read alike share one. Products that come with the orders have no options of their own."""
    readings: list[Reading] = []
    for rows in tables:
        fields = [field for field in (*rows.layout.kind.headers, *rows.columns) if field in rows.columns]
        units = {field: ", ".join(rows.units_seen.get(field, ())) for field in fields if field in DIMENSIONS}
        headers = {field: rows.layout.shown_header(field) for field in fields}
        reading = Reading(
            [], rows.layout.export.name, headers, units, {} if is_within_orders else _options(rows)
        )
        alike = next((other for other in readings if replace(other, files=[]) == reading), reading)
        readings += [] if alike.files else [alike]
        alike.files.append(rows.name)
    return readings


def _options(rows: Rows) -> dict[str, object]:
    """A known export, and a table of another shape, need only what the user has chosen."""
    layout, options = rows.layout, rows.options
    # The orders may carry the columns of the products too.
    is_orders = layout.kind is ORDERS
    columns = {
        name: header or ""
        for name, header in (*options.own_headers.items(), *options.headers.items())
        if (is_orders or name in layout.kind.headers or name in layout.kind.extras)
        and (header is None or columns_called(header, layout.headers))
    }
    if not (layout.export.name or layout.is_reshaped):
        # To name the quantity would end the warning about another count before the user has settled it.
        is_count_open = any(role.is_count for role in rows.markers.values())
        fields = (name for name in rows.columns if not (name == "quantity" and is_count_open))
        columns |= {name: layout.header(name) for name in fields if layout.header(name) != name}
    given = {
        "columns": columns,
        **{dimension.option: unit for dimension, unit in options.units.items()},
        "sheet": options.sheet,
        "encoding": options.encoding,
        "decimal": options.decimal,
        "ignore_skus": is_orders and options.ignore_skus,
        "leave_out": is_orders and options.leave_out,
        "only": is_orders and options.only,
        "count_repeats": is_orders and options.count_repeats,
    }
    return {name: value for name, value in given.items() if value}
