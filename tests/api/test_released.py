"""A program written against a release keeps working. Each file in `released` is what `surface.py` printed."""

from pathlib import Path

from surface import surface


def test_every_released_name_argument_flag_column_and_key_is_still_there():
    releases = sorted(Path(__file__).with_name("released").glob("*.txt"))
    promised = {line for release in releases for line in release.read_text(encoding="utf-8").splitlines()}
    assert promised
    assert sorted(promised - set(surface())) == []
