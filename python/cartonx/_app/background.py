"""Work that goes on beside the page, whether or not a browser is looking."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from cartonx._base.errors import InputError
from cartonx._base.messages import first_line

T = TypeVar("T")


def message_of(error: Exception) -> str:
    if isinstance(error, InputError | OSError):
        return str(error)
    logging.getLogger("cartonx").error("the page met a fault", exc_info=error)
    return f"cartonx failed ({type(error).__name__}: {first_line(error)}); the terminal has the details"


class Latest(Generic[T]):
    """The answer to the last request. One that is overtaken while it waits is never worked out."""

    def __init__(self, value: T) -> None:
        self.value, self.error = value, ""
        self.asked = self.answered = 0
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="cartonx-page")

    @property
    def is_busy(self) -> bool:
        return self.answered != self.asked

    def request(self, work: Callable[[], T]) -> None:
        self.asked += 1
        self._thread.submit(self._answer, work, self.asked)

    def _answer(self, work: Callable[[], T], number: int) -> None:
        if number != self.asked:
            return
        try:
            value, error = work(), ""
        except Exception as fault:
            value, error = self.value, message_of(fault)
        if number == self.asked:
            self.value, self.error, self.answered = value, error, number

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
