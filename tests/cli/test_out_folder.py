import os
import shutil
from dataclasses import replace
from pathlib import Path

import cartonx
import pytest
from cartonx._cli import main
from cartonx._cli.output import write_out

pytestmark = pytest.mark.filterwarnings("ignore::cartonx.CartonxWarning")
HISTORY = "sku,size\nA,10x10x10 cm\n"


@pytest.fixture(autouse=True)
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("o.csv").write_text(HISTORY)
    Path("c.csv").write_text("size\n20x20x20 cm\n")


def evaluate(out, orders="o.csv", cartons="c.csv"):
    return main(["evaluate", orders, "--cartons", cartons, "--threads", "1", f"--out={out}"])


@pytest.mark.parametrize("name", ["report.xlsx", "report.html", "result.json", "plan.csv"])
def test_a_file_of_the_users_is_never_replaced(name, capsys):
    Path(name).write_text(HISTORY)
    assert evaluate(".") == evaluate(".", orders=name) == 2
    assert Path(name).read_text() == HISTORY
    assert f"would replace the input {name}" in capsys.readouterr().err


def test_only_an_untouched_result_is_replaced(capsys):
    assert evaluate("out") == evaluate("out") == 0
    assert evaluate("out", cartons="out/cartons.csv") == 2
    Path("out/cartons.csv").write_text("mine")
    with pytest.raises(cartonx.InputError, match="has changed since it was saved"):
        cartonx.evaluate("o.csv", cartons="c.csv").save("out")


def test_a_result_of_format_1_is_replaced():
    shutil.copytree(Path(__file__).parents[1] / "saved" / "format-1", "out")
    assert evaluate("out") == 0
    assert cartonx.load("out").plan["sku"].to_list() == ["A"]


def test_no_report_of_an_earlier_run_stays_beside_an_interrupted_one():
    assert evaluate("out") == 0
    found = cartonx.optimize("o.csv", k=1, effort=0.01, threads=1)._data
    write_out(replace(found, search=replace(found.search, interrupted=True)), Path("out"), synthetic=False)
    assert cartonx.load("out").interrupted
    assert not list(Path("out").glob("report.*"))


def test_the_home_folder_and_the_usual_permissions(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert evaluate("~/out") == 0
    assert os.stat("out/plan.csv").st_mode == os.stat("o.csv").st_mode
    os.mkdir("usual")
    assert os.stat("out").st_mode == os.stat("usual").st_mode
