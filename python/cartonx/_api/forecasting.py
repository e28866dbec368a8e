"""Cross-validates a result's search, and leaves the forecast with the result."""

import math
from dataclasses import replace

import numpy as np

from cartonx._base.arrays import Array
from cartonx._base.errors import InputError
from cartonx._base.interrupts import on_interrupt
from cartonx._base.messages import counted
from cartonx._engine.cover import products_to_cover
from cartonx._engine.jobs import Candidate, Job, Run, simd_cap
from cartonx._engine.oversize import with_oversize_unboxed
from cartonx._engine.pricing import price_watched
from cartonx._engine.progress import Listener, ProgressOption, check_progress, listening
from cartonx._engine.workers import Workers
from cartonx._model import checks as check
from cartonx._model.demand import Demand
from cartonx._model.search import MethodParameters, SearchSettings
from cartonx._model.suite import Suite
from cartonx._results.forecast import BATCHES, Forecast, Trial, forecast_from
from cartonx._results.priced import PricedSuite, SearchRecord
from cartonx._results.result import ResultData

FOLDS, _MOST_FOLDS = 5, 20
_FEWEST_ORDERS = BATCHES
_MOST_ORDERS = 200_000
"""More are sampled."""
_ORDERS_PER_SIZE_BEYOND_DOUBT = 2_500
_EFFORT = 0.45
"""For all folds together, as a share of the result's own effort, which counts within these limits:"""
_COUNTED_EFFORT = (0.1, 1.0)


def forecast_of(result: ResultData, folds: int, threads: int | None, progress: ProgressOption) -> Forecast:
    folds, workers = check.whole("folds", folds, 2, _MOST_FOLDS), Workers(threads)
    check_progress(progress)
    if result.forecast and result.forecast.folds == folds:
        return result.forecast
    search = result.search
    if search and search.catalog_size is not None and search.catalog is None:
        raise InputError(
            "a forecast needs the catalogue that this result was picked from, which format 1 did not save; "
            "run optimize again"
        )
    with on_interrupt(), listening(progress, task="Forecasting") as listener:
        priced, current = _by_todays_rules(result, workers)
        kinds = priced.history.orders["kind"].drop_nulls().to_numpy()
        kinds = kinds[~np.isin(kinds, priced.shipment.skipped["kind"])]
        if len(kinds) < _FEWEST_ORDERS:
            raise InputError(
                f"{counted(len(kinds), 'order')} that can ship {'is' if len(kinds) == 1 else 'are'} too few for a "
                f"forecast, which needs {_FEWEST_ORDERS}"
            )
        free_sizes = search.k - len(search.kept) if search else 0
        seen = (result.first_held_out or priced.history.orders.height) / priced.history.orders.height
        searched = seen * len(kinds) < _ORDERS_PER_SIZE_BEYOND_DOUBT * free_sizes
        # Sorted first, so that the order of the rows does not matter. This generator's stream is frozen.
        dealt = np.random.RandomState(0).permutation(np.sort(kinds))[:_MOST_ORDERS]
        if search and searched:
            trials = _trials(priced, current, search, np.array_split(dealt, folds), seen, workers, listener)
        else:
            trials = [Trial(priced, np.array_split(dealt, BATCHES))]
        forecast = forecast_from(trials, current, folds, searched=searched)
        listener(1.0, None)
    result.forecast = forecast
    return forecast


def _allowed(priced: PricedSuite, search: SearchRecord | None) -> tuple[Suite, bool]:
    """The given cartons that a suite may have, and whether it may have designed ones."""
    if search is None:
        return priced.shipment.suite, priced.model.costs.custom_carton is not None
    has_room = search.k > len(search.kept)
    stock = search.catalog if has_room and search.catalog else ()
    return _kept(priced, search) + stock, has_room and not stock


def _kept(priced: PricedSuite, search: SearchRecord) -> Suite:
    return tuple(carton for carton in priced.shipment.suite if carton.name in search.kept)


def _by_todays_rules(result: ResultData, workers: Workers) -> tuple[PricedSuite, PricedSuite | None]:
    """An older release priced board otherwise, and gave each suite its own oversize units."""
    priced, current = result.priced, result.current.priced if result.current else None
    if not priced.model.opening_as_typed:
        return priced, current
    model, (allowed, may_design) = (
        replace(priced.model, opening_as_typed=False),
        _allowed(priced, result.search),
    )
    today = current.shipment.suite if current else None
    demand = with_oversize_unboxed(
        model, Demand.of(priced.history, model.rules), allowed, today, may_design=may_design
    )

    def again(suite: Suite) -> PricedSuite:
        shipment = price_watched(model, demand, suite, workers.cores)
        totals = shipment.totals(model, demand.counts)
        return replace(priced, model=model, demand=demand, shipment=shipment, totals=totals)

    return again(priced.shipment.suite), None if today is None else again(today)


def _trials(
    priced: PricedSuite,
    current: PricedSuite | None,
    search: SearchRecord,
    folds: list[Array],
    seen: float,
    workers: Workers,
    listener: Listener,
) -> list[Trial]:
    """For each fold, a suite that was designed on the others. None starts from the result's, which has seen them."""
    model, demand = priced.model, priced.demand
    allowed, may_design = _allowed(priced, search)
    cover = (
        products_to_cover(model, demand, allowed, may_design=may_design) if search.cover_products else None
    )
    settings = SearchSettings(
        k=search.k,
        keep=_kept(priced, search),
        catalog=search.catalog,
        starts=(current.shipment.suite,) if current else (),
        method=search.method,
        parameters=MethodParameters(),
        seed=0,
        effort=_EFFORT * float(np.clip(search.effort, *_COUNTED_EFFORT)) / len(folds),
        time_limit=None,
        simd=simd_cap(),
    )
    # After a holdout the result has seen only a share of the orders, and a suite that saw more would flatter it.
    shown = [fold[: math.ceil(seen * len(fold))] for fold in folds]
    counts = [np.bincount(fold, minlength=len(demand.counts)).astype(np.float64) for fold in shown]
    jobs = [
        Job(model, demand, np.sum(counts, axis=0) - unseen, replace(settings, seed=seed), cover)
        for seed, unseen in enumerate(counts)
    ]
    trials: dict[int, Trial] = {}

    def collect(fold: int, run: Run, found: Candidate | None) -> None:
        if found is not None:
            suite = replace(priced, shipment=found.shipment, totals=found.totals)
            trials[fold] = Trial(suite, np.array_split(folds[fold], -(-BATCHES // len(folds))))

    workers.run(jobs, collect, lambda done, _: listener(done, None))
    if len(trials) < len(jobs):
        raise InputError(f"{search.method!r} found no valid suite for one of the forecast's folds")
    return [trials[fold] for fold in sorted(trials)]
