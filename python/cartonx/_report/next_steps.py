"""What to run after `inspect`."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from cartonx._base.shell import shell_flag, shell_path
from cartonx._tables import Findings, Source, Table
from cartonx._tables.source import unwrap

_SETTINGS = "settings.toml"
_OPTIONS = ("length_unit", "weight_unit", "encoding", "decimal")


def next_steps(
    found: Findings, orders: Table, products: "Table | None", cartons: "Table | None", kits: "Table | None"
) -> list[str]:
    """The last line can be run as it stands, unless the products are still to come."""
    given = {"orders": orders, "products": products, "current": cartons, "kits": kits}
    tables = {name: table for name, table in given.items() if table is not None}
    paths = {name: path for name, table in tables.items() if (path := _path(table))}
    lacks_products = found.products is None
    heading = "Next, with a table of each sku's length, width and height:" if lacks_products else "Next:"
    if found.warnings and not lacks_products:
        heading = "First see whether the warnings above call for an option, and add it. Next:"
    if 2 * found.skipped_orders > found.baskets.height:
        heading = "Most orders would be skipped, so first make the skus of the two tables match. Then:"
    if len(paths) < len(tables):
        names = ["orders", *(["products"] if lacks_products or "products" in tables else [])]
        names += [
            keyword
            for name, keyword in (("current", "current=cartons"), ("kits", "kits=kits"))
            if name in tables
        ]
        return [heading, f"  cartonx.optimize({', '.join(names)})"]
    words = [shell_path(paths[name]) for name in ("orders", "products") if name in paths]
    words += ["PRODUCTS"] if lacks_products else []
    if "current" in paths:
        words.append(shell_flag("--cartons" if lacks_products else "--current", paths["current"]))
    words += [shell_flag("--kits", paths["kits"])] if "kits" in paths else []
    words += _reading_flags(orders)
    config = orders.settings_file if isinstance(orders, Source) else None
    words += [shell_flag("--config", config)] if config else []
    if lacks_products:
        return [heading, f"  cartonx inspect {' '.join(words)}"]
    out = next(name for n in count(1) if not os.path.lexists(name := "suite" if n == 1 else f"suite-{n}"))
    command = f"  cartonx optimize {' '.join(words)}"
    if config:
        return [heading, f"{command} --out {out}"]
    if os.path.isfile(_SETTINGS):
        return [heading, f"{command} --config {_SETTINGS} --out {out}"]
    init = ["  cartonx init", *(["--units us"] if found.length_unit == "in" else [])]
    if found.cartons is not None and found.cartons["price"].count() > 1:
        prices = shell_flag("--prices-from", paths["current"])
        command += f" {prices}"
        init += [prices, *_reading_flags(orders, of_any_table=True)]
    return [
        f"For your own prices and rules, fill in the {_SETTINGS} that this writes, and add --config {_SETTINGS} below:",
        " ".join(init),
        heading,
        f"{command} --out {out}",
    ]


def _path(table: object) -> str | None:
    while isinstance(table, Source):
        table = table.table
    return os.fsdecode(table) if isinstance(table, str | os.PathLike) else None


def _reading_flags(orders: Table, *, of_any_table: bool = False) -> Iterator[str]:
    if not isinstance(orders, Source):
        return
    for name, header in (orders.shared_columns or orders.columns or {}).items():
        yield shell_flag("--columns", f"{name}={header or ''}")
    for name in _OPTIONS if of_any_table else (*_OPTIONS, "sheet"):
        if (value := getattr(orders, name)) is not None:
            yield shell_flag(f"--{name.replace('_', '-')}", str(value))
    if of_any_table:
        return
    options = unwrap(replace(orders, table=""))[1]
    yield from (shell_flag("--ignore-sku", sku) for sku in options.ignore_skus)
    for flag, chosen in (("--leave-out", options.leave_out), ("--only", options.only)):
        yield from (
            shell_flag(flag, f"{header}={value}")
            for header, values in chosen.items()
            for value in values or [""]
        )
    yield from ["--count-repeats"] if options.count_repeats else []
