"""The `cartonx` command."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from cartonx._base.errors import CartonxWarning, InputError
from cartonx._cli.parser import parse
from cartonx._report.wording import plain

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parse(sys.argv[1:] if arguments is None else arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("always", CartonxWarning)
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        try:
            options.command.start(options)
        except BrokenPipeError:
            # The reader has what it wanted, as `head` has; Python would complain again on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except (InputError, OSError) as error:
            _say("error", error)
            return BAD_INPUT
        except KeyboardInterrupt:
            print("cartonx: interrupted", file=sys.stderr)
            return INTERRUPTED
    return 0


def _say(level: str, message: object) -> None:
    print(f"cartonx: {level}: {plain(str(message))}", file=sys.stderr)
