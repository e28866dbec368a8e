"""Saved results. docs/saved-results.md describes the format."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import polars as pl

from cartonx._base.errors import InputError
from cartonx._base.files import staged
from cartonx._engine.shipment import Cost, Shipment, Totals
from cartonx._model.config import model_from, settings_of
from cartonx._model.demand import Demand
from cartonx._model.suite import Carton
from cartonx._results.overview import overview
from cartonx._results.plan import plan_batches
from cartonx._results.priced import HISTORY_SCHEMA, RUNS_SCHEMA, PricedSuite, SearchRecord
from cartonx._results.result import ResultData
from cartonx._tables import History, ReadFacts, as_csv_text

FORMAT_VERSION = 1
INDEX, STATE = "result.json", "state.zip"
_FILES = ("cartons.csv", "plan.csv", "skipped.csv", STATE)
_HISTORY_TABLES = ("products", "lines", "orders", "skipped")
_SHIPMENT_TABLES = {"groups": "groups", "contents": "contents", "blocks": "blocks", "skipped": "misfits"}
"""Each table of a shipment, and its name in the archive."""


def check_vacant(folder: Path) -> None:
    """A user's own `cartons.csv` is easily in the way, and must not be lost."""
    if not (folder / INDEX).exists() and (found := [name for name in _FILES if (folder / name).exists()]):
        raise InputError(
            f"{folder} holds a {found[0]} that is not part of a saved result; choose another folder"
        )


def save(result: ResultData, folder: Path) -> None:
    check_vacant(folder)
    with staged(folder, last=INDEX) as scratch:
        write_csv(scratch / "cartons.csv", [result.cartons])
        write_csv(scratch / "plan.csv", plan_batches(result.priced))
        write_csv(scratch / "skipped.csv", [result.skipped])
        _write_state(result, scratch / STATE)
        index: dict[str, Any] = {"format_version": FORMAT_VERSION} | overview(result)
        index["settings"] = settings_of(result.costs, result.rules)
        index["sha256"] = {name: _file_digest(scratch / name) for name in _FILES}
        index["sha256"][INDEX] = _index_digest(index)
        (scratch / INDEX).write_text(json.dumps(index, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def write_csv(path: Path, batches: Iterable[pl.DataFrame]) -> None:
    with path.open("wb") as file:
        for number, batch in enumerate(batches):
            batch.with_columns(as_csv_text(pl.col(pl.String))).write_csv(file, include_header=number == 0)


def _write_state(result: ResultData, path: Path) -> None:
    history, search = result.priced.history, result.search
    frames = {name: getattr(history, name) for name in _HISTORY_TABLES}
    frames |= {"runs": result.runs, "history": result.history}
    state: dict[str, Any] = {
        "read": asdict(history.facts),
        "search": search and {name: value for name, value in vars(search).items() if name not in frames},
        "saving": result.saving,
        "first_held_out": result.first_held_out,
    }
    for role, data in (("new", result), ("current", result.current)):
        if data is not None:
            priced = data.priced
            state[role] = {
                "suite": [asdict(c) for c in priced.shipment.suite],
                "totals": asdict(priced.totals),
            }
            state[role]["totals"]["left_out"] = state[role]["totals"].pop("skipped_orders")

            frames |= {
                f"{role}/{saved}": pl.DataFrame(getattr(priced.shipment, name))
                for name, saved in _SHIPMENT_TABLES.items()
            }
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(zipfile.ZipInfo("state.json"), json.dumps(state))
        for name, frame in frames.items():
            frame.write_parquet(buffer := io.BytesIO())
            archive.writestr(zipfile.ZipInfo(f"{name}.parquet"), buffer.getvalue())


def read_saved(folder: Path) -> ResultData:
    index = _checked_index(folder.parent / INDEX if folder.name == INDEX else folder / INDEX)
    path = (folder.parent if folder.name == INDEX else folder) / STATE
    try:
        with zipfile.ZipFile(path) as archive:
            return _read_state(archive, index)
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
        if _file_digest(file) != digests.get(name):
            raise InputError(f"{file} is damaged: it has changed since it was saved")
    return index  # type: ignore[no-any-return]


def _read_state(archive: zipfile.ZipFile, index: dict[str, Any]) -> ResultData:
    def frame(name: str) -> pl.DataFrame:
        return pl.read_parquet(archive.read(f"{name}.parquet"))

    state, model = json.loads(archive.read("state.json")), model_from(index["settings"])
    history = History(**{name: frame(name) for name in _HISTORY_TABLES}, facts=ReadFacts(**state["read"]))
    costs, model = model.costs, model.in_zones(history.facts.zones)
    demand = Demand.of(history)

    def priced(role: str) -> PricedSuite:
        suite = tuple(
            Carton(**(carton | {"sides": tuple(carton["sides"])})) for carton in state[role]["suite"]
        )
        tables = (
            {column.name: column.to_numpy() for column in frame(f"{role}/{name}")}
            for name in _SHIPMENT_TABLES.values()
        )
        totals = state[role]["totals"]
        totals["skipped_orders"] = totals.pop("left_out")
        return PricedSuite(
            costs,
            model,
            history,
            demand,
            Shipment(suite, *tables),
            Totals(**(totals | {"cost": Cost(**totals["cost"])})),
        )

    search = state["search"] and SearchRecord(
        runs=frame("runs").select(*RUNS_SCHEMA),
        history=frame("history").select(*HISTORY_SCHEMA),
        **state["search"],
    )
    first_held_out = state["first_held_out"]
    current = ResultData(priced("current"), first_held_out=first_held_out) if "current" in state else None
    return ResultData(priced("new"), search, current, state["saving"], first_held_out)


def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _index_digest(index: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(index, sort_keys=True).encode()).hexdigest()
