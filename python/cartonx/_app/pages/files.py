"""Step 1: the files, and how they are read."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import html, ui

from cartonx._app import advice
from cartonx._app.desk import Desk
from cartonx._app.pages import parts
from cartonx._app.pages.drop import drop
from cartonx._app.pages.frame import DESIGN
from cartonx._app.reading import KINDS, FileNotes
from cartonx._app.uploads import TABLE_OF
from cartonx._report.table import Column, ReportTable
from cartonx._report.wording import plain
from cartonx._tables import KG_PER_UNIT, MM_PER_UNIT
from cartonx._tables.preview import Preview
from cartonx._tables.vocabulary import FIELD_BY_NAME, PRODUCTS

_FILES = {
    "orders": ("Orders", "A line for each product of each order. Several exports can be dropped together."),
    "products": ("Products", "Each product's sku and three sides. Not needed if the orders have the sizes."),
    "current": (
        "Today's cartons",
        "Their inner sides, to show the saving. With prices, they set the board price.",
    ),
    "mailers": ("Mailers", "The bags that you stock, if any: flat length, width and price."),
    "kits": ("Kits", "The parts of your bundles, if any: kit, sku and quantity."),
}
_AUTOMATIC, _NO_COLUMN = None, ""
_MOST_STATUSES = 40


def show(desk: Desk) -> None:
    def offer_sample() -> None:
        if not desk.uploads.tables:
            with ui.element().classes("beside-each-other"):
                parts.button("Try the sample shop", desk.take_sample)
                html.span("It is synthetic, and so are its prices.").classes("hint")
        elif desk.uploads.is_sample:
            parts.notices(desk, ["This is the sample shop. Your own orders will replace it, and its prices."])

    parts.following(lambda: (bool(desk.uploads.tables), desk.uploads.is_sample), offer_sample)
    for argument, (title, about) in _FILES.items():
        with parts.section(title, about):
            _file(desk, argument, title)
    with parts.section("A saved result", "One from step 5, or the files that the command line saved."):
        drop(desk, "Choose a saved result", partial(_open, desk), several=True)


def _open(desk: Desk, files: Sequence[Path]) -> None:
    desk.open_saved(files)
    ui.navigate.to(DESIGN.path)


def _file(desk: Desk, argument: str, title: str) -> None:
    def notes() -> FileNotes:
        is_there = argument in desk.uploads.tables
        return desk.reading.value.files.get(argument, FileNotes()) if is_there else FileNotes()

    def headers() -> list[str] | None:
        return preview.headers if (preview := notes().preview) else None

    def layout() -> object:
        return headers(), desk.times_forgotten

    def corrected() -> str:
        return ", ".join(map(advice.in_words, desk.draft.reading.get(TABLE_OF[argument], {})))

    def corrections() -> None:
        """They outlast the file, since next month's export needs them too. Another file may not."""
        if corrected() and argument in desk.uploads.tables:
            with ui.element().classes("beside-each-other"):
                parts.hint(f"Read with your corrections: {corrected()}.")
                parts.button("Forget the corrections", lambda: desk.forget_options(argument)).props(
                    "flat dense"
                )

    def state() -> object:
        return desk.reading.answered, desk.reading.is_busy

    def name() -> None:
        if argument in desk.uploads.tables:
            with ui.element().classes("beside-each-other"):
                html.b(plain(desk.uploads.tables[argument]))
                parts.button(f"Remove {title.lower()}", lambda: desk.take_table(argument, [])).props(
                    "flat dense"
                )

    def needs_correcting() -> bool:
        return bool(notes().error) or any(map(advice.names_a_correction, notes().warnings))

    def controls() -> None:
        if argument in desk.uploads.tables and argument in desk.reading.value.files:
            with parts.folded("Correct a column or a unit") as fold:
                _options(desk, argument, headers() or [])
            parts.following(needs_correcting, lambda: needs_correcting() and fold.props("open"))

    drop(desk, f"Choose {title.lower()}", partial(desk.take_table, argument), several=argument == "orders")
    parts.following(lambda: desk.uploads.tables.get(argument), name)
    parts.live(parts.following(state, lambda: _how_it_was_read(desk, argument, notes())))
    parts.following(lambda: (corrected(), argument in desk.uploads.tables), corrections)
    parts.following(
        lambda: (layout(), desk.uploads.tables.get(argument), tuple(desk.reading.value.files)), controls
    )
    if argument == "orders":
        parts.following(
            lambda: (layout(), desk.reading.value.statuses), lambda: _statuses(desk, headers() or [])
        )


def _how_it_was_read(desk: Desk, argument: str, notes: FileNotes) -> None:
    if argument not in desk.uploads.tables:
        return
    if notes.preview:
        parts.report_part(_first_rows(notes.preview, notes.taken))
    with ui.element().classes("stack" + " stale" * desk.reading.is_busy):
        if notes.lines:
            html.pre(textwrap.dedent("\n".join(plain(line).removeprefix("  ") for line in notes.lines)))
        parts.notices(desk, notes.warnings)
        parts.error(desk, notes.error or desk.reading.error)
    if desk.reading.is_busy and notes.preview is None:
        parts.hint("Reading…")


def _first_rows(preview: Preview, taken: dict[str, str]) -> ReportTable:
    """The columns in use come first, since an export may have dozens."""
    uses = [
        ", ".join(advice.in_words(name) for name, header in taken.items() if header == each)
        for each in preview.headers
    ]
    order = sorted(range(len(uses)), key=lambda index: not uses[index])
    columns = [
        Column(header if use in ("", header) else f"{header} → {use}", is_key=bool(use))
        for header, use in ((preview.headers[index], uses[index]) for index in order)
    ]
    return ReportTable("First rows", columns, [[row[index] for index in order] for row in preview.rows])


def _options(desk: Desk, argument: str, headers: list[str]) -> None:
    def given() -> dict[str, Any]:
        options: dict[str, Any] = desk.draft.reading.get(TABLE_OF[argument], {})
        return options

    def columns() -> dict[str, str]:
        return {FIELD_BY_NAME.get(name, name): header for name, header in given().get("columns", {}).items()}

    def choose(field: str, header: str | None) -> None:
        chosen = {
            name: each for name, each in (columns() | {field: header}).items() if each is not _AUTOMATIC
        }
        desk.set_option(argument, "columns", chosen)

    def ignore(text: str) -> None:
        desk.set_option(argument, "ignore_skus", [sku.strip() for sku in text.split(";") if sku.strip()])

    has_own_sizes = argument == "orders" and "products" not in desk.uploads.tables
    kinds = [KINDS[argument], *([PRODUCTS] if has_own_sizes else [])]
    fields = [
        name for kind in kinds for name in (*kind.headers, *kind.extras) if FIELD_BY_NAME.get(name) == name
    ]
    sources = {_AUTOMATIC: "Automatic", _NO_COLUMN: advice.NO_COLUMN} | {
        header: header for header in headers if header
    }
    with ui.element().classes("fields small"):
        for field in (field for field in dict.fromkeys(fields) if not field.endswith("_unit")):
            parts.choice(advice.column_label(field), sources, columns().get(field), partial(choose, field))
        units = {"length_unit": MM_PER_UNIT, "weight_unit": KG_PER_UNIT} if "length_mm" in fields else {}
        for name, values in (*units.items(), ("decimal", ".,")):
            options = {_AUTOMATIC: "Automatic"} | {value: value for value in values}
            parts.choice(
                advice.LABELS[name], options, given().get(name), partial(desk.set_option, argument, name)
            )
        for name in ("sheet", "encoding"):
            parts.text_field(
                advice.LABELS[name], str(given().get(name, "")), partial(desk.set_option, argument, name)
            )
        if argument == "orders":
            skus = given().get("ignore_skus", [])
            parts.text_field(
                "Skus to ignore: POST; TIP",
                "; ".join(map(str, skus)) if isinstance(skus, list) else str(skus),
                ignore,
            )


def _statuses(desk: Desk, headers: list[str]) -> None:
    def left_out() -> dict[str, list[str]]:
        given = desk.draft.reading.get("orders", {}).get("leave_out", {})
        return {
            header: list(map(str, each if isinstance(each, list) else [each]))
            for header, each in given.items()
        }

    def leave_out(header: str, values: list[str]) -> None:
        desk.set_option("orders", "leave_out", left_out() | {header: values})

    def tick(header: str, value: str, is_ticked: bool) -> None:
        others = [each for each in left_out().get(header, []) if each.casefold() != value.casefold()]
        leave_out(header, [*others, value] if is_ticked else others)

    def boxes(header: str, counts: Counter[str]) -> None:
        ticked = {value.casefold() for value in left_out().get(header, [])}
        with html.fieldset():
            html.legend(plain(f"Tick the values of {header} that never shipped"))
            for value, lines in sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:_MOST_STATUSES]:
                box = ui.checkbox(plain(f"{value} ({lines:,})"), value=value.casefold() in ticked)
                box.on_value_change(lambda event, value=value: tick(header, value, event.value))
            if len(counts) > _MOST_STATUSES:
                parts.hint(f"These are the commonest of its {len(counts):,} values.")
            if header not in left_out():
                keep = parts.button(advice.ALL_SHIPPED, lambda: leave_out(header, left_out().get(header, [])))
                keep.props("flat dense")

    if not headers:
        return
    for header, counts in desk.reading.value.statuses.items():
        boxes(header, counts)
    others = {None: "Choose a column"} | {h: h for h in headers if h and h not in desk.reading.value.statuses}
    with ui.element().classes("fields small"):
        parts.choice("Leave out lines by", others, None, lambda header: leave_out(header, []))
