"""The orders that cannot ship, and how the caller hears of them."""

import polars as pl

from cartonx._demand import SIDES
from cartonx._errors import InputError
from cartonx._outcome import Outcome
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT
from cartonx._tables.messages import counted, quoted, warn

TOO_LARGE, TOO_HEAVY = "too large", "too heavy"


def skipped_orders(outcome: Outcome) -> pl.DataFrame:
    """`order_id`, `reason` and `detail`, in the order of the table."""
    history = outcome.history
    if not len(outcome.shipment.misfits["kind"]):
        return history.skipped
    misfits = pl.DataFrame(outcome.shipment.misfits)
    misfits = misfits.hstack(history.products[misfits["product"]])
    length_unit, weight_unit = history.facts.length_unit, history.facts.weight_unit
    size = pl.concat_str([_figure(side, MM_PER_UNIT[length_unit]) for side in SIDES], separator=" x ")
    weight = _figure("weight_kg", KG_PER_UNIT[weight_unit])
    misfits = misfits.select(
        "kind",
        reason=pl.when("too_heavy").then(pl.lit(TOO_HEAVY)).otherwise(pl.lit(TOO_LARGE)),
        detail=pl.when("too_heavy")
        .then(
            pl.format(
                "product '{}' weighs {} {}, more than a carton for it may carry",
                "sku",
                weight,
                pl.lit(weight_unit),
            )
        )
        .otherwise(
            pl.format("product '{}' measures {} {} and fits no carton", "sku", size, pl.lit(length_unit))
        ),
    )
    orders = history.orders.with_row_index("row")
    unread = orders.filter(pl.col("kind").is_null()).select("row").hstack(history.skipped)
    unfit = orders.join(misfits, on="kind").select(unread.columns)
    return pl.concat([unread, unfit]).sort("row").drop("row")


def _figure(column: str, per_unit: float) -> pl.Expr:
    return (pl.col(column) / per_unit).round(6).cast(pl.String).str.strip_suffix(".0")


def count_reasons(skipped: pl.DataFrame) -> str:
    reasons = skipped.group_by("reason").len().sort("len", "reason", descending=[True, False])
    return ", ".join(f"{count:,} {reason}" for reason, count in reasons.iter_rows())


def describe_skipped(skipped: pl.DataFrame) -> str:
    order_id, _, detail = skipped.row(0)
    return (
        f"{counted(skipped.height, 'order')} cannot ship ({count_reasons(skipped)}); "
        f"the first is {quoted(order_id)}: {detail}"
    )


def refuse_skipped(skipped: pl.DataFrame) -> None:
    if skipped.height:
        raise InputError(f"strict is set, and {describe_skipped(skipped)}")


def announce_skipped(skipped: pl.DataFrame, *, strict: bool) -> None:
    if strict:
        refuse_skipped(skipped)
    elif skipped.height:
        warn(f"{describe_skipped(skipped)}. They are skipped, and listed in `skipped`")
