"""What a command and a group of flags are made of."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

Arguments = dict[str, Any]


@dataclass(frozen=True)
class Flags:
    """Flags that belong together, and the arguments of the Python call that they stand for."""

    add: Callable[[ArgumentParser], object]
    arguments: Callable[[Namespace], Arguments] = lambda _: {}


@dataclass(frozen=True)
class Command:
    name: str
    purpose: str
    usage: str
    """What follows the name in the usage line, options aside."""
    flags: Sequence[Flags]
    run: Callable[[Namespace, Arguments], None]
    """Gets the parsed flags, and the arguments that its groups made of them."""

    def start(self, options: Namespace) -> None:
        self.run(
            options, {name: value for flags in self.flags for name, value in flags.arguments(options).items()}
        )


def given(options: Namespace, *names: str) -> Arguments:
    """Those of these flags that were given."""
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def flag(*spellings: str, **details: Any) -> Flags:
    """One flag that is passed on as it stands, under the name of its last spelling."""
    name = spellings[-1].lstrip("-").replace("-", "_")
    return Flags(
        lambda parser: parser.add_argument(*spellings, **details), lambda options: given(options, name)
    )
