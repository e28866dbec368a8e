"""The archive in a saved result, from which `load` gets everything but the settings."""

import io
import json
import zipfile
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from cartonx._engine.shipment import Cost, Shipment, Totals
from cartonx._model.config import Settings, model_from, service_tables
from cartonx._model.demand import Demand
from cartonx._model.price_fit import FittedCarton, PriceFit
from cartonx._model.settings import with_fit
from cartonx._model.suite import Carton, Mailer, suite_frame, suite_of
from cartonx._results.bound import Bound
from cartonx._results.forecast import Forecast
from cartonx._results.priced import HISTORY_SCHEMA, RUNS_SCHEMA, PricedSuite, SearchRecord
from cartonx._results.result import ResultData
from cartonx._tables import History, ReadFacts

_State = dict[str, Any]
_FrameReader = Callable[[str], pl.DataFrame]

_HISTORY_TABLES = ("products", "lines", "orders", "skipped")
_SHIPMENT_TABLES = ("groups", "contents", "blocks", "skipped")
_SEARCH_TABLES = ("runs", "history", "catalog")
_ROLES = ("new", "current")


def write_state(result: ResultData, path: Path) -> None:
    history, search = result.priced.history, result.search
    frames = {name: getattr(history, name) for name in _HISTORY_TABLES}
    frames |= {"runs": result.runs, "history": result.history}
    if history.kits is not None:
        frames["kits"] = history.kits
    if search and search.catalog is not None:
        frames["catalog"] = suite_frame(search.catalog)
    state: _State = {
        "read": asdict(history.facts),
        "search": search
        and {name: value for name, value in vars(search).items() if name not in _SEARCH_TABLES},
        "saving": result.saving,
        "first_held_out": result.first_held_out,
        "mailers": [asdict(mailer) for mailer in result.priced.model.mailers],
        "opening_as_typed": result.priced.model.opening_as_typed,
        "price_fit": result.price_fit and asdict(result.price_fit),
    }
    for role, data in zip(_ROLES, (result, result.current), strict=True):
        if data is not None:
            shipment = data.priced.shipment
            state[role] = {
                "suite": [asdict(carton) for carton in shipment.suite],
                "totals": asdict(data.priced.totals),
                "bound": data.bound and asdict(data.bound),
                "forecast": data.forecast and asdict(data.forecast),
                "oversize": data.priced.oversize.tolist(),
            }
            frames |= {f"{role}/{name}": pl.DataFrame(getattr(shipment, name)) for name in _SHIPMENT_TABLES}
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(zipfile.ZipInfo("state.json"), json.dumps(state))
        for name, frame in frames.items():
            frame.write_parquet(buffer := io.BytesIO())
            archive.writestr(zipfile.ZipInfo(f"{name}.parquet"), buffer.getvalue())


def read_state(archive: zipfile.ZipFile, settings: Settings, version: int) -> ResultData:
    def frame(name: str) -> pl.DataFrame:
        saved_as = name.replace("/skipped", "/misfits") if version == 1 else name
        return pl.read_parquet(archive.read(f"{saved_as}.parquet"))

    state = json.loads(archive.read("state.json"))
    if version == 1:
        _upgrade_format_1(state, settings)
    if version <= 2:
        _upgrade_format_2(state, settings)
    kits = frame("kits") if "kits.parquet" in archive.namelist() else None
    history = History(
        **{name: frame(name) for name in _HISTORY_TABLES}, facts=ReadFacts(**state["read"]), kits=kits
    )
    _check_bands_are_prices(settings)
    given = model_from(settings)
    costs = with_fit(given.costs, _price_fit(state["price_fit"]))
    mailers = tuple(Mailer(**_with_tuples(mailer)) for mailer in state["mailers"])
    model = replace(given, mailers=mailers, opening_as_typed=state["opening_as_typed"])
    model, demand = model.for_history(history.facts), Demand.of(history, model.rules)

    def priced(role: str) -> PricedSuite:
        saved = state[role]
        suite = tuple(Carton(**_with_tuples(carton)) for carton in saved["suite"])
        tables = [{c.name: c.to_numpy() for c in frame(f"{role}/{name}")} for name in _SHIPMENT_TABLES]
        tables[0].setdefault("cut", np.zeros(len(tables[0]["carton"]), np.uint8))
        totals = Totals(**(saved["totals"] | {"cost": Cost(**saved["totals"]["cost"])}))
        own_demand = demand.with_own_boxes(np.array(saved["oversize"], np.int64))
        return PricedSuite(costs, model, history, own_demand, Shipment(suite, *tables), totals)

    def result(role: str, **more: Any) -> ResultData:
        bound = state[role]["bound"] and Bound(**_with_tuples(state[role]["bound"]))
        more["forecast"] = state[role].get("forecast") and Forecast(**state[role]["forecast"])
        return ResultData(priced(role), first_held_out=state["first_held_out"], bound=bound, **more)

    current = result("current") if "current" in state else None
    search = state["search"] and _search(state["search"], frame, "catalog.parquet" in archive.namelist())
    return result("new", search=search, current=current, saving=state["saving"])


def _check_bands_are_prices(settings: Settings) -> None:
    """Anything else would be taken for the path of a rate card, and a result may come from anyone."""
    for service in service_tables(dict(settings["costs"])):
        if not isinstance(dict(service).get("bands"), dict | None):
            raise ValueError("its freight bands are not a table of prices")


def _upgrade_format_1(state: _State, settings: Settings) -> None:
    """Its plans were made before any support was asked of a unit."""
    settings["rules"]["min_support"] = 0
    state |= {"mailers": [], "price_fit": None}
    for role in state.keys() & _ROLES:
        state[role] |= {"oversize": [], "bound": None}
        state[role]["totals"]["skipped_orders"] = state[role]["totals"].pop("left_out")


def _upgrade_format_2(state: _State, settings: Settings) -> None:
    state["opening_as_typed"] = True
    for role in state.keys() & _ROLES:
        if bound := state[role]["bound"]:
            bound["fixes_own_boxes"] = settings["rules"]["oversize"] == "own_box"


def _with_tuples(saved: _State) -> _State:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in saved.items()}


def _price_fit(saved: _State | None) -> PriceFit | None:
    if saved is None:
        return None
    cartons = tuple(FittedCarton(**carton) for carton in saved["cartons"])
    return PriceFit(saved["board_per_carton"], saved["board_per_m2"], cartons)


def _search(saved: _State, frame: _FrameReader, has_catalog: bool) -> SearchRecord:
    return SearchRecord(
        runs=frame("runs").select(*RUNS_SCHEMA),
        history=frame("history").select(*HISTORY_SCHEMA),
        catalog=suite_of(frame("catalog")) if has_catalog else None,
        **saved,
    )
