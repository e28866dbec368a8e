"""`cartonx pack`."""

import json
from argparse import ArgumentParser, Namespace

from cartonx._base.files import check_unlocked, user_path
from cartonx._cli.command import Arguments, Command, Flags
from cartonx._model.typed import typed_order
from cartonx._report.instructions import instructions
from cartonx._report.wording import units_of
from cartonx._results.steps import packed_parcels
from cartonx._results.store import read_saved


def _add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=user_path, help="a result saved with --out")
    parser.add_argument("lines", metavar="SKU=UNITS", nargs="+", help="the order's lines")
    parser.add_argument("--out", type=user_path, metavar="FILE.html", help="draw each parcel in 3D")
    parser.add_argument("--json", action="store_true", help="print the placements as JSON")


def _pack(options: Namespace, arguments: Arguments) -> None:
    if options.out:
        check_unlocked([options.out])
    result = read_saved(options.folder)
    plan = result.planner.plan(arguments["order"])
    parcels = packed_parcels(plan.placer, plan.kind)
    if options.out:
        from cartonx._report.writing import write_packing

        write_packing(parcels, units_of(result), options.out, result.rules)
    if options.json:
        print(json.dumps({"placements": plan.placements().to_dicts()}, indent=1))
    else:
        print(instructions(parcels, units_of(result), result.rules))


PACK = Command(
    "pack",
    "pack a new order in a saved suite",
    "DIR SKU=UNITS [SKU=UNITS ...]",
    [Flags(_add_flags, lambda options: {"order": typed_order(options.lines)})],
    _pack,
)
