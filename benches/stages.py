"""What each stage and special move of the search is worth: the cost with it switched off."""

import argparse
import statistics
import time
from dataclasses import replace
from unittest import mock

import cartonx
from cartonx._engine.jobs import Job
from common import ONE_PRODUCT_SETS, DataSet, add_data_sets, header, row

SWITCHES = {
    "breeding": {"founders": 1e6},
    "crossover": {"crossover_rate": 0},
    "diversity": {"least_difference": 0},
    "resizing": {"shrink_rate": 0, "growth_rate": 0},
    "fresh-carton-choice": {"fresh_carton_tries": 1},
    "samples": {"least_sample_saving": 1e9},
    "retuning": {"retuning_length": 0},
    "racing": {"racing_from": 1},
    "dwelling": {"undisturbed_visits": 1},
    "smoothing": {"first_elasticity": 1e-6, "last_elasticity": 1e-6},
    "many-sided-moves": {"one_sided_rate": 1},
    "refining": {"refining_share": 0, "refining_share_after_samples": 0},
    "local-search": {"pricing_work": 0},
}
"""Values for the parameters in rust/core/src/search/parameters.rs."""


def tuning_of(switch: str) -> dict[str, float]:
    """That of a known switch, or of text such as `child_hot=0.01,founders=2`."""
    pairs = (pair.split("=") for pair in switch.split(","))
    return SWITCHES[switch] if switch in SWITCHES else {name: float(value) for name, value in pairs}


def measure(data: DataSet, k: int, seeds: int, tuning: dict[str, float]) -> tuple[float, float]:
    """The mean cost, and the CPU time of all seeds."""
    run_job, frames = Job.run, data.frames()

    def tuned(job: Job, *arguments: object) -> object:
        return run_job(replace(job, settings=replace(job.settings, tuning=tuple(tuning.items()))), *arguments)

    with mock.patch.object(Job, "run", tuned):
        started = time.process_time()
        options = {"k": data.k(k), "progress": False, **data.settings()}
        costs = [cartonx.optimize(*frames, seed=seed, **options).cost.total for seed in range(seeds)]
    return statistics.mean(costs), time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *ONE_PRODUCT_SETS, "single-units,ground", "single-units,size-classes")
    parser.add_argument("--without", nargs="+", default=list(SWITCHES), help=tuning_of.__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("-k", type=int, default=9)
    given = parser.parse_args()
    header("Without", *(data.name for data in given.data))
    usual = [measure(data, given.k, given.seeds, {}) for data in given.data]
    row(["Nothing", *(f"{cost:,.0f}" for cost, _ in usual)])
    for switch in given.without:
        changed = [measure(data, given.k, given.seeds, tuning_of(switch)) for data in given.data]
        pairs = zip(changed, usual, strict=True)
        row([switch, *(f"{new[0] / old[0] - 1:+.2%} ({new[1] / old[1]:.2f})" for new, old in pairs)])


if __name__ == "__main__":
    main()
