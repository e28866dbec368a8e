"""Where each unit goes."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx._base.arrays import Array, Columns, as_series, matching, spread, take
from cartonx._engine.pricing import arrange
from cartonx._engine.shipment import CUSTOM, Shipment
from cartonx._model.settings import Model
from cartonx._results.plan import Parcels, with_depths
from cartonx._tables.vocabulary import SIDES

CORNERS = ("x_mm", "y_mm", "z_mm")
COUNTS = ("along_x", "along_y", "along_z")


@dataclass(frozen=True)
class UnitPlacer:
    """A shipment, with what is needed to place its units."""

    model: Model
    shipment: Shipment
    products: Array
    """As in `Demand`."""
    names: pl.Series
    """Of the packages, by their index."""
    skus: pl.Series
    sku_rows: Array | None = None
    """Each product's row in `skus`, where the shipment knows only some of them."""
    has_depths: bool = False

    def sku(self, product: int) -> str:
        return str(self.skus[int(product if self.sku_rows is None else self.sku_rows[product])])

    def blocks(self, groups: Array) -> Columns:
        """The blocks of these sorted groups, in packing order. Those in a custom carton have no place."""
        shipment = self.shipment
        packed, others = shipment.blocks, groups
        if len(packed["group"]):
            owner, rows = matching(packed["group"], groups)
            packed, others = take(packed, rows), np.delete(groups, owner)
        if not len(others):
            return packed
        loads = take(shipment.contents, matching(shipment.contents["group"], others)[1])
        cartons = shipment.groups["carton"][loads["group"]]
        cuts = shipment.groups["cut"][loads["group"]]
        columns = np.column_stack([loads["group"], loads["product"], cartons, cuts, loads["units"]])[
            cartons != CUSTOM
        ]
        loaded = arrange(self.model, self.products, shipment.suite, columns)
        if len(others) == len(groups) and len(columns) == len(cartons):
            return loaded
        custom = take(loads, cartons == CUSTOM)
        custom |= dict.fromkeys((*CORNERS, *SIDES), np.full(len(custom["units"]), np.nan))
        custom |= dict.fromkeys(COUNTS, np.ones_like(custom["units"])) | {"along_z": custom["units"]}
        joined = {name: np.concatenate([part[name] for part in (packed, loaded, custom)]) for name in packed}
        return take(joined, joined["group"].argsort(kind="stable"))

    def placements(self, order_ids: pl.Series, kinds: Array) -> pl.DataFrame:
        """A row for each unit of these orders."""
        shipment = self.shipment
        parcels = Parcels.of(shipment, kinds)
        blocks = self.blocks(np.unique(parcels.group))
        parcel, block = matching(blocks["group"], parcels.group)
        along_x, along_y, along_z = (blocks[name][block].astype(np.int64) for name in COUNTS)
        row, unit = spread(np.zeros(len(block), np.int64), along_x * along_y * along_z)
        parcel, block = parcel[row], block[row]
        rest, x = np.divmod(unit, along_x[row])
        z, y = np.divmod(rest, along_y[row])

        sides = np.array([blocks[side] for side in SIDES])[:, block]
        corners = np.array([blocks[corner] for corner in CORNERS])[:, block] + sides * (x, y, z)
        cartons = shipment.groups["carton"][parcels.group]
        product = blocks["product"] if self.sku_rows is None else self.sku_rows[blocks["product"]]
        rows = np.array([parcels.order[parcel], cartons[parcel] % len(self.names), product[block]], np.uint32)
        order, carton, sku = as_series(("order", "carton", "sku"), rows)
        frame = pl.DataFrame(
            [
                order_ids[order].alias("order_id"),
                pl.Series("parcel", parcels.number[parcel]),
                self.names[carton].alias("carton"),
                self.skus[sku].alias("sku"),
                *as_series((*CORNERS, *SIDES), np.concatenate([corners.round(6), sides])),
            ]
        )
        if self.has_depths:
            frame = with_depths(frame, shipment.depths_mm[parcels.group[parcel]])
        return frame.fill_nan(None) if (cartons == CUSTOM).any() else frame
