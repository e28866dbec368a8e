"""For a sku that has no product, the product that was probably meant."""

from collections.abc import Callable

import polars as pl


def _spaceless(sku: pl.Expr) -> pl.Expr:
    return sku.str.replace_all(r"\s", "")


def _unpadded(sku: pl.Expr) -> pl.Expr:
    return sku.str.replace(r"^0+(.)", "${1}")


def _bare(sku: pl.Expr) -> pl.Expr:
    return _unpadded(sku.str.to_lowercase().str.replace(r"\.0+$", "").str.replace_all(r"[\W_]", ""))


_LIKENESSES: dict[str, Callable[[pl.Expr], pl.Expr]] = {
    "case": lambda sku: sku.str.to_lowercase(),
    "spaces": _spaceless,
    "leading zeros": _unpadded,
    "case, spaces, zeros or punctuation": _bare,
}


def with_near_misses(unmatched: pl.DataFrame, known: pl.Series) -> pl.DataFrame:
    """Adds `near_miss`, a known sku, and what it `differs_in`."""
    sku, found = pl.col("sku"), pl.col("near_miss")
    table = unmatched.with_columns(near_miss=pl.lit(None, pl.String), differs_in=pl.lit(None, pl.String))
    for difference, key in _LIKENESSES.items() if unmatched.height else ():
        likes = (
            known.to_frame("sku")
            .select(key=key(sku), like=sku)
            .unique("key", keep="first", maintain_order=True)
        )
        is_first = found.is_null() & (pl.col("like") != sku) & (pl.col("key") != "")
        table = (
            table.with_columns(key=key(sku))
            .join(likes, on="key", how="left", maintain_order="left")
            .with_columns(
                near_miss=pl.when(is_first).then("like").otherwise(found),
                differs_in=pl.when(is_first).then(pl.lit(difference)).otherwise("differs_in"),
            )
            .drop("key", "like")
        )
    return table
