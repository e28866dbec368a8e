"""The scored lines of multi-depth cartons."""

import pandas as pd
import polars as pl
import pytest
from cartonx import CartonxWarning, InputError, read_cartons
from examples import box

ROWS = [
    box(300, 200, 200, depths_mm=[100, 150.125]),
    box(90, 90, 90, depths_mm=[]),
    box(9, 9, 9, depths_mm=None),
]


@pytest.fixture
def read(tmp_path):
    def read(header, cell, sides="Length (in),Width (in),Height (in)", **options):
        (tmp_path / "cartons.csv").write_text(f'{sides},{header}\n12,11,10,"{cell}"\n6,6,6,\n', "utf-8")
        return read_cartons(tmp_path / "cartons.csv", **options)

    return read


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("Alternate depths (in)", "7.5;5", {}),
        ("alternate_depths_in", "5; 10; 7 1/2; 5; 0", {}),
        ("Scored at", "7.5, 5 in", {}),
        ("Scored at", "7,5|5", {"length_unit": "in", "decimal": ","}),
        ("depths_mm", "[127.0, 190.5]", {}),
        ("Folds (cm)", "19.05;12.7", {"columns": {"depths": "Folds (cm)"}}),
    ],
)
def test_text_becomes_a_list_from_high_to_low(read, header, cell, options):
    assert read(header, cell, **options)["depths_mm"].to_list() == [[190.5, 127], []]


def test_lists_are_read_from_every_kind_of_table(tmp_path):
    frame = pl.DataFrame([row | {"depths_mm": row["depths_mm"] and [100.0, 150.125]} for row in ROWS])
    frame.write_parquet(tmp_path / "cartons.parquet")
    for table in (ROWS, frame, frame.lazy(), pd.DataFrame(ROWS), tmp_path / "cartons.parquet"):
        assert read_cartons(table)["depths_mm"].to_list() == [[150.125, 100], [], []]


def test_a_row_may_name_the_unit_and_one_depth_may_be_a_number():
    table = {"size": ["9x9x9", "9x9x9"], "length_unit": ["in", "cm"]}
    for depths in ([5.0, 2.125], [[5], [2.125]]):
        assert read_cartons(table | {"depths": depths})["depths_mm"].to_list() == [[127], [21.25]]


def test_the_side_depth_and_the_depths_are_told_apart(read):
    cartons = read("Depths (in)", "5", sides="Length (in),Width (in),Depth (in)")
    assert cartons.select("height_mm", "depths_mm").row(0) == (254, [127])
    assert "depths_mm" not in read("Depth (in)", "5").columns
    with pytest.raises(InputError, match="no column for height_mm"):
        read("Depths (in)", "5", sides="Length (in),Width (in),Note")


@pytest.mark.parametrize("header", ["Depth (in)", "Depths that we use"])
def test_depths_are_not_passed_over_in_silence(read, header):
    with pytest.warns(CartonxWarning, match="may hold the depths"):
        assert "depths_mm" not in read(header, "7.5;5").columns
    assert "depths_mm" not in read(header, "7.5;5", columns={"depths": None}).columns


@pytest.mark.parametrize(
    ("header", "cell", "problem"),
    [
        ("depths_mm", "254.01", "above the carton's height of 254 mm"),
        ("depths_in", "1;2;3;4;5;6;7;8;9", "9 depths, above the limit of 8"),
        ("depths_in", "8,6", "separate depths with semicolons"),
        ("depths_in", "5;deep", "is not a number"),
        ("depths_in", "5;-1", "is negative"),
        ("depths", "7.5;5", "has no unit"),
    ],
)
def test_a_bad_depth_is_refused_with_its_row(read, header, cell, problem):
    with pytest.raises(InputError, match=f"row 2, column '{header}': .*{problem}"):
        read(header, cell)


def test_eight_scored_lines_are_allowed(read):
    assert len(read("depths_in", "1;2;3;4;5;6;7;8;10")["depths_mm"][0]) == 8


@pytest.mark.parametrize("sides", [(270, 100, 50), (100, 270, 50), (50, 270, 100)])
def test_a_carton_that_is_listed_lying_down_is_stood_up(sides):
    with pytest.warns(CartonxWarning, match="below only its side of 270 mm"):
        cartons = read_cartons([box(*sides, depths_mm="240;200"), box(270, 100, 50, depths_mm="40")])
    found = cartons.select("length_mm", "width_mm", "height_mm", "depths_mm").rows()
    assert found == [(100, 50, 270, [240, 200]), (270, 100, 50, [40])]


@pytest.mark.parametrize("depths", ["240;40", "90", "280;200"])
def test_no_side_is_guessed_where_the_depths_leave_a_doubt(depths):
    with pytest.raises(InputError, match="above the carton's height of 50 mm"):
        read_cartons([box(270, 100, 50, depths_mm=depths)])
