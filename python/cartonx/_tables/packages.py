"""What the tables of cartons and of mailers have in common."""

from itertools import count

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_CATALOG
from cartonx._base.messages import quoted
from cartonx._tables.depths import with_depths
from cartonx._tables.opening import open_tables
from cartonx._tables.rows.cells import Cells
from cartonx._tables.rows.rows import Rows
from cartonx._tables.source import Source, unwrap
from cartonx._tables.sources.grid import ROW
from cartonx._tables.values.csv_text import from_csv_text
from cartonx._tables.vocabulary import DEPTHS, TableKind

_COMPUTED = {"used", "board_cost_each", "utilization"}


def read_packages(source: Source, kind: TableKind) -> pl.DataFrame:
    table, options = unwrap(source)
    return gather_packages(list(open_tables(table, kind, options)))


def gather_packages(tables: list[Rows]) -> pl.DataFrame:
    plural = tables[0].layout.kind.name
    noun = plural.removesuffix("s")
    parts: list[pl.DataFrame] = []
    first_rows: dict[str, int] = {}
    for rows in tables:
        cells = Cells(rows)
        for batch in rows.batches():
            if sum(part.height for part in parts) + batch.height > MAX_CATALOG:
                raise InputError(f"{rows.name} lists more than {MAX_CATALOG:,} {plural}, which is the limit")
            parts.append(_packages(batch, rows, cells, noun))
            for name, row in zip(parts[-1][noun], batch[ROW], strict=True):
                if name in first_rows:
                    raise InputError(
                        f"{rows.name}, row {row}: the name {quoted(name)} is already that of the {noun} in "
                        f"row {first_rows[name]}; give each {noun} its own"
                    )
                if name is not None:
                    first_rows[name] = row
        rows.warn_of_notes()
    if not parts:
        raise InputError(f"{tables[0].name} has a header but no {plural}")
    packages = pl.concat(parts, how="diagonal")
    if DEPTHS in packages.columns:
        packages = packages.select(pl.exclude(DEPTHS), pl.col(DEPTHS).fill_null([]))
    return packages.replace_column(0, _with_default_names(packages[noun]))


def _packages(batch: pl.DataFrame, rows: Rows, cells: Cells, noun: str) -> pl.DataFrame:
    name = batch[noun] if noun in rows.columns else pl.Series(noun, [None] * batch.height, pl.String)
    if rows.layout.grid.separator and set(rows.layout.headers) >= _COMPUTED:
        name = name.to_frame().select(from_csv_text(pl.first())).to_series()
    optional = (cells.measures(batch, field) for field in ("max_weight_kg", *rows.extras))
    packages = pl.DataFrame([name, *cells.sides(batch), cells.prices(batch), *optional])
    required = rows.layout.kind.required
    for field in (*required, "max_weight_kg"):
        values = packages[field].to_list()
        refused = [*([None] if field in required else []), *([] if field == "price" else [0])]
        if wrong := [values.index(value) for value in refused if value in values]:
            column = field if field in rows.columns else "size"
            problem = "is not a number" if field == "price" else "is not a number above zero"
            raise rows.error(batch[ROW][min(wrong)], column, batch[column][min(wrong)], problem)
    return with_depths(packages, batch, cells) if DEPTHS in rows.columns else packages


def _with_default_names(names: pl.Series) -> pl.Series:
    taken, filled, letter = set(names), names.to_list(), names.name[0].upper()
    for index in [index for index, name in enumerate(filled) if name is None]:
        filled[index] = next(name for n in count(index + 1) if (name := f"{letter}{n}") not in taken)
        taken.add(filled[index])
    return pl.Series(names.name, filled, dtype=pl.String)
