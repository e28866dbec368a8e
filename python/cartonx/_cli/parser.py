"""The commands and their flags."""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

from cartonx import __version__
from cartonx._base.limits import MAX_K
from cartonx._methods import METHODS
from cartonx._settings import LOADINGS, SPLITS

Parser = argparse.ArgumentParser

# Each setting's flags, the kind of its value, and its help. Values with units stay text for the settings to read.
SETTING_FLAGS = {
    "costs": {
        "board_tiers": (
            ["--board-tiers"],
            "TIERS",
            "price per m2 from each count: 0=6.54,1000=5.04 or 0=0.1/ft2",
        ),
        "glue_flap_mm": (["--glue-flap", "--glue-flap-mm"], "LENGTH", "added to each carton's board"),
        "tape_per_m": (["--tape-per-m"], "RATE", "price of tape: 0.05, or 0.01/ft"),
        "tape_overlap_mm": (["--tape-overlap", "--tape-overlap-mm"], "LENGTH", "added to each strip"),
        "fill_per_m3": (["--fill-per-m3"], "RATE", "price of filler: 53, or 0.4/ft3"),
        "fill_factor": (["--fill-factor"], "NUMBER", "filler used for each unit of empty volume"),
        "per_parcel": (["--per-parcel"], "NUMBER", "handling cost of each parcel"),
        "per_size": (["--per-size"], "NUMBER", "stocking cost of each size in use"),
        "custom_carton": (
            ["--custom-carton"],
            "NUMBER",
            "flat price at which any order may be boxed by hand",
        ),
        "currency": (["--currency"], "TEXT", "shown beside costs"),
    },
    "freight": {
        "per_kg": (["--freight-per-kg", "--per-kg"], "RATE", "price by billable weight: 2, or 0.9/lb"),
        "bands": (["--freight-bands", "--bands"], "FILE", "table of up_to_kg and price"),
        "divisor_cm3_per_kg": (["--divisor", "--divisor-cm3-per-kg"], "DIVISOR", "5000, or 139in3/lb"),
        "weight_step_kg": (
            ["--weight-step", "--weight-step-kg"],
            "WEIGHT",
            "billable weight rounds up to this",
        ),
        "board_mm": (["--board-mm"], "LENGTH", "thickness of the board"),
        "board_kg_per_m2": (["--board-kg-per-m2"], "NUMBER", "weight of the board"),
    },
    "rules": {
        "max_size_mm": (
            ["--max-size", "--max-size-mm"],
            "SIZE",
            "largest designed carton, such as 24x18x18in",
        ),
        "min_size_mm": (["--min-size", "--min-size-mm"], "SIZE", "smallest designed carton"),
        "step_mm": (["--step", "--step-mm"], "LENGTH", "sides are multiples of this, such as 5mm or 1/4in"),
        "max_weight_kg": (["--max-weight", "--max-weight-kg"], "WEIGHT", "of the goods in one parcel"),
        "padding_mm": (["--padding", "--padding-mm"], "LENGTH", "kept free along each wall"),
        "max_height_to_width": (
            ["--max-height-to-width"],
            "NUMBER",
            "height over the shorter side of the base",
        ),
        "split": (["--split"], "|".join(SPLITS), "how an order is divided among cartons"),
        "loading": (["--loading"], "|".join(LOADINGS), "whether equal units may face different ways"),
    },
}


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser, commands = _parsers()
    if arguments and arguments[0] in commands:
        # Only a command's own parser can take flags between its files.
        return commands[arguments[0]].parse_intermixed_args(
            arguments[1:], argparse.Namespace(command=arguments[0])
        )
    return parser.parse_args(arguments)


def _parsers() -> tuple[Parser, Mapping[str, Parser]]:
    parser = Parser(
        prog="cartonx",
        description="Design the carton sizes that make a warehouse's packaging cheapest.",
        epilog="Start with: cartonx demo",
    )
    parser.add_argument("--version", action="version", version=f"cartonx {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, usage: str) -> Parser:
        description = f"{purpose[0].upper()}{purpose[1:]}."
        added = commands.add_parser(name, help=purpose, description=description, allow_abbrev=False)
        added.usage = f"cartonx {name} {usage}[options]"
        return added

    demo = command("demo", "design a suite for a synthetic history", "")
    _add_k(demo)
    _add_output(demo, default=Path("cartonx-demo"))
    _add_search(demo)

    optimize = command("optimize", "design the k sizes that cost least", "ORDERS [PRODUCTS] [-k K] ")
    _add_k(optimize)
    evaluate = command("evaluate", "price the cartons that you have", "ORDERS [PRODUCTS] --cartons FILE ")
    evaluate.add_argument("--cartons", metavar="FILE", required=True, help="the suite to price")
    evaluate.add_argument("--threads", type=int, metavar="N", help="cores to use (default: all)")
    sweep = command("sweep", "show cost against the number of sizes", "ORDERS [PRODUCTS] [-k 5-20] ")
    sweep.add_argument(
        "-k", "--k", type=_k_range, metavar="RANGE", help="such as 5-20 (the default) or 4,6,9"
    )
    compare = command("compare", "run the search beside the published methods", "ORDERS [PRODUCTS] ")
    _add_k(compare)
    compare.add_argument("--methods", nargs="+", metavar="NAME", help=f"default: {' '.join(METHODS)}")

    for each in (optimize, sweep):
        each.add_argument("--current", metavar="FILE", help="today's cartons, to compare with")
        each.add_argument("--keep", metavar="FILE", help="cartons that must stay; they count toward k")
        each.add_argument("--catalog", metavar="FILE", help="stock sizes from which the others are picked")
        each.add_argument(
            "--holdout", type=float, metavar="SHARE", help="last orders to keep from the search"
        )
        each.add_argument("--method", metavar="NAME", help=f"one of {', '.join(METHODS)}")
    for each in (optimize, evaluate, sweep, compare):
        each.add_argument(
            "orders", metavar="ORDERS", help="CSV, xlsx or Parquet file, or a folder or glob of them"
        )
        each.add_argument(
            "products", metavar="PRODUCTS", nargs="?", help="not needed if ORDERS has the sizes"
        )
        each.add_argument("--strict", action="store_true", help="stop where an order would be skipped")
        _add_output(each)
        if each is not evaluate:
            _add_search(each).add_argument(
                "--method-options", metavar="NAME=VALUE,...", help="parameters of the published methods"
            )
        _add_reading(each)
        _add_settings(each)

    pack = command("pack", "pack a new order in a saved suite", "DIR SKU=UNITS [SKU=UNITS ...] ")
    pack.add_argument("folder", metavar="DIR", type=Path, help="a result saved with --out")
    pack.add_argument("lines", metavar="SKU=UNITS", nargs="+", help="the order's lines")
    pack.add_argument("--out", type=Path, metavar="FILE.html", help="draw each parcel in 3D")
    pack.add_argument("--json", action="store_true", help="print the placements as JSON")
    return parser, commands.choices


def _add_k(parser: Parser) -> None:
    parser.add_argument("-k", "--k", type=int, help="the most carton sizes to stock (default: 9)")


def _add_output(parser: Parser, default: Path | None = None) -> None:
    purpose = "save the result and both reports here" + (f" (default: {default})" if default else "")
    parser.add_argument("--out", type=Path, metavar="DIR", default=default, help=purpose)
    parser.add_argument("--json", action="store_true", help="print one JSON object instead of the summary")


def _add_search(parser: Parser) -> "argparse._ArgumentGroup":
    group = parser.add_argument_group("search")
    group.add_argument("--seed", type=int, metavar="N", help="default: 0")
    group.add_argument("--runs", type=int, metavar="N", help="independent searches")
    group.add_argument("--effort", type=float, metavar="X", help="scales the work, repeatably (default: 1)")
    group.add_argument("--time-limit", type=float, metavar="SECONDS", help="replaces the effort")
    group.add_argument("--threads", type=int, metavar="N", help="cores to use (default: all)")
    group.add_argument("--progress", action=argparse.BooleanOptionalAction, help="default: on a terminal")
    return group


def _add_reading(parser: Parser) -> None:
    group = parser.add_argument_group("files that do not explain themselves")
    group.add_argument(
        "--columns", action="append", metavar="NAME=HEADER", help="such as sku=Ware; repeatable"
    )
    group.add_argument("--length-unit", metavar="mm|cm|m|in", help="for sizes that state none")
    group.add_argument("--weight-unit", metavar="g|kg|oz|lb", help="for weights that state none")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of ORDERS, by name or number")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251")
    group.add_argument("--decimal", metavar=".|,", help="the decimal mark")


def _add_settings(parser: Parser) -> None:
    parser.add_argument(
        "--config", type=Path, metavar="FILE.toml", help="[costs] and [rules]; flags override it"
    )
    for title, flags in SETTING_FLAGS.items():
        group = parser.add_argument_group(title)
        for name, (spellings, kind, purpose) in flags.items():
            group.add_argument(
                *spellings, dest=name, metavar=kind, type=float if kind == "NUMBER" else str, help=purpose
            )
    group.add_argument(
        "--mix-products", action=argparse.BooleanOptionalAction, help="let products share parcels (default)"
    )


def _k_range(text: str) -> list[int]:
    try:
        bounds = [[int(end) for end in part.replace("..", "-").split("-", 1)] for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 5-20 or 4,6,9") from None
    if any(ends[0] > ends[-1] or ends[-1] > MAX_K for ends in bounds):
        raise argparse.ArgumentTypeError(f"{text!r} must run upward, to at most {MAX_K}")
    return [k for ends in bounds for k in range(ends[0], ends[-1] + 1)]
