"""The flags for prices and rules, and the settings file that they override."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

from cartonx._base.errors import InputError
from cartonx._cli.command import Arguments, Flags, given, pairs
from cartonx._model.config import model_from, read_toml
from cartonx._model.settings import LOADINGS, SPLITS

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


def _add_settings(parser: ArgumentParser) -> None:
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
        "--mix-products", action=BooleanOptionalAction, help="let products share parcels (default)"
    )


def _settings(options: Namespace) -> Arguments:
    settings = read_toml(options.config) if options.config else {}
    flags = {table: given(options, *names) for table, names in SETTING_FLAGS.items()}
    flags["rules"] |= given(options, "mix_products")
    if tiers := flags["costs"].get("board_tiers"):
        flags["costs"]["board_tiers"] = dict(
            pairs("--board-tiers", (tiers if "=" in tiers else f"0={tiers}").split(","))
        )
    costs = settings.get("costs", {}) | flags["costs"]
    if freight := flags["freight"]:
        if "bands" in freight:
            freight["bands"] = Path(freight["bands"])
        # A tariff given by flag replaces the file's, whichever kind that is.
        no_tariff = {"per_kg": None, "bands": None} if freight.keys() & {"per_kg", "bands"} else {}
        costs["freight"] = costs.get("freight", {}) | no_tariff | freight
    try:
        model = model_from({"costs": costs, "rules": settings.get("rules", {}) | flags["rules"]})
    except InputError as error:
        origin = f"{options.config}{' with the flags' if any(flags.values()) else ''}: " if settings else ""
        raise InputError(f"{origin}{error}") from None
    return {"costs": model.costs, "rules": model.rules}


SETTINGS = Flags(_add_settings, _settings)
