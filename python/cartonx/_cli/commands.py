"""What each command does."""

import json
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cartonx
from cartonx import Comparison, InputError, Result, Sweep
from cartonx._base.files import check_writable, staged
from cartonx._base.interrupts import StillPricing
from cartonx._cli.arguments import call_arguments, pairs
from cartonx._steps import instructions, packed_parcels
from cartonx._store import check_vacant, overview, write_csv

Answer = Result | Sweep | Comparison

_LADDER = [
    (200, 150, 100),
    (250, 200, 150),
    (300, 250, 200),
    (350, 300, 200),
    (400, 300, 250),
    (450, 350, 300),
    (500, 400, 350),
    (600, 400, 400),
    (650, 650, 450),
]


def run(options: Namespace) -> None:
    if options.command == "pack":
        _pack(options)
        return
    arguments = call_arguments(options)
    if options.out:
        check_writable(options.out)
        check_vacant(options.out)
    call: Callable[..., Answer] = _demo if options.command == "demo" else getattr(cartonx, options.command)
    try:
        answer = call(**arguments)
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, StillPricing):
            print("Stopped. Pricing the best suite so far; Ctrl-C again leaves without it.", file=sys.stderr)
        if (so_far := getattr(interrupt, "result", None)) is not None:
            _deliver(so_far, options)
        raise
    _deliver(answer, options)


def _demo(**arguments: Any) -> Result:
    orders, products = cartonx.sample()
    return cartonx.optimize(orders, products, current=_LADDER, **arguments)


def _deliver(answer: Answer, options: Namespace) -> None:
    is_demo = options.command == "demo"
    try:
        if options.json:
            print(
                json.dumps(_as_json(answer) | ({"synthetic": True} if is_demo else {}), indent=1), flush=True
            )
        else:
            if is_demo:
                print("This history is synthetic. The current suite is a plain ladder of round sizes.\n")
            print(answer, flush=True)
    finally:
        if options.out:
            _write(answer, options.out, synthetic=is_demo)


def _write(answer: Answer, folder: Path, *, synthetic: bool) -> None:
    from cartonx._report import write_report

    if not isinstance(answer, Comparison):
        (answer.best if isinstance(answer, Sweep) else answer).save(folder)
    if not isinstance(answer, Result):
        with staged(folder) as scratch:
            write_csv(scratch / f"{type(answer).__name__.lower()}.csv", [answer.table])
    # After Ctrl-C the user is waiting to leave, and a saved result can write its reports later.
    if answer.interrupted:
        print(f"Saved in {folder}", file=sys.stderr)
        return
    for name in ("report.html", "report.xlsx"):
        write_report(answer, folder / name, synthetic=synthetic)
    print(f"Saved in {folder}; open {folder / 'report.html'}", file=sys.stderr)


def _as_json(answer: Answer) -> dict[str, Any]:
    if isinstance(answer, Result):
        return overview(answer)
    table = {"table": answer.table.to_dicts()}
    if isinstance(answer, Sweep):
        return (
            overview(answer.best)
            | table
            | {"enough": answer.enough, "made_to_measure": answer.made_to_measure}
        )
    best = answer._best
    return (overview(best) if best else {"cartons": [], "cost": None, "skipped": None}) | table


def _pack(options: Namespace) -> None:
    order: Counter[str] = Counter()
    for sku, units in pairs("pack", options.lines, last_mark=True):
        if not units.isdecimal() or int(units) == 0:
            raise InputError(f"the quantity of {sku!r} must be a whole number above 0, not {units!r}")
        order[sku] += int(units)
    result = cartonx.load(options.folder)
    parcels = packed_parcels(*result._bench.plan(order))
    if options.out:
        from cartonx._report import write_packing

        write_packing(parcels, result._units, options.out)
    if options.json:
        print(json.dumps({"placements": result.pack(order).to_dicts()}, indent=1))
    else:
        print(instructions(parcels, result._units))
