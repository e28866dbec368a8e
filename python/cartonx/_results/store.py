"""Saved results. docs/saved-results.md describes the format."""

import hashlib
import json
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.files import staged
from cartonx._model.config import settings_of
from cartonx._model.counts import any_counts
from cartonx._results.folder import INDEX, SAVED_FILES, check_replaceable, file_digest
from cartonx._results.overview import overview
from cartonx._results.plan import plan_batches
from cartonx._results.result import ResultData
from cartonx._results.state import read_state, write_state
from cartonx._tables import as_csv_text

FORMAT_VERSION = 3
STATE = "state.zip"
_FILES = tuple(name for name in SAVED_FILES if name != INDEX)


def save(result: ResultData, folder: Path) -> None:
    check_replaceable(folder)
    with staged(folder, last=INDEX) as scratch:
        write_cartons(scratch / "cartons.csv", result.cartons)
        write_csv(scratch / "plan.csv", plan_batches(result.priced))
        write_csv(scratch / "skipped.csv", [result.skipped])
        write_state(result, scratch / STATE)
        index: dict[str, Any] = {"format_version": FORMAT_VERSION} | overview(result)
        index["settings"] = settings_of(result.costs, result.rules)
        index["sha256"] = {name: file_digest(scratch / name) for name in _FILES}
        index["sha256"][INDEX] = _index_digest(index)
        (scratch / INDEX).write_text(json.dumps(index, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def write_cartons(path: Path, cartons: pl.DataFrame) -> None:
    if "depths_mm" in cartons.columns:
        as_text = pl.col("depths_mm").cast(pl.List(pl.String)).list.join(";").replace("", None)
        cartons = cartons.with_columns(as_text)
    write_csv(path, [cartons])


def write_csv(path: Path, batches: Iterable[pl.DataFrame]) -> None:
    with path.open("wb") as file:
        for number, batch in enumerate(batches):
            batch.with_columns(as_csv_text(pl.col(pl.String))).write_csv(file, include_header=number == 0)


def read_saved(folder: Path) -> ResultData:
    index = _checked_index(folder.parent / INDEX if folder.name == INDEX else folder / INDEX)
    path = (folder.parent if folder.name == INDEX else folder) / STATE
    try:
        with zipfile.ZipFile(path) as archive, any_counts():
            return read_state(archive, index["settings"], index["format_version"])
    except (KeyError, TypeError, ValueError, zipfile.BadZipFile, pl.exceptions.PolarsError) as error:
        raise InputError(f"{path} is damaged: {error}") from None


def _checked_index(path: Path) -> dict[str, Any]:
    try:
        index = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"{path.parent} holds no saved result: cannot read {INDEX} ({error.strerror})"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged: {error}") from None
    version = index.get("format_version") if isinstance(index, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(f"{path} is damaged, or not from cartonx: its format_version is {version!r}")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, newer than the {FORMAT_VERSION} that this cartonx reads; "
            "upgrade cartonx"
        )
    digests = index.get("sha256")
    if not isinstance(digests, dict) or digests.pop(INDEX, None) != _index_digest(index):
        raise InputError(f"{path} is damaged: it has changed since it was saved")
    for name in _FILES:
        if not (file := path.with_name(name)).is_file():
            raise InputError(f"{path.parent} is damaged: {name} is missing")
        if file_digest(file) != digests.get(name):
            raise InputError(f"{file} is damaged: it has changed since it was saved")
    return index  # type: ignore[no-any-return]


def _index_digest(index: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(index, sort_keys=True).encode()).hexdigest()
