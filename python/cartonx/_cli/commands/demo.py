"""`cartonx demo`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from cartonx._api.costs import Costs
from cartonx._api.optimize import optimize
from cartonx._api.result import Result
from cartonx._cli.bound import BOUND
from cartonx._cli.command import Arguments, Command, Flags
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.search import BUDGET, K
from cartonx._model import sample_shop as shop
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
_SHOP_SIZES, _SHOP_EFFORT = 6, 0.4


def _demo(**arguments: Any) -> Result:
    orders, products = sample()
    return optimize(orders, products, current=_LADDER, **arguments)


def _shop(k: int = _SHOP_SIZES, effort: float = _SHOP_EFFORT, **arguments: Any) -> Result:
    orders, products = shop.sample_shop()
    costs = Costs.from_cartons(shop.CARTONS, **shop.OTHER_PRICES)
    return optimize(
        orders,
        products,
        k=k,
        effort=effort,
        costs=costs,
        rules=shop.RULES,
        current=shop.CARTONS,
        mailers=shop.MAILERS,
        **arguments,
    )


def _run(options: Namespace, arguments: Arguments) -> None:
    call, made_up = (_shop, "This shop and its prices are") if options.shop else (_demo, "This history is")
    Delivery(call, f"{made_up} synthetic. The current suite is a plain ladder of round sizes.")(
        options, arguments
    )


_SHOP = Flags(
    lambda parser: parser.add_argument(
        "--shop",
        action="store_true",
        help="a shop with baskets, mailers, a tariff, tolerances and its own prices "
        f"(default: k {_SHOP_SIZES}, effort {_SHOP_EFFORT})",
    )
)
DEMO = Command(
    "demo",
    "design a suite for a synthetic history",
    "",
    [_SHOP, K, out_flag(Path("cartonx-demo")), JSON, BOUND, BUDGET],
    _run,
)
