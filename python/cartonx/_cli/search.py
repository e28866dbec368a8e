"""The flags of a search."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from cartonx._base.errors import InputError
from cartonx._cli.command import Arguments, Flags, flag, given
from cartonx._cli.forecast import FORECAST
from cartonx._cli.reading import table_flag
from cartonx._engine.methods import METHODS
from cartonx._model.typed import pairs


def _add_budget(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("search")
    group.add_argument("--seed", type=int, metavar="N", help="starts the random choices (default: 0)")
    group.add_argument("--runs", type=int, metavar="N", help="independent searches, of which the best wins")
    group.add_argument("--effort", type=float, metavar="X", help="scales the work, repeatably (default: 1)")
    group.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="search this long, in place of the effort"
    )
    group.add_argument("--threads", type=int, metavar="N", help="cores to use (default: all)")
    group.add_argument(
        "--progress", action=BooleanOptionalAction, help="show a progress bar (default: on a terminal)"
    )


def _method_options(options: Namespace) -> Arguments:
    if options.method_options is None:
        return {}
    texts = pairs("--method-options", options.method_options.split(","))
    return {"method_options": {name: _number(name, text) for name, text in texts}}


def _number(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {text!r}") from None


K = flag("-k", "--k", type=int, help="the most carton sizes to stock (default: 9)")
STRICT = flag("--strict", action="store_true", help="stop where an order would be skipped")
BUDGET = Flags(
    _add_budget, lambda options: given(options, "seed", "runs", "effort", "time_limit", "threads", "progress")
)
METHOD_OPTIONS = Flags(
    lambda parser: parser.add_argument(
        "--method-options", metavar="NAME=VALUE,...", help="parameters of the published methods"
    ),
    _method_options,
)
MAILERS = table_flag("mailers", "bags in stock; they do not count toward k", table="mailers")
CURRENT = table_flag("current", "today's cartons, to compare with")
DESIGN = (
    CURRENT,
    table_flag("keep", "cartons that must stay; they count toward k"),
    table_flag("catalog", "stock sizes from which the others are picked"),
    MAILERS,
    flag(
        "--holdout",
        type=float,
        metavar="SHARE",
        help="hide the last orders from the search, such as 0.2 of them",
    ),
    flag("--cover-products", action="store_true", help="ship every listed product, ordered or not"),
    FORECAST,
    flag("--method", metavar="NAME", help=f"the search: one of {', '.join(METHODS)}"),
)
"""What `optimize` and `sweep` share."""
