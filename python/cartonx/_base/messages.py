"""Wording shared by errors and warnings."""

import contextlib
import inspect
import json
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar

from cartonx._base.errors import CartonxWarning
from cartonx._base.shell import shell_flag

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)
Spelling = Callable[[str, str | None, str | None], str]
"""From an option's name, the field or header that it is for, and its value."""
_spelling: ContextVar[Spelling | None] = ContextVar("spelling", default=None)


@contextlib.contextmanager
def options_spelt_by(spelling: Spelling) -> Iterator[None]:
    """For this thread's messages, where the user has neither Python nor a command line."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


def option(name: str, value: str) -> str:
    """An option as Python and the command line spell it."""
    if spelt := _spelling.get():
        return spelt(name, None, value)
    return f"{name}={_literal(value)} ({shell_flag('--' + name.replace('_', '-'), value)})"


def columns_option(name: str, header: str | None) -> str:
    if spelt := _spelling.get():
        return spelt("columns", name, header)
    flag = shell_flag("--columns", f"{name}={header or ''}")
    return f'columns={{"{name}": {None if header is None else _literal(header)}}} ({flag})'


def values_option(name: str, header: str, value: str | None) -> str:
    """`leave_out` or `only`, with one value or none."""
    if spelt := _spelling.get():
        return spelt(name, header, value)
    flag = shell_flag(f"--{name.replace('_', '-')}", f"{header}={value or ''}")
    return f"{name}={{{_literal(header)}: [{_literal(value) if value else ''}]}} ({flag})"


def sheet_option(table: str, title: str) -> str:
    """The flag is for the orders alone."""
    if table == "orders" or _spelling.get():
        return option("sheet", title)
    return f"sheet={_literal(title)} (or that line under [{table}] in the file of --config)"


def _literal(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def listed(values: Iterable[object], most: int = 30) -> str:
    names = [quoted(value) for value in values]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Takes this thread's warnings, each once. `warnings.catch_warnings` would take those of all threads."""
    said: list[str] = []
    token = _collected.set(said)
    try:
        yield said
    finally:
        _collected.reset(token)


def warn(message: str) -> None:
    """Warns at the line of the user's code that called cartonx."""
    if (said := _collected.get()) is not None:
        said += [] if message in said else [message]
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and str(frame.f_globals.get("__package__")).partition(".")[0] == "cartonx":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CartonxWarning, stacklevel=level)
