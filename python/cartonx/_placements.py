"""Where each unit goes."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx import _core
from cartonx._arrays import Array, Columns, matching, spread, take
from cartonx._demand import SIDES
from cartonx._errors import InputError
from cartonx._limits import MAX_PLACEMENTS
from cartonx._plan import Parcels
from cartonx._settings import Model
from cartonx._shipment import CUSTOM, Shipment
from cartonx._suite import names_with_custom

CORNERS = ("x_mm", "y_mm", "z_mm")
COUNTS = ("along_x", "along_y", "along_z")


@dataclass(frozen=True)
class Layout:
    """A shipment, with what is needed to place its units."""

    model: Model
    shipment: Shipment
    products: Array
    """As in `Demand`."""
    skus: pl.Series

    def blocks(self, groups: Array) -> Columns:
        """The blocks of these sorted groups, in packing order. Those in a custom carton have no place."""
        shipment = self.shipment
        owner, rows = matching(shipment.blocks["group"], groups)
        packed = take(shipment.blocks, rows)
        others = np.delete(groups, owner)
        if not len(others):
            return packed
        loads = take(shipment.contents, matching(shipment.contents["group"], others)[1])
        cartons = shipment.groups["carton"][loads["group"]]
        columns = np.column_stack([loads["group"], loads["product"], cartons, loads["units"]])[
            cartons != CUSTOM
        ]
        loaded = _core.arrange(
            self.model, self.products[columns[:, 1]], shipment.suite, columns.astype(np.uint32).ravel()
        )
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
        self._check_size(kinds)
        parcels = Parcels.of(shipment, kinds)
        blocks = self.blocks(np.unique(parcels.group))
        parcel, block = matching(blocks["group"], parcels.group)
        along_x, along_y, along_z = (blocks[name][block].astype(np.int64) for name in COUNTS)
        row, unit = spread(np.zeros(len(block), np.int64), along_x * along_y * along_z)
        parcel, block = parcel[row], block[row]
        rest, x = np.divmod(unit, along_x[row])
        z, y = np.divmod(rest, along_y[row])

        cartons = shipment.groups["carton"][parcels.group]
        sides = {side: blocks[side][block] for side in SIDES}
        corners = {
            corner: (blocks[corner][block] + steps * sides[side]).round(6)
            for corner, side, steps in zip(CORNERS, SIDES, (x, y, z), strict=True)
        }
        frame = pl.DataFrame(
            {
                "order_id": order_ids.gather(parcels.order[parcel]),
                "parcel": parcels.number[parcel],
                "carton": pl.Series(names_with_custom(shipment.suite)).gather(cartons[parcel]),
                "sku": self.skus.gather(blocks["product"][block]),
            }
            | corners
            | sides
        )
        return frame.fill_nan(None) if (cartons == CUSTOM).any() else frame

    def _check_size(self, kinds: Array) -> None:
        groups, contents = self.shipment.groups, self.shipment.contents
        distinct, orders = (
            np.unique(kinds, return_counts=True) if len(kinds) > 1 else (kinds, np.ones(len(kinds)))
        )
        kind, group = matching(groups["kind"], distinct)
        owner, line = matching(contents["group"], group)
        units = (orders[kind] * groups["repeat"][group].astype(np.float64))[owner] @ contents["units"][line]
        if units > MAX_PLACEMENTS:
            advice = "; ask for one order at a time" if len(kinds) > 1 else ""
            raise InputError(
                f"{units:,.0f} units are above the limit of {MAX_PLACEMENTS:,} placements{advice}"
            )
