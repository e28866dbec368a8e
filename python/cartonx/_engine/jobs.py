"""One search, as a job that any process can run."""

import hashlib
import os
import time
from dataclasses import dataclass, replace

import polars as pl

from cartonx import _core
from cartonx._base.arrays import Array
from cartonx._base.messages import warn
from cartonx._engine.cover import Cover, count_uncovered, with_token_orders, without_idle, without_idle_depths
from cartonx._engine.shipment import Shipment, Totals, price
from cartonx._model import checks as check
from cartonx._model.demand import Demand
from cartonx._model.search import SearchSettings
from cartonx._model.settings import Model
from cartonx._model.suite import Suite


@dataclass(frozen=True)
class Candidate:
    """The suite that a run puts forward, priced on all orders."""

    shipment: Shipment
    totals: Totals
    rank: tuple[int, float]
    """By the orders that the search saw, so that held-out ones never pick the winner."""
    uncovered: int = 0
    """How many of the products that must be covered are not."""

    @property
    def standing_as_seen(self) -> tuple[int, int, float]:
        """`rank` counts whole orders, so it says nothing of the products that must be covered."""
        return self.rank[0], self.uncovered, self.rank[1]

    @property
    def standing(self) -> tuple[int, int, float]:
        """By all orders: shipping them comes first, then covering the products, then cost."""
        return self.totals.skipped_orders, self.uncovered, self.totals.cost.total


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
    settings: SearchSettings
    cover: Cover | None = None
    """Products that the suite must take, ordered or not."""

    def run(self, threads: int, watch: _core.Watch) -> tuple[Run, Candidate | None]:
        started = time.perf_counter()
        settings = self.settings
        model, demand = self._as_seen()
        outcome = _core.search(model, demand, settings, threads, watch)
        found, log = outcome["found"], outcome["milestones"]
        candidate = None
        if found is not None:
            shipment = Shipment.of(found, settings.keep + (settings.catalog or ()))
            rank = found["skipped_orders"], found["cost"]
            if self.seen is not None or self.cover is not None:
                shipment = self._priced_on_all(shipment.suite, threads, watch)
            uncovered = count_uncovered(self.model, self.demand, self.cover, shipment.suite)
            candidate = Candidate(shipment, shipment.totals(self.model, self.demand.counts), rank, uncovered)
        log["cost"] *= self.model.period_share / model.period_share
        cost = candidate.totals.cost.total if candidate else None
        seconds = time.perf_counter() - started
        evaluations, milestones = outcome["evaluations"], pl.DataFrame(log)
        return Run(
            settings.method, settings.k, settings.seed, cost, evaluations, seconds, milestones
        ), candidate

    def _as_seen(self) -> tuple[Model, Demand]:
        model, demand = self.model, self.demand
        if self.seen is not None:
            share = float(self.seen.sum() / demand.counts.sum())
            model = replace(model, period_share=share * model.period_share)
            demand = replace(demand, counts=self.seen.copy())
        return model, demand if self.cover is None else with_token_orders(demand, self.cover.largest)

    def _priced_on_all(self, suite: Suite, threads: int, watch: _core.Watch) -> Shipment:
        model, demand, kept = self.model, self.demand, len(self.settings.keep)
        if self.cover is None:
            return price(model, demand, suite, threads, watch, kept)
        shipment = price(model, demand, suite, threads, watch)
        used, needed = shipment.totals(model, demand.counts).used, suite
        if self.settings.catalog is None and model.rules.depths > 1:
            needed = without_idle_depths(model, demand, self.cover, shipment, kept)
        needed = without_idle(model, demand, self.cover, needed, used, kept)
        return shipment if needed == suite else price(model, demand, needed, threads, watch)


def derived_seed(seed: int, *labels: int) -> int:
    """The seed itself for the first run, else one that no small seed shares."""
    if not any(labels):
        return seed
    return int.from_bytes(hashlib.sha256(repr((seed, *labels)).encode()).digest()[:6])


def simd_cap() -> str:
    cap = os.environ.get("CARTONX_SIMD", "").strip().lower() or "avx512"
    if cap == "avx512" and _core.avx512_is_faulty():
        warn("the AVX-512 code failed its check on this processor, so AVX2 is used; the answers are the same")
    return check.choice("CARTONX_SIMD", cap, ("off", "avx2", "avx512"))
