"""Which export a header belongs to, and which rows a rule holds for."""

import polars as pl

from cartonx._tables.exports.general import PLAIN, UNKNOWN_ORDERS, UNKNOWN_PRODUCTS
from cartonx._tables.exports.orders import ORDER_EXPORTS
from cartonx._tables.exports.products import PRODUCT_EXPORTS
from cartonx._tables.exports.terms import Export, Has, Headers, Rule
from cartonx._tables.vocabulary import ORDERS, PRODUCTS, TableKind

_EXPORTS = {ORDERS: (*ORDER_EXPORTS, UNKNOWN_ORDERS), PRODUCTS: (*PRODUCT_EXPORTS, UNKNOWN_PRODUCTS)}
_NOTHING = r"(?i)^(?:|-+|n/?a|null|none|nan|nat|\\n|false|f|no|n|nein|falsch|non|faux|否|[0.,:/ -]+)$"


def find_export(headers: list[str], kind: TableKind) -> Export:
    # A clean file is spared the compiling of the patterns.
    if kind not in _EXPORTS or all(header in kind.headers for header in headers):
        return PLAIN
    known = Headers(headers)
    return next(export for export in _EXPORTS[kind] if all(map(known.has, export.signs)))


def holds(rule: Rule, headers: Headers) -> pl.Expr | None:
    """None if the table lacks a column that the rule needs."""
    if not all(headers.find(test.header) for test in rule.when):
        return None
    return pl.all_horizontal(
        *(passes(test, headers) for test in rule.when), *(~passes(test, headers) for test in rule.unless)
    )


def passes(test: Has, headers: Headers) -> pl.Expr:
    cells = (pl.col(str(index)).cast(pl.String).fill_null("") for index in headers.find(test.header))
    if test.value is None:
        return pl.any_horizontal(False, *(~cell.str.contains(_NOTHING) for cell in cells))
    return pl.any_horizontal(False, *(cell.str.contains(f"(?is)^(?:{test.value})$") for cell in cells))
