"""The fields of the form: where each stands in the settings file, and how its text becomes a value."""

import contextlib
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from cartonx._model.config import service_tables
from cartonx._model.settings import LOADINGS, OVERSIZES
from cartonx._model.unfilled import UNFILLED

Key = tuple[str | int, ...]
FREIGHT = ("costs", "freight")

_LABELS = {
    "costs": {
        "currency": ("Currency", ""),
        "board_per_carton": ("Fixed part of a carton's price", ""),
        "board_tiers": ("Board", "/m2"),
        "tape_per_m": ("Tape", "/m"),
        "fill_per_m3": ("Void fill", "/m3"),
        "fill_factor": ("Fill for each unit of empty space", ""),
        "per_parcel": ("Handling of a parcel", ""),
        "per_size": ("Stocking one size", ""),
        "per_cut": ("Cutting a carton down", ""),
        "planned_orders": ("Orders to buy for", ""),
    },
    "rules": {
        "carton_tolerance_mm": ("Carton tolerance", "mm"),
        "product_tolerance_mm": ("Product tolerance", "mm"),
        "step_mm": ("Size step", "mm"),
        "min_size_mm": ("Smallest carton", "mm"),
        "max_size_mm": ("Largest carton", "mm"),
        "max_height_to_width": ("Most height for the width", ""),
        "max_weight_kg": ("Heaviest parcel", "kg"),
        "padding_mm": ("Padding along each wall", "mm"),
        "depths": ("Depths of a cut-down carton", ""),
        "loading": ("Loading", ""),
        "oversize": ("Goods that fit no carton", ""),
    },
}
"""Each setting's label, and the unit of a bare number."""
_IF_BLANK = {
    "currency": "A label; nothing is converted",
    "planned_orders": "Blank for as many as your files hold",
    "depths": "Such as 3, to design cartons with scored lines",
}
_CHOICES = {"loading": LOADINGS, "oversize": OVERSIZES}
MARKS = {"ASSUMPTION": "assumption", "EXAMPLE": "example", "Fitted": "fitted"}
_WITH_UNIT = re.compile(r"(.*[0-9]) ?(/?[a-z]+[23]?)")


@dataclass(frozen=True)
class Field:
    key: Key
    label: str
    given: str = ""
    """What the starter or the loaded file says."""
    unit: str = ""
    mark: str = ""
    hint: str = ""
    choices: tuple[str, ...] = ()

    @property
    def is_card(self) -> bool:
        return self.key[:2] == FREIGHT and self.key[-1] in ("bands", "file")

    def shown(self, text: str) -> str:
        """Without the unit, where that stands beside the field."""
        parts = _WITH_UNIT.fullmatch(text)
        return parts[1] if parts and parts[2] == self.unit else text

    def with_unit(self, typed: str) -> str:
        """A bare figure is in the unit that stands beside the field."""
        if self.unit and re.fullmatch(r"[0-9][0-9.,/x ]*|\.[0-9]+", typed := typed.strip()):
            return f"{typed}{'' if self.unit.startswith('/') else ' '}{self.unit}"
        return typed.strip()


def value_of(text: str) -> Any:
    """A number or a table as TOML spells it, or else the text itself."""
    if "\n" not in text and re.match(r"[-0-9{]", text):
        with contextlib.suppress(tomllib.TOMLDecodeError, RecursionError):
            value = tomllib.loads(f"value = {text}")["value"]
            return value if isinstance(value, int | float | dict) and "#" not in text else text
    return text


def setting_fields(document: Mapping[str, Any], table: str) -> Iterator[Field]:
    for name, (label, unit) in _LABELS[table].items():
        item = _entry(document.get(table, {}), name)
        if name != "board_tiers":
            yield _field((table, name), label, item, unit, _comment(item) or _IF_BLANK.get(name, ""))
            continue
        for count, price in (item if isinstance(item, Mapping) else {"0": None}).items():
            tier = label if count == "0" else f"{label}, from {count} cartons"
            yield _field((table, name, count), tier, price, unit, _comment(item).partition(":")[0])


def service_fields(document: Mapping[str, Any]) -> Iterator[tuple[str, list[Field]]]:
    """Each service's name, with its rate card and the prices that are left to fill in."""
    costs = document.get("costs", {})
    for index, service in enumerate(service_tables(costs)):
        key = (*FREIGHT, index) if isinstance(costs["freight"], list) else FREIGHT
        yield str(service.get("name") or f"Service {index + 1}"), list(_open_places(service, key, "", ""))


def _open_places(item: Any, key: Key, label: str, hint: str) -> Iterator[Field]:
    if isinstance(item, Mapping):
        for name in item:
            words = f"{label} {name}".replace("bands ", "price up to ")
            yield from _open_places(item[name], (*key, name), words, _comment(item) or hint)
    elif isinstance(item, list):
        for index, entry in enumerate(item):
            yield from _open_places(entry, (*key, index), f"{label.removesuffix('s')} {index + 1}", hint)
    elif item == UNFILLED:
        label = label.strip()
        yield Field(key, label[:1].upper() + label[1:], hint=_comment(item) or hint)
    elif key[-1] in ("bands", "file"):
        yield Field(key, "Rate card", str(item))


def _field(key: Key, label: str, item: Any, bare_unit: str, comment: str) -> Field:
    text = "x".join(map(str, item)) if isinstance(item, list) else "" if item is None else str(item)
    parts = _WITH_UNIT.fullmatch(text) if bare_unit else None
    first, _, rest = comment.partition(":")
    mark, hint = (MARKS[first], rest.strip()) if first in MARKS else ("", comment)
    choices = _CHOICES.get(str(key[-1]), ())
    return Field(
        key, label, text, parts[2] if parts else bare_unit, mark, hint[:1].upper() + hint[1:], choices
    )


def _entry(table: Any, name: str) -> Any:
    return table.get(name) if isinstance(table, Mapping) else None


def _comment(item: Any) -> str:
    return str(getattr(getattr(item, "trivia", None), "comment", "")).lstrip("# ")
