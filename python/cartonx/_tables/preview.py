"""A first look at a file, which works even where it cannot be read yet."""

from collections import Counter
from dataclasses import dataclass

from cartonx._tables.columns.claims import columns_called
from cartonx._tables.opening import open_layouts
from cartonx._tables.source import BLANK, Source, unwrap
from cartonx._tables.vocabulary import TableKind

_ROWS = 4


@dataclass(frozen=True)
class Preview:
    headers: list[str]
    rows: list[list[str]]
    taken: dict[str, str]
    """The header of each field that one column alone has a claim to."""


def preview(source: Source, kind: TableKind) -> Preview:
    """Of the first file, if there are several."""
    table, options = unwrap(source)
    layout = next(open_layouts(table, kind, options))
    width = len(layout.headers)
    rows = [(row + [""] * width)[:width] for row in layout.grid.head[layout.skip :][:_ROWS]]
    sure = [name for name, found in layout.candidates.items() if len(found) == 1]
    return Preview(layout.headers, rows, {name: layout.header(name) for name in (*sure, *layout.extras)})


def value_counts(source: Source, kind: TableKind, header: str) -> Counter[str]:
    """The rows of all files, by what they hold in one column."""
    counts: Counter[str] = Counter()
    table, options = unwrap(source)
    for layout in open_layouts(table, kind, options):
        for index in columns_called(header, layout.headers)[:1]:
            for batch in layout.grid.batches(layout.skip, len(layout.headers), [index], ()):
                counts.update(dict(batch[str(index)].fill_null(BLANK).value_counts().iter_rows()))
    return counts
