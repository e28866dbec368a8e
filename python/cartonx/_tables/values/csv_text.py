"""Text in CSV files that a spreadsheet will not run as a formula."""

import polars as pl

# Apostrophes already in front count too, or `'=1` and the guarded `=1` would be written alike.
_RISKY_START = r"'*(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])"


def as_csv_text(expr: pl.Expr) -> pl.Expr:
    """Puts an apostrophe before text that starts like a formula."""
    return pl.when(expr.str.contains(f"^{_RISKY_START}")).then(("'" + expr).name.keep()).otherwise(expr)


def from_csv_text(expr: pl.Expr) -> pl.Expr:
    """The exact inverse of `as_csv_text`."""
    return expr.str.replace(f"^'({_RISKY_START})", "${1}")
