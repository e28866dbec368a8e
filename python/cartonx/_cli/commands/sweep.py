"""`cartonx sweep`."""

import argparse

from cartonx._api.sweep import sweep
from cartonx._base.limits import MAX_K
from cartonx._cli.bound import BOUND
from cartonx._cli.command import Command, flag
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.reading import HISTORY
from cartonx._cli.search import BUDGET, DESIGN, METHOD_OPTIONS, STRICT
from cartonx._cli.settings import SETTINGS


def _k_range(text: str) -> list[int]:
    try:
        bounds = [[int(end) for end in part.replace("..", "-").split("-", 1)] for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 5-20 or 4,6,9") from None
    if any(ends[0] > ends[-1] or ends[-1] > MAX_K for ends in bounds):
        raise argparse.ArgumentTypeError(f"{text!r} must run upward, to at most {MAX_K}")
    return [k for ends in bounds for k in range(ends[0], ends[-1] + 1)]


_RANGE = flag("-k", "--k", type=_k_range, metavar="RANGE", help="such as 5-20 (the default) or 4,6,9")

SWEEP = Command(
    "sweep",
    "show cost against the number of sizes",
    "ORDERS [PRODUCTS] [-k 5-20]",
    [_RANGE, *DESIGN, BOUND, STRICT, out_flag(), JSON, METHOD_OPTIONS, BUDGET, HISTORY, SETTINGS],
    Delivery(sweep),
)
