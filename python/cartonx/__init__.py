"""Design the carton sizes that make a warehouse's packaging cheapest."""

from cartonx._base.errors import CartonxWarning, InputError
from cartonx._compare import Comparison, compare
from cartonx._config import read_settings
from cartonx._core import __version__
from cartonx._optimize import evaluate, optimize
from cartonx._progress import Progress
from cartonx._result import Result
from cartonx._sample import sample
from cartonx._settings import Costs, Freight, Rules
from cartonx._shipment import Cost
from cartonx._store import load
from cartonx._sweep import Sweep, sweep
from cartonx._tables import read_cartons, read_orders, read_products

__all__ = [
    "CartonxWarning",
    "Comparison",
    "Cost",
    "Costs",
    "Freight",
    "InputError",
    "Progress",
    "Result",
    "Rules",
    "Sweep",
    "__version__",
    "compare",
    "evaluate",
    "load",
    "optimize",
    "read_cartons",
    "read_orders",
    "read_products",
    "read_settings",
    "sample",
    "sweep",
]
