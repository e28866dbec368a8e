"""`cartonx app` in a process of its own, and a person at its page."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
import zipfile

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


class Served:
    def __init__(self, folder):
        self.folder, self.temporary = folder, folder / "temporary"
        self.temporary.mkdir(parents=True)
        self.process = subprocess.Popen(
            [sys.executable, "-m", "cartonx", "app", "--no-browser"],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(self.temporary)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        first = self.process.stdout.readline()
        assert first, self.process.stderr.read()
        self.address = re.fullmatch(r"Open (\S+)\n", first)[1]

    def stop(self, how=signal.SIGINT):
        """Its exit code, and what it wrote to stderr."""
        self.process.send_signal(how)
        errors = self.process.communicate(timeout=60)[1]
        return self.process.returncode, errors

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with self.process:
            self.process.kill()


class Visitor:
    def __init__(self, page, address, downloads):
        self.page, self.address, self.downloads, self.faults = page, address, downloads, []
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", lambda dialog: self.faults.append(dialog.message))
        page.on("console", lambda said: said.type == "error" and self.faults.append(said.text))
        page.on(
            "request", lambda sent: sent.url.startswith((address, "data:")) or self.faults.append(sent.url)
        )
        # Playwright takes a moment to start catching these, and a key press can be quicker.
        page.on("filechooser", lambda _: None)
        page.goto(address)
        self.connected()

    def connected(self):
        self.page.wait_for_function("window.did_handshake")

    def step(self, number):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=f"{number}. ").click()
        self.connected()

    def reload(self):
        self.page.reload()
        self.connected()

    def section(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def press(self, label, within=None):
        (within or self.page).get_by_role("button", name=label, exact=True).click()

    def field(self, label, within=None):
        return (within or self.page).get_by_label(label, exact=True)

    def type(self, label, text, within=None):
        self.field(label, within).fill(text)
        self.field(label, within).blur()

    def choose(self, label, option, within=None):
        (within or self.page).get_by_role("combobox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)

    def drop(self, label, *files):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=label).first.click()
        chooser.value.set_files(files)

    def sees(self, text, within=None):
        expect((within or self.page).get_by_text(text).first).to_be_visible()

    def design(self, k):
        self.step(3)
        self.type("Number of sizes", k)
        self.choose("Search", "Quick look")
        self.press("Design")
        self.sees("Purchase list")

    def figures(self, label):
        """The designed, the edited and the change, in one row of step 4."""
        return self.section("What it costs").get_by_role("row", name=label).locator("td.number")

    def total(self):
        return self.page.locator(".tiles .figure").first.inner_text().split()[0]

    def download(self, label):
        with self.page.expect_download() as started:
            self.page.get_by_role("link", name=label, exact=True).click()
        started.value.save_as(path := self.downloads / started.value.suggested_filename)
        return path

    def repeated(self, folder=None):
        """What the page's command prints, among these files with the downloaded settings, or in the run's own."""
        if folder is None:
            archive = self.download("The run's files")
            with zipfile.ZipFile(archive) as files:
                files.extractall(folder := archive.with_name(f"run-{len(os.listdir(self.downloads))}"))
        else:
            self.download("Settings").replace(folder / "settings.toml")
        words = shlex.split(self.page.locator("pre.command").inner_text())
        done = subprocess.run(
            [sys.executable, "-m", *words, "--json"], cwd=folder, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def repeated_total(self, folder=None):
        return f"{self.repeated(folder)['cost']['total']:,.2f}"
