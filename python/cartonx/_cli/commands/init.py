"""`cartonx init`."""

import contextlib
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from cartonx._api.costs import Costs
from cartonx._base.errors import InputError
from cartonx._cli.command import Arguments, Command, Flags
from cartonx._cli.reading import add_reading_flags, source
from cartonx._model import checks as check
from cartonx._model.suite import Suite, suite_of
from cartonx._report.wording import plain
from cartonx._starter import CARRIERS, SETTINGS_FILE, UNITS, Carrier, settings_text
from cartonx._tables import read_cartons


def _add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--units",
        metavar="|".join(UNITS),
        help="of the file that it writes (default: the carrier's, or metric)",
    )
    parser.add_argument("--prices-from", metavar="FILE", help="your cartons, to fit prices and limits to")
    parser.add_argument("--carrier", metavar="NAME", help=f"add the rules of {', '.join(CARRIERS)}")
    add_reading_flags(parser)


def _init(options: Namespace, _: Arguments) -> None:
    name = options.carrier
    if name is not None:
        name = check.choice("carrier", name.casefold().replace(" ", "-"), CARRIERS)
    carrier = CARRIERS[name] if name else None
    units = check.choice(
        "units", (options.units or (carrier.units if carrier else "metric")).casefold(), UNITS
    )
    fitted = None
    today: Suite = ()
    if options.prices_from is not None:
        with check.within("--prices-from"):
            cartons = read_cartons(source(options, options.prices_from, "cartons"))
            fitted, today = Costs.from_cartons(cartons), suite_of(cartons)

    if not _create(SETTINGS_FILE, settings_text(units, name, fitted, today)):
        raise InputError(
            f"{SETTINGS_FILE} exists already, and is left as it is; rename it, or run this in another folder"
        )
    print(f"Wrote {SETTINGS_FILE}.")
    if carrier and (card := carrier.card):
        is_new = _create(card.file, card.text)
        print(f"Wrote {card.file}." if is_new else f"{card.file} exists already, and is used as it is.")
    if fitted:
        print(f"Board prices: {plain(str(fitted.fit))}")
    print("\nNext:")
    for number, step in enumerate(_next_steps(carrier, is_fitted=fitted is not None), 1):
        print(f"  {number}. {step}")


def _create(name: str, text: str) -> bool:
    """False if the name is taken, even by a link that leads nowhere."""
    if os.path.lexists(name):
        return False
    file = Path(name).open("x", encoding="utf-8")  # noqa: SIM115
    try:
        with file:
            file.write(text)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(name)
        raise
    return True


def _next_steps(carrier: Carrier | None, *, is_fitted: bool) -> list[str]:
    examples = "" if is_fitted else ", and replace each EXAMPLE price"
    steps = [f"In {SETTINGS_FILE}, check each ASSUMPTION{examples}."]
    if carrier:
        card = f"into {carrier.card.file}, and " if carrier.card else ""
        steps.append(f'Put your carrier\'s prices {card}wherever {SETTINGS_FILE} says "fill in".')
    return [*steps, f"cartonx optimize ORDERS PRODUCTS --config {SETTINGS_FILE} --out result"]


INIT = Command("init", "write a settings.toml for a real purchase", "", [Flags(_add_flags)], _init)
