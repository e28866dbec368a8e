"""The text of the files that `cartonx init` writes."""

import json
import textwrap
from dataclasses import dataclass

from cartonx._model.example_prices import EXAMPLE_PRICES
from cartonx._model.settings import Prices
from cartonx._model.suite import Suite
from cartonx._report.wording import plain
from cartonx._starter.rules import starter_rules

SETTINGS_FILE = "settings.toml"
UNITS = {"metric": "EUR", "us": "USD"}
"""Each system of units, and the currency of its example prices."""
_M2_PER_FT2, _M_PER_FT = 0.3048**2, 0.3048
_PER_PARCEL = {"metric": 0.5, "us": 0.6}
_MIDDLING_BOARD_M2 = 0.5
"""At the example prices, a carton of this much board costs about as much as `_PER_PARCEL`."""


@dataclass(frozen=True)
class BlankCard:
    file: str
    pounds: range
    zones: range
    ounces: tuple[float, ...] = ()
    """The rows below one pound."""

    @property
    def text(self) -> str:
        header = ",".join(["Weight not over (lb)", *(f"Zone {zone}" for zone in self.zones)])
        weights = [*(f"{ounces} oz" for ounces in self.ounces), *self.pounds]
        return "\n".join([header, *(f"{weight}{',' * len(self.zones)}" for weight in weights), ""])


@dataclass(frozen=True)
class Carrier:
    template: str
    units: str
    currency: str
    card: BlankCard | None = None
    """A carrier with size classes has so few prices that they stand in the settings."""
    min_size_mm: tuple[float, float, float] = (0, 0, 0)


CARRIERS = {
    "ups": Carrier("us-ground", "us", "USD", BlankCard("ups-rates.csv", range(1, 151), range(2, 9))),
    "fedex": Carrier("us-ground", "us", "USD", BlankCard("fedex-rates.csv", range(1, 151), range(2, 9))),
    "usps": Carrier(
        "usps", "us", "USD", BlankCard("usps-rates.csv", range(1, 71), range(1, 10), (4, 8, 12, 15.999))
    ),
    "royal-mail": Carrier("royal-mail", "metric", "GBP"),
    "dhl": Carrier("dhl", "metric", "EUR", min_size_mm=(150, 110, 10)),
    "hermes": Carrier("hermes", "metric", "EUR", min_size_mm=(150, 100, 10)),
}


def settings_text(units: str, carrier_name: str | None, fitted: Prices | None, today: Suite) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cartonx._starter", "."),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(toml=json.dumps, comment=_comment)
    carrier = CARRIERS[carrier_name] if carrier_name else None
    carrier_min_mm = carrier.min_size_mm if carrier else Carrier.min_size_mm
    return environment.get_template("settings.toml.jinja").render(
        us=units == "us",
        name=carrier_name,
        carrier=carrier,
        currency=carrier.currency if carrier else UNITS[units],
        rules=starter_rules(units, today, carrier_min_mm),
        usual=starter_rules(units, (), carrier_min_mm),
        fitted=fitted,
        per_parcel=_PER_PARCEL[units] if fitted is None else _per_parcel(fitted),
        prices=EXAMPLE_PRICES[units] if fitted is None else _as_written(fitted, units),
    )


def _per_parcel(fitted: Prices) -> float:
    """The cartons' prices are the only clue to the currency."""
    return float(f"{fitted.board_per_carton + fitted.board_tiers[0] * _MIDDLING_BOARD_M2:.2g}")


def _as_written(fitted: Prices, units: str) -> dict[str, object]:
    def rate(price: float, unit: str, per_unit: float) -> str | float:
        return f"{price * per_unit:.4g}/{unit}" if units == "us" else float(f"{price:.4g}")

    return {
        "board_per_carton": float(f"{fitted.board_per_carton:.4g}"),
        "board_tiers": {0: rate(fitted.board_tiers[0], "ft2", _M2_PER_FT2)},
        "tape_per_m": rate(fitted.tape_per_m, "ft", _M_PER_FT),
        "fill_per_m3": rate(fitted.fill_per_m3, "ft3", _M2_PER_FT2 * _M_PER_FT),
    }


def _comment(text: object) -> str:
    return textwrap.fill(plain(str(text)), 110, initial_indent="# ", subsequent_indent="# ")
