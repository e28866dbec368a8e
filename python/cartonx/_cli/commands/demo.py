"""`cartonx demo`."""

from pathlib import Path
from typing import Any

from cartonx._api.optimize import optimize
from cartonx._api.result import Result
from cartonx._cli.command import Command
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.search import BUDGET, K
from cartonx._model.sample import sample

_LADDER = [
    (200, 150, 100),
    (250, 200, 150),
    (300, 250, 200),
    (350, 300, 200),
    (400, 300, 250),
    (450, 350, 300),
    (500, 400, 350),
    (600, 400, 400),
    (650, 650, 450),
]


def _demo(**arguments: Any) -> Result:
    orders, products = sample()
    return optimize(orders, products, current=_LADDER, **arguments)


DEMO = Command(
    "demo",
    "design a suite for a synthetic history",
    "",
    [K, out_flag(Path("cartonx-demo")), JSON, BUDGET],
    Delivery(_demo, "This history is synthetic. The current suite is a plain ladder of round sizes."),
)
