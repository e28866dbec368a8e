"""The flags that name tables, and those that say how to read them."""

import re
from argparse import ArgumentParser, Namespace
from typing import Any

from cartonx._base.files import user_path
from cartonx._cli.command import Arguments, Flags, given
from cartonx._model.config import Settings, read_toml
from cartonx._model.typed import pairs
from cartonx._tables import Source

_BRACKETED = re.compile(r"([^=(\[]*[(\[][^)\]]*[)\]][^=]*)=\s*(.*)")


def settings_file(options: Namespace) -> Settings:
    """What `--config` names. It is read once, though every table asks."""
    if not hasattr(options, "settings"):
        options.settings = read_toml(options.config) if options.config else {}
    settings: Settings = options.settings
    return settings


def source(options: Namespace, path: str, table: str, **more: Any) -> Source:
    """A file, to be read as the flags say, and otherwise as the settings file says under `[table]`."""
    reading = given(options, "length_unit", "weight_unit", "encoding", "decimal")
    if options.columns is not None:
        reading["shared_columns"] = dict(pairs("--columns", options.columns))
    kept = Source(path, **settings_file(options).get(table, {}))
    return Source(kept, **reading, **more, settings_file=options.config and str(options.config))


def table_flag(name: str, purpose: str, *, table: str = "cartons", required: bool = False) -> Flags:
    return Flags(
        lambda parser: parser.add_argument(f"--{name}", metavar="FILE", required=required, help=purpose),
        lambda options: {key: source(options, path, table) for key, path in given(options, name).items()},
    )


def add_reading_flags(parser: ArgumentParser) -> Any:
    """Those for any table. Returns their group."""
    parser.add_argument(
        "--config",
        type=user_path,
        metavar="FILE.toml",
        help="prices, rules and how to read each table; flags override it",
    )
    group = parser.add_argument_group("files that do not explain themselves")
    group.add_argument(
        "--columns",
        action="append",
        metavar="NAME=HEADER",
        help="the header of a column, such as sku=Ware; repeatable",
    )
    group.add_argument("--length-unit", metavar="mm|cm|m|in", help="for sizes that state none")
    group.add_argument("--weight-unit", metavar="g|kg|oz|lb", help="for weights that state none")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1251")
    group.add_argument("--decimal", metavar=".|,", help="the decimal mark")
    return group


def _add_history(parser: ArgumentParser) -> None:
    parser.add_argument(
        "orders", metavar="ORDERS", help="CSV, xlsx or Parquet file, or a folder or glob of them"
    )
    parser.add_argument(
        "products", metavar="PRODUCTS", nargs="?", help="each sku's sides; not needed if ORDERS has them"
    )
    parser.add_argument(
        "--kits", metavar="FILE", help="the parts of bundles, and of products in several boxes"
    )
    group = add_reading_flags(parser)
    group.add_argument("--sheet", metavar="NAME", help="the sheet of ORDERS, by name or number")
    group.add_argument(
        "--ignore-sku",
        action="append",
        dest="ignore_skus",
        metavar="SKU",
        help="leave out a sku that is no goods, such as postage; repeatable",
    )
    group.add_argument(
        "--leave-out",
        action="append",
        metavar="HEADER=VALUE",
        help="drop the order lines with this value, or with no value keep them all; repeatable",
    )
    group.add_argument(
        "--only", action="append", metavar="HEADER=VALUE", help="drop all other order lines; repeatable"
    )
    group.add_argument(
        "--count-repeats", action="store_true", default=None, help="count an order twice if two files have it"
    )


def _values_by_header(name: str, texts: list[str]) -> dict[str, list[str]]:
    chosen: dict[str, list[str]] = {}
    for text in texts:
        # A header may explain its codes, as `Status (1=sent)` does.
        match = _BRACKETED.fullmatch(text)
        header, value = match.groups() if match else pairs(f"--{name.replace('_', '-')}", [text])[0]
        chosen.setdefault(header, []).extend([value] if value else [])
    return chosen


def _history(options: Namespace) -> Arguments:
    filters = {
        name: _values_by_header(name, texts) for name, texts in given(options, "leave_out", "only").items()
    }
    own = given(options, "sheet", "ignore_skus", "count_repeats") | filters
    others = {name: source(options, path, name) for name, path in given(options, "products", "kits").items()}
    return {"orders": source(options, options.orders, "orders", **own), **others}


HISTORY = Flags(_add_history, _history)
"""The orders, the products, the kits, and how to read any table."""
