"""Cartons and mailers with their names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_CARTONS
from cartonx._tables import Table, read_cartons, read_mailers
from cartonx._tables.vocabulary import SIDES

_DETAILS = ("price", "max_weight_kg", "tare_kg")


@dataclass(frozen=True)
class Carton:
    name: str
    sides: tuple[float, ...]
    price: float | None = None
    max_weight_kg: float | None = None
    tare_kg: float | None = None
    depths: tuple[float, ...] = ()
    """The lower heights to which it can be cut down, from high to low."""

    def sides_at(self, cut: int) -> tuple[float, ...]:
        """Cut down to this one of its scores, counted from the top. At 0 it is whole."""
        return (*self.sides[:2], self.depths[cut - 1]) if cut else self.sides

    def at_each_depth(self) -> tuple["Carton", ...]:
        """As plain cartons, in the order of `sides_at`."""
        return tuple(
            replace(self, sides=self.sides_at(cut), depths=()) for cut in range(1 + len(self.depths))
        )

    def is_like(self, other: "Carton") -> bool:
        return replace(self, name=other.name) == other


Suite = tuple[Carton, ...]


@dataclass(frozen=True)
class Mailer:
    name: str
    sides: tuple[float, ...]
    """The usable length and width, lying flat."""
    price: float
    max_weight_kg: float | None = None
    tare_kg: float | None = None


def read_suite(name: str, table: Table, most: int, *, may_be_empty: bool = False) -> Suite:
    if _is_empty(table):
        if may_be_empty:
            return ()
        raise InputError(f"{name} lists no cartons")
    frame = read_cartons(table)
    if frame.height > most:
        raise InputError(f"{name} lists {frame.height:,} cartons, above the limit of {most:,}")
    return suite_of(frame)


def suite_of(frame: pl.DataFrame) -> Suite:
    depths = frame["depths_mm"].to_list() if "depths_mm" in frame.columns else [None] * frame.height
    cartons = (Carton(row[0], row[1:4], *row[4:]) for row in _rows(frame, "carton", *SIDES))
    return tuple(
        replace(carton, depths=tuple(own)) if own else carton
        for carton, own in zip(cartons, depths, strict=True)
    )


def read_stocked_mailers(table: "Table | None") -> tuple[Mailer, ...]:
    if table is None or _is_empty(table):
        return ()
    frame = read_mailers(table)
    if frame.height > MAX_CARTONS:
        raise InputError(f"mailers lists {frame.height:,} sizes, above the limit of {MAX_CARTONS:,}")
    return tuple(Mailer(row[0], row[1:3], *row[3:]) for row in _rows(frame, "mailer", *SIDES[:2]))


def _is_empty(table: Table) -> bool:
    return isinstance(table, list | tuple | pl.DataFrame) and len(table) == 0


def _rows(frame: pl.DataFrame, *first: str) -> list[tuple[Any, ...]]:
    return frame.select(*first, *(name for name in _DETAILS if name in frame.columns)).rows()


def suite_frame(suite: Suite, *, with_depths: bool = False) -> pl.DataFrame:
    """It has `depths_mm` only if that is asked for, or some carton can be cut down."""
    frame, depths = _frame(suite, "carton", SIDES), [list(carton.depths) for carton in suite]
    column = pl.Series("depths_mm", depths, pl.List(pl.Float64))
    return frame.with_columns(column) if with_depths or any(depths) else frame


def mailer_frame(mailers: Sequence[Mailer]) -> pl.DataFrame:
    return _frame(mailers, "mailer", SIDES[:2])


def _frame(packages: Sequence[Carton | Mailer], title: str, sides: Sequence[str]) -> pl.DataFrame:
    """It has `tare_kg` only if some package states it."""
    schema = {title: pl.String} | dict.fromkeys((*sides, *_DETAILS), pl.Float64)
    rows = [(each.name, *each.sides, each.price, each.max_weight_kg, each.tare_kg) for each in packages]
    frame = pl.DataFrame(rows, schema=schema, orient="row")
    return frame if frame["tare_kg"].count() else frame.drop("tare_kg")


def named(picks: Sequence[tuple[Carton, int | None]], supplied: Sequence[Carton]) -> Suite:
    """The core's picks with names. Supplied ones keep theirs where no other has taken them."""
    taken = {supplied[place].name for _, place in picks if place is not None}
    suite: list[Carton] = []
    for position, (designed, place) in enumerate(picks, 1):
        if place is None:
            carton = replace(
                designed, name=next(name for n in count(position) if (name := f"C{n}") not in taken)
            )
        elif any(other.name == supplied[place].name for other in suite):
            carton = replace(supplied[place], name=_free_name(supplied[place].name, taken))
        else:
            carton = supplied[place]
        taken.add(carton.name)
        suite.append(carton)
    return tuple(suite)


def package_names(suite: Suite, mailers: Sequence[Mailer]) -> list[str]:
    """A different name for each package, by its index: cartons, mailers, then the own box (-2) and custom (-1)."""
    names = [carton.name for carton in suite]
    of_cartons = set(names)
    bags = [f"{mailer.name} (mailer)" if mailer.name in of_cartons else mailer.name for mailer in mailers]
    for wanted in (*bags, "own box", "custom"):
        names.append(_free_name(wanted, set(names)))
    return names


def _free_name(wanted: str, taken: set[str]) -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} ({n})") not in taken)
