"""The flags that name tables, and those that say how to read them."""

from argparse import ArgumentParser, Namespace
from typing import Any

from cartonx._cli.command import Arguments, Flags, given, pairs
from cartonx._tables import Source


def source(options: Namespace, path: str, **more: Any) -> Source:
    """A file, to be read as the flags say."""
    reading = given(options, "length_unit", "weight_unit", "encoding", "decimal")
    if options.columns is not None:
        reading["columns"] = dict(pairs("--columns", options.columns))
    return Source(path, **reading, **more)


def table_flag(name: str, purpose: str, *, required: bool = False) -> Flags:
    return Flags(
        lambda parser: parser.add_argument(f"--{name}", metavar="FILE", required=required, help=purpose),
        lambda options: {key: source(options, path) for key, path in given(options, name).items()},
    )


def _add_history(parser: ArgumentParser) -> None:
    parser.add_argument(
        "orders", metavar="ORDERS", help="CSV, xlsx or Parquet file, or a folder or glob of them"
    )
    parser.add_argument("products", metavar="PRODUCTS", nargs="?", help="not needed if ORDERS has the sizes")
    group = parser.add_argument_group("files that do not explain themselves")
    group.add_argument(
        "--columns", action="append", metavar="NAME=HEADER", help="such as sku=Ware; repeatable"
    )
    group.add_argument("--length-unit", metavar="mm|cm|m|in", help="for sizes that state none")
    group.add_argument("--weight-unit", metavar="g|kg|oz|lb", help="for weights that state none")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of ORDERS, by name or number")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251")
    group.add_argument("--decimal", metavar=".|,", help="the decimal mark")
    group.add_argument(
        "--ignore-sku",
        action="append",
        dest="ignore_skus",
        metavar="SKU",
        help="postage, tips and the like; repeatable",
    )


def _history(options: Namespace) -> Arguments:
    tables = {"orders": source(options, options.orders, **given(options, "sheet", "ignore_skus"))}
    return tables if options.products is None else tables | {"products": source(options, options.products)}


HISTORY = Flags(_add_history, _history)
"""The orders, the products, and how to read any table."""
