"""How the tables were read: in one line for a summary, and in full for `inspect`."""

import re

import polars as pl

from cartonx._base.messages import counted, quoted
from cartonx._base.shell import shell_flag
from cartonx._report.kept_options import kept_options
from cartonx._report.wording import Units, plain, text_table
from cartonx._tables import KG_PER_UNIT, Findings, ReadFacts, Reading
from cartonx._tables.vocabulary import SIDES

_MOST_LISTED = 10
_FLAGS = ("upright", "fragile", "mailer", "own_box")
_WITHOUT = {"order_id": "each row is an order", "quantity": "each row is one unit"}
_NO_GOODS = re.compile(
    r"(?i)post(age)?|ship(ping)?\W?.*|delivery|freight|versand.*|tip|.*gift.?(wrap|card).*|discount|.*fee"
)
_BASKET_SIZES = {"one": (1, 1), "2": (2, 2), "3 to 5": (3, 5), "6 to 20": (6, 20), "more": (21, 2**62)}


def read_line(read: ReadFacts, *, has_weights: bool = True) -> str:
    counts = ((read.rows, "row"), (read.orders, "order"), (read.products, "product"), (read.units, "unit"))
    parts = [", ".join(counted(*count) for count in counts), f"sizes in {Units(read.length_unit).in_words}"]
    if has_weights and read.missing_weights < read.products:
        parts[-1] += f", weights in {read.weight_unit}"
    if read.exports:
        parts.append(f"read as {' and '.join(read.exports)}")
    if taken := [f"{name} from {quoted(header)}" for name, header in read.columns.items() if header != name]:
        parts.append(", ".join(taken))
    parts += [effect for name, effect in _WITHOUT.items() if read.columns and name not in read.columns]
    if read.kit_lines:
        parts.append(f"{counted(read.kit_lines, 'line')} of kits taken as their parts")
    if read.returns:
        parts.append(f"{counted(read.returns, 'return')} left out")
    if read.left_out:
        parts.append(f"{counted(sum(read.left_out.values()), 'line')} left out ({_causes(read.left_out)})")
    if read.missing_weights:
        parts.append(f"{counted(read.missing_weights, 'product')} without a weight")
    return "; ".join(parts)


def findings_by_table(found: Findings) -> dict[str, list[str]]:
    """What the orders and the products hold, without the columns that they were read from."""
    return {
        "orders": [*_orders(found), *_baskets(found.baskets)],
        "products": [*_products(found), *_unmatched(found)],
    }


def inspection_text(found: Findings, next_steps: list[str]) -> str:
    sections = [
        [*_table("orders", found), *_orders(found)],
        _baskets(found.baskets),
        [*_table("products", found), *_products(found)],
        _unmatched(found),
        _table("kits", found),
        [
            *_table("cartons", found),
            *([] if found.cartons is None else carton_lines(found.cartons, found.length_unit)),
        ],
        ["Warnings", *(f"  {warning}" for warning in found.warnings)] if found.warnings else [],
        kept_options(found),
        next_steps,
    ]
    return "\n\n".join("\n".join(map(plain, lines)) for lines in sections if lines)


def _causes(counts: dict[str, int]) -> str:
    return ", ".join(f"{cause}: {count:,}" for cause, count in counts.items())


def _table(name: str, found: Findings) -> list[str]:
    return [line for reading in found.readings.get(name, ()) for line in _reading(name, reading)]


def _reading(name: str, reading: Reading) -> list[str]:
    more = f" and {counted(len(reading.files) - 1, 'more file')}" if len(reading.files) > 1 else ""
    rows = [
        (re.sub("_(mm|kg)$", "", field), quoted(header), reading.units.get(field, ""))
        for field, header in reading.headers.items()
    ]
    if name == "orders":
        rows += [
            (field, f"none: {effect}", "")
            for field, effect in _WITHOUT.items()
            if field not in reading.headers
        ]
    return [
        f"{name.capitalize()}: {reading.files[0]}{more}",
        *text_table(("layout", reading.export or "by the names of its columns", ""), rows, left=3),
    ]


def _orders(found: Findings) -> list[str]:
    kept = found.rows - sum(found.left_out.values())
    return [
        f"  {counted(found.rows, 'line')} read, {kept:,} kept",
        *(f"  {count:,} left out: {cause}" for cause, count in found.left_out.items()),
        *([f"  {found.kit_lines:,} name a kit, and are taken as its parts"] if found.kit_lines else []),
    ]


def _baskets(baskets: pl.DataFrame) -> list[str]:
    units, orders = baskets["units"], baskets.height
    shares = {label: int(units.is_between(*span).sum()) / orders for label, span in _BASKET_SIZES.items()}
    largest = baskets.sort("units", descending=True, maintain_order=True).row(0, named=True)
    return [
        f"Baskets: {counted(orders, 'order')}, {counted(int(units.sum()), 'unit')}",
        "  units in an order: "
        + ", ".join(f"{label} ({share:.1%})" for label, share in shares.items() if share),
        f"  {int((baskets['products'] > 1).sum()) / orders:.1%} hold more than one product",
        f"  the largest, {quoted(largest['order_id'])}, has {counted(largest['units'], 'unit')} of "
        f"{counted(largest['products'], 'product')}",
    ]


def _products(found: Findings) -> list[str]:
    if found.products is None:
        return ["Products: none given, and the orders hold no sizes"]
    sized = found.products.drop_nulls(SIDES)
    weights = sized["weight_kg"].drop_nulls().sort() / KG_PER_UNIT[found.weight_unit]
    lines = [f"  {counted(found.products.height, 'product')}, {sized.height:,} with a size"]
    lines += [
        f"  {counted(count, 'row')} set aside: {cause}" for cause, count in found.products_left_out.items()
    ]
    lines += _size_range(sized, found.length_unit)
    flags = [flag for reading in found.readings["products"] for flag in _FLAGS if flag in reading.headers]
    if flags:
        lines.append(f"  marked {_causes({flag: int(found.products[flag].sum()) for flag in flags})}")
    if len(weights):
        lines.append(f"  weights from {weights[0]:,.6g} to {weights[-1]:,.6g} {found.weight_unit}")
    return lines


def carton_lines(cartons: pl.DataFrame, length_unit: str) -> list[str]:
    counts = f"{counted(cartons.height, 'carton')}, {cartons['price'].count():,} with a price"
    if "depths_mm" in cartons.columns:
        counts += f", {(cartons['depths_mm'].list.len() > 0).sum():,} with scored lines"
    return [f"  {counts}", *_size_range(cartons, length_unit)]


def _size_range(table: pl.DataFrame, length_unit: str) -> list[str]:
    """A wrong unit shows here at a glance."""
    sizes = table.select(SIDES).sort(pl.col(SIDES[0]) * pl.col(SIDES[1]) * pl.col(SIDES[2]))
    if not sizes.height:
        return []
    units, largest = Units(length_unit), sizes.row(-1)
    longest = sizes.row(sizes.max_horizontal().arg_max() or 0)
    line = f"  sizes from {units.size(sizes.row(0))} to {units.size(largest)}"
    return [f"{line}; the longest is {units.size(longest)}" if max(longest) > max(largest) else line]


def _unmatched(found: Findings) -> list[str]:
    unmatched = found.unmatched
    if unmatched.is_empty():
        return [] if found.products is None else ["Every ordered sku has a product with a size."]
    # Near misses are the ones that the user can mend at once.
    shown = unmatched.sort(pl.col("near_miss").is_null(), maintain_order=True).head(_MOST_LISTED)
    rows = [
        (
            quoted(sku),
            reason + (f"; {quoted(near)} differs only in {difference}" if near else ""),
            f"{orders:,}",
        )
        for sku, reason, orders, near, difference in shown.iter_rows()
    ]
    lines = [
        f"Skus with no product or no size: {unmatched.height:,}, so {found.skipped_orders:,} of "
        f"{counted(found.baskets.height, 'order')} would be skipped",
        *text_table(("sku", "why", "orders"), rows, left=2),
    ]
    if unmatched.height > shown.height:
        more = unmatched["near_miss"].count() - shown["near_miss"].count()
        lines.append(f"  and {unmatched.height - shown.height:,} more, {more:,} of them with a near miss")
    if charges := [sku for sku in unmatched["sku"].head(1000) if _NO_GOODS.fullmatch(sku)][:_MOST_LISTED]:
        lines.append(
            f"  If these are no goods, add {' '.join(shell_flag('--ignore-sku', sku) for sku in charges)}"
        )
    return lines
