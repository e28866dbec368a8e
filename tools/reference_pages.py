"""Writes the two reference pages, from the docstrings and from the command line's help.

It fails for a public name, setting, argument or flag that nothing explains. With `--check` it writes nothing, and fails
if a page is out of date.
"""

import argparse
import dataclasses
import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import cartonx
import griffe
from cartonx._api.inspection import Inspection
from cartonx._cli.parser import parsers
from cartonx._model.price_fit import FittedCarton, PriceFit
from cartonx._results.compared import Compared

DOCS = Path(__file__).resolve().parents[1] / "docs"
MARK = (
    "<!-- The rest is written by `make reference`. To change it, edit the docstring or the flag's help. -->\n"
)
SECTIONS = {
    "Designing and pricing": ("optimize", "evaluate", "sweep", "compare", "load", "sample"),
    "Settings": ("Costs", "Rules", "Freight", "Limits", "Surcharge", "read_settings"),
    "Results": (
        "Result",
        "Cost",
        "Compared",
        "Forecast",
        "Bound",
        "Sweep",
        "Comparison",
        "PriceFit",
        "FittedCarton",
    ),
    "Reading tables": (
        "inspect",
        "Inspection",
        *(name for name in cartonx.__all__ if re.match("read_(?!set)", name)),
    ),
    "Progress and errors": ("Progress", "InputError", "CartonxWarning"),
}
RETURNED_ONLY = {kind.__name__: kind for kind in (Compared, FittedCarton, Inspection, PriceFit)}
"""Calls return these, so their members are public though their names are not."""
_AS_ANOTHERS = re.compile(r"arguments\s+are\s+those\s+of\s+`(\w+)`")
_SIGNATURE_WIDTH = 80


class Unexplained(Exception):
    pass


@dataclasses.dataclass
class Docstring:
    text: str
    entries: dict[str, str]
    """The arguments or the attributes."""
    raises: dict[str, str]

    @classmethod
    def of(cls, name: str, value: Any) -> "Docstring":
        # A class has neither its base's docstring nor the signature that `dataclass` puts in place of one.
        raw = vars(value).get("__doc__") if inspect.isclass(value) else value.__doc__
        if not raw or (inspect.isclass(value) and raw.startswith(f"{value.__name__}(")):
            raise Unexplained(f"{name} has no docstring")
        parsed = cls("", {}, {})
        for section in griffe.Docstring(raw).parse("google", warnings=False):
            if isinstance(section.value, str):
                parsed.text += section.value
            elif section.kind is griffe.DocstringSectionKind.raises:
                parsed.raises |= {str(each.annotation): each.description for each in section.value}
            else:
                parsed.entries |= {each.name.lstrip("*"): each.description for each in section.value}
        return parsed


def python_page() -> Iterator[str]:
    listed = {name for names in SECTIONS.values() for name in names}
    for name in set(cartonx.__all__) - listed - {"__version__"}:
        raise Unexplained(f"{name} is in no section of the reference")
    for title, names in SECTIONS.items():
        yield f"## {title}"
        for name in names:
            value = RETURNED_ONLY.get(name) or getattr(cartonx, name)
            yield f"### {name}"
            yield from (describe_class if inspect.isclass(value) else describe_call)(name, value)


def describe_call(name: str, call: Callable[..., Any]) -> Iterator[str]:
    docstring = Docstring.of(name, call)
    parameters = [each for each in inspect.signature(call).parameters.values() if each.name != "self"]
    other = _AS_ANOTHERS.search(docstring.text)
    elsewhere = Docstring.of(other[1], getattr(cartonx, other[1])).entries if other else {}
    _check_entries(name, [each.name for each in parameters], docstring.entries, elsewhere)
    yield _signature(name if "." in name else f"cartonx.{name}", parameters)
    yield docstring.text
    yield from _table("Argument", docstring.entries)
    yield from _table("Raises", docstring.raises)


def describe_class(name: str, kind: type) -> Iterator[str]:
    docstring = Docstring.of(name, kind)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    _check_entries(name, [field.name for field in fields], docstring.entries, {})
    is_settings = name in SECTIONS["Settings"]
    for field in fields if is_settings else ():
        _check_default(name, field, docstring.entries[field.name])
    yield docstring.text
    yield from _table("Setting" if is_settings else "Member", docstring.entries)
    own = [base for base in kind.__mro__ if base.__module__.startswith("cartonx")]
    for member in dict.fromkeys(member for base in own for member in vars(base)):
        if not member.startswith("_") and member not in docstring.entries:
            value, title = getattr(kind, member), f"{name}.{member}"
            yield f"#### {title}"
            yield from describe_call(title, value) if callable(value) else [Docstring.of(title, value).text]


def _check_entries(name: str, wanted: list[str], entries: dict[str, str], elsewhere: dict[str, str]) -> None:
    for missing in (each for each in wanted if each not in entries | elsewhere):
        raise Unexplained(f"the docstring of {name} does not explain {missing}")
    for extra in entries.keys() - wanted:
        raise Unexplained(f"the docstring of {name} explains {extra}, which it does not have")


def _check_default(name: str, field: dataclasses.Field[Any], text: str) -> None:
    default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
    if default is not dataclasses.MISSING and f"Default `{_literal(default)}`." not in " ".join(text.split()):
        raise Unexplained(f"the docstring of {name} must say of {field.name}: Default `{_literal(default)}`.")


def _literal(value: object) -> str:
    return f"{type(value).__name__}()" if dataclasses.is_dataclass(value) else repr(value).replace("'", '"')


def _signature(name: str, parameters: list[inspect.Parameter]) -> str:
    words = []
    for each in parameters:
        words += ["*"] if each.kind is each.KEYWORD_ONLY and "*" not in words else []
        default = "" if each.default is each.empty else f"={_literal(each.default)}"
        words.append(f"{'**' * (each.kind is each.VAR_KEYWORD)}{each.name}{default}")
    lines = [f"{name}("]
    for word in words:
        lines += ["    "] if len(lines[-1] + word) > _SIGNATURE_WIDTH else []
        lines[-1] += f"{word}, "
    return "```text\n" + "\n".join(line.rstrip() for line in lines).removesuffix(",") + ")\n```"


def commands_page() -> Iterator[str]:
    """A titled group of flags that several commands share stands once, after them."""
    commands, shared = parsers()[1], {}
    groups = {
        name: [group for group in command._action_groups if group._group_actions]
        for name, command in commands.items()
    }
    for group in (
        group
        for each in groups.values()
        for group in each
        if group.title not in ("options", "positional arguments")
    ):
        shared[group.title] = max(shared.get(group.title, {}), _flags(group._group_actions), key=len)
    for name, command in commands.items():
        own, links = {}, []
        for group in groups[name]:
            if (flags := _flags(group._group_actions)) == shared.get(group.title):
                links.append(f"[{group.title}](#flags-for-{str(group.title).replace(' ', '-')})")
            else:
                own |= flags
        yield from (f"## cartonx {name}", str(command.description), f"```text\n{command.usage}\n```")
        yield from _table("Argument", own)
        yield from [f"It also takes the flags for {', '.join(links)}."] if links else []
    for title, flags in shared.items():
        yield f"## Flags for {title}"
        yield from _table("Flag", flags)


def _flags(actions: Iterable[argparse.Action]) -> dict[str, str]:
    flags = {}
    for action in (action for action in actions if action.dest != "help"):
        value = "" if action.nargs == 0 else str(action.metavar or action.dest.upper())
        spelling = f"{', '.join(action.option_strings)} {value}".strip()
        if not action.help:
            raise Unexplained(f"{spelling} has no help")
        flags[spelling] = action.help[0].upper() + action.help[1:].replace("%%", "%").replace("*", r"\*")
    return flags


def _table(heading: str, entries: dict[str, str]) -> Iterator[str]:
    # A bar would end the cell, and Markdown's dialects do not agree on how to escape one within code.
    rows = [
        f"| `{name.replace('|', '` or `')}` | {' '.join(text.split())} |" for name, text in entries.items()
    ]
    if rows:
        yield "\n".join([f"| {heading} | Meaning |", "| --- | --- |", *rows])


def pages() -> dict[Path, str]:
    parts = {DOCS / "interface.md": python_page(), DOCS / "commands.md": commands_page()}
    heads = {path: path.read_text(encoding="utf-8").partition(MARK)[0] for path in parts}
    return {path: f"{heads[path]}{MARK}\n" + "\n\n".join(blocks) + "\n" for path, blocks in parts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_checks = parser.parse_args().check
    for path, text in pages().items():
        if not only_checks:
            path.write_text(text, encoding="utf-8")
        elif text != path.read_text(encoding="utf-8"):
            sys.exit(f"docs/{path.name} is out of date; run: make reference")


if __name__ == "__main__":
    main()
