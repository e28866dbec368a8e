"""What the readers make of the uploads, sorted by the file that it concerns."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from cartonx._api.costs import Costs
from cartonx._app.advice import control_for
from cartonx._app.uploads import Uploads
from cartonx._base.errors import InputError
from cartonx._base.messages import collected_warnings, counted, options_spelt_by
from cartonx._model.config import Settings
from cartonx._model.suite import Suite, suite_of
from cartonx._report.reading import carton_lines, findings_by_table
from cartonx._tables import Source, inspect_tables, read_cartons, read_mailers
from cartonx._tables.preview import Preview, preview, value_counts
from cartonx._tables.vocabulary import CARTONS, KITS, MAILERS, ORDERS, PRODUCTS

KINDS = {"orders": ORDERS, "products": PRODUCTS, "current": CARTONS, "mailers": MAILERS, "kits": KITS}


@dataclass
class FileNotes:
    preview: Preview | None = None
    taken: dict[str, str] = field(default_factory=dict)
    """The header of each field."""
    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: str = ""


@dataclass
class Reading:
    files: dict[str, FileNotes] = field(default_factory=dict)
    statuses: dict[str, Counter[str]] = field(default_factory=dict)
    """The values of each column that may mark lines which never shipped, or that the user has named."""
    length_unit: str = "mm"
    has_sizes: bool = False
    today: Suite = ()
    fitted: Costs | None = None

    @property
    def obstacle(self) -> str:
        """Why nothing can be designed yet."""
        if "orders" not in self.files:
            return "There are no orders yet."
        errors = (notes.error for notes in self.files.values() if notes.error)
        return next(errors, "" if self.has_sizes else "The products' sizes are missing.")


def read(uploads: Uploads, options: Settings) -> Reading:
    sources = {argument: uploads.source(argument, options) for argument in uploads.tables}
    reading = Reading({argument: FileNotes() for argument in sources})
    for argument, notes in reading.files.items():
        with _noting(reading, sources, argument):
            notes.preview = preview(sources[argument], KINDS[argument])
            notes.taken = notes.preview.taken
    if "orders" in sources:
        headers = list(options.get("orders", {}).get("leave_out", {}))
        with _noting(reading, sources, "orders"):
            headers += _read_history(reading, sources)
        with contextlib.suppress(InputError), collected_warnings():
            reading.statuses = {header: value_counts(sources["orders"], ORDERS, header) for header in headers}
    if "current" in sources:
        with _noting(reading, sources, "current"):
            cartons = read_cartons(sources["current"])
            reading.today = suite_of(cartons)
            reading.files["current"].lines = carton_lines(cartons, reading.length_unit)
            reading.fitted = Costs.from_cartons(cartons) if cartons["price"].count() else None
    if "mailers" in sources:
        with _noting(reading, sources, "mailers"):
            reading.files["mailers"].lines = [counted(read_mailers(sources["mailers"]).height, "mailer")]
    return reading


def _read_history(reading: Reading, sources: dict[str, Source]) -> list[str]:
    """Returns the headers whose values need a look."""
    found = inspect_tables(sources["orders"], sources.get("products"), None, sources.get("kits"))
    reading.length_unit, reading.has_sizes = found.length_unit, found.products is not None
    for table, lines in findings_by_table(found).items():
        notes = reading.files.get(table, reading.files["orders"])
        notes.lines += lines
    for table, (first, *_) in found.readings.items():
        notes = reading.files.get(table, reading.files["orders"])
        notes.taken = notes.taken | first.headers if table not in reading.files else first.headers
    for warning in found.warnings:
        _add_warning(_concerned(reading, sources, warning, "orders"), warning)
    return list(found.unsettled)


@contextlib.contextmanager
def _noting(reading: Reading, sources: dict[str, Source], argument: str) -> Iterator[None]:
    with collected_warnings() as said, options_spelt_by(control_for):
        try:
            yield
        except InputError as error:
            _concerned(reading, sources, str(error), argument).error = str(error)
    for warning in said:
        _add_warning(reading.files[argument], warning)


def _add_warning(notes: FileNotes, warning: str) -> None:
    notes.warnings += [] if warning in notes.warnings else [warning]


def _concerned(reading: Reading, sources: dict[str, Source], message: str, otherwise: str) -> FileNotes:
    """The notes of the file that a message names first."""
    places = {argument: message.find(str(source.table)) for argument, source in sources.items()}
    named = [argument for argument, place in places.items() if place >= 0]
    return reading.files[min(named, key=places.__getitem__, default=otherwise)]
