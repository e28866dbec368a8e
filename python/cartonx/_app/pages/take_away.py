"""Step 5: the reports, the saved result, and what repeats the run."""

from nicegui import html, ui

from cartonx._app.desk import Desk
from cartonx._app.pages import outcome, parts
from cartonx._app.runs import Run
from cartonx._report.wording import plain
from cartonx._results.studies import SweepData
from cartonx._starter import SETTINGS_FILE


def show(desk: Desk) -> None:
    outcome.progress(desk, "use")
    parts.following(lambda: desk.edits, lambda: _step(desk))


def _step(desk: Desk) -> None:
    if (run := desk.run) is None:
        outcome.nothing_yet()
        return
    with html.section().classes("stack"):
        outcome.headline(desk, run)
    if desk.edits and desk.edits.is_changed:
        parts.notices(desk, ["Your edits in step 4 are not in these files."])
        parts.button("Use the edited suite", lambda: parts.attempt(desk, "use", desk.use_edits))
        parts.refusal(desk, "use")
    with parts.section("Downloads"), ui.element().classes("downloads"):
        ui.link("Open the report", "/download/report.html", new_tab=True)
        parts.hint("In a new tab, from which it can be printed.")
        for label, name, about in _files(run):
            parts.download(label, name)
            parts.hint(about)
    if run.command:
        with parts.section(
            "Repeat this run", "Unpack the run's files, and give this command in their folder."
        ):
            html.pre(plain(run.command)).classes("command")
            if run.answer.interrupted:
                parts.hint(
                    "You stopped this search. The command runs it to its end, and may find other cartons."
                )
            elif isinstance(run.answer, SweepData):
                parts.hint("It prints the cost of each number of sizes, and saves the cheapest suite.")


def _files(run: Run) -> list[tuple[str, str, str]]:
    files = [
        ("Report", "report.html", "One page with the purchase list, the saving and drawings."),
        ("Workbook", "report.xlsx", "The purchase list, the packing chart and the settings."),
        ("Saved result", "result.zip", "Opens again in step 1, without your files."),
    ]
    if isinstance(run.answer, SweepData):
        files.append(("Report on the range", "sweep.html", "The cost against the number of sizes."))
    if run.command:
        files += [
            (
                "Settings",
                SETTINGS_FILE,
                "Prices, rules and how your files are read. Load it in step 2 next time.",
            ),
            ("The run's files", "run.zip", "Your files, the settings and the command below."),
        ]
    return files
