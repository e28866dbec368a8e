"""What cartonx raises and warns with."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A table or setting that cartonx cannot use. It is a `ValueError`, and its message names the cause and the
    values.
    """


class CartonxWarning(UserWarning):
    """Something that you should know, though the work went on.

    It is raised when lines or orders are left out, or a column is guessed. It is also raised when a figure may
    mislead: cartons with real prices stand beside the default prices, hand-boxed orders escape the freight, or
    units ship unboxed so that two suites can be compared.
    """


def did_you_mean(name: str, known: Iterable[str], most_listed: int = 30) -> str:
    """The end of a message about an unknown name: the nearest known one, or else all if they are few."""
    choices = list(known)
    nearest = difflib.get_close_matches(name, choices, n=1)
    if nearest:
        return f"did you mean {nearest[0]!r}?"
    return f"choose from {', '.join(choices)}" if 0 < len(choices) <= most_listed else ""
