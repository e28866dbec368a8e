"""Cartons with their names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

import polars as pl

from cartonx._base.errors import InputError
from cartonx._tables import Table, read_cartons
from cartonx._tables.vocabulary import SIDES


@dataclass(frozen=True)
class Carton:
    name: str
    sides: tuple[float, ...]
    price: float | None = None
    max_weight_kg: float | None = None

    def is_like(self, other: "Carton") -> bool:
        return replace(self, name=other.name) == other


Suite = tuple[Carton, ...]


def read_suite(name: str, table: Table, most: int, *, may_be_empty: bool = False) -> Suite:
    if isinstance(table, list | tuple | pl.DataFrame) and len(table) == 0:
        if may_be_empty:
            return ()
        raise InputError(f"{name} lists no cartons")
    frame = read_cartons(table)
    if frame.height > most:
        raise InputError(f"{name} lists {frame.height:,} cartons, above the limit of {most:,}")
    rows = frame.select("carton", *SIDES, "price", "max_weight_kg").iter_rows()
    return tuple(Carton(row[0], row[1:4], *row[4:]) for row in rows)


def suite_frame(suite: Suite) -> pl.DataFrame:
    schema = {"carton": pl.String} | dict.fromkeys((*SIDES, "price", "max_weight_kg"), pl.Float64)
    rows = [(carton.name, *carton.sides, carton.price, carton.max_weight_kg) for carton in suite]
    return pl.DataFrame(rows, schema=schema, orient="row")


def named(picks: Sequence[tuple[Sequence[float], int | None]], supplied: Sequence[Carton]) -> Suite:
    """The core's picks as cartons. Supplied ones keep their names where no other has taken them."""
    taken = {supplied[place].name for _, place in picks if place is not None}
    suite: list[Carton] = []
    for position, (sides, place) in enumerate(picks, 1):
        if place is None:
            carton = Carton(
                next(name for n in count(position) if (name := f"C{n}") not in taken), tuple(sides)
            )
        elif any(other.name == supplied[place].name for other in suite):
            carton = replace(supplied[place], name=_free_name(supplied[place].name, taken))
        else:
            carton = supplied[place]
        taken.add(carton.name)
        suite.append(carton)
    return tuple(suite)


def names_with_custom(suite: Suite) -> list[str]:
    """The names by carton index. The custom carton's is last, where the index -1 finds it."""
    names = [carton.name for carton in suite]
    return [*names, _free_name("custom", set(names))]


def _free_name(wanted: str, taken: set[str]) -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} ({n})") not in taken)
