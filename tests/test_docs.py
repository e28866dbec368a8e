"""The examples in the README and the docs run and print what they show, and the links lead somewhere."""

import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
import reference_pages
from cartonx._cli import main
from cartonx._cli.parser import parse

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
YOUR_FILES = {
    "orders.csv": "sku,quantity\nmug,1\nmug,4\npot,1\n",
    "products.csv": "sku,size,weight_kg\nmug,120x100x100 mm,0.4\npot,230x230x180 mm,1.5\n",
    "cartons.csv": "carton,size,price\nS,250x200x150 mm,0.44\nL,450x350x300 mm,1.12\n",
    "mailers.csv": "mailer,size,price\nbag,350x250 mm,0.09\n",
}
"""What a page may take the reader to have, unless it gives them itself."""


def blocks(text):
    found = re.findall(r'^( *)```(\w+)(?: title="(.*)")?\n((?s:.*?))^\1```', text, re.MULTILINE)
    return [(language, title, re.sub(f"(?m)^{indent}", "", body)) for indent, language, title, body in found]


def run_page(text, capsys):
    """A block with a title is that file, or is added to it. One called Output is what the block before it printed."""
    names, status = {}, 0
    for language, title, body in blocks(text):
        if title == "Output":
            check_output(body, capsys.readouterr())
            status = 0 if "cartonx: error:" in body else status
            continue
        assert status == 0, capsys.readouterr().err
        capsys.readouterr()
        if title:
            is_added = title.startswith("Add to ")
            with open(title.removeprefix("Add to "), "a" if is_added else "w", encoding="utf-8") as file:
                file.write(body)
        elif language == "python":
            exec(compile(body, "example", "exec"), names)
        elif language == "sh":
            lines = [shlex.split(line, comments=True) for line in body.replace("\\\n", "").splitlines()]
            status = max((run_command(words[1:]) for words in lines if words[:1] == ["cartonx"]), default=0)
        else:
            assert language == "text", f"nothing runs this {language} block; give it a title"
    assert status == 0, capsys.readouterr().err


def run_command(words):
    if words[0] in ("app", "demo"):  # These take long, and have tests of their own.
        return 0 if parse(words) else 2
    return main(words)


def check_output(shown, captured):
    """An ellipsis stands for what is left out, and lines may be broken anywhere."""
    printed = " ".join(f"{captured.err}\n{captured.out}".split())
    for piece in filter(None, (" ".join(piece.split()) for piece in shown.split("…"))):
        assert piece in printed, f"it printed:\n{captured.err}{captured.out}"


@pytest.mark.filterwarnings("ignore:left out .*named in leave_out:cartonx.CartonxWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in YOUR_FILES.items():
        Path(name).write_text(text)
    if page.stem == "tutorial":
        shutil.copytree(ROOT / "docs" / "shop", tmp_path, dirs_exist_ok=True)
    run_page(page.read_text(encoding="utf-8"), capsys)


@pytest.mark.parametrize(
    "example",
    [
        "```python\nassert 1 == 2\n```",
        "```sh\ncartonx inspect missing.csv\n```",
        '```python\nprint(12)\n```\n```text title="Output"\n13\n```',
        "```toml\n[rules]\n```",
    ],
)
def test_a_broken_example_would_be_seen(example, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError):
        run_page(example, capsys)


def broken_links(page):
    def prose(path):
        return re.sub(r"(?ms)^ *```.*?^ *```", "", path.read_text(encoding="utf-8"))

    def anchors(path):
        headings = re.findall(r"(?m)^#+ (.*)", prose(path))
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    for file, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{file}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_files_and_headings(page):
    assert list(broken_links(page)) == []


def test_a_broken_link_would_be_seen(tmp_path):
    (page := tmp_path / "a.md").write_text("# One way\n[a](#one-way) [b](a.md#other) [c](b.md)")
    assert list(broken_links(page)) == ["a.md#other", "b.md#"]


def test_every_page_is_in_the_site_and_on_its_home_page():
    pages = {page.relative_to(ROOT / "docs").as_posix() for page in ROOT.glob("docs/**/*.md")}
    assert pages == set(re.findall(r'"(\S+\.md)"', (ROOT / "zensical.toml").read_text()))
    assert pages - set(re.findall(r"\((\S+?\.md)", (ROOT / "docs" / "README.md").read_text())) == {
        "README.md"
    }


def test_a_public_name_that_nothing_explains_would_be_seen():
    @dataclass
    class Bare:
        side: int

    class Partly:
        """Explained."""

        @property
        def side(self): ...

    def call(side):
        """Explained."""

    for describe, value, message in (
        (reference_pages.describe_class, Bare, "it has no docstring"),
        (reference_pages.describe_class, Partly, "it.side has no docstring"),
        (reference_pages.describe_call, call, "does not explain side"),
    ):
        Partly.__module__ = "cartonx"
        with pytest.raises(reference_pages.Unexplained, match=message):
            list(describe("it", value))
