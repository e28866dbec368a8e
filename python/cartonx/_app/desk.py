"""All that the user has entered and found. It lives in the process, so a reload loses nothing."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from cartonx._app.background import Latest
from cartonx._app.downloads import opened
from cartonx._app.edits import Edits
from cartonx._app.reading import Reading, read
from cartonx._app.runs import Request, Run, Watch, carry_out
from cartonx._app.sample import sample
from cartonx._app.settings import Draft
from cartonx._app.uploads import TABLE_OF, Uploads, new_folder, without_folders
from cartonx._base.errors import InputError
from cartonx._model.suite import Suite
from cartonx._model.typed import typed_ks
from cartonx._results.result import ResultData
from cartonx._results.what_if import with_suite

_FIRST_K = "6"


class Desk:
    def __init__(self, root: Path) -> None:
        self.root, self.uploads, self.draft = root, Uploads(new_folder(root)), Draft()
        self.k, self.effort, self.cover_products = _FIRST_K, 1.0, False
        self.messages: dict[str, str] = {}
        """Why a drop or a button was refused, by its name."""
        self.run_button = ""
        """The name of the button that began the last run, beside which its error belongs."""
        self.tab: object = None
        """The one that was opened last. The fields of any other may be out of date."""
        self.times_forgotten = 0
        self.reading = Latest(Reading())
        self.running: Latest[Run | None] = Latest(None)
        self.watch = Watch()
        self._pricing: Latest[ResultData | None] = Latest(None)
        self._edits: Edits | None = None
        self._before_sample: Draft | None = None

    def worded(self, message: str) -> str:
        return without_folders(message, self.root)

    def take_table(self, argument: str, files: Sequence[Path]) -> None:
        if self.uploads.is_sample and argument == "orders":
            self._leave_sample()
        self.uploads = self.uploads.with_table(argument, files)
        if not files:
            self.draft.reading.pop(TABLE_OF[argument], None)
        self.read()

    def take_sample(self) -> None:
        self._before_sample = self.draft
        self.uploads, self.draft = sample(self.uploads)
        self.read()

    def _leave_sample(self) -> None:
        """Made-up prices and cartons must not slip into a real design, but the user's own files stay."""
        self.uploads = self.uploads.without_sample()
        if own := self._before_sample:
            tables = {TABLE_OF[argument] for argument in self.uploads.tables if argument != "orders"}
            own.reading |= {name: each for name, each in self.draft.reading.items() if name in tables}
            self.draft, self._before_sample = own, None

    def take_card(self, files: Sequence[Path]) -> None:
        for file in files:
            self.uploads = self.uploads.with_card(file)
            self.draft.take_card(self.uploads, self.reading.value)

    def take_settings(self, files: Sequence[Path]) -> None:
        self.draft.load(files[0])
        self._before_sample = None  # The file has replaced every price of the sample's.
        self.read()

    def apply_text(self) -> None:
        self.draft.apply_text(new_folder(self.root))
        self.read()

    def set_option(self, argument: str, name: str, value: object) -> None:
        """A reading option. An empty value leaves it to the reader."""
        options = self.draft.reading.setdefault(TABLE_OF[argument], {})
        options[name] = value
        if not value:
            del options[name]
        self.read()

    def forget_options(self, argument: str) -> None:
        self.draft.reading.pop(TABLE_OF[argument], None)
        self.times_forgotten += 1
        self.read()

    def read(self) -> None:
        uploads, options = self.uploads, copy.deepcopy(self.draft.reading)
        self.reading.request(lambda: read(uploads, options))

    @property
    def run(self) -> Run | None:
        return self.running.value

    @property
    def edits(self) -> Edits | None:
        if self.run is None:
            return None
        if self._edits is None or self._edits.designed is not self.run.result:
            self._edits = Edits(self.run.result, self._pricing)
        return self._edits

    @property
    def is_outdated(self) -> bool:
        """Whether the files or the settings are no longer those of the run."""
        if self.run is None or (request := self.run.request) is None:
            return False
        return (request.uploads, request.settings) != (self.uploads, self.draft.text(self.reading.value))

    def design(self, k: str, keep: Suite = ()) -> None:
        files, k = self.reading.value, k.replace(" ", "")
        typed_ks(k)
        if self.reading.is_busy:
            raise InputError("The files are still being read; try again in a moment.")
        if obstacle := self.reading.error or files.obstacle:
            raise InputError(f"See step 1, Files. {obstacle}")
        if self.draft.typed is not None:
            raise InputError(
                "See step 2, Prices and rules: apply the text that you have typed, or discard it."
            )
        for fault in self.draft.faults(self.uploads, files).values():
            raise InputError(f"See step 2, Prices and rules: {fault}")
        suites = {"keep": keep} if keep else {}
        self._start(
            Request(self.uploads, self.draft.text(files), k, self.effort, self.cover_products, suites)
        )

    def use_edits(self) -> None:
        run, edits = self.run, self.edits
        if run is None or edits is None:
            return
        edits.check_valid()
        if not edits.suite:
            raise InputError("Add a carton first.")
        if run.request is not None:
            self._start(replace(run.request, k="", suites={"cartons": edits.suite}))
        else:
            designed, suite = edits.designed, edits.suite
            self._begin(lambda _: Run(with_suite(designed, suite)))

    def open_saved(self, files: Sequence[Path]) -> None:
        run = opened(files, self.root)
        self._begin(lambda _: run)

    def _start(self, request: Request) -> None:
        self._begin(lambda watch: carry_out(request, watch))

    def _begin(self, work: Callable[[Watch], Run]) -> None:
        if self.running.is_busy:
            raise InputError("A design is under way; wait for it, or stop it in step 3.")
        watch = self.watch = Watch()
        self.running.request(lambda: work(watch))

    def close(self) -> None:
        self.watch.is_stopped = True
        for work in (self.reading, self.running, self._pricing):
            work.close()
