"""The cartons table."""

import polars as pl

from cartonx._tables.packages import read_packages
from cartonx._tables.source import ColumnNames, Source, Table
from cartonx._tables.vocabulary import CARTONS


def read_cartons(
    source: Table,
    *,
    columns: ColumnNames | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pl.DataFrame:
    """Reads `carton`, `length_mm`, `width_mm`, `height_mm`, `price` and `max_weight_kg`.

    `tare_kg` follows if the table has it, and so does `depths_mm`: the lower heights to which a carton can be cut,
    as a list from high to low. The source may also be a list of `(length, width, height)` in mm, or of dicts.
    Cartons without a name are called C1, C2 and so on. The arguments are those of `read_orders`.
    """
    return read_packages(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal), CARTONS)
