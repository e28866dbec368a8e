"""The packing chart: which cartons to take for each quantity of a product."""

from collections.abc import Callable

import numpy as np
import polars as pl

from cartonx._base.arrays import Array, spread
from cartonx._engine.shipment import Shipment
from cartonx._model.demand import Demand
from cartonx._results.planner import OrderPlanner

_MOST_GAP_UNITS = 1000
_MOST_GAP_ROWS = 1_000_000
_CUTS = ("main_is_cut", "last_is_cut")
_DEPTHS = ("main_depth_mm", "last_depth_mm")


def chart(planner: OrderPlanner, length: Callable[[float], str] = "{:.10g} mm".format) -> pl.DataFrame:
    """`length` words the depth to which a carton is cut."""
    demand, shipment = planner.demand, planner.priced.shipment
    is_single = np.diff(demand.starts) == 1
    ordered = _plans(shipment, demand).filter(pl.lit(pl.Series(is_single)).gather(pl.col("kind")))
    gaps = _gaps(demand, is_single)
    filled = _plans(planner.price(gaps), gaps)

    plan = ("product", "main", "full_parcels", "units_per_full_parcel", "last", *_CUTS, *_DEPTHS)
    names = pl.lit(planner.placer.names)
    cut_to = {depth: f" cut to {length(depth)}" for carton in shipment.suite for depth in carton.depths}

    def in_words(which: str) -> pl.Expr:
        name = pl.col(f"{which}_carton")
        if not cut_to:
            return name
        cut = pl.col(f"{which}_depth_mm").replace_strict(cut_to, default="")
        return pl.when(f"{which}_is_cut").then(name + cut).otherwise(name)

    main, full, last = in_words("main"), pl.col("full_parcels"), in_words("last")
    return (
        pl.concat([ordered, filled])
        .sort("product", "units")
        .group_by(pl.struct(plan).rle_id().alias("range"), maintain_order=True)
        .agg(pl.col(plan).first(), min_units=pl.col("units").first(), max_units=pl.col("units").last())
        .with_columns(main_carton=names.gather(pl.col("main")), last_carton=names.gather(pl.col("last")))
        .select(
            pl.lit(planner.skus).gather(pl.col("product")).alias("sku"),
            "min_units",
            "max_units",
            pl.when(full == 0)
            .then(pl.format("1 x {}", last))
            .when(main == last)
            .then(pl.format("{} x {}", full + 1, last))
            .otherwise(pl.format("{} x {} + 1 x {}", full, main, last))
            .alias("cartons"),
            "main_carton",
            full,
            "units_per_full_parcel",
            "last_carton",
            *(_DEPTHS if planner.priced.has_depths else ()),
        )
    )


def _plans(shipment: Shipment, demand: Demand) -> pl.DataFrame:
    """Each kind read as an order of one product: all parcels but the last are those of its first group."""
    groups, contents = shipment.groups, shipment.contents
    kinds, first, count = np.unique(groups["kind"], return_index=True, return_counts=True)
    line = demand.starts[kinds]
    full_parcels = groups["repeat"][first].astype(np.int64) - (count == 1)
    main, last, depths = pl.when(pl.col("has_main")), first + count - 1, shipment.depths_mm
    return pl.DataFrame(
        {
            "kind": kinds,
            "product": demand.product[line],
            "units": demand.units[line].astype(np.int64),
            "has_main": full_parcels > 0,
            "main": groups["carton"][first],
            "full_parcels": full_parcels,
            "units_per_full_parcel": contents["units"][contents["group"].searchsorted(first)].astype(
                np.int64
            ),
            "last": groups["carton"][last],
            "main_is_cut": groups["cut"][first] > 0,
            "last_is_cut": groups["cut"][last] > 0,
            "main_depth_mm": depths[first],
            "last_depth_mm": depths[last],
        },
        nan_to_null=True,
    ).with_columns(main.then(pl.col("main", "units_per_full_parcel", "main_is_cut", "main_depth_mm")))


def _gaps(demand: Demand, is_single: Array) -> Demand:
    """The quantities that were never ordered alone, up to each product's largest or a limit."""
    largest = np.zeros(len(demand.products), np.int64)
    np.maximum.at(largest, demand.product, demand.units)
    limit = _MOST_GAP_UNITS
    while limit > 1 and largest.clip(max=limit).sum() > _MOST_GAP_ROWS:
        limit //= 2
    product, units = spread(np.ones_like(largest), largest.clip(max=limit))
    lines = demand.starts[:-1][is_single]
    known = (demand.product[lines].astype(np.int64) << 32) | demand.units[lines]
    is_gap = ~np.isin((product << 32) | units, known)
    product, units = product[is_gap].astype(np.uint32), units[is_gap].astype(np.uint32)
    return Demand(demand.products, np.arange(len(units) + 1), product, units, np.ones(len(units)))
