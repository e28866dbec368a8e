"""The prices as users give them: by hand, in a settings file, or as what their cartons cost."""

import os
from dataclasses import dataclass
from pathlib import Path

from cartonx._model import checks as check
from cartonx._model.config import model_from, read_toml
from cartonx._model.settings import Prices, Rules


@dataclass(frozen=True)
class Costs(Prices):
    """Prices. The defaults are those of Liu and Wang (2023), in yuan.

    `board_tiers` gives the price per m² from each number of parcels of one carton. `freight` is one service, or
    a list of which each parcel takes the cheapest.
    """


PAPER_COSTS = Costs()


def as_costs(prices: Prices) -> Costs:
    if isinstance(prices, Costs):
        return prices
    return check.unchecked(PAPER_COSTS, **vars(prices))


def read_settings(path: str | os.PathLike[str]) -> tuple[Costs, Rules]:
    """Reads the `[costs]`, `[costs.freight]` or `[[costs.freight]]`, and `[rules]` tables of a TOML file."""
    settings = read_toml(Path(path))
    with check.within(str(path)):
        model = model_from(settings)
    return as_costs(model.costs), model.rules
