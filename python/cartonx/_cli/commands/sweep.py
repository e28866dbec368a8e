"""`cartonx sweep`."""

import argparse

from cartonx._api.sweep import sweep
from cartonx._base.errors import InputError
from cartonx._cli.bound import BOUND
from cartonx._cli.command import Command, flag
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.reading import HISTORY
from cartonx._cli.search import BUDGET, DESIGN, METHOD_OPTIONS, STRICT
from cartonx._cli.settings import SETTINGS
from cartonx._model.typed import typed_ks


def _k_range(text: str) -> list[int]:
    try:
        return typed_ks(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


_RANGE = flag(
    "-k", "--k", type=_k_range, metavar="RANGE", help="the numbers of sizes, such as 4,6,9 (default: 5-20)"
)

SWEEP = Command(
    "sweep",
    "show cost against the number of sizes",
    "ORDERS [PRODUCTS] [-k 5-20]",
    [_RANGE, *DESIGN, BOUND, STRICT, out_flag(), JSON, METHOD_OPTIONS, BUDGET, HISTORY, SETTINGS],
    Delivery(sweep),
)
