"""One search, as a job that any process can run."""

import hashlib
import os
import time
from dataclasses import dataclass, replace

import polars as pl

from cartonx import _checks as check
from cartonx import _core
from cartonx._base.arrays import Array
from cartonx._demand import Demand
from cartonx._methods import Parameters
from cartonx._settings import Model, unchecked
from cartonx._shipment import Shipment, Totals, price
from cartonx._suite import Suite, named


@dataclass(frozen=True)
class Brief:
    k: int
    keep: Suite
    catalog: Suite | None
    starts: tuple[Suite, ...]
    method: str
    parameters: Parameters
    seed: int
    effort: float
    time_limit: float | None
    simd: str


@dataclass(frozen=True)
class Answer:
    shipment: Shipment
    totals: Totals
    rank: tuple[int, float]
    """By the orders that the search saw, so that held-out ones never pick the winner."""


@dataclass(frozen=True)
class Run:
    method: str
    k: int
    seed: int
    cost: float | None
    """None if no suite was valid."""
    evaluations: int
    seconds: float
    milestones: pl.DataFrame


@dataclass(frozen=True)
class Job:
    model: Model
    demand: Demand
    seen: Array | None
    """With a holdout, the counts of the orders that the search may see."""
    brief: Brief

    def run(self, threads: int, watch: _core.Watch) -> tuple[Run, Answer | None]:
        started = time.perf_counter()
        brief = self.brief
        model, demand, share = self._as_seen()
        found, log, evaluations = _core.search(model, demand, brief, threads, watch)
        answer = None
        if found is not None:
            shipment = Shipment(named(found[0], brief.keep + (brief.catalog or ())), *found[1])
            totals = seen = shipment.totals(model, demand.counts)
            if self.seen is not None:
                shipment = price(self.model, self.demand, shipment.suite, threads, watch, len(brief.keep))
                totals = shipment.totals(self.model, self.demand.counts)
            answer = Answer(shipment, totals, seen.rank)
            log["cost"][-1] = seen.cost.total
        log["cost"] /= share
        cost = answer.totals.cost.total if answer else None
        seconds = time.perf_counter() - started
        return Run(brief.method, brief.k, brief.seed, cost, evaluations, seconds, pl.DataFrame(log)), answer

    def _as_seen(self) -> tuple[Model, Demand, float]:
        """Scaling the thresholds down is the same as scaling the counts up, and keeps the counts whole."""
        if self.seen is None:
            return self.model, self.demand, 1.0
        costs, share = self.model.costs, float(self.seen.sum() / self.demand.counts.sum())
        tiers = {count * share: each for count, each in costs.board_tiers.items()}
        scaled = unchecked(costs, board_tiers=tiers, per_size=costs.per_size * share)
        return Model(scaled, self.model.rules), replace(self.demand, counts=self.seen.copy()), share


def derived_seed(seed: int, *labels: int) -> int:
    """The seed itself for the first run, else one that no small seed shares."""
    if not any(labels):
        return seed
    return int.from_bytes(hashlib.sha256(repr((seed, *labels)).encode()).digest()[:6])


def simd_cap() -> str:
    cap = os.environ.get("CARTONX_SIMD", "").strip().lower() or "avx512"
    return check.choice("CARTONX_SIMD", cap, ("off", "avx2", "avx512"))
