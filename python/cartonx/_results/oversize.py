"""Tells the caller of units that went without a carton, and what would give them one."""

import numpy as np

from cartonx._base.arrays import Array
from cartonx._base.messages import counted, listed, quoted, warn
from cartonx._engine.oversize import limits_in_the_way, oversize
from cartonx._engine.shipment import OWN_BOX
from cartonx._model.settings import Rules
from cartonx._model.suite import Carton
from cartonx._results.priced import PricedSuite
from cartonx._results.result import ResultData

_MOST_NAMED = 3


def blame_limits(result: ResultData, products: Array) -> str:
    """A clause on why the search had no carton for these products. It is empty if no rule is the cause."""
    search = result.search
    if search is None or not len(products):
        return ""
    if _is_all_kept(result):
        return f"k ({search.k}) leaves no room beside the kept cartons"
    if search.catalog_size is not None:
        return ""
    limits = limits_in_the_way(result.priced.model, result.priced.demand.products[products])
    named = " and ".join(_setting(result.rules, name) for name in limits)
    return named and f"{named} {'rules' if len(limits) == 1 else 'rule'} out a carton for such units"


def _is_all_kept(result: ResultData) -> bool:
    return result.search is not None and result.search.k <= len(result.search.kept)


def _setting(rules: Rules, name: str) -> str:
    value = getattr(rules, name)
    shown = " x ".join(f"{side:g}" for side in value) if isinstance(value, tuple) else f"{value:g}"
    effect = ", to which the largest size is rounded down" if name == "step_mm" else ""
    return f"{name} ({shown}{effect})"


def warn_of_unboxed(result: ResultData) -> None:
    """Where units ship in their own box although a carton of one suite, or one on a finer step, takes them."""
    priced = result.priced
    units = _oversize_units(priced)
    products = np.flatnonzero(units)
    if not len(products):
        return

    def subject(some: Array) -> str:
        skus = listed(priced.history.products["sku"].gather(some), _MOST_NAMED)
        count = round(units[some].sum())
        where = " with both suites" if result.current else ""
        return f"{counted(count, 'unit')} ({skus}) {'ships in its' if count == 1 else 'ship in their'} own box{where}"

    if result.current is not None:
        takers, held = _takers(priced, products)
        if takers:
            warn(
                f"{subject(held)}, since no current carton takes such a unit. To box such units in both, "
                f"add the new {_cartons(takers)} to the table of today's cartons (--current)"
            )
        takers, held = _takers(result.current.priced, products)
        if takers:
            others = "carton on offer" if result.search else "new carton"
            blamed = blame_limits(result, held)
            cause = blamed or f"no {others} takes such a unit"
            remedy = (
                "a table of cartons to keep (--keep FILE)" if result.search else "the new ones (--cartons)"
            )
            loosen = "loosen that, or " if blamed and not _is_all_kept(result) else ""
            warn(
                f"{subject(held)}, since {cause}. To box such units in both, {loosen}"
                f"add the current {_cartons(takers)} to {remedy}{', and raise k' if _is_all_kept(result) else ''}"
            )
        products = np.setdiff1d(products, held)
    if result.search is not None and result.search.catalog_size is None:
        rounded_off = limits_in_the_way(priced.model, priced.demand.products[products]).get("step_mm")
        if rounded_off is not None:
            step = _setting(result.rules, "step_mm")
            warn(f"{subject(products[rounded_off])}, since {step} rules out a carton for such units")


def _oversize_units(priced: PricedSuite) -> Array:
    """For each product, the units that ship in their own box for want of a carton."""
    groups, contents = priced.shipment.groups, priced.shipment.contents
    parcels = (groups["carton"] == OWN_BOX) * groups["repeat"] * priced.demand.counts[groups["kind"]]
    units = np.bincount(contents["product"], parcels[contents["group"]], len(priced.demand.products))
    return units * np.isin(np.arange(len(units)), priced.oversize)


def _takers(priced: PricedSuite, products: Array) -> tuple[list[Carton], Array]:
    """A few cartons of the suite that take all of these products that it can, and those products."""
    rows, suite = priced.demand.products[products], priced.shipment.suite
    holds = {carton: ~oversize(priced.model, rows, [carton]) for carton in suite}
    takers, held = [], np.zeros(len(products), bool)
    for carton in sorted(suite, key=lambda carton: -holds[carton].sum()):
        if (holds[carton] & ~held).any():
            takers.append(carton)
            held |= holds[carton]
    return takers, products[held]


def _cartons(cartons: list[Carton]) -> str:
    sized = (f"{quoted(each.name)} ({' x '.join(f'{side:g}' for side in each.sides)} mm)" for each in cartons)
    return f"carton{'s' if len(cartons) > 1 else ''} {', '.join(sized)}"
