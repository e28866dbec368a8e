"""The mailers table."""

import polars as pl

from cartonx._tables.packages import read_packages
from cartonx._tables.source import ColumnNames, Source, Table
from cartonx._tables.vocabulary import MAILERS


def read_mailers(
    source: Table,
    *,
    columns: ColumnNames | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pl.DataFrame:
    """Reads `mailer`, `length_mm`, `width_mm`, `price` and `max_weight_kg`, and `tare_kg` if the table has it.

    The sides are the usable flat size. Mailers without a name are called M1, M2 and so on. The arguments are
    those of `read_orders`.
    """
    return read_packages(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal), MAILERS)
