"""A `KeyboardInterrupt` from cartonx always has a `result`: the best so far, or None."""

import contextlib
from collections.abc import Callable, Iterator
from functools import cached_property


class StillPricing(KeyboardInterrupt):
    """The search has stopped, but its suite takes longer to price than Ctrl-C may. `result` waits for that."""

    build: Callable[[], object]

    def __init__(self, wait: Callable[[], None]) -> None:
        super().__init__()
        self.wait = wait

    @cached_property
    def result(self) -> object:
        self.wait()
        return self.build()


@contextlib.contextmanager
def on_interrupt(build: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Attaches what `build` returns, unless an inner block has attached something already."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        if not vars(interrupt).keys() & {"result", "build"}:
            vars(interrupt).update(
                {"build": build} if isinstance(interrupt, StillPricing) else {"result": build()}
            )
        raise
