"""How long the page takes from a change to a carton's side until it shows the new cost, in Chromium."""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

from common import DataSet, add_data_sets, header, row
from playwright.sync_api import Page, sync_playwright

EDITS = 9
_EDITED_COST = "document.querySelector('[aria-label=\"Edited against designed\"] td.key').innerText"
_WAIT_MS = 600_000


def drop(page: Page, label: str, file: Path) -> None:
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=label).first.click()
    chooser.value.set_files(file)
    page.get_by_role("button", name=label.replace("Choose", "Remove")).wait_for()


def visit(page: Page, address: str) -> None:
    page.goto(address)
    page.wait_for_function("window.did_handshake")


def edit_seconds(page: Page, address: str, data: DataSet) -> list[float]:
    visit(page, address)
    for label, file in zip(("Choose orders", "Choose products"), data.files, strict=True):
        drop(page, label, file)
    if (current := data.folder / "cartons.csv").exists():
        drop(page, "Choose today's cartons", current)
    page.wait_for_function("!document.querySelector('.stale')")
    visit(page, f"{address}design")
    page.get_by_label("Number of sizes").fill(str(data.k(8)))
    page.get_by_role("button", name="Design").click()
    page.get_by_text("Purchase list").wait_for()
    visit(page, f"{address}what-if")
    seconds, sides = [], page.get_by_label("Length")
    for edit in range(EDITS):
        side, before = sides.nth(edit % sides.count()), page.evaluate(_EDITED_COST)
        longer, started = f"{float(side.input_value()) * 1.05:.1f}", time.perf_counter()
        side.fill(longer)
        page.wait_for_function(f"before => {_EDITED_COST} != before", arg=before)
        seconds.append(time.perf_counter() - started)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, "shop", takes_settings=False)
    header("Data", "Median seconds", "Most")
    for data in parser.parse_args().data:
        command = [sys.executable, "-m", "cartonx", "app", "--no-browser"]
        with (
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
            sync_playwright() as tools,
        ):
            try:
                page = tools.chromium.launch(executable_path=shutil.which("chromium")).new_page()
                page.set_default_timeout(_WAIT_MS)
                seconds = edit_seconds(page, re.search(r"http\S+", server.stdout.readline())[0], data)
            finally:
                server.terminate()
        row([data.name, f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"])


if __name__ == "__main__":
    main()
