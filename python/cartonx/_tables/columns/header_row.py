"""Finds a table's header among titles, units and data."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from cartonx._tables.columns.claims import find_claims
from cartonx._tables.columns.layout import Layout, filled
from cartonx._tables.columns.second_look import with_second_look
from cartonx._tables.headers import is_unit, parse_header, recognise
from cartonx._tables.source import Options
from cartonx._tables.sources.grid import Grid
from cartonx._tables.vocabulary import ID_FIELDS, PRODUCTS, TableKind


def find_layout(grid: Grid, kind: TableKind, options: Options, within: int | None = None) -> Layout:
    """The likeliest reading of the grid as a table of this kind. It may still lack columns."""
    head = grid.head[:within]
    widest = max(map(filled, head), default=0)
    best = Layout(grid, kind, [], 0, {})
    for headers, skip in _possible_headers(head, kind):
        is_settled = not best.missing and filled(best.headers) >= widest
        if is_settled and (skip > best.skip + 1 or any(cell[:1].isdigit() for cell in head[skip - 1])):
            break
        claims = find_claims(headers, kind, options)
        layout = Layout(grid, kind, headers, skip, claims.candidates, claims.absent, claims.export)
        if layout.merit > best.merit:
            best = layout
    return with_second_look(replace(best, skip=best.skip + 1) if _header_goes_on(best) else best, options)


def _header_goes_on(layout: Layout) -> bool:
    """Whether the next row only repeats the header's units, or names columns that are not needed."""
    below = layout.grid.head[layout.skip] if layout.skip < len(layout.grid.head) else []
    cells = dict(enumerate(below))
    for name, (index, *_) in layout.candidates.items():
        cell, unit = cells.get(index), layout.unit(name)
        if cell and (name in ID_FIELDS or (unit and parse_header(cell).unit != unit)):
            return False
    return any(below) and all(is_unit(cell) or recognise(cell, PRODUCTS) for cell in filter(None, below))


def _possible_headers(head: list[list[str]], kind: TableKind) -> Iterator[tuple[list[str], int]]:
    above: list[str] = []
    for number, row in enumerate(head, 1):
        if any(cell and not cell[0].isdigit() for cell in row) or not any(above):
            yield row, number
            if any(above):
                yield _stacked(above, row, kind), number
        above = row


def _stacked(upper: list[str], lower: list[str], kind: TableKind) -> list[str]:
    """One header from two rows: names over units, or a group such as `Size (cm)` over names."""
    headers, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        group = top or group
        group_unit = parse_header(group).unit if recognise(group, kind) else None
        if not bottom:
            headers.append(top)
        elif is_unit(bottom):
            headers.append(f"{top} ({bottom.strip('()[]')})")
        elif not recognise(bottom, kind):
            headers.append(f"{top} {bottom}".strip())
        elif group_unit and recognise(f"{bottom} ({group_unit})", kind):
            headers.append(f"{bottom} ({group_unit})")
        else:
            headers.append(bottom)
    return headers
