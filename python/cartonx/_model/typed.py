"""What a user types in one line, on the command line or the page."""

from collections import Counter
from collections.abc import Sequence

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_K


def pairs(what: str, texts: Sequence[str], *, last_mark: bool = False) -> list[tuple[str, str]]:
    """Splits each `NAME=VALUE` at its first mark, or at its last where names may hold one."""
    parts = [text.rpartition("=") if last_mark else text.partition("=") for text in texts]
    for text, (name, mark, _) in zip(texts, parts, strict=True):
        if not (name and mark):
            raise InputError(f"{what} takes NAME=VALUE, not {text!r}")
    return [(name.strip(), value.strip()) for name, _, value in parts]


def typed_order(lines: Sequence[str]) -> Counter[str]:
    """From lines such as `SKU=3`."""
    order: Counter[str] = Counter()
    for sku, units in pairs("pack", lines, last_mark=True):
        if not units.isdecimal() or int(units) == 0:
            raise InputError(f"the quantity of {sku!r} must be a whole number above 0, not {units!r}")
        order[sku] += int(units)
    return order


def typed_ks(text: str) -> list[int]:
    try:
        bounds = [[int(end) for end in part.replace("..", "-").split("-", 1)] for part in text.split(",")]
    except ValueError:
        raise InputError(f"{text!r} is not a range such as 5-20 or 4,6,9") from None
    if any(ends[0] > ends[-1] or ends[-1] > MAX_K for ends in bounds):
        raise InputError(f"{text!r} must run upward, to at most {MAX_K}")
    return [k for ends in bounds for k in range(ends[0], ends[-1] + 1)]
