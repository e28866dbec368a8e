"""The quality of the search. A change that makes it dearer on any kind of history fails here."""

import statistics
from dataclasses import replace

import pytest
from cartonx import optimize
from cartonx._engine.jobs import Job
from corpus import CASES

# The effort, the mean cost of many seeds, and the share above it that a few seeds can reach by bad luck.
RECORDED = {
    "single_units": (1, 16_536, 0.002),
    "bulk": (0.3, 27_892, 0.005),
    "baskets": (0.1, 1_347, 0.008),
    "tariff": (1, 53_904, 0.0005),
    "depths": (1, 51_207, 0.003),
    "mailers": (0.3, 7_034, 0.003),
    "catalogue": (0.3, 15_336, 0.003),
}
SEEDS = range(4)


def excess(kind):
    """How far the mean cost is above what is allowed, as a share."""
    (orders, products, options), (effort, recorded, luck) = CASES[kind](), RECORDED[kind]
    results = [optimize(orders, products, **options, effort=effort, seed=seed) for seed in SEEDS]
    assert all(result.skipped.is_empty() for result in results)
    return statistics.mean(result.cost.total for result in results) / recorded - 1 - luck


@pytest.mark.parametrize("kind", CASES)
def test_the_search_is_as_good_as_recorded(kind):
    assert excess(kind) <= 0


def test_a_search_without_breeding_would_be_caught(monkeypatch):
    run, all_founders = Job.run, (("founders", 1e6),)

    def without_breeding(job, *arguments):
        return run(replace(job, settings=replace(job.settings, tuning=all_founders)), *arguments)

    monkeypatch.setattr(Job, "run", without_breeding)
    assert excess("bulk") > 0
