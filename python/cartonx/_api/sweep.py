"""Cost against the number of sizes."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor

import polars as pl

from cartonx._api.costs import PAPER_COSTS, Costs
from cartonx._api.optimize import no_valid_suite
from cartonx._api.problem import Problem
from cartonx._api.reportable import Reportable
from cartonx._api.result import Result
from cartonx._api.runs import BestRun, Budget
from cartonx._base.errors import InputError
from cartonx._base.interrupts import on_interrupt
from cartonx._base.limits import MAX_K
from cartonx._base.messages import warn
from cartonx._engine.jobs import Candidate, Run
from cartonx._engine.methods import ANNEAL, refuse_idle_options
from cartonx._engine.pricing import made_to_measure
from cartonx._engine.progress import Listener, ProgressOption, check_progress, listening
from cartonx._engine.workers import Workers
from cartonx._model import checks as check
from cartonx._model.settings import DEFAULT_RULES, Model, Rules
from cartonx._results.result import ResultData
from cartonx._results.studies import SweepData
from cartonx._results.warnings import announce_skipped, warn_of_figures
from cartonx._tables import Table

_EFFORT_BY_STAGE = (0.25, 0.2, 0.15)
"""Each k is searched alone, and then again from its own suite and its neighbours'."""


class Sweep(Reportable):
    """The best suite for each number of sizes. `sweep[k]` is a `Result`, and iterating a sweep gives each `k`."""

    _data: SweepData

    def __init__(self, data: SweepData) -> None:
        """Private: sweeps come from `sweep`."""
        self._data = data
        self._results = {k: Result(result) for k, result in data.results.items()}

    @property
    def table(self) -> pl.DataFrame:
        """A row for each `k`: its `cost`, what it `saves` against the row before, the `sizes` in the suite, its
        `parcels`, its `utilization`, and the orders that are `skipped`.
        """
        return self._data.table.clone()

    @property
    def best(self) -> Result:
        """The cheapest `Result` of those that ship the most orders and, with `cover_products`, leave the fewest
        products uncovered. On a tie, it is that of the smallest `k`.
        """
        return self[self._data.best_k]

    @property
    def enough(self) -> int:
        """The smallest `k` that ships and covers as much as the best, and costs at most 1% more."""
        return self._data.enough

    @property
    def made_to_measure(self) -> float | None:
        """An estimate of the cost if each order had ideal cartons of its own. None if the sweep was interrupted."""
        return self._data.made_to_measure

    def __getitem__(self, k: int) -> Result:
        if k not in self._results:
            raise KeyError(f"k = {k!r} is not in this sweep, which has {', '.join(map(str, self._results))}")
        return self._results[k]

    def __iter__(self) -> Iterator[int]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)


def sweep(
    orders: Table,
    products: "Table | None" = None,
    *,
    k: Iterable[int] | int = range(5, 21),
    costs: Costs = PAPER_COSTS,
    rules: Rules = DEFAULT_RULES,
    current: "Table | None" = None,
    keep: "Table | None" = None,
    catalog: "Table | None" = None,
    mailers: "Table | None" = None,
    kits: "Table | None" = None,
    holdout: float | None = None,
    cover_products: bool = False,
    method: str = ANNEAL,
    method_options: Mapping[str, float] | None = None,
    seed: int = 0,
    runs: int | None = None,
    effort: float = 1.0,
    time_limit: float | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
    strict: bool = False,
) -> Sweep:
    """Designs a suite for each number of sizes, and returns them as a `Sweep`.

    Each search also starts from its neighbours' suites. So the cost rises with `k` only where the larger suite
    ships more orders, or covers more products. The other arguments are those of `optimize`; `runs`, `effort` and
    `time_limit` hold for each `k`.

    Args:
        k: The numbers of sizes to try, such as `range(4, 11)` or `[4, 6, 9]`.
    """
    with on_interrupt():
        given = k if isinstance(k, Iterable) and not isinstance(k, str) else [k]
        sizes = sorted({check.whole("k", each, 1, MAX_K) for each in given})
        if not sizes:
            raise InputError(f"k must hold at least one number of sizes, not {k!r}")
        budget, workers = Budget(seed, runs, effort, time_limit, method_options), Workers(threads, executor)
        check_progress(progress)
        refuse_idle_options([method], method_options)
        problem = Problem(
            orders,
            products,
            Model(costs, rules),
            workers,
            strict=strict,
            current=current,
            keep=keep,
            catalog=catalog,
            mailers=mailers,
            kits=kits,
            holdout=holdout,
            cover_products=cover_products,
            effort=budget.effort,
            searches=[(method, each) for each in sizes],
        )
        bests = {each: BestRun() for each in sizes}

        def so_far() -> Sweep | None:
            results = _results(problem, method, bests, interrupted=True)
            return Sweep(SweepData(results, None)) if results else None

        with on_interrupt(so_far):
            with listening(progress) as listener:
                _search_in_stages(problem, budget, method, bests, listener)
            results = _results(problem, method, bests, interrupted=False)
            ideal_cost = made_to_measure(problem.model, problem.demand, workers.cores)
        if not results:
            raise InputError(no_valid_suite(method, sizes[-1], bests[sizes[-1]].in_order()))
        if missing := [str(each) for each in sizes if each not in results]:
            warn(f"there is no suite for k = {', '.join(missing)}: no run finished with a valid one")
        found = SweepData(results, ideal_cost)
        problem.check_ships(found.best)
        smallest = results[first := min(results)]
        where = f"with k = {first}, " if smallest.orders < found.best.orders else ""
        announce_skipped(smallest, strict=strict, where=where)
        warn_of_figures(found.best)
        return Sweep(found)


def _search_in_stages(
    problem: Problem, budget: Budget, method: str, bests: dict[int, BestRun], listener: Listener
) -> None:
    sizes = list(bests)
    shares = _EFFORT_BY_STAGE if method == ANNEAL and len(sizes) > 1 else (1.0,)
    for stage, share in enumerate(shares):
        suites = [best.candidate and best.candidate.shipment.suite for best in bests.values()]
        jobs = [
            problem.job(
                budget,
                method,
                k,
                run,
                stage=stage,
                starts=[suite for suite in suites[max(index - 1, 0) : index + 2] if suite],
                effort_share=share,
                time_share=share / sum(shares) / budget.runs,
            )
            for index, k in enumerate(sizes)
            for run in range(budget.runs)
        ]

        def collect(
            index: int, run: Run, candidate: Candidate | None, first: int = stage * len(jobs)
        ) -> None:
            bests[run.k].add(first + index, run, candidate)

        def report(done: float, cost: float | None, stage: int = stage) -> None:
            listener((sum(shares[:stage]) + done * shares[stage]) / sum(shares), cost)

        problem.workers.run(jobs, collect, report)


def _results(
    problem: Problem, method: str, bests: dict[int, BestRun], *, interrupted: bool
) -> dict[int, ResultData]:
    """A suite for a smaller k also serves a larger one that was searched."""
    results: dict[int, ResultData] = {}
    smaller: Candidate | None = None
    for k, best in bests.items():
        if not best.runs:
            continue
        candidate = best.candidate
        if candidate and not interrupted:
            candidate = problem.or_current(candidate, k)
        if options := [option for option in (smaller, candidate) if option]:
            smaller = min(options, key=lambda option: option.standing)
            results[k] = problem.found(smaller, method, k, best, interrupted=interrupted)
    return results
