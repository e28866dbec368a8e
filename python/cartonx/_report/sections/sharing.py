"""The rules on what may share a parcel, as rows of the assumptions."""

from collections.abc import Iterator

import numpy as np

from cartonx._model.groups import ALL_OTHERS, GroupRules
from cartonx._model.settings import Rules
from cartonx._report.table import SHARE, Figure, Row
from cartonx._results.result import ResultData
from cartonx._tables.vocabulary import PACKING_GROUP

SHARING = ("keep_apart", "max_per_parcel", "max_fill")


def sharing_rows(rules: Rules) -> Iterator[Row]:
    """Only for the rules that are set."""
    for first, second in rules.keep_apart:
        others = "any other goods" if second == ALL_OTHERS else second
        yield "Never in one parcel", f"{first} and {others}", "", "keep_apart"
    for group, units in (rules.max_per_parcel or {}).items():
        yield f"Most of {group} in a parcel", units, "unit" if units == 1 else "units", "max_per_parcel"
    if rules.max_fill < 1:
        yield "Fullest parcel of several products", Figure(rules.max_fill, SHARE), "of its carton", "max_fill"


def group_rows(result: ResultData) -> Iterator[Row]:
    """How many products each rule binds."""
    names = GroupRules(result.rules.keep_apart, result.rules.max_per_parcel).names
    counts = np.bincount(result.priced.demand.products["group"], minlength=len(names) + 1)
    for name, count in zip(names.values(), counts[1:].tolist(), strict=True):
        yield f"In the group {name}", count, "product" if count == 1 else "products", PACKING_GROUP
