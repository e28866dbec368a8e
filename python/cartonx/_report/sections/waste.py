"""The products that ship with the most empty space."""

import numpy as np

from cartonx._base.arrays import Array
from cartonx._engine.shipment import CUSTOM
from cartonx._report.table import COUNT, FINE, SHARE, Column, ReportTable, money_column
from cartonx._report.wording import units_of
from cartonx._results.result import ResultData

_MOST_PRODUCTS = 10
_ROUNDING_M3 = 1e-9


def parcels_by_group(result: ResultData) -> Array:
    """How many parcels each group of the shipment stands for. Custom cartons count as none."""
    groups = result.priced.shipment.groups
    return np.where(
        groups["carton"] == CUSTOM, 0, result.priced.demand.counts[groups["kind"]] * groups["repeat"]
    )


def room_by_group(result: ResultData) -> Array:
    """The inner volume in m³ of each group's carton as it is cut, and 0 for any other package."""
    shipment = result.priced.shipment
    cartons = shipment.groups["carton"]
    volumes = np.array([*(facts.volume_m3 for facts in result.carton_facts), 0])
    places = np.where(cartons < 0, -1, cartons.clip(max=len(volumes) - 1))
    room: Array = volumes[places]
    if result.priced.has_depths:
        heights = np.array([*(carton.sides[2] for carton in shipment.suite), 1])
        room = room * np.nan_to_num(shipment.depths_mm / heights[places])
    return room


def wasteful_products(result: ResultData) -> ReportTable:
    """In cartons. A mixed parcel's room is shared among its products by their volume."""
    shipment, products, units = result.priced.shipment, result.priced.demand.products, units_of(result)
    group, product = shipment.contents["group"], shipment.contents["product"]
    carton_m3 = room_by_group(result)[group]
    shipped = parcels_by_group(result)[group] * shipment.contents["units"] * (carton_m3 > 0)
    goods_m3 = shipped * products["sides_mm"][product].prod(axis=1) / 1e9
    parcel_goods_m3 = shipment.groups["goods_m3"][group]
    room_per_goods = np.divide(
        carton_m3, parcel_goods_m3, out=np.zeros(len(group)), where=parcel_goods_m3 > 0
    )

    shipped, goods, room = (
        np.bincount(product, values, len(products))
        for values in (shipped, goods_m3, goods_m3 * room_per_goods)
    )
    empty = (room - goods).clip(0)
    rows = [
        (
            result.planner.skus[index],
            float(empty[index]),
            float(share := empty[index] / empty.sum()),
            float(share * result.cost.fill),
            float(goods[index] / room[index]),
            round(shipped[index]),
            units.size(products["sides_mm"][index].tolist()),
        )
        for index in np.argsort(-empty, kind="stable")[:_MOST_PRODUCTS].tolist()
        if empty[index] > _ROUNDING_M3
    ]
    columns = [
        Column("Product", is_key=True),
        Column("Empty space (m³)", FINE),
        Column("Share of all", SHARE),
        money_column("Fill cost", units),
        Column("Utilization", SHARE),
        Column("Units", COUNT),
        Column("Size"),
    ]
    return ReportTable("Products that waste the most", columns, rows)
