"""Which cartons had to stay, and whether the others were picked from a catalogue."""

from collections.abc import Sequence

from cartonx._result import Result


def kept_names(result: Result) -> Sequence[str]:
    return getattr(result._search, "kept", ())


def catalog_size(result: Result) -> int | None:
    return getattr(result._search, "catalog_size", None)
