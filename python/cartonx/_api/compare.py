"""The search methods side by side."""

from collections.abc import Iterable, Mapping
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
from cartonx._engine.methods import METHODS, refuse_idle_options
from cartonx._engine.progress import ProgressOption, check_progress, listening
from cartonx._engine.workers import Workers
from cartonx._model import checks as check
from cartonx._model.settings import DEFAULT_RULES, Model, Rules
from cartonx._results.studies import ComparisonData
from cartonx._results.warnings import announce_skipped, warn_of_figures
from cartonx._tables import Table


class Comparison(Reportable):
    """Several runs of each method. `comparison[method]` is the `Result` of its best one."""

    _data: ComparisonData

    def __init__(self, data: ComparisonData) -> None:
        """Private: comparisons come from `compare`."""
        self._data = data
        self._results = {method: Result(result) for method, result in data.results.items()}

    @property
    def runs(self) -> pl.DataFrame:
        """A row for each run: `method`, `seed`, `cost`, `seconds` and `evaluations`. A run that found no valid suite
        has no cost.
        """
        return self._data.run_table.clone()

    @property
    def table(self) -> pl.DataFrame:
        """For each `method`: `best`, `median` and `worst` cost, median `evaluations` and `seconds`, and how
        many of its `runs` were `valid`."""
        return self._data.table.clone()

    @property
    def history(self) -> pl.DataFrame:
        """The `history` of each run as in a `Result`, with its `method` and `iteration`."""
        return self._data.history.clone()

    def __getitem__(self, method: str) -> Result:
        if method not in self._results:
            raise KeyError(f"{method!r} has no suite here; these do: {', '.join(self._results)}")
        return self._results[method]


def compare(
    orders: Table,
    products: "Table | None" = None,
    *,
    methods: Iterable[str] | None = None,
    runs: int = 5,
    k: int = 9,
    costs: Costs = PAPER_COSTS,
    rules: Rules = DEFAULT_RULES,
    kits: "Table | None" = None,
    method_options: Mapping[str, float] | None = None,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
    strict: bool = False,
) -> Comparison:
    """Runs several search methods on the same seeds, and returns their `Comparison`.

    The other arguments are those of `optimize`; `time_limit` holds for each run.

    Args:
        methods: The methods' names. By default they are `"anneal"` and the six published ones.
        runs: How many searches each method makes.
    """
    with on_interrupt():
        k = check.whole("k", k, 1, MAX_K)
        names = _names(methods)
        budget, workers = Budget(seed, runs, effort, time_limit, method_options), Workers(threads, executor)
        check_progress(progress)
        refuse_idle_options(names, method_options)
        searches = [(method, k) for method in names]
        problem = Problem(
            orders, products, Model(costs, rules), workers, strict=strict, kits=kits, searches=searches
        )
        jobs = [problem.job(budget, method, k, run) for method in names for run in range(budget.runs)]
        bests = {method: BestRun() for method in names}

        def collect(index: int, run: Run, candidate: Candidate | None) -> None:
            bests[run.method].add(index, run, candidate)

        def comparison(*, interrupted: bool) -> Comparison:
            results = {
                method: problem.found(best.candidate, method, k, best, interrupted=interrupted)
                for method, best in bests.items()
                if best.candidate
            }
            return Comparison(
                ComparisonData([run for best in bests.values() for run in best.in_order()], results)
            )

        def so_far() -> Comparison | None:
            return comparison(interrupted=True) if any(best.candidate for best in bests.values()) else None

        with on_interrupt(so_far), listening(progress) as listener:
            workers.run(jobs, collect, listener)
        found = comparison(interrupted=False)
        for method, best in bests.items():
            if any(run.cost is None for run in best.runs.values()):
                warn(no_valid_suite(method, k, best.in_order()))
        for result in list(found._data.results.values())[:1]:
            problem.check_ships(result)
            announce_skipped(result, strict=strict)
            warn_of_figures(result)
        return found


def _names(methods: object) -> list[str]:
    if methods is None:
        return list(METHODS)
    given = methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    names = list(dict.fromkeys(check.choice("method", method, METHODS) for method in given))
    if not names:
        raise InputError(f"methods is empty; choose from {', '.join(METHODS)}")
    return names
