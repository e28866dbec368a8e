"""A result's orders in other cartons."""

from dataclasses import replace

from cartonx._engine.core import cores
from cartonx._engine.pricing import price_watched
from cartonx._model.suite import Suite
from cartonx._results.compared import saving
from cartonx._results.result import ResultData


def with_suite(result: ResultData, suite: Suite) -> ResultData:
    """The same units ship in their own box, so an order that has lost its carton shows as skipped."""
    priced, current = result.priced, result.current
    shipment = price_watched(priced.model, priced.demand, suite, cores(), len(suite))
    new = replace(priced, shipment=shipment, totals=shipment.totals(priced.model, priced.demand.counts))
    saved = None if current is None else saving(new, current.priced)
    return ResultData(new, None, current, saved, result.first_held_out)
