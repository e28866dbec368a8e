"""Installs a wheel, a source package or a git URL into a clean environment, and uses it away from the checkout."""

import argparse
import os
import subprocess
import tempfile
import venv
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"
PORTABLE_TESTS = ("api/test_released.py", "results/test_saved.py", "engine/test_pinned_corpus.py")
"""The two promises and the quality of the search. They need no browser, and nothing that only Linux has."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package")
    parser.add_argument("--demo-only", action="store_true", help="leave out the tests")
    options = parser.parse_args()
    package = os.path.abspath(options.package) if os.path.exists(options.package) else options.package
    with tempfile.TemporaryDirectory() as folder:
        venv.create(environment := Path(folder, "environment"), with_pip=True)
        programs = environment / ("Scripts" if os.name == "nt" else "bin")

        def run(program: str, *arguments: str | Path) -> None:
            subprocess.run([programs / program, *arguments], cwd=folder, check=True)

        run("pip", "install", "--quiet", package)
        run("cartonx", "demo")
        if not options.demo_only:
            run("pip", "install", "--quiet", "pytest", "hypothesis")
            run("pytest", "--quiet", *(TESTS / name for name in PORTABLE_TESTS))


if __name__ == "__main__":
    main()
