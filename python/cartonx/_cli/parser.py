"""From the words on the command line to a command and its flags."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence

from cartonx._cli.commands import COMMANDS
from cartonx._engine.core import __version__


def parse(words: Sequence[str]) -> Namespace:
    """The flags, and the `Command` under `command`."""
    parser, commands = parsers()
    if words and words[0] in commands:
        # Only a command's own parser can take flags between its files.
        return commands[words[0]].parse_intermixed_args(words[1:])
    return parser.parse_args(words)


def parsers() -> tuple[ArgumentParser, Mapping[str, ArgumentParser]]:
    parser = ArgumentParser(
        prog="cartonx",
        description="Design the carton sizes that make a warehouse's packaging cheapest.",
        epilog="Start with: cartonx demo",
    )
    parser.add_argument("--version", action="version", version=f"cartonx {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        purpose = command.purpose
        description = f"{purpose[0].upper()}{purpose[1:]}."
        added = commands.add_parser(command.name, help=purpose, description=description, allow_abbrev=False)
        added.usage = " ".join(filter(None, ("cartonx", command.name, command.usage, "[options]")))
        added.set_defaults(command=command)
        for flags in command.flags:
            flags.add(added)
    return parser, commands.choices
