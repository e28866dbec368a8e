"""Runs work off the calling thread, which stays free to report progress and to hear Ctrl-C."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from cartonx import _core
from cartonx._base.errors import InputError
from cartonx._base.interrupts import StillPricing
from cartonx._base.limits import MAX_THREADS
from cartonx._base.messages import first_line, warn
from cartonx._engine.jobs import Candidate, Job, Run
from cartonx._engine.progress import Listener
from cartonx._model import checks as check

T = TypeVar("T")
Collector: TypeAlias = Callable[[int, Run, Candidate | None], None]

_POLL_SECONDS = 0.1
_GRACE_SECONDS = 0.6


@contextlib.contextmanager
def _own_threads(count: int) -> Iterator[Executor]:
    """Stopped work is left to wind down by itself, so that Ctrl-C need not wait for it."""
    pool = ThreadPoolExecutor(count, thread_name_prefix="cartonx")
    try:
        yield pool
    finally:
        pool.shutdown(wait=False)


def watched(work: Callable[[_core.Watch], T]) -> T:
    watch = _core.Watch()
    with _own_threads(1) as pool:
        try:
            future = pool.submit(work, watch)
            while True:
                with contextlib.suppress(TimeoutError):
                    return future.result(_POLL_SECONDS)
        finally:
            watch.stop()


@dataclass(frozen=True)
class Workers:
    threads: int | None = None
    executor: Executor | None = None

    def __post_init__(self) -> None:
        if self.threads is not None:
            object.__setattr__(self, "threads", check.whole("threads", self.threads, 1, MAX_THREADS))
        can_submit = callable(getattr(self.executor, "submit", None)) and not isinstance(self.executor, type)
        if self.executor is not None and not can_submit:
            raise InputError(f"executor must be a concurrent.futures.Executor, not {self.executor!r}")

    @property
    def cores(self) -> int:
        return self.threads or _core.cores()

    def waves(self, jobs: int) -> int:
        """How many of these jobs must follow one another."""
        return 1 if self.executor is not None else -(-jobs // self.cores)

    def run(self, jobs: Sequence[Job], collect: Collector, listener: Listener) -> None:
        """Hands each finished job to `collect`; after Ctrl-C, also those that were cut short."""
        if self.executor is None:
            with _own_threads(min(self.cores, len(jobs))) as pool:
                _Batch(jobs, collect, listener, local=True).run(pool, self._shares(len(jobs)))
            return
        batch = _Batch(jobs, collect, listener, local=False)
        batch.run(self.executor, [self.threads or (1 if len(jobs) > 1 else 0)] * len(jobs))
        if not batch.failures:
            return
        missing = sorted(batch.failures)
        cause = batch.failures[missing[0]]
        message = (
            f"{len(missing)} of {len(jobs)} runs failed and are missing ({type(cause).__name__}: "
            f"{first_line(cause)}): {', '.join(_label(jobs, index) for index in missing)}"
        )
        if len(missing) == len(jobs):
            warn(f"{message}; since none finished, the first is made here instead")
            Workers(self.threads).run(jobs[:1], collect, listener)
        else:
            warn(message)

    def _shares(self, jobs: int) -> list[int]:
        """Whole runs side by side waste the least; a last, smaller wave gets the spare cores."""
        last_wave = jobs % self.cores
        return [1] * (jobs - last_wave) + [self.cores // max(last_wave, 1)] * last_wave


def _label(jobs: Sequence[Job], index: int) -> str:
    settings = jobs[index].settings
    method = f"{settings.method} " if any(job.settings.method != settings.method for job in jobs) else ""
    k = f"k={settings.k} " if any(job.settings.k != settings.k for job in jobs) else ""
    return f"{method}{k}seed {settings.seed}"


def _run_job(job: Job, threads: int, watch: _core.Watch) -> tuple[Run, Candidate | None]:
    return job.run(threads or _core.cores(), watch)


class _Batch:
    """Jobs on one executor. It uses `submit` and the futures' own methods alone, as Dask needs."""

    def __init__(self, jobs: Sequence[Job], collect: Collector, listener: Listener, *, local: bool) -> None:
        self.jobs, self.collect, self.listener, self.local = jobs, collect, listener, local
        self.watches = [_core.Watch() for _ in jobs]
        self.pending: dict[int, Future[tuple[Run, Candidate | None]]] = {}
        self.failures: dict[int, BaseException] = {}
        self.costs: list[float] = []
        self.changed = threading.Event()

    def run(self, executor: Executor, threads: Sequence[int]) -> None:
        try:
            for index, job in enumerate(self.jobs):
                try:
                    self.pending[index] = executor.submit(_run_job, job, threads[index], self.watches[index])
                    self.pending[index].add_done_callback(lambda _: self.changed.set())
                except Exception as error:
                    self._fail(index, error)
            while self.pending:
                self._wait()
                self._report()
        except KeyboardInterrupt:
            self._stop()
            deadline = time.monotonic() + _GRACE_SECONDS
            while self.pending and time.monotonic() < deadline:
                self._wait()
            if self.pending and self.local:
                raise StillPricing(self._drain) from None
            raise
        finally:
            self._stop()

    def _drain(self) -> None:
        while self.pending:
            self._wait()

    def _stop(self) -> None:
        self.pending = {index: future for index, future in self.pending.items() if not future.cancel()}
        for watch in self.watches:
            watch.stop()

    def _wait(self) -> None:
        self.changed.wait(_POLL_SECONDS)
        self.changed.clear()
        for index in [index for index, future in self.pending.items() if future.done()]:
            try:
                run, candidate = self.pending[index].result()
            except BaseException as error:
                if isinstance(error, KeyboardInterrupt):
                    del self.pending[index]
                    raise
                self._fail(index, error)
            else:
                self.collect(index, run, candidate)
                self.costs += [] if run.cost is None else [run.cost]
            del self.pending[index]

    def _fail(self, index: int, error: BaseException) -> None:
        if self.local:
            raise error
        self.failures[index] = error

    def _report(self) -> None:
        running = [self.watches[index].progress() for index in self.pending]
        done = len(self.jobs) - len(running) + sum(share for share, _ in running)
        costs = self.costs + [cost for _, cost in running if 0 < cost < float("inf")]
        self.listener(done / len(self.jobs), min(costs, default=None))
