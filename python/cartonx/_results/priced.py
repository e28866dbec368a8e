"""The parts of a result: a suite that was priced, and how it was found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from cartonx._base.arrays import Array
from cartonx._engine.jobs import Run
from cartonx._engine.shipment import Shipment, Totals
from cartonx._model.demand import Demand, count_kinds
from cartonx._model.settings import Model, Prices
from cartonx._model.suite import Suite, package_names
from cartonx._tables import History

RUNS_SCHEMA = {"seed": pl.Int64, "cost": pl.Float64, "seconds": pl.Float64, "evaluations": pl.Int64}
HISTORY_SCHEMA = {"seed": pl.Int64, "evaluations": pl.Int64, "seconds": pl.Float64, "cost": pl.Float64}


@dataclass(frozen=True)
class PricedSuite:
    """One suite, priced on some orders."""

    costs: Prices
    """As they were given."""
    model: Model
    history: History
    demand: Demand
    shipment: Shipment
    totals: Totals

    @property
    def package_names(self) -> list[str]:
        return package_names(self.shipment.suite, self.model.mailers)

    @property
    def has_depths(self) -> bool:
        """Whether cut-down cartons are in use, so that frames say how deep each parcel is."""
        return self.model.rules.depths > 1 or any(carton.depths for carton in self.shipment.suite)

    @property
    def oversize(self) -> Array:
        """The products that ship in their own box because no carton takes them."""
        listed = self.history.products.get_column("own_box", default=None)
        own = self.demand.own_boxes
        return np.flatnonzero(own if listed is None else own & ~listed.to_numpy())

    def from_order(self, first: int) -> "PricedSuite":
        """The later orders' share, at the tiers of the whole."""
        history = self.history
        orders = history.orders[first:]
        skipped = history.skipped.tail(orders["kind"].null_count())
        counts = count_kinds(orders, len(self.demand.counts))
        totals = self.shipment.totals(self.model, counts, self.totals.bought)
        history = replace(history, orders=orders, skipped=skipped)
        return replace(self, history=history, demand=replace(self.demand, counts=counts), totals=totals)


@dataclass(frozen=True)
class SearchRecord:
    """How a suite was found."""

    method: str
    k: int
    runs: pl.DataFrame
    history: pl.DataFrame
    interrupted: bool
    kept: Sequence[str]
    """The names of the cartons that had to stay."""
    catalog_size: int | None
    catalog: Suite | None = None
    """Format 1 saved only its size."""
    cover_products: bool = False
    effort: float = 1.0


def run_tables(runs: Sequence[Run]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A search's `runs` and `history`."""
    rows = [(run.seed, run.cost, run.seconds, run.evaluations) for run in runs]
    curves = [run.milestones.with_columns(seed=pl.lit(run.seed, pl.Int64)) for run in runs]
    history = pl.concat([pl.DataFrame(schema=HISTORY_SCHEMA), *(c.select(*HISTORY_SCHEMA) for c in curves)])
    return pl.DataFrame(rows, schema=RUNS_SCHEMA, orient="row"), history
