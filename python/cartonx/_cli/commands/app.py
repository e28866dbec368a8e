"""`cartonx app`."""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec

from cartonx._base.errors import InputError
from cartonx._cli.command import Arguments, Command, Flags
from cartonx._model import checks as check

_NEEDED = ("nicegui", "tomlkit")
_LAST_PORT = 65535


def _add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=0, metavar="N", help="the port to listen on (default: any that is free)"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address to open")


def _app(options: Namespace, _: Arguments) -> None:
    port = check.whole("--port", options.port, 0, _LAST_PORT)
    if missing := [name for name in _NEEDED if find_spec(name) is None]:
        raise InputError(
            f"the page needs {' and '.join(missing)}; in the folder that you installed cartonx from, "
            'run: pip install ".[app]"'
        )
    from cartonx._app.server import serve

    serve(port, opens_browser=not options.no_browser)


APP = Command("app", "do it all on a page in your browser", "", [Flags(_add_flags)], _app)
