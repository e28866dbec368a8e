"""The kits table: skus that are ordered as one and packed as several."""

from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_KIT_PARTS, MAX_QUANTITY
from cartonx._base.messages import quoted
from cartonx._tables.opening import open_tables
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import ColumnNames, Source, Table, unwrap
from cartonx._tables.sources.grid import ROW
from cartonx._tables.vocabulary import KITS

_SCHEMA = {"kit": pl.String, "sku": pl.String, "quantity": pl.Int64}


def read_kits(
    source: Table,
    *,
    columns: ColumnNames | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pl.DataFrame:
    """Reads `kit`, `sku` and `quantity`: a row for each part of a bundle, or each box of a product.

    Without a quantity, each row is one unit. A kit may hold kits. The arguments are those of `read_orders`.
    """
    return gather_kits(open_kits(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal)))


def open_kits(source: Table) -> list[Rows]:
    table, options = unwrap(Source(source))
    # A quantity that is named for all tables is the orders'. Doing without it here would lose parts.
    return list(open_tables(table, KITS, options.unsharing(["quantity"])))


def gather_kits(tables: list[Rows]) -> pl.DataFrame:
    parts = [pl.DataFrame(schema=_SCHEMA)]
    for rows in tables:
        cells = Cells(rows)
        for batch in rows.batches():
            units = (
                cells.quantities(batch)
                if "quantity" in rows.columns
                else pl.repeat(1, batch.height, dtype=pl.Int64, eager=True)
            )
            for at in (units <= 0).arg_true():
                raise rows.error(
                    batch[ROW][at], "quantity", batch["quantity"][at], "is not a count above zero"
                )
            parts.append(batch.select("kit", "sku", quantity=units))
        rows.warn_of_notes()
    kits = pl.concat(parts)
    flattened(kits)
    return kits


def flattened(kits: pl.DataFrame) -> pl.DataFrame:
    """The same table with each kit within a kit replaced by its parts."""
    held: dict[str, Counter[str]] = defaultdict(Counter)
    for kit, sku, units in kits.iter_rows():
        held[kit][sku] += units
    try:
        inner_first = [kit for kit in TopologicalSorter(held).static_order() if kit in held]
    except CycleError as error:
        cycle = ", which holds ".join(map(quoted, reversed(error.args[1][:-1])))
        raise InputError(
            f"a kit cannot hold itself, but {quoted(error.args[1][0])} holds {cycle}; give each box of a product "
            "a sku of its own"
        ) from None
    flat: dict[str, Counter[str]] = {}
    rows = 0
    for kit in inner_first:
        parts = flat[kit] = Counter()
        for sku, units in held[kit].items():
            parts.update({part: units * each for part, each in flat.get(sku, {sku: 1}).items()})
        if max(parts.values()) > MAX_QUANTITY:
            raise InputError(
                f"kit {quoted(kit)} holds more than the limit of {MAX_QUANTITY:,} units of one part"
            )
        if (rows := rows + len(parts)) > MAX_KIT_PARTS:
            raise InputError(f"the kits have more than the limit of {MAX_KIT_PARTS:,} parts in all")
    return pl.DataFrame([(kit, *part) for kit in held for part in flat[kit].items()], _SCHEMA, orient="row")


def as_parts(lines: pl.DataFrame, kits: pl.DataFrame) -> pl.DataFrame:
    """Lines with `sku` and `quantity`, each kit replaced by its parts. The kits are `flattened`."""
    joined = lines.join(
        kits.rename({"kit": "sku", "sku": "part", "quantity": "each"}),
        on="sku",
        how="left",
        maintain_order="left_right",
    ).with_columns(pl.col("quantity") * pl.col("each").fill_null(1))
    for line in joined.filter(pl.col("quantity") > MAX_QUANTITY).head(1).to_dicts():
        raise InputError(
            f"an order of kit {quoted(line['sku'])} comes to {line['quantity']:,} units of {quoted(line['part'])}, "
            f"above the limit of {MAX_QUANTITY:,}"
        )
    return joined.with_columns(sku=pl.coalesce("part", "sku")).select(lines.columns)
