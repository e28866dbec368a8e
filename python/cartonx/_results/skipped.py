"""The orders that cannot ship, and how the caller hears of them."""

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, quoted, warn
from cartonx._results.priced import PricedSuite
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT
from cartonx._tables.vocabulary import SIDES

TOO_LARGE, TOO_HEAVY = "too large", "too heavy"
_TOO_LARGE_CAUSE, _TOO_HEAVY_CAUSE = 0, 1


def skipped_orders(priced: PricedSuite) -> pl.DataFrame:
    """`order_id`, `reason` and `detail`, in the order of the table."""
    history = priced.history
    if not len(priced.shipment.skipped["kind"]):
        return history.skipped
    kinds = explain(priced, pl.DataFrame(priced.shipment.skipped))
    orders = history.orders.with_row_index("row")
    unread = orders.filter(pl.col("kind").is_null()).select("row").hstack(history.skipped)
    unfit = orders.join(kinds, on="kind").select(unread.columns)
    return pl.concat([unread, unfit]).sort("row").drop("row")


def explain(priced: PricedSuite, blamed: pl.DataFrame) -> pl.DataFrame:
    """Adds a `reason` and a `detail` to each `product` and `cause`."""
    history = priced.history
    length_unit, weight_unit = history.facts.length_unit, history.facts.weight_unit
    sides = pl.concat_str([_figure(side, MM_PER_UNIT[length_unit]) for side in SIDES], separator=" x ")
    size, weight = (
        sides + f" {length_unit}",
        _figure("weight_kg", KG_PER_UNIT[weight_unit]) + f" {weight_unit}",
    )
    padded = " inside its padding" if priced.model.rules.padding_mm else ""
    too_large, too_heavy = (pl.col("cause") == cause for cause in (_TOO_LARGE_CAUSE, _TOO_HEAVY_CAUSE))
    trouble = (
        pl.when(too_large)
        .then("measures " + size + f" and fits no carton{padded}")
        .when(too_heavy)
        .then("weighs " + weight + ", more than a carton for it may carry")
        .otherwise("of " + size + " and " + weight + " makes a parcel above the last freight band")
    )
    return blamed.hstack(history.products[blamed["product"]]).with_columns(
        reason=pl.when(too_large).then(pl.lit(TOO_LARGE)).otherwise(pl.lit(TOO_HEAVY)),
        detail=pl.format("product '{}' {}", "sku", trouble),
    )


def _figure(column: str, per_unit: float) -> pl.Expr:
    return (pl.col(column).fill_null(0) / per_unit).round(6).cast(pl.String).str.strip_suffix(".0")


def count_reasons(skipped: pl.DataFrame) -> str:
    reasons = skipped.group_by("reason").len().sort("len", "reason", descending=[True, False])
    return ", ".join(f"{count:,} {reason}" for reason, count in reasons.iter_rows())


def describe_skipped(skipped: pl.DataFrame) -> str:
    order_id, _, detail = skipped.row(0)
    return (
        f"{counted(skipped.height, 'order')} cannot ship ({count_reasons(skipped)}); "
        f"the first is {quoted(order_id)}: {detail}"
    )


def refuse_skipped(skipped: pl.DataFrame, where: str = "") -> None:
    if skipped.height:
        raise InputError(f"strict is set, and {where}{describe_skipped(skipped)}")


def announce_skipped(skipped: pl.DataFrame, *, strict: bool, where: str = "") -> None:
    if strict:
        refuse_skipped(skipped, where)
    elif skipped.height:
        warn(f"{where}{describe_skipped(skipped)}. They are skipped, and listed in `skipped`")
