"""What a suite will do on orders that it was not designed for. docs/forecast.md has the method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cartonx._base.arrays import Array
from cartonx._results.priced import PricedSuite

BATCHES = 40
"""The unseen orders are billed in about this many batches, whose spread gives the interval."""
_T_90 = 1.685
"""Student's t for 90%, at that many batches."""
_DESIGN_SPREAD = 1.3
"""Widens the interval where suites are designed: the folds share most of their orders, and the result is yet another
suite."""


@dataclass(frozen=True)
class Forecast:
    """What to expect on later orders that are like those of the history. It is measured on orders that a search has
    not seen.

    Attributes:
        cost_per_order: The mean cost of the unseen orders that ship.
        saving: The share of today's cost that is saved, on the unseen orders that both suites ship. None without
            today's cartons.
        saving_low: The lower end of a range that holds the true saving about nine times in ten, or None likewise.
        saving_high: The upper end of that range.
        unshipped: The share of unseen orders that fit no carton of the suite that was designed without them.
        folds: The number of parts into which the orders were dealt.
        searched: False where no suites were designed, because the suite was given, or because the history is so
            long that the measured saving cannot be far off.
    """

    cost_per_order: float
    saving: float | None
    saving_low: float | None
    saving_high: float | None
    unshipped: float
    folds: int
    searched: bool


@dataclass(frozen=True)
class Trial:
    """A suite, priced on the whole history, and the orders of each kind in each batch that it is tried on."""

    priced: PricedSuite
    batches: Sequence[Array]
    """The kind of each order."""


def forecast_from(
    trials: Sequence[Trial], current: PricedSuite | None, folds: int, *, searched: bool
) -> Forecast:
    orders = shipped = cost = 0.0
    in_both = []
    for trial in trials:
        for kinds in trial.batches:
            counts = np.bincount(kinds, minlength=len(trial.priced.demand.counts)).astype(np.float64)
            counts[trial.priced.shipment.skipped["kind"]] = 0
            orders, shipped, cost = (
                orders + len(kinds),
                shipped + counts.sum(),
                cost + _bill(trial.priced, counts),
            )
            if current is not None:
                counts[current.shipment.skipped["kind"]] = 0
                in_both.append((_bill(trial.priced, counts), _bill(current, counts)))
    saving, low, high = _saving(np.array(in_both).reshape(-1, 2), _DESIGN_SPREAD if searched else 1.0)
    return Forecast(
        float(cost / max(shipped, 1)), saving, low, high, float(1 - shipped / orders), folds, searched
    )


def _bill(priced: PricedSuite, counts: Array) -> float:
    """At the tiers of the whole history."""
    return priced.shipment.totals(priced.model, counts, priced.totals.bought).cost.total


def _saving(bills: Array, spread: float) -> tuple[float | None, float | None, float | None]:
    """The usual estimate of a ratio and its error, from the new and the current cost of each batch."""
    new, current = bills.T
    if not current.sum() > 0:
        return None, None, None
    ratio = float(new.sum() / current.sum())
    error = math.sqrt(len(new)) * float(np.std(new - ratio * current, ddof=1) / current.sum())
    return 1 - ratio, 1 - ratio - _T_90 * spread * error, min(1 - ratio + _T_90 * spread * error, 1.0)
