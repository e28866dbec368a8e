"""The two main calls: design a suite, and price a given one."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

from cartonx._api.costs import PAPER_COSTS, Costs
from cartonx._api.problem import Problem
from cartonx._api.result import Result
from cartonx._api.runs import BestRun, Budget
from cartonx._base.errors import InputError
from cartonx._base.interrupts import on_interrupt
from cartonx._base.limits import MAX_CARTONS, MAX_K
from cartonx._base.messages import warn
from cartonx._engine.jobs import Run
from cartonx._engine.methods import ANNEAL, refuse_idle_options
from cartonx._engine.progress import ProgressOption, check_progress, listening
from cartonx._engine.workers import Workers
from cartonx._model import checks as check
from cartonx._model.settings import DEFAULT_RULES, Model, Rules
from cartonx._model.suite import read_suite
from cartonx._results.result import ResultData
from cartonx._results.warnings import announce_skipped, warn_of_figures
from cartonx._tables import Table


def optimize(
    orders: Table,
    products: "Table | None" = None,
    *,
    k: int = 9,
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
) -> Result:
    """Designs the suite of at most `k` cartons that packs these orders at the lowest cost, and returns its `Result`.

    Shipping as many orders as possible comes before cost. A table may be a file, a folder, a Polars, pandas or
    Arrow frame, a dict of columns, or a list of rows.

    Args:
        orders: A table with `sku`, and optionally `order_id` and `quantity`.
        products: A table of each sku's three sides, and optionally its weight. None if the orders carry them.
        k: The most carton sizes, kept ones included. A designed carton that no order uses is left out.
        costs: The prices. The default ones are in yuan, so pass your own `Costs` for a real purchase.
        rules: The `Rules` on which cartons may be designed, and how they are packed.
        current: A table of today's cartons. They are priced on the same orders to give the saving, and the search
            starts from them too.
        keep: A table of cartons that must stay in the suite. They count toward `k`.
        catalog: A table of stock cartons. With it, the other cartons are picked from this list instead of designed.
        mailers: A table of the bags that you stock. They do not count toward `k`, and `current` may use them too.
        kits: A table of `kit`, `sku` and `quantity`: the parts of each sku that is ordered as one and packed as
            several.
        holdout: A share of the orders, such as 0.2. That many, from the end of the table, are hidden from the
            search and priced after it.
        cover_products: Whether the suite must ship every listed product that some allowed carton takes, even if
            nobody has ordered it.
        method: `"anneal"`, which is cartonx's own search, or one of the published methods: `"liu-wang"`,
            `"sa-operator"`, `"sa-step"`, `"sa-plain"`, `"genetic"` or `"fish-swarm"`.
        method_options: Parameters of a published method, by name.
        seed: Starts the random choices. The same seed and effort give the same suite on any processor, thread count
            and executor.
        runs: How many independent searches to make; one by default. The first uses `seed`, and the others seeds
            derived from it. The best wins; with a holdout, the best on the orders that were seen.
        effort: Scales the work of a search: 2 takes about twice as long as 1.
        time_limit: Seconds of search, in place of `effort`. The answer is then not repeatable. Reading and the
            final pricing come on top. The limit is for all runs together, but on an executor for each.
        threads: How many cores to use; all by default.
        executor: A `concurrent.futures.Executor` that makes the runs, in place of this machine's cores.
        progress: True or False for a progress bar, or a function that takes a `Progress`. By default there is a bar
            on a terminal and in a notebook.
        strict: Whether to raise `InputError` where an order would be skipped.

    Raises:
        InputError: For a bad table or setting.
        KeyboardInterrupt: On Ctrl-C. Its `result` is the best so far, or None.
    """
    with on_interrupt():
        k = check.whole("k", k, 1, MAX_K)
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
            searches=[(method, k)],
        )
        time_share = 1 / workers.waves(budget.runs)
        jobs = [problem.job(budget, method, k, run, time_share=time_share) for run in range(budget.runs)]
        best = BestRun()
        with on_interrupt(
            lambda: (
                best.candidate and Result(problem.found(best.candidate, method, k, best, interrupted=True))
            )
        ):
            with listening(progress) as listener:
                workers.run(jobs, best.add, listener)
            result = _conclude(problem, best, method, k)
        announce_skipped(result, strict=strict)
        warn_of_figures(result)
        return Result(result)


def no_valid_suite(method: str, k: int, runs: Sequence[Run]) -> str:
    failed = sum(run.cost is None for run in runs)
    return (
        f"{method!r} found no valid suite in {failed} of {len(runs)} runs: some order fitted none of the {k} "
        f"cartons in any suite that it tried; the method {ANNEAL!r} always finds one"
    )


def _conclude(problem: Problem, best: BestRun, method: str, k: int) -> ResultData:
    runs = best.in_order()
    if best.candidate is None:
        raise InputError(no_valid_suite(method, k, runs))
    if any(run.cost is None for run in runs):
        warn(no_valid_suite(method, k, runs))
    result = problem.found(problem.or_current(best.candidate, k), method, k, best, interrupted=False)
    problem.check_ships(result)
    return result


def evaluate(
    orders: Table,
    products: "Table | None" = None,
    *,
    cartons: Table,
    costs: Costs = PAPER_COSTS,
    rules: Rules = DEFAULT_RULES,
    current: "Table | None" = None,
    mailers: "Table | None" = None,
    kits: "Table | None" = None,
    threads: int | None = None,
    strict: bool = False,
) -> Result:
    """Plans and prices the orders in cartons that you give, and returns the `Result`.

    With `current`, it compares the two suites. The other arguments are those of `optimize`.

    Args:
        cartons: A table of the cartons to price, or a list of `(length, width, height)` in mm. The size limits of
            `rules` do not bind them.
    """
    with on_interrupt():
        model = Model(costs, rules)
        has_other_way = costs.custom_carton is not None or mailers is not None or rules.oversize != "skip"
        suite = read_suite("cartons", cartons, MAX_CARTONS, may_be_empty=has_other_way)
        workers = Workers(threads)
        problem = Problem(
            orders,
            products,
            model,
            workers,
            strict=strict,
            cartons=suite,
            current=current,
            mailers=mailers,
            kits=kits,
        )
        result = problem.beside_current(problem.supplied(suite))
        announce_skipped(result, strict=strict)
        warn_of_figures(result)
        return Result(result)
