"""The cartons table."""

from itertools import count

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_CATALOG
from cartonx._base.messages import quoted
from cartonx._tables.cells import Cells
from cartonx._tables.csv_text import from_csv_text
from cartonx._tables.grid import ROW
from cartonx._tables.opening import open_tables
from cartonx._tables.rows import Rows
from cartonx._tables.source import Columns, Source, Table, unwrap
from cartonx._tables.vocabulary import CARTONS, SIDES

_COMPUTED = {"used", "board_cost_each", "utilization"}


def read_cartons(
    source: Table,
    *,
    columns: Columns | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pl.DataFrame:
    """Reads `carton`, `length_mm`, `width_mm`, `height_mm`, `price` and `max_weight_kg`.

    The source may also be a list of `(length, width, height)` in mm, or of dicts. Cartons without a name
    are called C1, C2 and so on. The options are those of `read_orders`.
    """
    table, options = unwrap(Source(source, columns, length_unit, weight_unit, sheet, encoding, decimal))
    tables = list(open_tables(table, CARTONS, options))
    parts: list[pl.DataFrame] = []
    first_rows: dict[str, int] = {}
    for rows in tables:
        cells = Cells(rows)
        for batch in rows.batches():
            if sum(part.height for part in parts) + batch.height > MAX_CATALOG:
                raise InputError(f"{rows.name} lists more than {MAX_CATALOG:,} cartons, which is the limit")
            parts.append(_cartons(batch, rows, cells))
            for name, row in zip(parts[-1]["carton"], batch[ROW], strict=True):
                if name in first_rows:
                    raise InputError(
                        f"{rows.name}, row {row}: the name {quoted(name)} is already that of the carton in "
                        f"row {first_rows[name]}; give each carton its own"
                    )
                if name is not None:
                    first_rows[name] = row
        rows.warn_of_notes()
    if not parts:
        raise InputError(f"{tables[0].name} has a header but no cartons")
    cartons = pl.concat(parts)
    return cartons.with_columns(carton=_with_default_names(cartons["carton"]))


def _cartons(batch: pl.DataFrame, rows: Rows, cells: Cells) -> pl.DataFrame:
    name = pl.col("carton") if "carton" in rows.columns else pl.lit(None, pl.String)
    if rows.layout.grid.separator and set(rows.layout.headers) >= _COMPUTED:
        name = from_csv_text(name)
    cartons = batch.select(
        name.alias("carton"), *cells.sides(batch), cells.prices(batch), cells.measures(batch, "max_weight_kg")
    )
    for field in (*SIDES, "max_weight_kg"):
        values = cartons[field].fill_null(0) if field in SIDES else cartons[field]
        if (zeros := (values == 0).arg_true()).len():
            column = field if field in rows.columns else "size"
            raise rows.error(
                batch[ROW][zeros[0]], column, batch[column][zeros[0]], "is not a number above zero"
            )
    return cartons


def _with_default_names(names: pl.Series) -> pl.Series:
    taken, filled = set(names), names.to_list()
    for index in names.is_null().arg_true():
        filled[index] = next(name for number in count(index + 1) if (name := f"C{number}") not in taken)
        taken.add(filled[index])
    return pl.Series(filled, dtype=pl.String)
