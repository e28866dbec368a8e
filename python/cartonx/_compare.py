"""The search methods side by side."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import cached_property

import polars as pl

from cartonx import _checks as check
from cartonx._base.errors import InputError
from cartonx._base.interrupts import on_interrupt
from cartonx._base.limits import MAX_K
from cartonx._base.messages import warn
from cartonx._jobs import Answer, Run
from cartonx._methods import METHODS, refuse_idle_options
from cartonx._optimize import no_valid_suite
from cartonx._problem import Best, Budget, Problem
from cartonx._progress import ProgressOption, check_progress, listening
from cartonx._reportable import Reportable
from cartonx._result import Result
from cartonx._runner import Workers
from cartonx._settings import DEFAULT_COSTS, DEFAULT_RULES, Costs, Model, Rules
from cartonx._skipped import announce_skipped
from cartonx._summary import comparison_summary
from cartonx._tables import Table


class Comparison(Reportable):
    """Several runs of each method. `comparison[method]` is the `Result` of its best one."""

    def __init__(self, runs: Sequence[Run], results: Mapping[str, Result]) -> None:
        """Private: comparisons come from `compare`."""
        self._runs, self._results = list(runs), dict(results)

    @cached_property
    def runs(self) -> pl.DataFrame:
        """`method`, `seed`, `cost`, `seconds`, `evaluations`. A run that found no valid suite has no cost."""
        rows = [(run.method, run.seed, run.cost, run.seconds, run.evaluations) for run in self._runs]
        columns = ["method", "seed", "cost", "seconds", "evaluations"]
        return pl.DataFrame(rows, columns, schema_overrides={"cost": pl.Float64}, orient="row")

    @cached_property
    def table(self) -> pl.DataFrame:
        """For each `method`: `best`, `median` and `worst` cost, median `evaluations` and `seconds`, and how
        many of its `runs` were `valid`."""
        cost = pl.col("cost")
        return self.runs.group_by("method", maintain_order=True).agg(
            best=cost.min(),
            median=cost.median(),
            worst=cost.max(),
            evaluations=pl.col("evaluations").median().round().cast(pl.Int64),
            seconds=pl.col("seconds").median(),
            runs=pl.len().cast(pl.Int64),
            valid=cost.count().cast(pl.Int64),
        )

    @cached_property
    def history(self) -> pl.DataFrame:
        """`method`, `seed`, `iteration`, `evaluations`, `seconds`, `cost` as each run's best cost fell."""
        return pl.concat(
            run.milestones.with_columns(method=pl.lit(run.method), seed=pl.lit(run.seed, pl.Int64)).select(
                "method", "seed", *run.milestones.columns
            )
            for run in self._runs
        )

    @property
    def interrupted(self) -> bool:
        return any(result.interrupted for result in self._results.values())

    @property
    def _best_method(self) -> str | None:
        """None if no run found a valid suite."""
        return min(self._results, key=lambda method: self[method]._outcome.totals.rank, default=None)

    @property
    def _best(self) -> Result | None:
        return None if self._best_method is None else self[self._best_method]

    def __getitem__(self, method: str) -> Result:
        if method not in self._results:
            raise KeyError(f"{method!r} has no suite here; these do: {', '.join(self._results)}")
        return self._results[method]

    def __repr__(self) -> str:
        return comparison_summary(self)


def compare(
    orders: Table,
    products: "Table | None" = None,
    *,
    methods: Iterable[str] | None = None,
    runs: int = 5,
    k: int = 9,
    costs: Costs = DEFAULT_COSTS,
    rules: Rules = DEFAULT_RULES,
    method_options: Mapping[str, float] | None = None,
    seed: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
    strict: bool = False,
) -> Comparison:
    """Runs each method on the same seeds: by default "anneal" and the six published ones.

    The other arguments are those of `optimize`; `time_limit` holds for each run.
    """
    with on_interrupt():
        k = check.whole("k", k, 1, MAX_K)
        names = _names(methods)
        budget, workers = Budget(seed, runs, effort, time_limit, method_options), Workers(threads, executor)
        check_progress(progress)
        refuse_idle_options(names, method_options)
        searches = [(method, k) for method in names]
        problem = Problem(orders, products, Model(costs, rules), workers, strict=strict, searches=searches)
        jobs = [problem.job(budget, method, k, run) for method in names for run in range(budget.runs)]
        bests = {method: Best() for method in names}

        def collect(index: int, run: Run, answer: Answer | None) -> None:
            bests[run.method].add(index, run, answer)

        def comparison(*, interrupted: bool) -> Comparison:
            results = {
                method: problem.found(best.answer, method, k, best, interrupted=interrupted)
                for method, best in bests.items()
                if best.answer
            }
            return Comparison([run for best in bests.values() for run in best.in_order()], results)

        def so_far() -> Comparison | None:
            return comparison(interrupted=True) if any(best.answer for best in bests.values()) else None

        with on_interrupt(so_far), listening(progress) as listener:
            workers.run(jobs, collect, listener)
        found = comparison(interrupted=False)
        for method, best in bests.items():
            if any(run.cost is None for run in best.runs.values()):
                warn(no_valid_suite(method, k, best.in_order()))
        for result in list(found._results.values())[:1]:
            problem.check_ships(result)
            announce_skipped(result.skipped, strict=strict)
        return found


def _names(methods: object) -> list[str]:
    if methods is None:
        return list(METHODS)
    given = methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    names = list(dict.fromkeys(check.choice("method", method, METHODS) for method in given))
    if not names:
        raise InputError(f"methods is empty; choose from {', '.join(METHODS)}")
    return names
