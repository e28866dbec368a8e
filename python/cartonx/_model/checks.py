"""Checks on single settings. Each returns the value in its plain form, or raises `InputError`."""

import contextlib
import copy
import math
import numbers
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import MISSING, fields
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from cartonx._base.errors import InputError, did_you_mean
from cartonx._base.limits import MAX_PRICE, MAX_SIDE_MM, MAX_WEIGHT_KG
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT, parse_length, parse_size, parse_weight

_METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
PER_M, PER_M2, PER_M3 = (
    {f"{unit}{suffix}": metres**power for unit, metres in _METRES.items()}
    for power, suffix in ((1, ""), (2, "2"), (3, "3"))
)
PER_KG = KG_PER_UNIT
_CM3 = {f"{unit}3": (Fraction(str(metres)) * 100) ** 3 for unit, metres in _METRES.items()} | {
    "l": Fraction(1000)
}

T = TypeVar("T")


def settle(settings: object, **values: object) -> None:
    """Puts checked values into frozen settings."""
    for name, value in values.items():
        object.__setattr__(settings, name, value)


def unchecked(settings: T, **changes: object) -> T:
    """A copy for the core alone, with values that a user could not give."""
    changed = copy.copy(settings)
    settle(changed, **changes)
    return changed


@contextlib.contextmanager
def within(place: str) -> Iterator[None]:
    """Says where a bad setting stands, if the place has a name."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def built(name: str, value: object, kind: type[T]) -> T:
    """Settings of this kind, as they are or from a table of their fields."""
    if isinstance(value, kind):
        return value
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be a cartonx.{kind.__name__} or a table of its keys, not {value!r}")
    known: dict[str, Any] = {field.name: field.default for field in fields(kind)}  # type: ignore[arg-type]
    with within(name):
        for key in value:
            choice("key", key, known)
        if missing := [key for key, default in known.items() if default is MISSING and key not in value]:
            raise InputError(f"{missing[0]} is missing from {dict(value)}")
        return kind(**value)


def number(name: str, value: object, least: float = 0, most: float = MAX_PRICE) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    plain = int(value) if isinstance(value, numbers.Integral) else float(value)
    if not least <= plain <= most:
        raise InputError(f"{name} must be from {_plain(least)} to {_plain(most)}, not {value}")
    return plain


def amount(name: str, value: object, most: float = MAX_PRICE) -> float:
    """A number without a unit, which a settings file may have put in quotes."""
    return number(name, _numeral(name, value, value) if isinstance(value, str) else value, most=most)


def share(name: str, value: object) -> float:
    """From 0 to 1, as a number or as text such as `20%`."""
    if isinstance(value, str) and (percent := value.strip()).endswith("%"):
        return number(name, _numeral(name, percent[:-1], value) / 100, most=1)
    if 1 < (given := amount(name, value)) <= 100:
        raise InputError(
            f'{name} must be a share from 0 to 1, not {value}; write {given / 100:g} or "{given:g}%"'
        )
    return number(name, given, most=1)


def text(name: str, value: object, example: str) -> str:
    if not isinstance(value, str):
        raise InputError(f'{name} must be text, such as "{example}", not {value!r}')
    return value


def positive(name: str, value: object, most: float = MAX_PRICE) -> float:
    if isinstance(value, numbers.Real) and value <= 0:
        raise InputError(f"{name} must be above 0, not {value}")
    return number(name, value, 0, most)


def whole(name: str, value: object, least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    is_whole = isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole:
        raise InputError(f"{name} must be a whole number, not {value!r}")
    return int(number(name, value, least, most))


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def choice(name: str, value: object, known: Collection[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(f"unknown {name} {value!r}; {did_you_mean(str(value), known)}")
    return value


def length(name: str, value: object, least: float = 0) -> float:
    """Millimetres, from a number or from text with a unit."""
    return number(name, _parsed(name, value, parse_length), least, MAX_SIDE_MM)


def weight(name: str, value: object, least: float = 0) -> float:
    """Kilograms, from a number or from text with a unit."""
    return number(name, _parsed(name, value, parse_weight), least, MAX_WEIGHT_KG)


def volume(name: str, value: object) -> float:
    """Cubic centimetres, from a number or from text such as `1728 in3`."""
    if isinstance(value, str):
        parts = re.fullmatch(
            r"([1-9]\d{0,2}(?:,\d{3}){1,4}|\d{1,15}|\d{0,15}\.\d{1,30})([a-z]+3?)?", _simplified(value)
        )
        if parts is None:
            raise InputError(f'{name} must be a volume, such as 5000 or "1728 in3", not {value!r}')
        unit = choice(f"unit in {name}:", parts[2] or "cm3", _CM3)
        if "," in parts[1] and unit in ("l", "m3", "ft3"):
            raise InputError(f"{name}: the comma in {value!r} is ambiguous; leave it out, or write a point")
        value = float(Fraction(parts[1].replace(",", "")) * _CM3[unit])
    return number(name, value, most=(MAX_SIDE_MM / 10) ** 3)


def size(name: str, value: object, least: float) -> tuple[float, float, float]:
    sides = _parsed(name, value, parse_size)
    if not isinstance(sides, tuple | list | np.ndarray) or len(sides) != 3:
        raise InputError(f"{name} must be a length, a width and a height, not {value!r}")
    first, second, third = (length(f"each side of {name}", side, least) for side in sides)
    return first, second, third


def price(name: str, value: object, per: Mapping[str, float]) -> float:
    """A price in the setting's own unit, from a number or from text such as `0.12/ft2`."""
    if not isinstance(value, str):
        return number(name, value)
    numeral, slash, unit = _simplified(value).partition("/")
    factor = per[choice(f"unit in {name}:", unit, per)] if slash else 1
    return number(name, _numeral(name, numeral, value) / factor)


def divisor(name: str, value: object) -> float:
    """Cubic centimetres per kilogram, from a number or from text such as `139 in3/lb`."""
    if not isinstance(value, str):
        return number(name, value)
    for unit, factor in (("in3/lb", (MM_PER_UNIT["in"] / 10) ** 3 / KG_PER_UNIT["lb"]), ("cm3/kg", 1)):
        if (text := _simplified(value)).endswith(unit):
            return number(name, _numeral(name, text.removesuffix(unit), value) * factor)
    return number(name, _numeral(name, value, value))


def _simplified(text: str) -> str:
    return "".join(text.casefold().translate(str.maketrans("²³", "23", "^")).split())


def _numeral(name: str, text: str, whole_text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {whole_text!r}") from None


def _parsed(name: str, value: object, parse: Callable[[str], object]) -> object:
    with within(name):
        return parse(value) if isinstance(value, str) else value


def _plain(value: float) -> str:
    return f"{int(value):,}" if math.isfinite(value) and value == int(value) else f"{value:g}"
