"""Units of length and weight, and their spellings."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from cartonx._base.errors import InputError, did_you_mean
from cartonx._base.limits import MAX_SIDE_MM, MAX_WEIGHT_KG, MIN_SIDE_MM

MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
KG_PER_UNIT = {"kg": 1.0, "g": 0.001, "lb": 0.45359237, "oz": 0.028349523125}


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    base: str
    factors: Mapping[str, float]
    spellings: Mapping[str, str]
    least: float
    most: float
    example: str

    @property
    def option(self) -> str:
        return f"{self.name}_unit"

    def unit(self, spelling: str) -> str | None:
        return self.spellings.get(spelling.strip().casefold().rstrip("."))

    def checked_unit(self, spelling: object) -> str:
        unit = self.unit(str(spelling))
        if unit is None:
            hint = did_you_mean(str(spelling), self.factors)
            raise InputError(f"unknown {self.name} unit {spelling!r}; {hint}")
        return unit

    def to_base(self, amount: Fraction, unit: str) -> Fraction:
        return amount * Fraction(str(self.factors[unit]))


def _spellings(units: Mapping[str, str]) -> dict[str, str]:
    return {word: unit for unit, words in units.items() for word in (unit, *words.split())}


def _metres(prefix: str) -> str:
    return " ".join(prefix + word for word in ("meter", "meters", "metre", "metres", "metro", "metros"))


def _grams(prefix: str) -> str:
    words = ("gram", "grams", "gramm", "gramme", "grammes", "gramo", "gramos")
    return " ".join(prefix + word for word in words)


LENGTH = Dimension(
    name="length",
    base="mm",
    factors=MM_PER_UNIT,
    spellings=_spellings(
        {
            "mm": f"{_metres('milli')} milimetros mmt 毫米",
            "cm": f"{_metres('centi')} cms cmt zentimeter 厘米 公分",
            "m": f"{_metres('')} mtr 米",
            "in": "inch inches ins inh \" '' ” “ \u2032\u2032 zoll pulgada pulgadas pulg pouce pouces po 英寸",
        }
    ),
    least=MIN_SIDE_MM,
    most=MAX_SIDE_MM,
    example="cm",
)
WEIGHT = Dimension(
    name="weight",
    base="kg",
    factors=KG_PER_UNIT,
    spellings=_spellings(
        {
            "kg": f"{_grams('kilo')} kgs kgm kilo kilos 千克 公斤",
            "g": f"{_grams('')} gr grs grm gm gms 克",
            "lb": "lbs lbr pound pounds libra libras 磅",
            "oz": "onz ounce ounces onza onzas 盎司",
        }
    ),
    least=0,
    most=MAX_WEIGHT_KG,
    example="kg",
)
