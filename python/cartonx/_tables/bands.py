"""Freight prices by weight: plain bands, or a rate card with zones."""

import contextlib

from cartonx._base.errors import InputError
from cartonx._tables.opening import open_grids, open_tables
from cartonx._tables.rate_card import RateCard, Rates
from cartonx._tables.rows.cells import Cells
from cartonx._tables.source import Source, Table, unwrap
from cartonx._tables.sources.grid import ROW
from cartonx._tables.sources.workbook import SheetGrid
from cartonx._tables.vocabulary import BANDS


def read_rates(source: Table) -> Rates:
    """The bands of each zone, under its heading. Plain bands stand under ""."""
    try:
        return {"": read_bands(source)}
    except InputError:
        if (card := _rate_card(source)) is None:
            raise
    return card.finished()


def _rate_card(source: Table) -> RateCard | None:
    table, options = unwrap(Source(source))
    grids = open_grids(table, "the rate card", options)
    cards = []
    for grid in [grid for grid in grids if not (isinstance(grid, SheetGrid) and grid.is_hidden)] or grids:
        with contextlib.suppress(InputError):
            cards.append(RateCard(grid, options))
    cards = [card for card in cards if card.rates or card.problem]
    if len(cards) > 1 and isinstance(grids[0], SheetGrid):
        raise InputError(
            f"{' and '.join(card.name for card in cards[:2])} each hold a rate card; "
            "save the one for this service as a file of its own"
        )
    return max(cards, key=lambda card: (card.problem is None, len(card.rates)), default=None)


def read_bands(source: Table) -> dict[float, float]:
    """The price of a parcel up to each weight in kg, from light to heavy."""
    table, options = unwrap(Source(source))
    bands: dict[float, float] = {}
    for rows in open_tables(table, BANDS, options):
        cells = Cells(rows)
        for batch in rows.batches():
            weights, prices = cells.measures(batch, "up_to_kg"), cells.prices(batch)
            for cell, weight, price in zip(batch.iter_rows(named=True), weights, prices, strict=True):
                if not weight:
                    raise rows.error(cell[ROW], "up_to_kg", cell["up_to_kg"], "is not a number above zero")
                if price is None:
                    raise rows.error(cell[ROW], "price", cell["price"], "is not a number")
                if bands.setdefault(weight, price) != price:
                    problem = (
                        f"is listed again, at {price:g} instead of {bands[weight]:g}; keep one of the two"
                    )
                    raise rows.error(cell[ROW], "up_to_kg", cell["up_to_kg"], problem)
        if not bands:
            raise InputError(f"{rows.name} has a header but no freight bands")
        rows.warn_of_notes()
    return dict(sorted(bands.items()))
