"""What may be amiss with a table that can be read."""

import re

from cartonx._base.messages import columns_option, listed, quoted
from cartonx._tables.columns.layout import Layout
from cartonx._tables.columns.second_look import are_counts, free_columns
from cartonx._tables.headers import parse_header, recognise
from cartonx._tables.source import Options
from cartonx._tables.values.numerals import is_blank
from cartonx._tables.vocabulary import (
    CARTONS,
    DEPTHS,
    DEPTHS_HINT,
    KITS,
    NEITHER_ID_NOR_COUNT,
    ORDERS,
    PRODUCTS,
)

_ID_LIKE = re.compile("(?:..(?:id|no|nr|num|number|nummer)|ref|code|key|order|name)$")
_REFERENCE = re.compile("(?:reference|referencia|ref|model)(?:no|nr|number|code)?")
_ROUNDED = re.compile("[0-9]{15}0+")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2} 00:00:00")


def doubts(layout: Layout, options: Options) -> list[str]:
    """Warnings about a table that can be read, but perhaps not as it was meant."""
    return [
        *layout.remarks,
        *_spoilt_ids(layout),
        *(_unused(layout, options) if layout.kind in (ORDERS, KITS) else ()),
        *(_unread_depths(layout, options) if layout.kind is CARTONS else ()),
    ]


def other_skus(layout: Layout, options: Options) -> list[str]:
    """A warning for products that are taken by a system's own id, though they have a reference too."""
    if "sku" in options.headers or not parse_header(layout.header("sku")).key.endswith("id"):
        return []
    rivals = [index for index, key in free_columns(layout).items() if _REFERENCE.fullmatch(key)]
    return [
        f"{layout.grid.name}: took {quoted(layout.header('sku'))} as the sku; if the orders use "
        f"{quoted(layout.headers[index])}, choose it with {columns_option('sku', layout.headers[index])}"
        for index in rivals[:1]
        if layout.sample(index)
    ]


def ids_stand_on_first_rows(layout: Layout) -> bool:
    """Whether the order id is blank just where another of the order's fields is, as in a printed list."""
    if "order_id" not in layout.candidates or layout.grid.has_own_header:
        return False
    width, own, sku = len(layout.headers), layout.candidates["order_id"][0], layout.candidates["sku"][0]
    rows = [row + [""] * (width - len(row)) for row in layout.grid.head[layout.skip :]]
    gaps = [[not row[index] for row in rows if row[sku]] for index in range(width)]
    return any(gaps[own]) and not gaps[own][0] and gaps.count(gaps[own]) > 1


def _unused(layout: Layout, options: Options) -> list[str]:
    effects = {
        "order_id": "each row counts as an order of its own",
        "quantity": "each row counts as one unit",
    }
    settled = {*layout.candidates, *options.headers}
    lacking = [name for name in effects if name in layout.kind.headers and name not in settled]
    keys = {
        index: key
        for index, key in (free_columns(layout) if lacking else {}).items()
        if not re.search(f"{NEITHER_ID_NOR_COUNT}|{ORDERS.hints['quantity']}|^sku$", key)
        and (recognise(layout.headers[index], PRODUCTS) or ("sku",))[0] == "sku"
    }
    samples = {index: cells for index in keys if (cells := layout.sample(index))}
    ids = sorted(
        samples, key=lambda i: (not _ID_LIKE.search(keys[i]), len(set(samples[i])) == len(samples[i]))
    )
    found = {
        "order_id": [
            index
            for index in ids
            if not any(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", c) for c in samples[index])
        ],
        "quantity": [
            index for index in samples if are_counts(samples[index]) and not _ID_LIKE.search(keys[index])
        ],
    }
    return [
        f"{layout.grid.name} has no column for {name}, so {effects[name]}. It could be in {listed(headers, 5)}: "
        f"take one with {layout.remedy(name, headers[0])}, or confirm with {layout.remedy(name, None)}"
        for name in lacking
        if (headers := [layout.headers[index] for index in found[name]])
    ]


def _unread_depths(layout: Layout, options: Options) -> list[str]:
    """Without its scored lines a multi-depth carton seems dearer than it is."""
    if DEPTHS in layout.candidates or DEPTHS in options.headers:
        return []

    def may_hold_them(index: int, key: str) -> bool:
        is_list = index in layout.grid.nested or any(
            re.search(r"[;|\[]", cell) for cell in layout.sample(index)
        )
        return bool(re.search(DEPTHS_HINT, key) or (is_list and re.search("depth|height", key)))

    lists = {index: parse_header(layout.headers[index]).key for index in layout.grid.nested}
    return [
        f"{layout.grid.name}: column {quoted(layout.headers[index])} may hold the depths to which a carton is cut "
        f"down; take it with {layout.remedy('depths', layout.headers[index])}, or leave it with "
        f"{layout.remedy('depths', None)}"
        for index, key in (free_columns(layout) | lists).items()
        if re.search(f"{DEPTHS_HINT}|depth|height", key) and may_hold_them(index, key)
    ]


def _spoilt_ids(layout: Layout) -> list[str]:
    """What a spreadsheet does to ids, where it can be suspected but not proved."""
    remarks = []
    for name in () if layout.grid.has_own_header else ("order_id", "sku"):
        cells = layout.sample(layout.candidates[name][0]) if name in layout.candidates else []
        long = {cell for cell in cells if len(cell) > 15 and cell.isdecimal()}
        blanks = [cell for cell in cells if len(cell) < 5 and is_blank(cell)]
        if sum(len(cell) - 15 for cell in long) >= 3 and all(map(_ROUNDED.fullmatch, long)):
            example, problem = min(long), "looks rounded to 15 digits by a spreadsheet, which merges ids"
        elif name == "sku" and (dates := list(filter(_DATE.fullmatch, cells))):
            example, problem = dates[0], "looks like a sku that a spreadsheet has turned into a date"
        elif name == "order_id" and not layout.export.name and len(blanks) > len(set(blanks)):
            example, problem = blanks[0], "looks like a missing id, but its lines count as one order"
        else:
            continue
        remarks.append(
            f"{layout.grid.name}, column {quoted(layout.header(name))}: {quoted(example)} {problem}"
        )
    return remarks
