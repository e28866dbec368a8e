"""Tells the caller how far a search is."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from cartonx._base.errors import InputError


@dataclass(frozen=True)
class Progress:
    """How far a search is. A function that you pass as `progress` gets one about ten times a second.

    Attributes:
        done: The share of the work that is done, from 0 to 1.
        cost: The lowest cost so far, as the search estimates it, or None.
        seconds: The time since the search began.
    """

    done: float
    cost: float | None
    seconds: float


ProgressOption: TypeAlias = bool | Callable[[Progress], object] | None
Listener: TypeAlias = Callable[[float, float | None], None]


def check_progress(option: object) -> None:
    if not (option is None or isinstance(option, bool) or callable(option)):
        raise InputError(f"progress must be True, False or a callable, not {option!r}")


@contextlib.contextmanager
def listening(
    option: ProgressOption, *, task: str = "Searching", figure: str = "best cost"
) -> Iterator[Listener]:
    started, furthest = time.perf_counter(), 0.0
    with _display(option, task, figure) as show:

        def listener(done: float, cost: float | None) -> None:
            nonlocal furthest
            furthest = max(furthest, min(done, 1.0))
            show(Progress(furthest, cost, time.perf_counter() - started))

        yield listener


@contextlib.contextmanager
def _display(option: ProgressOption, task: str, figure: str) -> Iterator[Callable[[Progress], object]]:
    def best(now: Progress) -> str:
        return "" if now.cost is None else f"{figure} {now.cost:,.0f}"

    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    in_notebook = getattr(shell, "kernel", None) is not None
    if callable(option):
        yield option
    elif option is False or (option is None and not in_notebook and not (sys.stderr and sys.stderr.isatty())):
        yield lambda _: None
    elif in_notebook:
        # Rich would need ipywidgets here; a carriage return works in every notebook.
        yield lambda now: print(f"\r{'#' * round(30 * now.done):-<30} {now.done:4.0%} {best(now)}", end="")
        print()
    else:
        from rich import progress
        from rich.console import Console

        columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn())
        console = Console(stderr=True)
        with progress.Progress(
            task,
            *columns,
            "{task.description}",
            console=console,
            transient=console.is_terminal,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as bar:
            row = bar.add_task("", total=1)
            yield lambda now: bar.update(row, completed=now.done, description=best(now))
