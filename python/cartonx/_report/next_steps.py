"""What to run after `inspect`."""

import os
from collections.abc import Iterator
from itertools import count

from cartonx._base.shell import shell_flag, shell_path
from cartonx._tables import Findings, Source, Table

_SETTINGS = "settings.toml"
_OPTIONS = ("length_unit", "weight_unit", "sheet", "encoding", "decimal")


def next_steps(
    found: Findings, orders: Table, products: "Table | None", cartons: "Table | None"
) -> list[str]:
    """The last line can be run as it stands, unless the products are still to come."""
    given = {"orders": orders, "products": products, "current": cartons}
    tables = {name: table for name, table in given.items() if table is not None}
    paths = {name: path for name, table in tables.items() if (path := _path(table))}
    lacks_products = found.products is None
    heading = "Next, with a table of each sku's length, width and height:" if lacks_products else "Next:"
    if 2 * found.skipped_orders > found.baskets.height:
        heading = "Most orders would be skipped, so first make the skus of the two tables match. Then:"
    if len(paths) < len(tables):
        names = ["orders", *(["products"] if lacks_products or "products" in tables else [])]
        return [
            heading,
            f"  cartonx.optimize({', '.join(names)}{', current=cartons' if 'current' in tables else ''})",
        ]
    words = [shell_path(paths[name]) for name in ("orders", "products") if name in paths]
    words += ["PRODUCTS"] if lacks_products else []
    if "current" in paths:
        words.append(shell_flag("--cartons" if lacks_products else "--current", paths["current"]))
    words += _reading_flags(orders)
    if lacks_products:
        return [heading, f"  cartonx inspect {' '.join(words)}"]
    out = next(name for n in count(1) if not os.path.lexists(name := "suite" if n == 1 else f"suite-{n}"))
    command = f"  cartonx optimize {' '.join(words)}"
    if os.path.isfile(_SETTINGS):
        return [heading, f"{command} --config {_SETTINGS} --out {out}"]
    init = ["  cartonx init", *(["--units us"] if found.length_unit == "in" else [])]
    if found.cartons is not None and found.cartons["price"].count() > 1:
        prices = shell_flag("--prices-from", paths["current"])
        command += f" {prices}"
        # `init` lacks most of the flags that the cartons may need to be read.
        init += [] if any(_reading_flags(orders)) else [prices]
    return [
        f"For your own prices and rules, fill in the {_SETTINGS} that this writes, and add --config {_SETTINGS} below:",
        " ".join(init),
        heading,
        f"{command} --out {out}",
    ]


def _path(table: object) -> str | None:
    bare = table.table if isinstance(table, Source) else table
    return os.fsdecode(bare) if isinstance(bare, str | os.PathLike) else None


def _reading_flags(orders: Table) -> Iterator[str]:
    if not isinstance(orders, Source):
        return
    for name, header in (orders.columns or {}).items():
        yield shell_flag("--columns", f"{name}={header or ''}")
    for name in _OPTIONS:
        if (value := getattr(orders, name)) is not None:
            yield shell_flag(f"--{name.replace('_', '-')}", str(value))
    skus = orders.ignore_skus or ()
    yield from (shell_flag("--ignore-sku", str(sku)) for sku in ([skus] if isinstance(skus, str) else skus))
