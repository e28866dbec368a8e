"""Shipping zones, which rate cards, orders and settings each spell in their own way."""

import re
from collections.abc import Iterable

from cartonx._tables.values.numerals import tidy
from cartonx._tables.values.words import CURRENCY, ZONE

_AROUND = re.compile(rf"(?<![a-z])(?:{ZONE}|{CURRENCY}|price|rate)(?![a-z])|^z(?=[0-9])|[()\[\]:*]")
_RANGE = re.compile(r"([0-9]+) ?(?:-|to) ?([0-9]+)|([0-9]+) ?\+")


def zone_key(name: object) -> str:
    """The same for `Zone 2`, `2` and `002`."""
    text = " ".join(_AROUND.sub(" ", tidy(str(name)).casefold().replace("_", " ")).split())
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", text.removesuffix(".0")) or str(name)


def find_zone(name: object, zones: Iterable[str]) -> str | None:
    """The one of `zones` that stands for this one, alone or as in `Zones 1 & 2`, `3-4` and `7+`."""
    keys, key = {zone: zone_key(zone) for zone in zones}, zone_key(name)
    found = (
        [zone for zone in keys if zone == name]
        or [zone for zone in keys if keys[zone] == key]
        or [zone for zone in keys if _covers(keys[zone], key)]
    )
    return found[0] if len(found) == 1 else None


def _covers(group: str, key: str) -> bool:
    for part in re.split(r" ?(?:[,&/]|\band\b) ?", group):
        span = _RANGE.fullmatch(part)
        if part == key:
            return True
        if span and key.isdecimal() and int(span[1] or span[3]) <= int(key) <= int(span[2] or key):
            return True
    return False
