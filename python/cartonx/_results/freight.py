"""Where the freight goes."""

import polars as pl

from cartonx._engine.freight import freight_parts
from cartonx._model.freight import service_names
from cartonx._model.settings import services_of
from cartonx._results.priced import PricedSuite

_FIGURES = ("parcels", "base", "surcharges", "fuel", "air")


def freight_table(priced: PricedSuite) -> pl.DataFrame:
    """A row for each package and service in use. `air` is the part of `base` that dimensional weight adds."""
    schema = {"carton": pl.String, "service": pl.String} | dict.fromkeys(_FIGURES, pl.Float64)
    if priced.costs.freight is None:
        return pl.DataFrame(schema=schema)
    parts = freight_parts(priced.model, priced.demand, priced.shipment)
    packages, services = priced.package_names, service_names(services_of(priced.costs))
    place = parts["carton"].astype(int) % len(packages)
    names = {
        "carton": [packages[each] for each in place],
        "service": [services[each] for each in parts["service"]],
    }
    table = pl.DataFrame(names | {figure: parts[figure] for figure in _FIGURES}, schema)
    # Each depth of a carton has rows of its own so far.
    by_place = table.sort(pl.Series(place), maintain_order=True)
    return by_place.group_by("carton", "service", maintain_order=True).sum()
