"""Basket searches, and how far their estimate is from the exact cost of good suites that it never saw priced."""

import argparse
import statistics
from dataclasses import replace
from unittest import mock

import cartonx
import numpy as np
from cartonx._engine.jobs import Job
from cartonx._model.suite import Carton, Suite
from common import DataSet, add_data_sets, header, row


def searched(data: DataSet, probes: list[Suite], **options: object) -> tuple[cartonx.Result, list[float]]:
    """A result, and what its estimate made of the probes when the search was over."""
    run_job, estimates = Job.run, []

    def with_probes(job: Job, *arguments: object) -> object:
        run, candidate = run_job(
            replace(job, settings=replace(job.settings, probes=tuple(probes))), *arguments
        )
        estimates.extend(run.estimates)
        return run, candidate

    with mock.patch.object(Job, "run", with_probes):
        return cartonx.optimize(*data.files, progress=False, **options), estimates


def suite_of(result: cartonx.Result) -> Suite:
    return result._data.priced.shipment.suite


def neighbours(suite: Suite, count: int = 8) -> list[Suite]:
    """Suites in which each side is up to 2% off. The largest carton only grows, so that every order ships."""
    random = np.random.default_rng(0)

    def moved(carton: Carton) -> Carton:
        factors = random.uniform(1 if carton is suite[-1] else 0.98, 1.02, 3)
        return replace(carton, sides=tuple(np.ceil(carton.sides * factors).tolist()))

    return [tuple(map(moved, suite)) for _ in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser)
    parser.add_argument("-k", type=int, default=9)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--min-support", type=float, default=0)
    given = parser.parse_args()
    rules = cartonx.Rules(min_support=given.min_support)
    header(
        "Data",
        "k",
        "Seed 0",
        "Best",
        "Worst",
        "Most seconds",
        "Error near its answer",
        "On other seeds' answers",
    )
    for data in given.data:
        results, far = [], []
        for seed in range(given.seeds):
            result, estimates = searched(
                data, [suite_of(each) for each in results], k=given.k, seed=seed, rules=rules
            )
            far += [estimate / each.cost.total - 1 for estimate, each in zip(estimates, results, strict=True)]
            results.append(result)
        probes = neighbours(suite_of(results[0]))
        exact = [
            cartonx.evaluate(*data.files, cartons=[c.sides for c in suite], rules=rules) for suite in probes
        ]
        _, estimates = searched(data, probes, k=given.k, rules=rules)
        near = [estimate / each.cost.total - 1 for estimate, each in zip(estimates, exact, strict=True)]
        costs = [result.cost.total for result in results]
        seconds = max(result.runs["seconds"].item() for result in results)
        errors = [f"{statistics.mean(map(abs, e)):.1%} ({min(e):+.1%} to {max(e):+.1%})" for e in (near, far)]
        row(
            [
                data.name,
                given.k,
                *(f"{cost:,.0f}" for cost in (costs[0], min(costs), max(costs))),
                f"{seconds:.0f}",
                *errors,
            ]
        )


if __name__ == "__main__":
    main()
