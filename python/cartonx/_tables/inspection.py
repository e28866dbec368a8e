"""How a history's tables were read, and what they hold."""

import warnings
from dataclasses import dataclass, replace

import polars as pl

from cartonx._base.errors import CartonxWarning
from cartonx._tables.exports.terms import Cause
from cartonx._tables.near_misses import with_near_misses
from cartonx._tables.opening import open_tables
from cartonx._tables.orders import Orders
from cartonx._tables.packages import gather_packages
from cartonx._tables.products import Products, open_products
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import Source, Table, unwrap
from cartonx._tables.vocabulary import CARTONS, DIMENSIONS, SIDES

RETURNS = "quantity of zero or less"


@dataclass(frozen=True)
class Reading:
    """One way in which files of a table were read."""

    files: list[str]
    export: str
    headers: dict[str, str]
    units: dict[str, str]


@dataclass(frozen=True)
class Findings:
    readings: dict[str, list[Reading]]
    """For the orders, and for the products and cartons if there are any."""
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


def inspect_tables(orders: Table, products: "Table | None", cartons: "Table | None") -> Findings:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", CartonxWarning)
        findings = _findings(orders, products, cartons)
    return replace(findings, warnings=list(dict.fromkeys(str(warning.message) for warning in caught)))


def _findings(orders: Table, products: "Table | None", cartons: "Table | None") -> Findings:
    order_lines = Orders(Source(orders))
    listed = order_lines.nearby_products() if products is None else open_products(Source(products))
    lines = pl.concat(order_lines.batches(listed.listings if listed else None))
    tables = {"orders": order_lines.tables}
    for rows in order_lines.tables:
        rows.warn_of_notes()
    order_lines.warn_of_unseen()
    order_lines.left_out.warn(causes=False)
    if listed:
        tables["products"] = listed.tables
        listed.warn_of_gaps(causes=False)
    if cartons is not None:
        table, options = unwrap(Source(cartons))
        tables["cartons"] = list(open_tables(table, CARTONS, options))
    suite = gather_packages(tables["cartons"]) if cartons is not None else None
    sized = listed.frame.drop_nulls(SIDES)["sku"] if listed else lines["sku"]
    gaps = lines.filter(~pl.col("sku").is_in(sized.implode()))
    unshipped = {Cause.NO_SHIPPING.value: len(listed.listings.unshipped)} if listed else {}
    return Findings(
        readings={name: _readings(files) for name, files in tables.items()},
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


def _readings(tables: list[Rows]) -> list[Reading]:
    """Files that were read alike share one."""
    readings: list[Reading] = []
    for rows in tables:
        fields = [field for field in (*rows.layout.kind.headers, *rows.columns) if field in rows.columns]
        units = {field: ", ".join(rows.units_seen.get(field, ())) for field in fields if field in DIMENSIONS}
        reading = Reading(
            [], rows.layout.export.name, {field: rows.layout.header(field) for field in fields}, units
        )
        alike = next((other for other in readings if replace(other, files=[]) == reading), reading)
        readings += [] if alike.files else [alike]
        alike.files.append(rows.name)
    return readings
