"""`cartonx inspect`."""

from cartonx._api.inspection import inspect
from cartonx._cli.command import Command
from cartonx._cli.reading import HISTORY, table_flag

INSPECT = Command(
    "inspect",
    "show how your files are read",
    "ORDERS [PRODUCTS] [--cartons FILE]",
    [table_flag("cartons", "the cartons that you have"), HISTORY],
    lambda _, arguments: print(inspect(**arguments)),
)
