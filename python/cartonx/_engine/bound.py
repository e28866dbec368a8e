"""The proof of how little any suite can cost."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

from cartonx import _core
from cartonx._engine.jobs import simd_cap
from cartonx._engine.progress import Listener
from cartonx._engine.shipment import Shipment
from cartonx._model.checks import unchecked
from cartonx._model.demand import Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Carton, Suite

RELAXATIONS = {
    "baskets": "orders of several products are held only to their volume, their weight and simple fits",
    "dense": "a carton is credited with more units than dense loading may find room for",
    "large_quantities": "very large quantities are taken to fill their parcels evenly",
    "cover": "it allows suites that leave listed products uncovered",
    "depths": "each depth of a cut-down carton counts as a size of its own, with less board and at the cheapest tier",
    "greedy": "it allows the cheapest split, which the greedy one may miss",
}
"""Why a bound is looser than it could be."""

_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class BoundSettings:
    k: int
    keep: Suite
    catalog: Suite | None
    suite: Suite
    cost: float
    time_limit: float | None
    simd: str


@dataclass(frozen=True)
class Proof:
    cost: float
    """No suite of at most `k` allowed cartons ships the same orders for less."""
    relaxed: tuple[str, ...]
    """Keys of `RELAXATIONS`."""
    cut_short: bool
    """Whether more time might have proved more."""
    beyond_limits: bool
    """Whether the suite has cartons that are allowed only because it has them."""


def prove(
    model: Model,
    demand: Demand,
    shipment: Shipment,
    *,
    k: int,
    kept: Suite,
    catalog: Suite | None,
    time_limit: float | None,
    threads: int,
    listener: Listener,
    keep_proof: Callable[[Proof], None],
) -> Proof:
    """A bound for the orders that the shipment ships. Its own cartons count as allowed, so it is never cheaper.

    On Ctrl-C, `keep_proof` gets the bound so far.
    """
    counts = demand.counts.copy()
    counts[shipment.skipped["kind"]] = 0
    cost = shipment.totals(model, counts).cost.total
    settings = BoundSettings(k, kept, catalog, shipment.suite, cost, time_limit, simd_cap())
    beyond_limits = not all(_is_allowed(carton, model, settings) for carton in shipment.suite)
    depths = max(_free_depths(model, settings), _most_depths(kept))
    if depths > 1:
        model, settings = _without_depths(model, settings, depths)
    watch = _core.Watch()

    def work() -> Proof:
        shipped = replace(demand, counts=counts)
        proved = _core.prove(model, shipped, settings, threads, watch)
        return Proof(
            proved["cost"],
            (*proved["relaxed"], *(["depths"] if depths > 1 else [])),
            proved["cut_short"],
            beyond_limits,
        )

    with ThreadPoolExecutor(1, thread_name_prefix="cartonx") as pool:
        future = None
        try:
            future = pool.submit(work)
            while wait([future], _POLL_SECONDS).not_done:
                done, proved = watch.progress()
                listener(done, proved or None)
            listener(1.0, future.result().cost)
            return future.result()
        except KeyboardInterrupt:
            watch.stop()
            if future is not None:
                keep_proof(future.result())
            raise
        finally:
            watch.stop()


def _most_depths(cartons: Iterable[Carton]) -> int:
    return max((1 + len(carton.depths) for carton in cartons), default=1)


def _free_depths(model: Model, settings: BoundSettings) -> int:
    """The most that a carton beside the kept ones can have."""
    chosen = (carton for carton in settings.suite if not any(map(carton.is_like, settings.keep)))
    on_offer = model.rules.depths if settings.catalog is None else _most_depths(settings.catalog)
    return max(on_offer, _most_depths(chosen))


def _without_depths(model: Model, settings: BoundSettings, depths: int) -> tuple[Model, BoundSettings]:
    """A problem of plain cartons that is never dearer.

    A plain carton of a cut's size has its room and its measures, no more board or weight, and needs no cutting. It gets
    the cheapest tier, since its carton's count may reach any, and pays a part of `per_size`.
    """

    def plain(suite: Suite) -> Suite:
        return tuple(size for carton in suite for size in carton.at_each_depth())

    keep, costs = plain(settings.keep), model.costs
    costs = unchecked(
        costs, board_tiers={0: min(costs.board_tiers.values())}, per_size=costs.per_size / depths
    )
    return replace(model, costs=costs, rules=unchecked(model.rules, depths=1)), replace(
        settings,
        k=len(keep) + (settings.k - len(settings.keep)) * _free_depths(model, settings),
        keep=keep,
        catalog=settings.catalog and plain(settings.catalog),
        suite=plain(settings.suite),
    )


def _is_allowed(carton: Carton, model: Model, settings: BoundSettings) -> bool:
    if any(map(carton.is_like, settings.keep + (settings.catalog or ()))):
        return True
    is_plain = carton.is_like(Carton(carton.name, carton.sides, depths=carton.depths))
    return settings.catalog is None and is_plain and _core.allows(model, [carton])
