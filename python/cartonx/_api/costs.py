"""The prices as users give them: by hand, in a settings file, or as what their cartons cost."""

import copy
import os
from dataclasses import dataclass, fields
from typing import Any

from cartonx._base.errors import InputError
from cartonx._base.files import user_path
from cartonx._base.limits import MAX_CATALOG
from cartonx._base.messages import counted, warn
from cartonx._engine.tiers import carton_facts
from cartonx._model import checks as check
from cartonx._model.config import model_from, read_toml
from cartonx._model.price_fit import PriceFit, fit_prices
from cartonx._model.settings import DEFAULT_RULES, Model, Prices, Rules, with_fit
from cartonx._model.suite import Suite, read_suite
from cartonx._tables import Table

_POOR_FIT = 0.2


@dataclass(frozen=True)
class Costs(Prices):
    """Prices. The defaults are those of Liu and Wang (2023), in yuan.

    `board_tiers` gives the price per m² from each number of parcels of one carton. `freight` is one service, or
    a list of which each parcel takes the cheapest.
    """

    @classmethod
    def from_cartons(cls, cartons: Table, **overrides: Any) -> "Costs":
        """Fits `board_per_carton` and one board price to cartons with prices; `fit` says how well.

        Tape and fill keep the ratio that the paper's have to its board price. `overrides` are any other fields.
        """
        for name in overrides:
            check.choice("setting", name, [field.name for field in fields(cls)])
        given = cls(**overrides)
        priced = _with_prices(read_suite("cartons", cartons, MAX_CATALOG))
        facts = carton_facts(
            Model(Prices(glue_flap_mm=given.glue_flap_mm), DEFAULT_RULES), priced, [0] * len(priced)
        )
        fit = fit_prices(
            priced,
            [carton.board_m2 for carton in facts],
            given.board_per_carton if "board_per_carton" in overrides else None,
            _list_price(given) if "board_tiers" in overrides else None,
        )
        _warn_if_poor(fit)
        scale = fit.board_per_m2 / _list_price(PAPER_COSTS)
        fitted: dict[str, Any] = {
            "board_per_carton": fit.board_per_carton,
            "board_tiers": {0: fit.board_per_m2},
            "tape_per_m": PAPER_COSTS.tape_per_m * scale,
            "fill_per_m3": PAPER_COSTS.fill_per_m3 * scale,
        }
        return as_costs(with_fit(cls(**fitted | overrides), fit))


PAPER_COSTS = Costs()


def _list_price(costs: Prices) -> float:
    return next(iter(costs.board_tiers.values()))


def _with_prices(suite: Suite) -> Suite:
    priced = tuple(carton for carton in suite if carton.price is not None)
    if not priced:
        raise InputError(
            f"no board price can be fitted: none of the {counted(len(suite), 'carton')} has a price; "
            "give the table a price column"
        )
    return priced


def _warn_if_poor(fit: PriceFit) -> None:
    if not fit.board_per_m2:
        warn(f"these prices do not rise with the cartons' size, so board, tape and fill come out free: {fit}")
    elif fit.mean_error > _POOR_FIT:
        warn(
            f"board area explains these prices poorly; check that each is for one carton, of one grade: {fit}"
        )


def as_costs(prices: Prices) -> Costs:
    """A copy, so that a change to its tiers or bands reaches nothing else."""
    return check.unchecked(PAPER_COSTS, **copy.deepcopy(vars(prices)))


def read_settings(path: str | os.PathLike[str]) -> tuple[Costs, Rules]:
    """Reads the `[costs]`, `[costs.freight]` or `[[costs.freight]]`, and `[rules]` tables of a TOML file."""
    settings = read_toml(user_path(path))
    with check.within(str(path)):
        model = model_from(settings)
    return as_costs(model.costs), model.rules
