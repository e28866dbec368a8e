"""Numbers as people write them: decimal marks, thousands, fractions and signs."""

import re
import unicodedata
from fractions import Fraction

THOUSANDS_OR_DECIMALS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"
STORED = "e0"
"""Ends the text of a number that was stored as one, so that its point is never taken for thousands."""

_BLANKS = frozenset(
    ("", "-", "--", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "\\n", "k.a.", "无")
)
_LONGEST = 100
_DASHES = str.maketrans("\u2212\u2013\u2014\u2044\u2019", "---/'")
_VULGAR_FRACTION = re.compile("(?<=[0-9])(?=[\u00bc-\u00be\u2150-\u215e])")
_FRACTION = re.compile(r"(?:([0-9]+)[ -]+)?([0-9]+) ?/ ?(0*[1-9][0-9]*)")
_NUMERAL = re.compile(r"[0-9.,](?:[0-9.,'/ -]*[0-9])?(?:[eE][+-]?[0-9]{1,2})?")
_WITH_MARK = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])(?:[0-9]{{2,3}}(?P=gap))*[0-9]{{3}})"
        rf"(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][+-]?[0-9]{{1,2}})?"
    )
    for mark, other in (".,", ",.")
}


class Unreadable(ValueError):
    """Says what is wrong with a value. Whoever catches it knows where the value stood."""


def tidy(text: str) -> str:
    spaced = _VULGAR_FRACTION.sub(" ", text)
    return unicodedata.normalize("NFKC", spaced).translate(_DASHES).strip()


def is_blank(text: str) -> bool:
    return tidy(text).casefold() in _BLANKS


def split_numeral(text: str) -> tuple[int, str, str]:
    """The sign, the digits and the text around them, such as a unit or a currency."""
    text, sign = tidy(text), 1
    if text.startswith("(") and text.endswith(")"):
        text, sign = text[1:-1], -1
    elif text.endswith("-"):
        text, sign = text[:-1], -1
    found = _NUMERAL.search(text)
    if found is None or len(text) > _LONGEST:
        raise Unreadable("is not a number")
    before, after = text[: found.start()], text[found.end() :].removeprefix(".")
    if "-" in before:
        sign = -1
    return sign, found[0], f"{before.strip('+- ')} {after}".strip()


def readings(numeral: str) -> dict[str, Fraction]:
    """The numeral's value under each decimal mark that it can be read with."""
    if fraction := _FRACTION.fullmatch(numeral):
        whole, above, below = (int(digits or 0) for digits in fraction.groups())
        return dict.fromkeys(".,", whole + Fraction(above, below)) if above < below else {}
    values = {}
    for mark, pattern in _WITH_MARK.items():
        found = pattern.fullmatch(numeral)
        if found and (found["whole"] or found["part"]) and not (found["gap"] and found["power"]):
            digits = found["whole"].replace(found["gap"] or " ", "")
            values[mark] = Fraction(f"0{digits}.{found['part'] or 0}{found['power'] or ''}")
    return values


def marks_shown(text: str) -> set[str]:
    """The decimal marks that the numbers in a cell prove to be in use."""
    numerals = (
        numeral for numeral in _NUMERAL.findall(tidy(text)[:_LONGEST]) if not numeral.endswith(STORED)
    )
    return {next(iter(values)) for values in map(readings, numerals) if len(values) == 1}
