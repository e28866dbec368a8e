"""The checked inputs of a search, and the way from its candidates to a result."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cartonx._api.costs import as_costs
from cartonx._api.runs import BestRun, Budget
from cartonx._base.arrays import Array
from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_CARTONS, MAX_CATALOG, MAX_K
from cartonx._base.messages import counted
from cartonx._engine.cover import Cover, count_uncovered, products_to_cover
from cartonx._engine.jobs import Candidate, Job, derived_seed
from cartonx._engine.methods import METHODS, refuse_unpublished
from cartonx._engine.oversize import oversize, with_oversize_unboxed
from cartonx._engine.pricing import price_watched
from cartonx._engine.shipment import Shipment, Totals
from cartonx._engine.sizes import allows, check_designable
from cartonx._engine.workers import Workers
from cartonx._model import checks as check
from cartonx._model.demand import Demand, count_kinds
from cartonx._model.groups import GroupRules
from cartonx._model.search import SearchSettings
from cartonx._model.settings import Model
from cartonx._model.suite import Suite, read_stocked_mailers, read_suite
from cartonx._results.compared import saving
from cartonx._results.priced import PricedSuite, SearchRecord, run_tables
from cartonx._results.result import ResultData
from cartonx._results.skipped import describe_skipped
from cartonx._results.warnings import refuse_skipped, skipping_advice
from cartonx._tables import Table, read_history


class Problem:
    def __init__(
        self,
        orders: Table,
        products: "Table | None",
        model: Model,
        workers: Workers,
        *,
        strict: bool,
        cartons: Suite = (),
        current: "Table | None" = None,
        keep: "Table | None" = None,
        catalog: "Table | None" = None,
        mailers: "Table | None" = None,
        kits: "Table | None" = None,
        holdout: float | None = None,
        cover_products: bool = False,
        effort: float = 1.0,
        searches: Sequence[tuple[str, int]] = (),
    ) -> None:
        """`searches` are the methods and values of k to come, which are checked before the long read. Without
        any, `cartons` are to be priced."""
        self.model = model = replace(
            model, costs=as_costs(model.costs), mailers=read_stocked_mailers(mailers)
        )
        self.workers, self.strict = workers, check.flag("strict", strict)
        self.effort = effort
        self.keep = () if keep is None else read_suite("keep", keep, MAX_K, may_be_empty=True)
        self.catalog = None if catalog is None else read_suite("catalog", catalog, MAX_CATALOG)
        current_suite = None if current is None else read_suite("current", current, MAX_CARTONS)
        for method, k in searches:
            self._check_search(method, k)
        if holdout is not None and not 0 < check.number("holdout", holdout, most=1) < 1:
            raise InputError(f"holdout must be a share above 0 and below 1, such as 0.2, not {holdout}")

        self.history = read_history(orders, products, kits)
        self.costs, self.model = model.costs, model.for_history(self.history.facts)
        GroupRules(model.rules.keep_apart, model.rules.max_per_parcel).warn_of_unused(self.history.products)
        if self.strict:
            refuse_skipped(self.history.skipped)
        if searches:
            has_room = any(k > len(self.keep) for _, k in searches)
            stock = self.catalog if has_room and self.catalog else ()
            allowed, may_design = self.keep + stock, has_room and not stock
        else:
            allowed, may_design = cartons, model.costs.custom_carton is not None
        self.demand = with_oversize_unboxed(
            self.model, Demand.of(self.history, model.rules), allowed, current_suite, may_design=may_design
        )
        self.cover: Cover | None = None
        if check.flag("cover_products", cover_products):
            self.cover = products_to_cover(self.model, self.demand, allowed, may_design=may_design)
        self.first_held_out = None if holdout is None else self._first_held_out(holdout)
        self.seen: Array | None = None
        if self.first_held_out is not None:
            self.seen = count_kinds(self.history.orders[: self.first_held_out], len(self.demand.counts))
            if not self.seen.any():
                reason = describe_skipped(self.history.skipped)
                raise InputError(f"with a holdout of {holdout:g}, no order is left to design for: {reason}")
        self.current = None if current_suite is None else self.supplied(current_suite)

    def _check_search(self, method: str, k: int) -> None:
        check.choice("method", method, METHODS)
        refuse_unpublished(method, self.model, keep=bool(self.keep), catalog=self.catalog is not None)
        if len(self.keep) > k:
            raise InputError(
                f"keep lists {len(self.keep)} cartons, but k is {k}, and k counts the kept ones too"
            )
        if self.catalog is None and k > len(self.keep):
            check_designable(self.model)

    def _first_held_out(self, share: float) -> int:
        orders = self.history.orders.height
        held_out = round(share * orders)
        if not 0 < held_out < orders:
            raise InputError(
                f"a holdout of {share:g} takes {held_out:,} of the {orders:,} orders; both parts need at least one"
            )
        return orders - held_out

    def supplied(self, suite: Suite) -> PricedSuite:
        """Cartons as they stand."""
        return self._priced(self._candidate(suite, len(suite)))

    def _priced(self, candidate: Candidate) -> PricedSuite:
        return PricedSuite(
            self.costs, self.model, self.history, self.demand, candidate.shipment, candidate.totals
        )

    def _candidate(self, suite: Suite, kept: int) -> Candidate:
        shipment = price_watched(self.model, self.demand, suite, self.workers.cores, kept)
        totals = shipment.totals(self.model, self.demand.counts)
        return self._as_candidate(shipment, totals)

    def _as_candidate(self, shipment: Shipment, totals: Totals) -> Candidate:
        uncovered = count_uncovered(self.model, self.demand, self.cover, shipment.suite)
        return Candidate(shipment, totals, totals.rank, uncovered)

    def job(
        self,
        budget: Budget,
        method: str,
        k: int,
        run: int,
        *,
        stage: int = 0,
        starts: Sequence[Suite] = (),
        effort_share: float = 1,
        time_share: float = 1,
    ) -> Job:
        settings = SearchSettings(
            k=k,
            keep=self.keep,
            catalog=self.catalog,
            starts=(*starts, self.current.shipment.suite) if self.current else tuple(starts),
            method=method,
            parameters=budget.parameters,
            seed=derived_seed(budget.seed, run, stage),
            effort=budget.effort * effort_share,
            time_limit=budget.time_limit and budget.time_limit * time_share,
            simd=budget.simd,
        )
        return Job(self.model, self.demand, self.seen, settings, self.cover)

    def or_current(self, candidate: Candidate, k: int) -> Candidate:
        """Today's suite as it stands, where that is allowed and better."""
        current = self.current
        if current is None:
            return candidate
        as_it_stands = self._as_candidate(current.shipment, current.totals)
        if as_it_stands.standing >= candidate.standing:
            return candidate
        if self.seen is not None and current.totals.skipped_orders < candidate.totals.skipped_orders:
            # That it ships more may be known from the held-out orders alone.
            return candidate
        suite = current.shipment.suite
        others = [carton for carton in suite if not any(carton.is_like(kept) for kept in self.keep)]
        if self.catalog is None:
            allowed = allows(self.model, others)
        else:
            allowed = all(any(carton.is_like(stock) for stock in self.catalog) for carton in others)
        # A carton that takes a unit which no allowed one does, as by its own weight limit, is not allowed.
        unboxed = self.demand.products[np.intersect1d(current.oversize, self.demand.product)]
        if not allowed or not oversize(self.model, unboxed, others).all():
            return candidate
        options = [self._candidate((*self.keep, *others), len(self.keep))]
        if len(others) + len(self.keep) == len(suite):
            options.append(as_it_stands)
        fitting = [option for option in options if len(option.shipment.suite) <= k]
        return min([candidate, *fitting], key=lambda option: option.standing)

    def found(
        self, candidate: Candidate, method: str, k: int, best: BestRun, *, interrupted: bool
    ) -> ResultData:
        kept = [carton.name for carton in candidate.shipment.suite if any(map(carton.is_like, self.keep))]
        catalog_size = None if self.catalog is None else len(self.catalog)
        search = SearchRecord(
            method,
            k,
            *run_tables(best.in_order()),
            interrupted,
            kept,
            catalog_size,
            self.catalog,
            self.cover is not None,
            self.effort,
        )
        return self.beside_current(self._priced(candidate), search)

    def beside_current(self, new: PricedSuite, search: SearchRecord | None = None) -> ResultData:
        if self.current is None:
            return ResultData(new, search, first_held_out=self.first_held_out)
        current = ResultData(self.current, first_held_out=self.first_held_out)
        return ResultData(new, search, current, saving(new, self.current), self.first_held_out)

    def check_ships(self, result: ResultData) -> None:
        """Raises if no order could ship, since then nothing was designed."""
        if result.orders:
            return
        rules, skipped = self.model.rules, result.skipped
        if skipped.height and skipped.height == self.history.skipped.height:
            raise InputError(
                f"no order can ship: {describe_skipped(skipped)}. `cartonx inspect` shows how the tables were read"
            )
        if self.catalog is not None:
            limits = f"the catalog's {counted(len(self.catalog), 'carton')}"
        else:
            limits = f"max_size_mm {rules.max_size_mm} and max_weight_kg {rules.max_weight_kg:g}"
        reason = describe_skipped(skipped) if skipped.height else "the history has no orders"
        raise InputError(f"no order fits {limits}: {reason}{skipping_advice(result)}")
