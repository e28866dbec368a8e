"""`cartonx optimize`."""

from cartonx._api.optimize import optimize
from cartonx._cli.bound import BOUND
from cartonx._cli.command import Command
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.reading import HISTORY
from cartonx._cli.search import BUDGET, DESIGN, METHOD_OPTIONS, STRICT, K
from cartonx._cli.settings import SETTINGS

OPTIMIZE = Command(
    "optimize",
    "design the k sizes that cost least",
    "ORDERS [PRODUCTS] [-k K]",
    [K, *DESIGN, BOUND, STRICT, out_flag(), JSON, METHOD_OPTIONS, BUDGET, HISTORY, SETTINGS],
    Delivery(optimize),
)
