"""From the plans of kinds to the parcels of orders."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from cartonx._base.arrays import Array, matching, spread
from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_ORDER_PARCELS, MAX_PLAN_ROWS
from cartonx._base.messages import quoted
from cartonx._engine.shipment import Shipment
from cartonx._results.priced import PricedSuite

_ROWS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Parcels:
    """A row for each parcel of some orders."""

    order: Array
    """The position among those orders."""
    number: Array
    """From 1 within the order."""
    group: Array

    @classmethod
    def of(cls, shipment: Shipment, kinds: Array) -> "Parcels":
        order, group = matching(shipment.groups["kind"], kinds)
        row = np.repeat(np.arange(len(group)), shipment.groups["repeat"][group])
        per_order = np.bincount(order[row], minlength=len(kinds))
        return cls(*spread(np.ones(len(kinds), np.int64), per_order), group[row])


def by_kind(priced: PricedSuite, values: Array) -> Array:
    """Adds up a value of each group of parcels."""
    return np.bincount(priced.shipment.groups["kind"], values, minlength=priced.history.lines.height)


def plan_batches(priced: PricedSuite) -> Iterator[pl.DataFrame]:
    """The plan in pieces of bounded size; at least one."""
    shipment, history = priced.shipment, priced.history
    orders = history.orders.drop_nulls("kind")
    kinds, repeat = orders["kind"].to_numpy(), shipment.groups["repeat"]
    lines = np.bincount(shipment.contents["group"], minlength=len(repeat))
    rows_so_far = by_kind(priced, repeat * lines)[kinds].cumsum()
    _check_size(orders, by_kind(priced, repeat)[kinds], rows_so_far.max(initial=0))

    names = pl.Series(priced.package_names)
    depths = shipment.depths_mm if priced.has_depths else None
    cuts = rows_so_far.searchsorted(
        np.arange(_ROWS_AT_ONCE, rows_so_far.max(initial=0), _ROWS_AT_ONCE)
    ).tolist()
    for start, end in zip([0, *cuts], [*cuts, len(kinds)], strict=True):
        parcels = Parcels.of(shipment, kinds[start:end])
        parcel, line = matching(shipment.contents["group"], parcels.group)
        batch = pl.DataFrame(
            {
                "order_id": orders["order_id"][start:end].rechunk().gather(parcels.order[parcel]),
                "parcel": parcels.number[parcel],
                "carton": names.gather(shipment.groups["carton"][parcels.group[parcel]]),
                "sku": history.products["sku"].gather(shipment.contents["product"][line]),
                "units": shipment.contents["units"][line].astype(np.int64),
            }
        )
        yield batch if depths is None else with_depths(batch, depths[parcels.group[parcel]])


def with_depths(frame: pl.DataFrame, depths_mm: Array) -> pl.DataFrame:
    return frame.with_columns(pl.Series("depth_mm", depths_mm, nan_to_null=True))


def _check_size(orders: pl.DataFrame, parcels: Array, rows: float) -> None:
    if parcels.max(initial=0) > MAX_ORDER_PARCELS:
        raise InputError(
            f"order {quoted(orders['order_id'][int(parcels.argmax())])} takes {parcels.max():,.0f} parcels, above "
            f"the limit of {MAX_ORDER_PARCELS:,} for a plan that is written out; check its quantities"
        )
    if rows > MAX_PLAN_ROWS:
        raise InputError(f"the plan has {rows:,.0f} rows, above the limit of {MAX_PLAN_ROWS:,}")
