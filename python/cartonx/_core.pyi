from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, TypedDict, final

import numpy as np
from numpy.typing import NDArray

from cartonx._model.demand import Demand
from cartonx._model.search import SearchSettings
from cartonx._model.settings import Model
from cartonx._model.suite import Carton

_Table: TypeAlias = dict[str, NDArray[Any]]

class _Pick(TypedDict):
    sides: list[float]
    depths: list[float]
    place: int | None
    """Among the cartons that were supplied. None if it was designed."""

class _Priced(TypedDict):
    picks: list[_Pick]
    groups: _Table
    contents: _Table
    blocks: _Table
    skipped: _Table
    skipped_orders: int
    cost: float

class _Searched(TypedDict):
    found: _Priced | None
    """None if no suite was valid."""
    milestones: _Table
    evaluations: int

class _Proved(TypedDict):
    cost: float
    relaxed: list[str]
    cut_short: bool

class _Shipment(Protocol):
    @property
    def suite(self) -> Sequence[Carton]: ...
    @property
    def groups(self) -> _Table: ...
    @property
    def contents(self) -> _Table: ...
    @property
    def blocks(self) -> _Table: ...

__version__: str

class _BoundSettings(Protocol):
    @property
    def k(self) -> int: ...
    @property
    def keep(self) -> Sequence[Carton]: ...
    @property
    def catalog(self) -> Sequence[Carton] | None: ...
    @property
    def suite(self) -> Sequence[Carton]: ...
    @property
    def cost(self) -> float: ...
    @property
    def time_limit(self) -> float | None: ...
    @property
    def simd(self) -> str: ...

@final
class Watch:
    """Stops running work and reads its progress. A pickled one arrives unconnected."""

    def stop(self) -> None: ...
    def progress(self) -> tuple[float, float]:
        """The share done, and the best cost so far (0 before there is one)."""

def avx512_is_faulty() -> bool: ...
def cores() -> int: ...
def published_methods() -> list[str]: ...
def price(
    model: Model, demand: Demand, cartons: Sequence[Carton], kept: int, threads: int, watch: Watch
) -> _Priced:
    """Plans every order. Cartons after the first `kept` are dropped if no order uses them."""

def reprice(
    model: Model, demand: Demand, earlier: _Shipment, tiers: Sequence[int], threads: int, watch: Watch
) -> _Priced:
    """Plans the same suite again. Baskets start from their earlier parcels, which were made for these tiers."""

def search(
    model: Model, demand: Demand, settings: SearchSettings, threads: int, watch: Watch
) -> _Searched: ...
def prove(model: Model, demand: Demand, settings: _BoundSettings, threads: int, watch: Watch) -> _Proved: ...
def made_to_measure(model: Model, demand: Demand, threads: int, watch: Watch) -> float: ...
def totals(
    model: Model, shipment: _Shipment, counts: NDArray[np.float64], bought: Sequence[float] | None
) -> dict[str, Any]:
    """The fields of `Totals` that the bill has. `cost` has those of `Cost`."""

def freight_parts(model: Model, demand: Demand, shipment: _Shipment) -> _Table: ...
def carton_facts(model: Model, cartons: Sequence[Carton], bought: Sequence[float]) -> list[dict[str, Any]]:
    """The fields of each carton's `CartonFacts`."""

def thresholds_around(model: Model, carton: Carton, bought: float) -> list[dict[str, Any] | None]:
    """The fields of the last `Threshold` that this count has reached, and of the next."""

def size_limits(model: Model, cartons: Sequence[Carton]) -> list[dict[str, Any]]:
    """The fields of each `SizeLimit`."""

def allows(model: Model, cartons: Sequence[Carton]) -> bool:
    """Whether all these sizes could have been designed."""

def allows_any(model: Model) -> bool: ...
def leaves_room(model: Model) -> bool:
    """Whether padding and tolerance leave any of the largest size to the goods."""

def oversize(
    model: Model, products: NDArray[np.void], cartons: Sequence[Carton], may_design: bool
) -> NDArray[np.bool_]: ...
def arrange(
    model: Model, products: NDArray[np.void], cartons: Sequence[Carton], loads: NDArray[np.uint32]
) -> _Table:
    """Blocks for parcels of one product. For each row of `products`: group, product, carton, units."""
