"""`cartonx compare`."""

from cartonx._api.compare import compare
from cartonx._cli.command import Command, Flags
from cartonx._cli.delivery import JSON, Delivery
from cartonx._cli.output import out_flag
from cartonx._cli.reading import HISTORY
from cartonx._cli.search import BUDGET, METHOD_OPTIONS, STRICT, K
from cartonx._cli.settings import SETTINGS
from cartonx._engine.methods import METHODS

_METHODS = Flags(
    lambda parser: parser.add_argument(
        "--methods", nargs="+", metavar="NAME", help=f"those to run (default: {' '.join(METHODS)})"
    ),
    lambda options: {"methods": options.methods and ",".join(options.methods).split(",")},
)

COMPARE = Command(
    "compare",
    "run the search beside the published methods",
    "ORDERS [PRODUCTS]",
    [K, _METHODS, STRICT, out_flag(), JSON, METHOD_OPTIONS, BUDGET, HISTORY, SETTINGS],
    Delivery(compare),
)
