"""Figures, sizes and tables as people read them."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from cartonx._results.result import ResultData
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT

LEAST_VISIBLE_SHARE = 0.0005
"""Below this, a share reads as 0.0%."""
_DECIMALS = {"mm": 2, "cm": 3, "m": 5, "in": 3}
_PARTS_OF_AN_INCH = 64


@dataclass(frozen=True)
class Units:
    """The user's own length unit and currency."""

    length: str = "mm"
    currency: str = ""

    @property
    def in_words(self) -> str:
        return "inches" if self.length == "in" else self.length

    def figure(self, mm: float) -> str:
        decimals = 6 if self._is_in_parts_of_an_inch(mm) else _DECIMALS[self.length]
        return f"{mm / MM_PER_UNIT[self.length]:.{decimals}f}".rstrip("0").rstrip(".")

    def _is_in_parts_of_an_inch(self, mm: float) -> bool:
        """Suppliers cut to these, so they are never rounded."""
        return self.length == "in" and abs(math.remainder(mm, MM_PER_UNIT["in"] / _PARTS_OF_AN_INCH)) < 1e-6

    def size(self, sides: Sequence[float]) -> str:
        return f"{' x '.join(self.figure(side) for side in sides)} {self.length}"

    def depth(self, mm: float) -> str:
        return self.size([mm])

    def cut_down(self, carton: str, depth_mm: float) -> str:
        return f"{carton} cut to {self.depth(depth_mm)}"

    def small_length(self, mm: float) -> str:
        """A tolerance, as its trade writes it: in mm, or in parts of an inch."""
        inches = mm / MM_PER_UNIT["in"]
        if self._is_in_parts_of_an_inch(mm):
            return f"{Fraction(inches).limit_denominator(_PARTS_OF_AN_INCH)} in"
        return f"{mm:.5g} mm" + (f" ({inches:.2g} in)" if self.length == "in" else "")

    @property
    def weight(self) -> str:
        return "lb" if self.length == "in" else "kg"

    @property
    def volume(self) -> str:
        return "in³" if self.length == "in" else "cm³"

    def converted(self, name: str, value: float) -> tuple[float, str]:
        """A length, volume or weight whose name ends in its unit, and the unit that it is then in."""
        if name.endswith("mm"):
            return float(self.figure(value)), self.length
        size, unit = {
            "cm3": ((MM_PER_UNIT["in"] / 10) ** 3 if self.length == "in" else 1, self.volume),
            "kg": (KG_PER_UNIT[self.weight], self.weight),
        }[name.rpartition("_")[2]]
        return round(value / size, 6 if unit == "kg" else 4), unit

    def measure(self, name: str, value: float) -> str:
        return "{:,.10g} {}".format(*self.converted(name, value))

    def money(self, amount: float, decimals: int = 2) -> str:
        return f"{amount:z,.{decimals}f} {plain(self.currency)}".rstrip()


def units_of(result: ResultData) -> Units:
    return Units(result.priced.history.facts.length_unit, result.costs.currency)


def plain(text: str) -> str:
    """Users' text with its control characters spelt out, so that it cannot steer a terminal."""
    return "".join(repr(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cf") else char for char in text)


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """Aligned lines. The first `left` columns are text, the others figures."""
    from rich.cells import cell_len

    cells = [[plain(cell) for cell in row] for row in (header, *rows)]
    widths = [max(cell_len(cell) for cell in column) for column in zip(*cells, strict=True)]

    def padded(column: int, cell: str) -> str:
        gap = " " * (widths[column] - cell_len(cell))
        return cell + gap if column < left else gap + cell

    return ["  " + "  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in cells]
