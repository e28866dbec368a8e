"""Plans for one more order, in cartons that are bought already."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from cartonx._base.arrays import Array
from cartonx._base.errors import InputError, did_you_mean
from cartonx._base.limits import MAX_PLACEMENTS, MAX_QUANTITY
from cartonx._base.messages import quoted
from cartonx._engine.core import cores
from cartonx._engine.pricing import price_watched
from cartonx._engine.shipment import Shipment, price
from cartonx._engine.tiers import at_fixed_tiers
from cartonx._model import checks as check
from cartonx._model.demand import Demand
from cartonx._results.placements import UnitPlacer
from cartonx._results.priced import PricedSuite
from cartonx._results.skipped import explain

_NEW_ORDER = pl.Series(["new"])
_MOST_SKUS_TO_SUGGEST_FROM = 50_000


@dataclass(frozen=True)
class OrderPlan:
    """One order's plan: a kind in the shipment of `placer`."""

    placer: UnitPlacer
    kind: int
    units: int

    def placements(self) -> pl.DataFrame:
        _check_units(self.units, orders=1)
        return self.placer.placements(_NEW_ORDER, np.array([self.kind]))


class OrderPlanner:
    def __init__(self, priced: PricedSuite) -> None:
        self.priced = priced
        self.demand = priced.demand
        self.skus = priced.history.products["sku"].rechunk()
        names = pl.Series(priced.package_names)
        self.placer = UnitPlacer(
            priced.model,
            priced.shipment,
            self.demand.products,
            names,
            self.skus,
            has_depths=priced.has_depths,
        )
        self._model, self._suite = at_fixed_tiers(priced.model, priced.shipment.suite, priced.totals.bought)

    def price(self, demand: Demand) -> Shipment:
        return price_watched(self._model, demand, self._suite, cores())

    def place(self, orders: pl.DataFrame) -> pl.DataFrame:
        """The placements of these orders of the history."""
        kinds = orders["kind"].drop_nulls().to_numpy()
        ships = ~np.isin(kinds, self.priced.shipment.skipped["kind"])
        _check_units(self._units_by_kind[kinds[ships]].sum(), len(kinds))
        return self.placer.placements(orders.drop_nulls("kind")["order_id"], kinds)

    def plan(self, order: Mapping[str, int]) -> OrderPlan:
        """An order that the history holds keeps its plan."""
        product, units = self._lines(order)
        placer, kind = self.placer, self._known_kind(product, units)
        if kind is None:
            products, count = self.demand.products[product], len(product)
            alone = Demand(
                products, np.array([0, count]), np.arange(count, dtype=np.uint32), units, np.ones(1)
            )
            shipment = price(self._model, alone, self._suite, threads=1)
            placer = replace(
                placer, model=self._model, shipment=shipment, products=products, sku_rows=product
            )
            kind = 0
        skipped = placer.shipment.skipped
        for row in np.flatnonzero(skipped["kind"] == kind):
            blamed = {
                "product": [self._products[placer.sku(skipped["product"][row])]],
                "cause": [skipped["cause"][row]],
            }
            raise InputError(
                f"the order cannot ship: {explain(self.priced, pl.DataFrame(blamed))['detail'][0]}"
            )
        return OrderPlan(placer, kind, int(units.sum(dtype=np.uint64)))

    def _lines(self, order: Mapping[str, int]) -> tuple[Array, Array]:
        if not isinstance(order, Mapping) or not order:
            raise InputError(f'an order must be a dict of units by sku, such as {{"A-1": 3}}, not {order!r}')
        units: dict[int, int] = {}
        for sku, quantity in self._parts(order):
            if (product := self._products.get(_as_id(sku))) is None:
                is_short = len(self._products) <= _MOST_SKUS_TO_SUGGEST_FROM
                hint = did_you_mean(str(sku), self._products if is_short else (), most_listed=10)
                raise InputError(
                    f"product {quoted(sku)} is unknown or has no size; {hint}".removesuffix("; ")
                )
            units[product] = check.whole(
                f"the quantity of {sku!r}", units.get(product, 0) + quantity, 1, MAX_QUANTITY
            )
        product_column, units_column = np.array(sorted(units.items()), np.uint32).T.copy()
        return product_column, units_column

    def _parts(self, order: Mapping[str, int]) -> Iterator[tuple[str, int]]:
        """The order's lines, with each kit replaced by its parts."""
        for sku, quantity in order.items():
            units = check.whole(f"the quantity of {sku!r}", quantity, 1, MAX_QUANTITY)
            yield from ((part, units * each) for part, each in self._kits.get(_as_id(sku), [(sku, 1)]))

    @cached_property
    def _kits(self) -> dict[str, list[tuple[str, int]]]:
        kits = self.priced.history.kits
        return {} if kits is None else kits.rows_by_key("kit")

    def _known_kind(self, product: Array, units: Array) -> int | None:
        demand, (prints, kinds) = self.demand, self._kinds_by_print
        wanted = _line_prints(product, units).sum()
        for kind in kinds[prints.searchsorted(wanted) : prints.searchsorted(wanted, "right")]:
            lines = slice(*demand.starts[kind : kind + 2])
            if np.array_equal(demand.product[lines], product) and np.array_equal(demand.units[lines], units):
                return int(kind)
        return None

    @cached_property
    def _units_by_kind(self) -> Array:
        return np.add.reduceat(self.demand.units, self.demand.starts[:-1], dtype=np.float64)

    @cached_property
    def _products(self) -> dict[str, int]:
        return {sku: index for index, sku in enumerate(self.skus.to_list())}

    @cached_property
    def _kinds_by_print(self) -> tuple[Array, Array]:
        prints = np.add.reduceat(
            _line_prints(self.demand.product, self.demand.units), self.demand.starts[:-1]
        )
        kinds = prints.argsort()
        return prints[kinds], kinds


def _as_id(sku: object) -> str:
    """As the readers take it."""
    return str(int(sku) if isinstance(sku, float) and sku.is_integer() else sku).strip()


def _check_units(units: float, orders: int) -> None:
    if units > MAX_PLACEMENTS:
        advice = "; ask for one order at a time" if orders > 1 else ""
        raise InputError(f"{units:,.0f} units are above the limit of {MAX_PLACEMENTS:,} placements{advice}")


def _line_prints(product: Array, units: Array) -> Array:
    """Numbers whose sum seldom agrees between two different orders."""
    key = (product.astype(np.uint64) << 32) | units
    return key * (key >> 29 | 1)  # type: ignore[no-any-return]
