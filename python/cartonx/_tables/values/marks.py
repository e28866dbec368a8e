"""Which decimal mark a table uses, for numbers such as 1,200 that have two readings."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

from cartonx._base.limits import MAX_PRICE
from cartonx._base.messages import option
from cartonx._tables.values.numerals import Unreadable, readings, split_numeral
from cartonx._tables.values.words import CURRENCY

_SMALL_UNITS = (None, "mm", "g")


class Marks:
    def __init__(self, survey: Callable[[], set[str]], given: str | None, separator: str | None) -> None:
        self._survey = survey
        self._given = given
        self._separator = separator

    @cached_property
    def shown(self) -> set[str]:
        """The marks that the table's unambiguous numbers use. Finding them takes a pass over it."""
        return self._survey()

    def mark(self, separator: str, unit: str | None) -> str | None:
        """The decimal mark by which to read a number such as 1.200 or 1,200, if that is known."""
        if len(self.shown) == 1:
            return next(iter(self.shown))
        if self.shown or self._given:
            return self._given
        # A point is the default, but not where semicolons hint otherwise or three decimals would be odd.
        is_usual = self._separator == "," or (self._separator != ";" and unit not in _SMALL_UNITS)
        return "." if separator == "." and is_usual else None

    def value(self, unit: str | None, numeral: str) -> Fraction:
        values = readings(numeral)
        if not values:
            raise Unreadable("is not a number")
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        mark = self.mark("," if "," in numeral else ".", unit)
        if mark is None:
            raise Unreadable(
                f"is {float(values['.']):g} with {option('decimal', '.')} and {float(values[',']):g} with "
                f"{option('decimal', ',')}; nothing else in the table decides which, so pass one"
            )
        return values[mark]

    def price(self, text: str) -> float:
        sign, numeral = signed_numeral(text, CURRENCY)
        price = sign * self.value("currency", numeral)
        if not 0 <= price <= MAX_PRICE:
            raise Unreadable("is negative" if price < 0 else f"is above the limit of {MAX_PRICE:,.0f}")
        return float(price)


def signed_numeral(text: str, allowed_words: str) -> tuple[int, str]:
    sign, numeral, words = split_numeral(text)
    if words and not re.fullmatch(allowed_words, words.rstrip("."), re.IGNORECASE):
        raise Unreadable("is not a number")
    return sign, numeral
