from collections.abc import Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from cartonx._model.demand import Demand
from cartonx._model.search import SearchSettings
from cartonx._model.settings import Model
from cartonx._model.suite import Carton

_Table: TypeAlias = dict[str, NDArray[Any]]
# Each carton's sides and its place among those supplied; then groups, contents, blocks and the skipped kinds.
_Priced: TypeAlias = tuple[list[tuple[list[float], int | None]], list[_Table]]

__version__: str

@final
class Watch:
    """Stops running work and reads its progress. A pickled one arrives unconnected."""

    def stop(self) -> None: ...
    def progress(self) -> tuple[float, float]:
        """The share done, and the best cost so far (0 before there is one)."""

def cores() -> int: ...
def published_methods() -> list[str]: ...
def price(
    model: Model, demand: Demand, cartons: Sequence[Carton], kept: int, threads: int, watch: Watch
) -> _Priced:
    """Plans every order. Cartons after the first `kept` are dropped if no order uses them."""

def search(
    model: Model, demand: Demand, settings: SearchSettings, threads: int, watch: Watch
) -> tuple[_Priced | None, _Table, int]:
    """The best suite if any is valid, the milestones, and the number of evaluations."""

def made_to_measure(model: Model, demand: Demand, threads: int, watch: Watch) -> float: ...
def bill(
    model: Model, cartons: Sequence[Carton], usages: Sequence[Sequence[float]], custom_orders: float
) -> list[float]:
    """The fields of `Cost`. A usage is a carton's parcels, count bought, goods in m³ and freight."""

def carton_facts(
    model: Model, cartons: Sequence[Carton], bought: Sequence[float]
) -> list[tuple[float, float, float, int]]:
    """Each carton's volume in m³, board in m², board cost and tier index."""

def allows(model: Model, cartons: Sequence[Carton]) -> bool:
    """Whether all these sizes could have been designed."""

def allows_any(model: Model) -> bool: ...
def arrange(
    model: Model, products: NDArray[np.float64], cartons: Sequence[Carton], loads: NDArray[np.uint32]
) -> _Table:
    """Blocks for parcels of one product. For each row of `products`: group, product, carton, units."""
