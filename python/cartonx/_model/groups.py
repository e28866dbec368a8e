"""The rules on packing groups: their checks, and the numbers by which the core knows them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx._base.arrays import Array
from cartonx._base.errors import InputError, did_you_mean
from cartonx._base.limits import MAX_GROUPS, MAX_PER_PARCEL
from cartonx._base.messages import columns_option, listed, quoted, warn
from cartonx._model import checks as check
from cartonx._tables.vocabulary import PACKING_GROUP

ALL_OTHERS = "*"
GROUP_FIELDS = [("apart_from", "u8"), ("most_per_parcel", "u2"), ("group", "u1")]
"""Of a product: a bit for each group that it is kept from, its group's cap or 0, and its group's number or 0."""

Pairs = tuple[tuple[str, str], ...]


def checked_sharing(keep_apart: object, max_per_parcel: object, max_fill: object) -> dict[str, object]:
    """The three settings in their plain form."""
    pairs, caps = _pairs(keep_apart), _caps(max_per_parcel)
    if (count := len(GroupRules(pairs, caps).names)) > MAX_GROUPS:
        raise InputError(
            f"keep_apart and max_per_parcel name {count:,} groups, above the limit of {MAX_GROUPS}; "
            "give one name to groups that follow the same rules"
        )
    if not (share := check.share("max_fill", max_fill)):
        raise InputError("max_fill must be above 0; to ship each product by itself, set mix_products=False")
    return {"keep_apart": pairs, "max_per_parcel": caps, "max_fill": share}


def _key(name: str) -> str:
    return name.strip().casefold()


def _name(setting: str, given: object) -> str:
    """A hazard class may well be a number."""
    if isinstance(given, bool) or not isinstance(given, str | int) or not str(given).strip():
        raise InputError(f'a group in {setting} must be a name, such as "battery", not {given!r}')
    return str(given).strip()


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _pairs(given: object) -> Pairs:
    wrong = InputError(f'keep_apart must list pairs of groups, as [["food", "cleaner"]] does, not {given!r}')
    if given is None:
        return ()
    if not isinstance(given, Iterable) or not _is_list(given):
        raise wrong
    pairs: dict[frozenset[str], tuple[str, str]] = {}
    for pair in given:
        if not _is_list(pair) or len(names := [_name("keep_apart", name) for name in pair]) != 2:
            raise wrong
        first, second = sorted(names, key=lambda name: name == ALL_OTHERS)
        if first == ALL_OTHERS:
            raise InputError('keep_apart pairs "*" with "*"; to mix no products, set mix_products=False')
        if _key(first) == _key(second):
            raise InputError(
                f"keep_apart pairs {quoted(first)} with itself; for one unit to a parcel, give it 1 in max_per_parcel"
            )
        pairs.setdefault(frozenset(map(_key, names)), (first, second))
    return tuple(pairs.values())


def _caps(given: object) -> dict[str, int] | None:
    if given is None:
        return None
    if not isinstance(given, Mapping):
        raise InputError(f'max_per_parcel must map groups to units, as {{"battery": 2}} does, not {given!r}')
    caps: dict[str, tuple[str, int]] = {}
    for group, units in given.items():
        name = _name("max_per_parcel", group)
        if name == ALL_OTHERS:
            raise InputError('max_per_parcel takes the names of groups; "*" is for keep_apart alone')
        if _key(name) in caps:
            raise InputError(f"max_per_parcel gives {quoted(name)} twice; keep one of the two")
        count = int(units) if isinstance(units, str) and units.strip().isdecimal() else units
        caps[_key(name)] = name, check.whole(f"max_per_parcel for {quoted(name)}", count, 1, MAX_PER_PARCEL)
    return dict(caps.values()) or None


@dataclass(frozen=True)
class GroupRules:
    keep_apart: Iterable[tuple[str, str]]
    max_per_parcel: Mapping[str, int] | None

    @property
    def names(self) -> dict[str, str]:
        """Each group that a rule names, by the form in which names are compared. They are numbered from 1."""
        named = (*(name for pair in self.keep_apart for name in pair), *(self.max_per_parcel or ()))
        return {_key(name): name for name in named if name != ALL_OTHERS}

    def of_products(self, products: pl.DataFrame) -> Array:
        """A record of `GROUP_FIELDS` for each."""
        numbers = {key: number for number, key in enumerate(self.names, 1)}
        groups = np.zeros(len(numbers) + 1, GROUP_FIELDS)
        if not numbers or not (labels := _labels(products)):
            return np.zeros(len(products), GROUP_FIELDS)
        groups["group"] = np.arange(len(groups))
        for first, second in self.keep_apart:
            own = numbers[_key(first)]
            others = 2**64 - 1 - 2**own if second == ALL_OTHERS else 2 ** numbers[_key(second)]
            groups["apart_from"][own] |= np.uint64(others)
        for name, units in (self.max_per_parcel or {}).items():
            groups["most_per_parcel"][numbers[_key(name)]] = units
        by_label = {label: numbers.get(_key(label), 0) for label in labels}
        return np.take(groups, products[PACKING_GROUP].replace_strict(by_label, default=0).to_numpy())

    def warn_of_unused(self, products: pl.DataFrame) -> None:
        if not (names := self.names):
            return
        if PACKING_GROUP not in products.columns:
            warn(
                f"the products have no column {PACKING_GROUP}, so the rules on {listed(names.values())} bind "
                f"nothing; add it, or name it with {columns_option(PACKING_GROUP, 'HEADER')}"
            )
            return
        labels = _labels(products)
        for key in sorted(names.keys() - map(_key, labels)):
            hint = did_you_mean(names[key], labels, most_listed=10)
            unused = f"no product has the {PACKING_GROUP} {quoted(names[key])}, so its rules bind nothing"
            warn(f"{unused}; {hint}" if hint else unused)


def _labels(products: pl.DataFrame) -> list[str]:
    if PACKING_GROUP not in products.columns:
        return []
    return products[PACKING_GROUP].drop_nulls().unique().sort().to_list()
