"""Takes the screenshots of the README and the manual again."""

import contextlib
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from cartonx._cli import main as cartonx
from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
WIDTH = 1120

sys.path.append(str(ROOT / "tests" / "app"))
from served import Served, Visitor  # noqa: E402


def top_of_report(page: Page, report: Path, name: str) -> None:
    """Down to the end of the purchase list."""
    page.goto(report.resolve().as_uri())
    bottom = page.locator("section").first.evaluate("section => section.getBoundingClientRect().bottom")
    page.screenshot(
        path=IMAGES / name, full_page=True, clip={"x": 0, "y": 0, "width": WIDTH, "height": bottom + 20}
    )


def tutorial(page: Page) -> None:
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").replace("\\\n", "")
    init, optimize = (shlex.split(line) for line in re.findall(r"(?m)^cartonx ((?:init|optimize) .*)", text))
    shutil.copytree(ROOT / "docs" / "shop", ".", dirs_exist_ok=True)
    cartonx(init)
    with open("settings.toml", "a", encoding="utf-8") as settings:
        settings.writelines(re.findall(r'(?s)```toml title="Add to settings.toml"\n(.*?)```', text))
    cartonx(optimize)
    top_of_report(page, Path("suite/report.html"), "tutorial-report.png")
    page.locator("section", has=page.locator(".cartons.new")).screenshot(path=IMAGES / "tutorial-cartons.png")


def what_if(page: Page) -> None:
    with Served(Path("server").resolve()) as served:
        visitor = Visitor(page, served.address, Path())
        visitor.press("Try the sample shop")
        visitor.sees("6,000 orders")
        visitor.design("5")
        visitor.step(4)
        cost = visitor.figures("Total cost")
        visitor.field("Length").nth(2).fill("500")
        expect(cost.nth(1)).not_to_have_text(cost.first.inner_text())
        page.screenshot(path=IMAGES / "page.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), sync_playwright() as tools:
        browser = tools.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 550})
        tutorial(page)
        cartonx(["demo", "--shop"])
        top_of_report(page, Path("cartonx-demo/report.html"), "report.png")
        what_if(page)


if __name__ == "__main__":
    main()
