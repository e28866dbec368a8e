"""Which cartons had to stay, and whether the others were picked from a catalogue."""

from collections.abc import Sequence

from cartonx._result import Result


def kept_names(result: Result) -> Sequence[str]:
    return result._search.kept if result._search else ()


def catalog_size(result: Result) -> int | None:
    return result._search.catalog_size if result._search else None
