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
    """The prices of packing and sending a parcel. The defaults are those of Liu and Wang (2023), in yuan.

    Set board, tape and fill together, since any that you leave out stays in yuan. A bare number is in the unit that
    ends the setting's name. Text may name another unit, as in `"0.08/ft2"` or `"1 1/2 in"`.

    Attributes:
        board_tiers: The price of a m² of board, from each count of one carton upward. The count that a carton
            reaches sets the price of all of them, and a larger count cannot cost more. Default `{0: 6.54, 1000:
            5.04, 10000: 4.68}`.
        glue_flap_mm: The strip of board that is added to each carton to glue it together. Default `0`.
        tape_per_m: The price of a metre of tape. Default `0.05`.
        tape_overlap_mm: How much longer than the carton each of its two strips of tape is. Default `280`.
        fill_per_m3: The price of a m³ of void fill, such as paper or air pillows. Default `53`.
        fill_factor: The volume of fill that is used for each unit of empty space. Default `1.5`.
        per_parcel: The labour of handling one parcel. At 0, and without freight, it costs nothing to split an
            order. Default `0`.
        per_size: What it costs to stock one carton size, over the period of the history or of `planned_orders`.
            Default `0`.
        custom_carton: A flat price at which any order may be boxed by hand instead, or None to forbid that. Default
            `None`.
        freight: The carrier's charge: one `Freight`, or a list of services of which each parcel takes the cheapest.
            With None, no freight is counted. Default `None`.
        currency: A label to show beside costs. Nothing is converted. Default `""`.
        board_per_carton: The fixed part of a carton's price, on top of its board. Default `0`.
        zone_shares: The share of parcels that goes to each of the carrier's zones, as in `{"Zone 2": 0.3, "Zone 5":
            0.7}`. The shares add up to 1, and each zone needs a price in every list that has zones. With None, the
            orders' `zone` column gives the shares. Default `None`.
        custom_pays_freight: Whether an order that is boxed by hand also pays freight. Default `False`.
        planned_orders: How many orders you are buying cartons for, which sets the tiers and the counts to buy. With
            None, as many as were read. Default `None`.
        per_cut: The labour of cutting one carton down to a scored line. Default `0`.
    """

    @classmethod
    def from_cartons(cls, cartons: Table, **overrides: Any) -> "Costs":
        """Prices under which new sizes cost about what your own cartons do.

        It fits `board_per_carton` and one board price by least squares, neither below 0. That takes two priced
        cartons of different board area, or one if you set either price yourself. Tape and fill keep the ratio that
        the default prices have to their board price of 6.54. The result's `fit`, the summary and the reports say
        how good the fit is, and one that is off by more than 20% on average raises a warning.

        Args:
            cartons: A table of cartons with a `price` column.
            **overrides: Any settings of `Costs`. They replace what would be fitted.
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
    """Reads a settings file, and returns its `Costs` and its `Rules`.

    The file is TOML. `[costs]` holds the settings of `Costs`, and `[rules]` those of `Rules`. `[costs.freight]`
    holds those of one `Freight`; for several services, write `[[costs.freight]]` above each. Tables that say how to
    read your files, such as `[orders]`, are for the command line, and are passed over here.

    Args:
        path: The file. A rate card that it names is looked for beside it.
    """
    settings = read_toml(user_path(path))
    with check.within(str(path)):
        model = model_from(settings)
    return as_costs(model.costs), model.rules
