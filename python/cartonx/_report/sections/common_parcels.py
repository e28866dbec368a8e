"""The parcels that are packed most often."""

from collections import Counter
from dataclasses import replace

import polars as pl

from cartonx._report.sections.waste import parcels_by_group
from cartonx._results.result import ResultData
from cartonx._results.steps import PackedParcel, packed_parcels

_MOST_PARCELS = 6
_MOST_PRODUCTS_TO_DRAW = 200


def common_parcels(result: ResultData) -> list[PackedParcel]:
    """The commonest parcel of each carton and mailer, with `repeat` counted over all orders. Up to half are mixed."""
    shipment = result.priced.shipment
    groups = pl.DataFrame(
        {
            "carton": shipment.groups["carton"],
            "cut": shipment.groups["cut"],
            "parcels": parcels_by_group(result),
        }
    )
    leaders = (
        pl.DataFrame(shipment.contents)
        .lazy()
        # Part of each hash, so that the sum cannot overflow.
        .with_columns(line=pl.struct("product", "units").hash() // 2**24)
        .group_by("group")
        .agg(contents=pl.col("line").sum(), products=pl.len())
        .join(groups.lazy().with_row_index("group"), on="group")
        .filter(pl.col("carton") >= 0, pl.col("parcels") > 0, pl.col("products") <= _MOST_PRODUCTS_TO_DRAW)
        .group_by("carton", "cut", "contents", "products")
        .agg(pl.col("parcels").sum(), pl.col("group").min())
        .sort("parcels", "group", descending=[True, False])
        .with_columns(is_mixed=pl.col("products") > 1)
        .unique(["carton", "is_mixed"], keep="first", maintain_order=True)
        .collect()
    )
    single, mixed = leaders.filter(~pl.col("is_mixed")), leaders.filter("is_mixed")
    mixed = mixed.head(max(_MOST_PARCELS // 2, _MOST_PARCELS - single.height))
    chosen = pl.concat([single.head(_MOST_PARCELS - mixed.height), mixed])
    return [
        replace(_packed(result, group), repeat=round(parcels))
        for group, parcels in chosen.select("group", "parcels").iter_rows()
    ]


def _packed(result: ResultData, group: int) -> PackedParcel:
    placer = result.planner.placer
    groups, contents = placer.shipment.groups, placer.shipment.contents
    lines = contents["group"] == group
    skus = placer.skus.gather(contents["product"][lines])
    wanted = dict(zip(skus, contents["units"][lines].tolist(), strict=True))
    carton = result.package_names[groups["carton"][group]]
    parcels = packed_parcels(placer, int(groups["kind"][group]))
    depth = placer.shipment.depths_mm[group] if groups["cut"][group] else None
    return next(
        parcel
        for parcel in parcels
        if (parcel.carton, parcel.cut_to) == (carton, depth) and units_by_sku(parcel) == wanted
    )


def units_by_sku(parcel: PackedParcel) -> Counter[str]:
    units: Counter[str] = Counter()
    for step in parcel.steps:
        units[step.sku] += step.units
    return units
