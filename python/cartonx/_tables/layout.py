"""Finds a table's header, and which column holds which field."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from cartonx._base.errors import InputError
from cartonx._base.messages import columns_option, listed, quoted
from cartonx._tables.grid import Grid
from cartonx._tables.headers import is_unit, parse_header, recognise
from cartonx._tables.limits import MAX_COLUMNS
from cartonx._tables.source import Options
from cartonx._tables.vocabulary import DIMENSIONS, ID_FIELDS, ORDERS, PRODUCTS, SIDES, TABLE_KINDS, TableKind


@dataclass(frozen=True)
class Layout:
    grid: Grid
    kind: TableKind
    headers: list[str]
    skip: int
    """Rows down to the end of the header."""
    candidates: dict[str, list[int]]
    """For each field, the columns that have the best claim to it."""
    absent: dict[str, str] = field(default_factory=dict)
    """Headers that the user chose and the table lacks."""
    extras: dict[str, int] = field(default_factory=dict)

    @property
    def missing(self) -> list[str]:
        given = {*self.candidates, *(SIDES if "size" in self.candidates else ())}
        return [name for name in self.kind.required if name not in given]

    @property
    def merit(self) -> tuple[bool, int, int]:
        units = sum(self.unit(name) is not None for name in self.candidates)
        # With nothing recognised, the widest row is the likeliest header to show in the error.
        return (
            not self.missing,
            len(self.candidates),
            units if self.candidates else _filled(self.headers),
        )

    def header(self, name: str) -> str:
        return self.headers[self.candidates[name][0] if name in self.candidates else self.extras[name]]

    def unit(self, name: str) -> str | None:
        unit = parse_header(self.header(name)).unit
        return unit if name in DIMENSIONS and unit in DIMENSIONS[name].factors else None

    def columns(self, options: Options) -> dict[str, int]:
        """The column of each field. Raises where that is not certain."""
        where = self.grid.name
        if not any(map(any, self.grid.head)):
            raise InputError(f"{where} is empty")
        if len(self.headers) > MAX_COLUMNS:
            raise InputError(f"{where} has {len(self.headers):,} columns, above the limit of {MAX_COLUMNS:,}")
        found = f"its columns are {listed(filter(None, self.headers))}"
        for name, header in self.absent.items():
            is_shared = options.headers_are_shared and sum(name in kind.headers for kind in TABLE_KINDS) > 1
            if not (
                (is_shared and name in self.candidates) or (options.headers_are_shared and name == "mailer")
            ):
                raise InputError(f"{where} has no column {quoted(header)} to take {name} from; {found}")
        if self.missing:
            raise InputError(
                f"{where} has no column for {', '.join(self.missing)}; {found}. "
                f"Name the right one with {columns_option(self.missing[0], 'HEADER')}"
            )
        for name, indexes in self.candidates.items():
            if len(indexes) > 1:
                rivals = [self.headers[index] for index in indexes]
                advice = f"choose with {columns_option(name, rivals[0])}"
                raise InputError(
                    f"{where}: columns {listed(rivals)} could each be the {name}; "
                    + (advice if len(set(rivals)) > 1 else "rename or remove all but one")
                )
        columns = {name: indexes[0] for name, indexes in self.candidates.items()}
        self._refuse_near_misses(columns, options)
        return columns

    def _refuse_near_misses(self, columns: dict[str, int], options: Options) -> None:
        """An optional column that went unrecognised would change the answer without a sign."""
        for name, hint in self.kind.hints.items():
            if name in columns or name in options.headers:
                continue
            for index, header in enumerate(self.headers):
                is_known = index in columns.values() or any(recognise(header, k) for k in (ORDERS, PRODUCTS))
                if not is_known and re.search(hint, parse_header(header).key):
                    raise InputError(
                        f"{self.grid.name}: column {quoted(header)} may be the {name}; take it with "
                        f"{columns_option(name, header)}, or leave it with {columns_option(name, None)}"
                    )


def find_layout(grid: Grid, kind: TableKind, options: Options, within: int | None = None) -> Layout:
    """The likeliest reading of the grid as a table of this kind. It may still lack columns."""
    head = grid.head[:within]
    widest = max(map(_filled, head), default=0)
    best = Layout(grid, kind, [], 0, {})
    for headers, skip in _possible_headers(head, kind):
        is_settled = not best.missing and _filled(best.headers) >= widest
        if is_settled and (skip > best.skip + 1 or any(cell[:1].isdigit() for cell in head[skip - 1])):
            break
        layout = Layout(grid, kind, headers, skip, *_claims(headers, kind, options))
        if layout.merit > best.merit:
            best = layout
    return _with_extras(replace(best, skip=best.skip + 1) if _header_goes_on(best) else best, options)


def _with_extras(layout: Layout, options: Options) -> Layout:
    taken = {*layout.grid.nested, *(index for indexes in layout.candidates.values() for index in indexes)}
    free = {index: text for index, text in enumerate(layout.headers[:MAX_COLUMNS]) if index not in taken}
    extras, absent = {}, dict(layout.absent)
    for name, pattern in layout.kind.extras.items():
        if name not in options.headers:
            found = [index for index, text in free.items() if re.fullmatch(pattern, parse_header(text).key)]
            # Of `Zone` and `Shipping zone`, the longer says more.
            found.sort(key=lambda index: -len(free[index]))
        elif (chosen := options.headers[name]) is None:
            continue
        elif not (found := [index for index, text in free.items() if text.casefold() == chosen.casefold()]):
            absent[name] = chosen
        if found:
            extras[name] = found[0]
    return replace(layout, extras=extras, absent=absent)


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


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


def _claims(
    headers: list[str], kind: TableKind, options: Options
) -> tuple[dict[str, list[int]], dict[str, str]]:
    chosen, absent = {}, {}
    for name, header in options.headers.items():
        if name in kind.headers and header is not None:
            indexes = [index for index, text in enumerate(headers) if text == header] or [
                index for index, text in enumerate(headers) if text.casefold() == header.casefold()
            ]
            if indexes:
                chosen[name] = indexes
            else:
                absent[name] = header
    taken = {index for indexes in chosen.values() for index in indexes}
    by_looseness: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, text in enumerate(headers[: MAX_COLUMNS + 1]):
        if index not in taken and (match := recognise(text, kind)) and options.headers.get(match[0], True):
            by_looseness[match[0]][match[1]].append(index)
    claims = {name: levels[min(levels)] for name, levels in by_looseness.items()} | chosen
    lacking = [side for side in kind.sides if side not in claims]
    if (depth := claims.pop("depth", None)) and len(lacking) == 1:
        claims[lacking.pop()] = depth
    if "size" in claims:
        for name in SIDES if lacking or "size" in chosen else ("size",):
            claims.pop(name, None)
    return claims, absent
