"""The text of the files that `cartonx init` writes."""

import json
import textwrap
from dataclasses import dataclass

from cartonx._model.example_prices import EXAMPLE_PRICES
from cartonx._model.settings import Prices
from cartonx._report.wording import plain

SETTINGS_FILE = "settings.toml"
UNITS = {"metric": "EUR", "us": "USD"}
"""Each system of units, and the currency of its example prices."""
_M2_PER_FT2, _M_PER_FT = 0.3048**2, 0.3048


@dataclass(frozen=True)
class BlankCard:
    file: str
    pounds: range
    zones: range

    @property
    def text(self) -> str:
        header = ",".join(["Weight not over (lb)", *(f"Zone {zone}" for zone in self.zones)])
        return "\n".join([header, *(f"{pounds}{',' * len(self.zones)}" for pounds in self.pounds), ""])


@dataclass(frozen=True)
class Carrier:
    template: str
    units: str
    currency: str
    card: BlankCard | None = None
    """A carrier with size classes has so few prices that they stand in the settings."""


CARRIERS = {
    "ups": Carrier("us-ground", "us", "USD", BlankCard("ups-rates.csv", range(1, 151), range(2, 9))),
    "fedex": Carrier("us-ground", "us", "USD", BlankCard("fedex-rates.csv", range(1, 151), range(2, 9))),
    "usps": Carrier("usps", "us", "USD", BlankCard("usps-rates.csv", range(1, 71), range(1, 10))),
    "royal-mail": Carrier("royal-mail", "metric", "GBP"),
    "dhl": Carrier("dhl", "metric", "EUR"),
    "hermes": Carrier("hermes", "metric", "EUR"),
}


def settings_text(units: str, carrier_name: str | None, fitted: Prices | None) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cartonx._cli", "starter"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(toml=json.dumps, comment=_comment)
    carrier = CARRIERS[carrier_name] if carrier_name else None
    return environment.get_template("settings.toml.jinja").render(
        us=units == "us",
        name=carrier_name,
        carrier=carrier,
        currency=carrier.currency if carrier else UNITS[units],
        fitted=fitted,
        prices=EXAMPLE_PRICES[units] if fitted is None else _as_written(fitted, units),
    )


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
