"""A carrier's services. docs/freight.md says how a parcel is billed."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from cartonx._base.errors import InputError
from cartonx._base.limits import (
    MAX_ALL_SURCHARGES,
    MAX_BAND_PRICES,
    MAX_CHARGES,
    MAX_SERVICES,
    MAX_SURCHARGES,
    MIN_SIDE_MM,
)
from cartonx._base.messages import counted, warn
from cartonx._model import checks as check
from cartonx._model.bands import checked_bands, price_count, zone_price
from cartonx._model.counts import check_count

MIN_DIVISOR = 1000
_FEWER_SERVICES = "keep the services that you use"
_CHECK_BY_UNIT = {"mm": check.length, "cm3": check.volume, "kg": check.weight}


@dataclass(frozen=True)
class Limits:
    """Upper limits on a parcel, as the carrier measures it: by its outer sides, rounded up, and its gross weight.

    A parcel exactly at a limit is within it, and None sets no limit. Text may name another unit, as in `"108 in"`.

    Attributes:
        longest_mm: The longest side. Default `None`.
        middle_mm: The second longest side. Default `None`.
        shortest_mm: The shortest side. Default `None`.
        length_plus_girth_mm: The longest side plus twice each of the other two. Default `None`.
        longest_plus_shortest_mm: The longest side plus the shortest. Default `None`.
        sum_of_sides_mm: The three sides added up. Default `None`.
        volume_cm3: The three sides multiplied. Default `None`.
        weight_kg: The weight of the goods and their package. Default `None`.
    """

    longest_mm: float | None = None
    middle_mm: float | None = None
    shortest_mm: float | None = None
    length_plus_girth_mm: float | None = None
    longest_plus_shortest_mm: float | None = None
    sum_of_sides_mm: float | None = None
    volume_cm3: float | None = None
    weight_kg: float | None = None

    def __post_init__(self) -> None:
        for name, value in stated(self).items():
            check.settle(self, **{name: _CHECK_BY_UNIT[name.rpartition("_")[2]](name, value)})


def stated(limits: Limits | None) -> dict[str, float]:
    return {name: value for name, value in (vars(limits) if limits else {}).items() if value is not None}


_NO_LIMITS = Limits()


@dataclass(frozen=True)
class Surcharge:
    """A carrier's fee for a parcel that is large or heavy.

    Attributes:
        price: The fee for one parcel: a number, or `{zone: price}`.
        over: The `Limits` above any of which the fee is due. Default `Limits()`.
        group: A label. Of the fees that have the same one, a parcel pays only the dearest. Default `None`.
        min_billable_kg: A parcel to which the fee applies is billed as at least this heavy. Default `0`.
    """

    price: Any = field(hash=False)
    over: Limits = _NO_LIMITS
    group: str | None = None
    min_billable_kg: float = 0

    def __post_init__(self) -> None:
        check.settle(
            self,
            price=zone_price("price", self.price),
            over=check.built("over", self.over, Limits),
            group=None if self.group is None else check.text("group", self.group, "handling"),
            min_billable_kg=check.weight("min_billable_kg", self.min_billable_kg),
        )
        if not stated(self.over):
            warn(
                f"the surcharge of {self.price} is never paid, since `over` sets no limit; "
                "for a fee on every parcel, set longest_mm to 0 there"
            )


@dataclass(frozen=True)
class Freight:
    """One service of a carrier: which parcels it takes, and what it charges for each.

    A parcel is billed by the larger of its real weight and its dimensional weight, which is its outer volume over
    the divisor. Give either `per_kg` or `bands`. Text may name another unit, as in `"1 lb"` or `"139 in3/lb"`.

    Attributes:
        per_kg: The price of each billed kilogram. Default `None`.
        bands: The price of a whole parcel up to each weight: `{kg: price}`, `{kg: {zone: price}}`, or a table with
            a price column for each zone, which is called a rate card. In TOML, name a file beside the settings, as
            `"rates.csv"` or `{ file = "rates.xlsx", sheet = "Ground" }`. No parcel ships above the last band.
            Default `None`.
        divisor_cm3_per_kg: The volume that is billed as one kilogram. None, in TOML `"none"`, turns dimensional
            weight off. Default `5000`.
        weight_step_kg: The billed weight is rounded up to a multiple of this, or at 0 not at all. Default `0.5`.
        board_mm: The thickness of the board, which makes a carton's outside larger than its inside. Default `4`.
        board_kg_per_m2: The weight of the board, for cartons that state no `tare_kg`. Default `0.5`.
        name: What the service is called in reports. Default `""`.
        side_step_mm: Each outer side is rounded up to a multiple of this, or with None not at all. Default `None`.
        dimensional_above_cm3: Parcels up to this outer volume are billed by their real weight alone. Default `0`.
        limits: The `Limits` beyond which the service refuses a parcel. Default `None`.
        surcharges: A list of `Surcharge`. Default `()`.
        fuel: A share that is added to the price and the fees, such as 0.2 or `"20%"`. Default `0`.
    """

    per_kg: float | None = None
    bands: Any = field(default=None, hash=False)
    divisor_cm3_per_kg: float | None = 5000
    weight_step_kg: float = 0.5
    board_mm: float = 4
    board_kg_per_m2: float = 0.5
    _: KW_ONLY
    name: str = ""
    side_step_mm: float | None = None
    dimensional_above_cm3: float = 0
    limits: Limits | None = None
    surcharges: Sequence[Surcharge] = ()
    fuel: float = 0

    def __post_init__(self) -> None:
        name = check.text("a service's name", self.name, "ground")
        with check.within(name and f"service {name!r}"):
            self._settle()
            self._check_takes_something()

    def _settle(self) -> None:
        if (self.per_kg is None) == (self.bands is None):
            given = "neither" if self.bands is None else "both"
            raise InputError(f"freight needs either per_kg or bands, and {given} was given")
        step = self.side_step_mm
        check.settle(
            self,
            per_kg=None if self.per_kg is None else check.price("per_kg", self.per_kg, check.PER_KG),
            bands=None if self.bands is None else checked_bands(self.bands),
            divisor_cm3_per_kg=_divisor(self.divisor_cm3_per_kg),
            weight_step_kg=check.weight("weight_step_kg", self.weight_step_kg),
            board_mm=check.length("board_mm", self.board_mm),
            board_kg_per_m2=check.amount("board_kg_per_m2", self.board_kg_per_m2, most=1000),
            side_step_mm=None if step is None else check.length("side_step_mm", step, MIN_SIDE_MM),
            dimensional_above_cm3=check.volume("dimensional_above_cm3", self.dimensional_above_cm3),
            limits=None if self.limits is None else check.built("limits", self.limits, Limits),
            surcharges=_surcharges(self.surcharges),
            fuel=check.share("fuel", self.fuel),
        )

    def _check_takes_something(self) -> None:
        if self.bands and max(self.bands) < self.weight_step_kg:
            raise InputError(
                f"the last freight band ends at {max(self.bands):g} kg, below one weight_step_kg of "
                f"{self.weight_step_kg:g}, so no parcel could ship"
            )
        side = self.side_step_mm or MIN_SIDE_MM
        smallest = {
            "length_plus_girth_mm": 5 * side,
            "longest_plus_shortest_mm": 2 * side,
            "sum_of_sides_mm": 3 * side,
            "volume_cm3": side**3 / 1000,
            "weight_kg": 1e-6,
        }
        for name, most in stated(self.limits).items():
            if most < smallest.get(name, side) * (1 - 1e-9):
                rounded = f" with a side_step_mm of {side:g}" if most and self.side_step_mm else ""
                raise InputError(f"limits: {name} is {most:g}, so{rounded} the service can take nothing")


def _divisor(given: object) -> float | None:
    if given is None or (isinstance(given, str) and given.strip().casefold() == "none"):
        return None
    divisor = check.divisor("divisor_cm3_per_kg", given)
    if divisor < MIN_DIVISOR:
        raise InputError(
            f"divisor_cm3_per_kg is {divisor:g}, below {MIN_DIVISOR}, so it looks like another unit; 139 in³/lb "
            'is 5022 cm³/kg, and may be written "139 in3/lb"; "none" turns dimensional weight off'
        )
    return divisor


def _surcharges(given: object) -> tuple[Surcharge, ...]:
    listed = [given] if isinstance(given, Surcharge | Mapping) else given
    if not isinstance(listed, list | tuple):
        raise InputError(f"surcharges must be a list of cartonx.Surcharge, not {given!r}")
    if len(listed) > MAX_SURCHARGES:
        raise InputError(f"surcharges lists {len(listed):,}, above the limit of {MAX_SURCHARGES}")
    return tuple(check.built(f"surcharge {number}", each, Surcharge) for number, each in enumerate(listed, 1))


def checked_freight(given: object) -> Freight | tuple[Freight, ...] | None:
    if isinstance(given, Freight | None):
        return given
    if not isinstance(given, list | tuple) or not given or not all(isinstance(s, Freight) for s in given):
        raise InputError(
            f"freight must be a Freight, such as Freight(per_kg=2), or a list of them, not {given!r}"
        )
    check_service_count(len(given))
    fees = sum(len(service.surcharges) for service in given)
    check_count("the services list", fees, "surcharge", MAX_ALL_SURCHARGES, "keep those that you pay")
    prices = sum(price_count(service.bands or {}) for service in given)
    check_count("the services' bands hold", prices, "price", MAX_BAND_PRICES, _FEWER_SERVICES)
    names = service_names(given)
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"freight lists two services with the name {twice[0]!r}; give each its own")
    return tuple(given)


def check_service_count(count: int) -> None:
    check_count("freight lists", count, "service", MAX_SERVICES, _FEWER_SERVICES)


def check_charges(services: Sequence[Freight], zones: int) -> None:
    fees = sum(len(service.surcharges) for service in services)
    check_count(
        f"{counted(len(services), 'service')} and {counted(fees, 'surcharge')} in {counted(zones, 'zone')} make",
        (len(services) + fees) * zones,
        "charge",
        MAX_CHARGES,
        "keep those that you pay, and join zones that cost the same",
    )


def service_names(services: Sequence[Freight]) -> list[str]:
    """One of several that has no name goes by its number."""
    several = len(services) > 1
    return [each.name or (f"service {number}" if several else "") for number, each in enumerate(services, 1)]
