"""The table of freight bands."""

from cartonx._base.errors import InputError
from cartonx._tables.cells import Cells
from cartonx._tables.grid import ROW
from cartonx._tables.opening import open_tables
from cartonx._tables.source import Source, Table, unwrap
from cartonx._tables.vocabulary import BANDS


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
