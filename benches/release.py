"""The checkout beside an earlier commit, called in turns. Each part prints a table of docs/benchmarks.md."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cartonx
from common import ONE_PRODUCT_SETS, DataSet, add_data_sets, header, row, timed

ROOT = Path(__file__).resolve().parent.parent
Call = dict[str, Any]


def built(commit: str) -> Path:
    """The Python of an environment that has this commit installed. It is built once, under `target`."""
    # By its hash, since a branch moves on from what was built.
    lookup = ["git", "rev-parse", "--verify", f"{commit}^{{commit}}"]
    commit = subprocess.check_output(lookup, cwd=ROOT, text=True).strip()
    folder = ROOT / "target" / f"release-{commit}"
    python = folder / "bin" / "python"
    if not (folder / "bin" / "cartonx").exists():
        venv.create(folder, clear=True, with_pip=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", f"git+{ROOT.as_uri()}@{commit}"], check=True
        )
    return python


def serve() -> None:
    """Makes each call that arrives on standard input, with whichever cartonx this Python has."""
    for line in sys.stdin:
        call = json.loads(line)
        function, data = getattr(cartonx, call.pop("function")), DataSet(call.pop("data"))
        files, settings, started = data.files, data.settings(), time.process_time()
        result, seconds = timed(function, *files, **settings, **call)
        figures = {"seconds": seconds, "cpu": time.process_time() - started, "cost": result.cost.total}
        print(json.dumps(figures | {"suite": result.cartons[:, 1:4].rows()}), flush=True)


class Rival:
    def __init__(self, python: Path | str, environment: dict[str, str]) -> None:
        self.process = subprocess.Popen(
            [python, __file__, "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment,
        )

    def __call__(self, function: str, data: DataSet, **options: object) -> Call:
        print(
            json.dumps({"function": function, "data": data.on_disk} | options),
            file=self.process.stdin,
            flush=True,
        )
        return json.loads(self.process.stdout.readline())


class Contest:
    def __init__(self, python: Path) -> None:
        self.old = Rival(python, {name: value for name, value in os.environ.items() if name != "PYTHONPATH"})
        self.new = Rival(sys.executable, dict(os.environ))

    def compare(self, title: str, function: str, data: DataSet, calls: Iterable[Call]) -> None:
        """Prints the medians of both, and their ratios."""
        pairs = []
        for turn, options in enumerate(calls):
            order = -1 if turn % 2 else 1
            pairs.append(
                [rival(function, data, **options) for rival in (self.old, self.new)[::order]][::order]
            )
        cost, seconds, cpu = (
            [statistics.median(pair[side][name] for pair in pairs) for side in (0, 1)]
            for name in ("cost", "seconds", "cpu")
        )
        same = sum(old["suite"] == new["suite"] and old["cost"] == new["cost"] for old, new in pairs)
        costs = [f"{cost[0]:,.0f}", f"{cost[1]:,.0f}", f"{cost[1] / cost[0] - 1:+.2%}"]
        times = [
            f"{seconds[0]:.3f}",
            f"{seconds[1]:.3f}",
            f"{seconds[1] / seconds[0]:.2f}",
            f"{cpu[1] / cpu[0]:.2f}",
        ]
        row([data.name, title, *costs, *times, f"{same} of {len(pairs)}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, *ONE_PRODUCT_SETS)
    parser.add_argument("--commit", default="main")
    parser.add_argument("--python", type=Path, help="one that has the commit installed already")
    parser.add_argument(
        "--parts", nargs="+", default=["default", "quick", "evaluate"], metavar="default|quick|evaluate"
    )
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("-k", type=int, default=9)
    given = parser.parse_args()
    contest = Contest(given.python or built(given.commit))
    header(
        "Data",
        "Call",
        "Cost then",
        "Cost now",
        "Change",
        "Seconds then",
        "Seconds now",
        "Ratio",
        "CPU ratio",
        "Same",
    )
    for data in given.data:
        seeds = [{"k": data.k(given.k), "seed": seed, "progress": False} for seed in range(given.seeds)]
        # These also warm both up.
        suites = [
            {"cartons": contest.old("optimize", data, **seed, effort=0.05)["suite"]}
            for seed in seeds[: None if "evaluate" in given.parts else 1]
        ]
        contest.new("evaluate", data, **suites[0])
        if "default" in given.parts:
            contest.compare("default", "optimize", data, seeds)
        if "quick" in given.parts:
            contest.compare(
                "`time_limit=0.1`", "optimize", data, [seed | {"time_limit": 0.1} for seed in seeds]
            )
        if "evaluate" in given.parts:
            contest.compare("`evaluate`", "evaluate", data, suites)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["serve"] else main()
