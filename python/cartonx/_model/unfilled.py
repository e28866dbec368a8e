"""The places in a settings file where `cartonx init` left a carrier's price for the user to fill in."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cartonx._base.errors import InputError
from cartonx._base.messages import counted, quoted

UNFILLED = "fill in"


def refuse_unfilled(services: Sequence[Mapping[str, Any]]) -> None:
    """Names all the places at once, so that one round of editing will do."""
    count, places, cards = 0, [], []
    for number, service in enumerate(services, 1):
        if keys := list(_unfilled(service)):
            count += len(keys)
            places.append(f"{', '.join(keys)} of service {quoted(service.get('name') or number)}")
            cards += [quoted(card)] if isinstance(card := service.get("bands"), str) else []
    if places:
        also = f", and see that the rate card {' and '.join(cards)} has its prices" if cards else ""
        raise InputError(
            f'"{UNFILLED}" still stands in {counted(count, "place")}: {"; ".join(places)}. '
            f"Put in your carrier's prices, or delete what you do not pay{also}"
        )


def _unfilled(value: object, path: str = "") -> Iterator[str]:
    if value == UNFILLED:
        yield path
    elif isinstance(value, dict):
        for key, entry in value.items():
            yield from _unfilled(entry, f"{path} {key}".strip())
    elif isinstance(value, list):
        for number, entry in enumerate(value, 1):
            yield from _unfilled(entry, f"{path.removesuffix('s')} {number}")
