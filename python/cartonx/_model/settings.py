"""The prices and the rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

from cartonx._base.errors import InputError
from cartonx._base.limits import MIN_SIDE_MM
from cartonx._model import checks as check
from cartonx._tables import read_bands

MIN_DIVISOR = 1000
SPLITS = ("cheapest", "greedy")
LOADINGS = ("block", "dense")


def _settle(settings: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(settings, name, value)


@dataclass(frozen=True)
class Freight:
    """The carrier's charge for a parcel, by the larger of its actual and its dimensional weight.

    Give either `per_kg`, or `bands` as `{up to kg: price}` or a table of `up_to_kg` and `price`.
    """

    per_kg: float | None = None
    bands: Any = field(default=None, hash=False)
    divisor_cm3_per_kg: float = 5000
    weight_step_kg: float = 0.5
    board_mm: float = 4
    board_kg_per_m2: float = 0.5

    def __post_init__(self) -> None:
        if (self.per_kg is None) == (self.bands is None):
            given = "neither" if self.bands is None else "both"
            raise InputError(f"freight needs either per_kg or bands, and {given} was given")
        _settle(
            self,
            per_kg=None if self.per_kg is None else check.price("per_kg", self.per_kg, check.PER_KG),
            bands=None if self.bands is None else _bands(self.bands),
            divisor_cm3_per_kg=check.divisor("divisor_cm3_per_kg", self.divisor_cm3_per_kg),
            weight_step_kg=check.weight("weight_step_kg", self.weight_step_kg),
            board_mm=check.length("board_mm", self.board_mm),
            board_kg_per_m2=check.amount("board_kg_per_m2", self.board_kg_per_m2, most=1000),
        )
        if self.divisor_cm3_per_kg < MIN_DIVISOR:
            raise InputError(
                f"divisor_cm3_per_kg is {self.divisor_cm3_per_kg:g}, below {MIN_DIVISOR}, so it looks like "
                'another unit; 139 in³/lb is 5022 cm³/kg, and may be written "139 in3/lb"'
            )
        if self.bands and max(self.bands) < self.weight_step_kg:
            raise InputError(
                f"the last freight band ends at {max(self.bands):g} kg, below one weight_step_kg of "
                f"{self.weight_step_kg:g}, so no parcel could ship"
            )


def _is_column(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str)


def _bands(given: Any) -> dict[float, float]:
    if isinstance(given, Mapping) and not any(map(_is_column, given.values())):
        bands = {
            check.weight("the weight of a freight band", kg, 1e-6): check.amount(
                "a freight band's price", price
            )
            for kg, price in given.items()
        }
        if len(bands) < max(len(given), 1):
            raise InputError(f"bands must list one or more different weights, not {given!r}")
    else:
        bands = read_bands(given)
    ordered = sorted(bands.items())
    for (light, light_price), (heavy, heavy_price) in pairwise(ordered):
        if heavy_price < light_price:
            raise InputError(
                f"the freight band up to {heavy:g} kg costs {heavy_price:g}, less than the {light_price:g} up to "
                f"{light:g} kg; give the price of a whole parcel, not of one kg"
            )
    return dict(ordered)


@dataclass(frozen=True)
class Costs:
    """Prices. The defaults are those of Liu and Wang (2023), in yuan.

    `board_tiers` gives the price per m² from each number of parcels of one carton.
    """

    board_tiers: Mapping[int, float] = field(
        default_factory=lambda: {0: 6.54, 1000: 5.04, 10000: 4.68}, hash=False
    )
    glue_flap_mm: float = 0
    tape_per_m: float = 0.05
    tape_overlap_mm: float = 280
    fill_per_m3: float = 53
    fill_factor: float = 1.5
    per_parcel: float = 0
    per_size: float = 0
    custom_carton: float | None = None
    freight: Freight | None = None
    currency: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.freight, Freight | None):
            raise InputError(f"freight must be a Freight, such as Freight(per_kg=2), not {self.freight!r}")
        if not isinstance(self.currency, str):
            raise InputError(f'currency must be text, such as "USD", not {self.currency!r}')
        custom = self.custom_carton
        _settle(
            self,
            board_tiers=_tiers(self.board_tiers),
            glue_flap_mm=check.length("glue_flap_mm", self.glue_flap_mm),
            tape_per_m=check.price("tape_per_m", self.tape_per_m, check.PER_M),
            tape_overlap_mm=check.length("tape_overlap_mm", self.tape_overlap_mm),
            fill_per_m3=check.price("fill_per_m3", self.fill_per_m3, check.PER_M3),
            fill_factor=check.amount("fill_factor", self.fill_factor, most=1000),
            per_parcel=check.amount("per_parcel", self.per_parcel),
            per_size=check.amount("per_size", self.per_size),
            custom_carton=None if custom is None else check.amount("custom_carton", custom),
        )


def _tiers(given: object) -> dict[int, float]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"board_tiers must map parcel counts to prices, as {{0: 6.54}} does, not {given!r}")
    tiers = sorted(
        (
            check.whole("a count in board_tiers", int(count) if str(count).isdecimal() else count, 0, 10**15),
            check.price("a price in board_tiers", price, check.PER_M2),
        )
        for count, price in given.items()
    )
    if tiers[0][0] > 1:
        raise InputError(f"board_tiers starts at {tiers[0][0]:,} parcels; add a price from 0")
    for (fewer, dearer), (more, cheaper) in pairwise(tiers):
        if fewer == more or cheaper > dearer:
            raise InputError(
                f"board_tiers gives {dearer:g} from {fewer:,} parcels and {cheaper:g} from {more:,}; "
                "each count needs one price, and a larger count cannot cost more"
            )
    return dict(tiers)


@dataclass(frozen=True)
class Rules:
    """Which cartons may be designed, and how they are packed."""

    max_size_mm: tuple[float, float, float] = (650, 650, 450)
    min_size_mm: tuple[float, float, float] = (100, 50, 20)
    step_mm: float = 1
    max_weight_kg: float = 20
    padding_mm: float = 0
    max_height_to_width: float | None = None
    split: Literal["cheapest", "greedy"] = "cheapest"
    loading: Literal["block", "dense"] = "block"
    mix_products: bool = True

    def __post_init__(self) -> None:
        ratio = self.max_height_to_width
        _settle(
            self,
            max_size_mm=check.size("max_size_mm", self.max_size_mm, MIN_SIDE_MM),
            min_size_mm=check.size("min_size_mm", self.min_size_mm, 0),
            step_mm=check.length("step_mm", self.step_mm, MIN_SIDE_MM),
            max_weight_kg=check.weight("max_weight_kg", self.max_weight_kg, 1e-6),
            padding_mm=check.length("padding_mm", self.padding_mm),
            max_height_to_width=None if ratio is None else check.positive("max_height_to_width", ratio),
            split=check.choice("split", self.split, SPLITS),
            loading=check.choice("loading", self.loading, LOADINGS),
            mix_products=check.flag("mix_products", self.mix_products),
        )
        if any(least > most for least, most in zip(self.min_size_mm, self.max_size_mm, strict=True)):
            raise InputError(
                f"min_size_mm {self.min_size_mm} has a side above max_size_mm {self.max_size_mm}; "
                "lower min_size_mm (--min-size)"
            )


DEFAULT_COSTS = Costs()
DEFAULT_RULES = Rules()


@dataclass(frozen=True)
class Model:
    costs: Costs
    rules: Rules

    def __post_init__(self) -> None:
        for name, kind in (("costs", Costs), ("rules", Rules)):
            if not isinstance(value := getattr(self, name), kind):
                raise InputError(f"{name} must be a cartonx.{kind.__name__}, not {value!r}")


def unchecked(costs: Costs, **changes: object) -> Costs:
    """A copy for the core alone, with values that a user could not give."""
    changed = object.__new__(Costs)
    _settle(changed, **(vars(costs) | changes))
    return changed
