"""`--bound`: the proof that follows a search."""

from argparse import ArgumentParser, Namespace

from cartonx._api.proving import bound_of, checked_time_limit
from cartonx._cli.command import Arguments, Flags
from cartonx._results.result import ResultData
from cartonx._results.studies import Answer


def _add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--bound", action="store_true", help="prove how much a better suite could save at most"
    )
    parser.add_argument(
        "--bound-time-limit", type=float, metavar="SECONDS", help="prove the bound in this time"
    )


def _check(options: Namespace) -> Arguments:
    checked_time_limit("--bound-time-limit", options.bound_time_limit)
    return {}


BOUND = Flags(_add_flags, _check)


def prove_if_asked(answer: Answer, options: Namespace) -> None:
    flags = vars(options)
    best = answer if isinstance(answer, ResultData) else answer.best
    if best is not None and (flags.get("bound") or flags.get("bound_time_limit")):
        bound_of(best, options.bound_time_limit, options.threads, flags.get("progress"))
