"""The commands, a file each, in the order that `--help` lists them."""

from cartonx._cli.commands.app import APP
from cartonx._cli.commands.compare import COMPARE
from cartonx._cli.commands.demo import DEMO
from cartonx._cli.commands.evaluate import EVALUATE
from cartonx._cli.commands.init import INIT
from cartonx._cli.commands.inspect import INSPECT
from cartonx._cli.commands.optimize import OPTIMIZE
from cartonx._cli.commands.pack import PACK
from cartonx._cli.commands.sweep import SWEEP

COMMANDS = (
    DEMO,
    INSPECT,
    INIT,
    OPTIMIZE,
    EVALUATE,
    SWEEP,
    COMPARE,
    PACK,
    APP,
)
