"""The flags for prices and rules, and the settings file that they override."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from cartonx._api.costs import Costs
from cartonx._base.errors import InputError
from cartonx._base.files import user_path
from cartonx._cli.command import Arguments, Flags, given
from cartonx._cli.reading import settings_file, source
from cartonx._cli.sharing import KEEP_APART, MAX_PER_PARCEL, REPEATABLE, sharing_flags
from cartonx._model.checks import within
from cartonx._model.config import Settings, model_from, service_tables
from cartonx._model.settings import LOADINGS, OVERSIZES, SPLITS
from cartonx._model.typed import pairs

# Each setting's flags, the kind of its value, and its help. Values with units stay text for the settings to read.
SETTING_FLAGS = {
    "costs": {
        "board_tiers": (
            ["--board-tiers"],
            "TIERS",
            "price per m2 from each count: 0=6.54,1000=5.04 or 0=0.1/ft2",
        ),
        "board_per_carton": (["--board-per-carton"], "NUMBER", "fixed part of a carton's board cost"),
        "glue_flap_mm": (["--glue-flap", "--glue-flap-mm"], "LENGTH", "added to each carton's board"),
        "tape_per_m": (["--tape-per-m"], "RATE", "price of tape: 0.05, or 0.01/ft"),
        "tape_overlap_mm": (["--tape-overlap", "--tape-overlap-mm"], "LENGTH", "added to each strip"),
        "fill_per_m3": (["--fill-per-m3"], "RATE", "price of filler: 53, or 0.4/ft3"),
        "fill_factor": (["--fill-factor"], "NUMBER", "filler used for each unit of empty volume"),
        "per_parcel": (["--per-parcel"], "NUMBER", "handling cost of each parcel"),
        "per_cut": (["--per-cut"], "NUMBER", "handling cost of cutting a carton down"),
        "per_size": (["--per-size"], "NUMBER", "stocking cost of each size in use"),
        "planned_orders": (
            ["--planned-orders"],
            "COUNT",
            "orders that the purchase is for (default: those read)",
        ),
        "custom_carton": (
            ["--custom-carton"],
            "NUMBER",
            "flat price at which any order may be boxed by hand",
        ),
        "custom_pays_freight": (["--custom-pays-freight"], "SWITCH", "a hand-boxed order also pays freight"),
        "zone_shares": (
            ["--zone-shares"],
            "ZONE=SHARE,...",
            "of the parcels, such as 2=0.3,5=0.7 (default: from the orders)",
        ),
        "currency": (["--currency"], "TEXT", "shown beside costs"),
    },
    "freight": {
        "per_kg": (["--freight-per-kg", "--per-kg"], "RATE", "price by billable weight: 2, or 0.9/lb"),
        "bands": (["--freight-bands", "--bands"], "FILE", "table of up_to_kg and price, or a rate card"),
        "divisor_cm3_per_kg": (
            ["--divisor", "--divisor-cm3-per-kg"],
            "DIVISOR",
            "for dimensional weight: 5000, 139in3/lb, or none",
        ),
        "weight_step_kg": (
            ["--weight-step", "--weight-step-kg"],
            "WEIGHT",
            "billable weight rounds up to this",
        ),
        "dimensional_above_cm3": (
            ["--dimensional-above", "--dimensional-above-cm3"],
            "VOLUME",
            "no dimensional weight up to this, such as 1728in3",
        ),
        "side_step_mm": (
            ["--side-step", "--side-step-mm"],
            "LENGTH",
            "the carrier rounds each side up to this",
        ),
        "fuel": (["--fuel"], "SHARE", "added to every charge, such as 0.2"),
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
        "carton_tolerance_mm": (
            ["--carton-tolerance", "--carton-tolerance-mm"],
            "LENGTH",
            "by which a carton's side may come short or long",
        ),
        "product_tolerance_mm": (
            ["--product-tolerance", "--product-tolerance-mm"],
            "LENGTH",
            "by which a product's side may be longer",
        ),
        "max_height_to_width": (
            ["--max-height-to-width"],
            "NUMBER",
            "height over the shorter side of the base",
        ),
        "depths": (
            ["--depths"],
            "COUNT",
            "the most heights to which a designed carton can be cut, its own included",
        ),
        "split": (["--split"], "|".join(SPLITS), "how an order is divided among cartons"),
        "loading": (["--loading"], "|".join(LOADINGS), "whether equal units may face different ways"),
        "mix_products": (["--mix-products"], "SWITCH", "let products share parcels (default)"),
        "min_support": (
            ["--min-support"],
            "SHARE",
            "of a unit's base that must rest on something (default: 0.5)",
        ),
        "oversize": (["--oversize"], "|".join(OVERSIZES), "what happens to a unit that no carton takes"),
        "weigh_carton": (["--weigh-carton"], "SWITCH", "weight limits count the empty carton too"),
        "keep_apart": (["--keep-apart"], KEEP_APART, "never in one parcel: food=cleaner, or 'glass=*'"),
        "max_per_parcel": (["--max-per-parcel"], MAX_PER_PARCEL, "of a packing group, such as battery=2"),
        "max_fill": (["--max-fill"], "SHARE", "of a carton that several products may take, such as 0.8"),
    },
}


def _add_settings(parser: ArgumentParser) -> None:
    parser.add_argument("--prices-from", metavar="FILE", help="cartons with prices, to fit board prices to")
    for title, flags in SETTING_FLAGS.items():
        group = parser.add_argument_group(title)
        for name, (spellings, kind, purpose) in flags.items():
            if kind == "SWITCH":
                group.add_argument(*spellings, dest=name, action=BooleanOptionalAction, help=purpose)
            elif kind in REPEATABLE:
                group.add_argument(*spellings, dest=name, metavar=kind, action="append", help=purpose)
            else:
                value = {"NUMBER": float, "COUNT": int}.get(kind, str)
                group.add_argument(*spellings, dest=name, metavar=kind, type=value, help=purpose)


def _cost_flags(flags: Settings) -> Settings:
    if tiers := flags.get("board_tiers"):
        flags["board_tiers"] = dict(
            pairs("--board-tiers", (tiers if "=" in tiers else f"0={tiers}").split(","))
        )
    if shares := flags.get("zone_shares"):
        flags["zone_shares"] = dict(pairs("--zone-shares", shares.split(",")))
    return flags


def _freight(costs: Settings, flags: Settings) -> Settings | list[Settings]:
    """Flags hold for each of the file's services. A price by flag replaces theirs, and leaves one service."""
    if "bands" in flags:
        flags = flags | {"bands": user_path(flags["bands"])}
    services = service_tables(costs)
    if flags.keys() & {"per_kg", "bands"}:
        return (services[0] if len(services) == 1 else {}) | {"per_kg": None, "bands": None} | flags
    if len(services) > 1:
        return [service | flags for service in services]
    return (services[0] if services else {}) | flags


def _settings(options: Namespace) -> Arguments:
    settings = settings_file(options)
    flags = {table: given(options, *names) for table, names in SETTING_FLAGS.items()}
    flags["rules"] = sharing_flags(flags["rules"])
    replaced = ("board_tiers", "board_per_carton") if options.prices_from else ()
    costs = {name: value for name, value in settings.get("costs", {}).items() if name not in replaced}
    costs |= _cost_flags(flags["costs"])
    if flags["freight"]:
        costs["freight"] = _freight(costs, flags["freight"])
    try:
        model = model_from({"costs": costs, "rules": settings.get("rules", {}) | flags["rules"]})
    except InputError as error:
        origin = f"{options.config}{' with the flags' if any(flags.values()) else ''}: " if settings else ""
        raise InputError(f"{origin}{error}") from None
    if options.prices_from:
        overrides = {name: getattr(model.costs, name) for name in costs}
        with within("--prices-from"):
            fitted = Costs.from_cartons(source(options, options.prices_from, "cartons"), **overrides)
        return {"costs": fitted, "rules": model.rules}
    return {"costs": model.costs, "rules": model.rules}


SETTINGS = Flags(_add_settings, _settings)
