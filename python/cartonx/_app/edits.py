"""The suite as the user is changing it."""

from dataclasses import dataclass, replace
from itertools import count

from cartonx._app.background import Latest
from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_CARTONS
from cartonx._model.suite import Carton, Suite, suite_of
from cartonx._report.wording import Units, units_of
from cartonx._results.result import ResultData
from cartonx._results.what_if import with_suite
from cartonx._tables import read_cartons

SIDE_NAMES = ("length", "width", "height")
DEPTHS = "depths"


@dataclass(eq=False)
class CartonRow:
    origin: Carton
    typed: dict[str, str]
    is_kept: bool = False
    carton: Carton | None = None
    """None while the text is no carton."""
    error: str = ""


class Edits:
    def __init__(self, designed: ResultData, pricing: Latest[ResultData | None]) -> None:
        self.designed, self.units, self.pricing = designed, units_of(designed), pricing
        self.k = str(designed.search.k if designed.search else designed.cartons.height)
        self.order = self.packed_order = ""
        self.reset()

    def reset(self) -> None:
        self.rows = [self._row(carton) for carton in self.designed.priced.shipment.suite]
        self._price()

    @property
    def suite(self) -> Suite:
        return tuple(row.carton for row in self.rows if row.carton)

    @property
    def kept(self) -> Suite:
        return tuple(row.carton for row in self.rows if row.carton and row.is_kept)

    @property
    def is_valid(self) -> bool:
        return all(row.carton for row in self.rows)

    @property
    def is_changed(self) -> bool:
        return self.suite != self.designed.priced.shipment.suite

    def check_valid(self) -> None:
        if not self.is_valid:
            raise InputError("Mend the marked carton first.")

    def add(self) -> None:
        """Starts as a copy of the last, so that the figures hold until it is typed over."""
        if len(self.rows) >= MAX_CARTONS:
            return
        names = {row.origin.name for row in self.rows}
        name = next(name for number in count(1) if (name := f"New {number}") not in names)
        like = (self.suite or [Carton(name, self.designed.rules.min_size_mm)])[-1]
        self.rows.append(self._row(Carton(name, like.sides)))
        self._price()

    def remove(self, row: CartonRow) -> None:
        self.rows = [other for other in self.rows if other is not row]
        self._price()

    def type_into(self, row: CartonRow, name: str, text: str) -> None:
        row.typed[name] = text
        try:
            row.carton, row.error = _carton(row, self.units), ""
        except InputError as error:
            row.carton, row.error = None, str(error).partition(", ")[2].removeprefix("row 1, ") or str(error)
        self._price()

    def _row(self, carton: Carton) -> CartonRow:
        return CartonRow(carton, _texts(carton, self.units), carton=carton)

    def _price(self) -> None:
        if self.is_valid:
            designed, suite, is_changed = self.designed, self.suite, self.is_changed
            self.pricing.request(lambda: with_suite(designed, suite) if is_changed else designed)


def _texts(carton: Carton, units: Units) -> dict[str, str]:
    sides = dict(zip(SIDE_NAMES, map(units.figure, carton.sides), strict=True))
    return sides | {DEPTHS: "; ".join(map(units.figure, carton.depths))}


def _carton(row: CartonRow, units: Units) -> Carton:
    """What is not typed over keeps its exact length. Another size cannot keep the carton's own price."""
    origin, shown = row.origin, _texts(row.origin, units)
    if row.typed == shown:
        return origin
    if blank := [name for name in SIDE_NAMES if not row.typed[name].strip()]:
        raise InputError(f"Type its {blank[0]}.")
    (read,) = suite_of(read_cartons([row.typed], length_unit=units.length))
    sides = tuple(
        old if row.typed[name] == shown[name] else new
        for name, old, new in zip(SIDE_NAMES, origin.sides, read.sides, strict=True)
    )
    depths = origin.depths if row.typed[DEPTHS] == shown[DEPTHS] else read.depths
    carton = replace(origin, sides=sides, depths=depths)
    return carton if sides == origin.sides else replace(carton, price=None, tare_kg=None)
