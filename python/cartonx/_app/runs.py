"""A design or a pricing, with the files and the command that repeat it."""

import contextlib
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from cartonx._api.costs import as_costs
from cartonx._api.forecasting import FOLDS, forecast_of
from cartonx._api.optimize import evaluate, optimize
from cartonx._api.reportable import Reportable
from cartonx._api.sweep import sweep
from cartonx._app.documents import changed
from cartonx._app.settings import write_and_read
from cartonx._app.uploads import WRITTEN, Uploads
from cartonx._base.errors import InputError
from cartonx._base.messages import collected_warnings
from cartonx._base.shell import shell_flag, shell_path
from cartonx._engine.progress import Progress
from cartonx._model.suite import Suite, suite_frame
from cartonx._model.typed import typed_ks
from cartonx._results.result import ResultData
from cartonx._results.store import write_cartons
from cartonx._results.studies import SweepData
from cartonx._starter import SETTINGS_FILE
from cartonx._tables import read_cartons

_CALLS: dict[str, Callable[..., Reportable]] = {"optimize": optimize, "sweep": sweep, "evaluate": evaluate}
_BY_POSITION = ("orders", "products")


@dataclass(frozen=True)
class Request:
    uploads: Uploads
    settings: str
    k: str = ""
    """One number or a range, as typed. Empty to price `cartons`."""
    effort: float = 1
    cover_products: bool = False
    suites: Mapping[str, Suite] = field(default_factory=dict)
    """The cartons that come from the page, as `keep` or `cartons`."""

    @property
    def verb(self) -> str:
        return "evaluate" if not self.k else "optimize" if self.k.isdecimal() else "sweep"


@dataclass(eq=False)
class Run:
    answer: ResultData | SweepData
    request: Request | None = None
    """None for a result that was opened."""
    files: Uploads | None = None
    warnings: Sequence[str] = ()
    k: int | None = None
    """The one that the user has chosen from a sweep."""

    @property
    def result(self) -> ResultData:
        answer = self.answer
        return answer[self.k or answer.best_k] if isinstance(answer, SweepData) else answer

    @property
    def is_sample(self) -> bool:
        return self.files is not None and self.files.is_sample

    @property
    def command(self) -> str:
        if not (self.request and self.files):
            return ""
        request, tables = self.request, self.files.tables
        words = [
            "cartonx",
            request.verb,
            *(shell_path(tables[name]) for name in _BY_POSITION if name in tables),
        ]
        words += [shell_flag("-k", request.k)] if request.k else []
        words += [shell_flag(f"--{name}", file) for name, file in tables.items() if name not in _BY_POSITION]
        if request.k:
            words += [f"--effort {request.effort:g}"] if request.effort != 1 else []
            words += ["--cover-products"] if request.cover_products else []
        return " ".join([*words, f"--config {SETTINGS_FILE} --out result"])


@dataclass
class Watch:
    """How far a run is, and the way to stop it."""

    task: str = "Reading the files"
    progress: Progress | None = None
    is_stopped: bool = False

    def listener(self, task: str) -> Callable[[Progress], None]:
        def listen(progress: Progress) -> None:
            self.task, self.progress = task, progress
            if self.is_stopped:
                raise KeyboardInterrupt  # As Ctrl-C does, this keeps the best so far.

        return listen


def carry_out(request: Request, watch: Watch) -> Run:
    with collected_warnings() as said:
        files, text = _files_of(request)
        model, settings = write_and_read(text, files)
        arguments: dict[str, Any] = {name: files.source(name, settings) for name in files.tables}
        if request.k:
            arguments |= {
                "k": int(request.k) if request.verb == "optimize" else typed_ks(request.k),
                "effort": request.effort,
                "cover_products": request.cover_products,
                "progress": watch.listener("Designing"),
            }
        try:
            found = _CALLS[request.verb](**arguments, costs=as_costs(model.costs), rules=model.rules)
        except KeyboardInterrupt as interrupt:
            if (so_far := getattr(interrupt, "result", None)) is None:
                raise InputError("It was stopped before it had found a suite.") from None
            found = so_far
    assert isinstance(found._data, ResultData | SweepData)
    run = Run(found._data, request, files, said)
    if request.k and run.result.current is not None and not watch.is_stopped:
        with collected_warnings(), contextlib.suppress(KeyboardInterrupt):
            try:
                forecast_of(
                    run.result, FOLDS, None, watch.listener("Checking it on orders that it has not seen")
                )
            except InputError as reason:
                said.append(f"No forecast: {reason}.")
    return run


def _files_of(request: Request) -> tuple[Uploads, str]:
    """A folder of its own, and its settings."""
    files, suites = request.uploads.copy(), request.suites
    text, settings = request.settings, tomllib.loads(request.settings)
    frames = {name: suite_frame(suite) for name, suite in suites.items()}
    # `[cartons]` holds for every table of cartons, so today's must be spelt as those from the page are.
    if frames and "cartons" in settings:
        if "current" in files.tables:
            frames["current"] = read_cartons(files.source("current", settings))
        text = changed(text, [(("cartons",), None)])
    for name, frame in frames.items():
        filled = [column for column in frame if column.count()]
        write_cartons(files.folder / WRITTEN[name], frame.select(filled))
    tables = {**files.tables, **{name: WRITTEN[name] for name in frames}}
    return replace(files, tables=tables), text
