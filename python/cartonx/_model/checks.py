"""Checks on single settings. Each returns the value in its plain form, or raises `InputError`."""

import math
import numbers
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal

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
    try:
        return parse(value) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _plain(value: float) -> str:
    return f"{int(value):,}" if math.isfinite(value) and value == int(value) else f"{value:g}"
