"""The prices and the rules."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import pairwise
from typing import Literal

from cartonx._base.errors import InputError
from cartonx._base.limits import MAX_DESIGNED_DEPTHS, MAX_PLANNED_ORDERS, MAX_TIERS, MIN_SIDE_MM
from cartonx._model import checks as check
from cartonx._model.counts import check_count
from cartonx._model.freight import Freight, checked_freight
from cartonx._model.groups import checked_sharing
from cartonx._model.price_fit import PriceFit
from cartonx._model.suite import Mailer
from cartonx._model.zones import checked_shares, zoned
from cartonx._tables import ReadFacts

SPLITS = ("cheapest", "greedy")
LOADINGS = ("block", "dense")
OVERSIZES = ("skip", "own_box")


@dataclass(frozen=True)
class Prices:
    """The fields of `cartonx.Costs`, which adds what needs the core."""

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
    freight: Freight | Sequence[Freight] | None = None
    currency: str = ""
    _: KW_ONLY
    board_per_carton: float = 0
    zone_shares: Mapping[str, float] | None = field(default=None, hash=False)
    custom_pays_freight: bool = False
    planned_orders: int | None = None
    per_cut: float = 0

    @property
    def fit(self) -> PriceFit | None:
        """The `PriceFit` of prices that came from `from_cartons`, and otherwise None."""
        return vars(self).get("_fit")

    def __post_init__(self) -> None:
        custom = self.custom_carton
        check.settle(
            self,
            board_tiers=_tiers(self.board_tiers),
            glue_flap_mm=check.length("glue_flap_mm", self.glue_flap_mm),
            tape_per_m=check.price("tape_per_m", self.tape_per_m, check.PER_M),
            tape_overlap_mm=check.length("tape_overlap_mm", self.tape_overlap_mm),
            fill_per_m3=check.price("fill_per_m3", self.fill_per_m3, check.PER_M3),
            fill_factor=check.amount("fill_factor", self.fill_factor, most=1000),
            per_parcel=check.amount("per_parcel", self.per_parcel),
            per_cut=check.amount("per_cut", self.per_cut),
            per_size=check.amount("per_size", self.per_size),
            custom_carton=None if custom is None else check.amount("custom_carton", custom),
            freight=checked_freight(self.freight),
            currency=check.text("currency", self.currency, "USD"),
            board_per_carton=check.amount("board_per_carton", self.board_per_carton),
            custom_pays_freight=check.flag("custom_pays_freight", self.custom_pays_freight),
        )
        if self.planned_orders is not None:
            check.settle(
                self, planned_orders=check.whole("planned_orders", self.planned_orders, 1, MAX_PLANNED_ORDERS)
            )
        if self.zone_shares is not None:
            check.settle(self, zone_shares=checked_shares(self.zone_shares, services_of(self)))


def with_fit(costs: Prices, fit: PriceFit | None) -> Prices:
    """The fit is no field, so that `dataclasses.replace` does not carry it over to other prices."""
    return costs if fit is None else check.unchecked(costs, _fit=fit)


def services_of(costs: Prices) -> tuple[Freight, ...]:
    return (costs.freight,) if isinstance(costs.freight, Freight) else tuple(costs.freight or ())


def _tiers(given: object) -> dict[int, float]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"board_tiers must map parcel counts to prices, as {{0: 6.54}} does, not {given!r}")
    check_count("board_tiers lists", len(given), "tier", MAX_TIERS, "keep those that you may reach")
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
    """Which cartons may be designed, and how they are packed.

    Sizes are inner ones, and run length, width, height. The limits on size and shape bind designed cartons, never
    those that you supply. A bare number is in the unit that ends the setting's name. Text may name another unit, as
    in `"24x18x18 in"`, and a share may be written `"80%"`.

    Attributes:
        max_size_mm: The largest carton that may be designed. Default `(650, 650, 450)`.
        min_size_mm: The smallest carton that may be designed. Default `(100, 50, 20)`.
        step_mm: Each designed side is a multiple of this. Default `1`.
        max_weight_kg: The most that the goods in one parcel may weigh. A carton's own `max_weight_kg` replaces it.
            Default `20`.
        padding_mm: The room that stays free for cushioning along each of the six walls. Default `0`.
        max_height_to_width: The most that a carton's height may be, as a multiple of the shorter side of its base.
            At 1 it is no deeper than it is wide, and None sets no limit. Default `None`.
        split: How an order is divided among cartons. `"cheapest"` goes by cost, and `"greedy"` by carton volume, as
            the published method does. Default `"cheapest"`.
        loading: How the units of one product lie in a carton. With `"block"` they all face the same way, and with
            `"dense"` some may be turned so that more fit. Default `"block"`.
        mix_products: Whether different products may share a parcel. Default `True`.
        carton_tolerance_mm: How far each side of a delivered carton may be from its ordered length. Goods must fit
            if it comes this much short, and the carrier measures it this much longer. Default `0`.
        product_tolerance_mm: How much longer than listed each side of a product may be. Default `0`.
        min_support: The share of a unit's base that must rest on the floor or on other units, from 0 to 1. Default
            `0.5`.
        oversize: What happens to a unit that fits no carton. With `"skip"` its order is left out, and with
            `"own_box"` the unit ships alone as it is. Default `"skip"`.
        weigh_carton: Whether weight limits count the empty carton as well as the goods. Default `False`.
        depths: The most heights at which one designed carton can be closed, its full height included, from 1 to 5.
            Above 1, cartons get scored lines to which the packer can cut them down. Default `1`.
        keep_apart: Pairs of packing groups that never share a parcel, as in `[("food", "cleaner")]`. The pair
            `("glass", "*")` keeps a group from all other goods. A product's group is its `packing_group` column.
            Default `()`.
        max_per_parcel: The most units of a packing group in one parcel, from 1 to 65,535, as in `{"battery": 2}`.
            It and `keep_apart` may name 63 groups in all. Default `None`.
        max_fill: The share of a carton's inner volume that a parcel of several products may take, above 0 and up to
            1. Default `1`.
    """

    max_size_mm: tuple[float, float, float] = (650, 650, 450)
    min_size_mm: tuple[float, float, float] = (100, 50, 20)
    step_mm: float = 1
    max_weight_kg: float = 20
    padding_mm: float = 0
    max_height_to_width: float | None = None
    split: Literal["cheapest", "greedy"] = "cheapest"
    loading: Literal["block", "dense"] = "block"
    mix_products: bool = True
    _: KW_ONLY
    carton_tolerance_mm: float = 0
    product_tolerance_mm: float = 0
    min_support: float = 0.5
    oversize: Literal["skip", "own_box"] = "skip"
    weigh_carton: bool = False
    depths: int = 1
    keep_apart: Sequence[tuple[str, str]] = ()
    max_per_parcel: Mapping[str, int] | None = field(default=None, hash=False)
    max_fill: float = 1

    def __post_init__(self) -> None:
        ratio = self.max_height_to_width
        check.settle(
            self,
            max_size_mm=check.size("max_size_mm", self.max_size_mm, MIN_SIDE_MM),
            min_size_mm=check.size("min_size_mm", self.min_size_mm, 0),
            step_mm=check.length("step_mm", self.step_mm, MIN_SIDE_MM),
            max_weight_kg=check.weight("max_weight_kg", self.max_weight_kg, 1e-6),
            depths=check.whole("depths", self.depths, 1, MAX_DESIGNED_DEPTHS),
            padding_mm=check.length("padding_mm", self.padding_mm),
            max_height_to_width=None if ratio is None else check.positive("max_height_to_width", ratio),
            split=check.choice("split", self.split, SPLITS),
            loading=check.choice("loading", self.loading, LOADINGS),
            mix_products=check.flag("mix_products", self.mix_products),
            carton_tolerance_mm=check.length("carton_tolerance_mm", self.carton_tolerance_mm),
            product_tolerance_mm=check.length("product_tolerance_mm", self.product_tolerance_mm),
            min_support=check.share("min_support", self.min_support),
            oversize=check.choice("oversize", self.oversize, OVERSIZES),
            weigh_carton=check.flag("weigh_carton", self.weigh_carton),
            **checked_sharing(self.keep_apart, self.max_per_parcel, self.max_fill),
        )
        if any(least > most for least, most in zip(self.min_size_mm, self.max_size_mm, strict=True)):
            raise InputError(
                f"min_size_mm {self.min_size_mm} has a side above max_size_mm {self.max_size_mm}; "
                "lower min_size_mm (--min-size)"
            )


DEFAULT_COSTS = Prices()
DEFAULT_RULES = Rules()


@dataclass(frozen=True)
class Model:
    """All that the core knows besides the demand and the cartons."""

    costs: Prices
    rules: Rules
    mailers: tuple[Mailer, ...] = ()
    carton_shortfall_mm: float | None = None
    """Replaces the carton tolerance in what fits, but not in what the carrier measures."""
    period_share: float = 1.0
    """The demand is this share of the period's orders, and meets tiers and stocking to scale."""
    opening_as_typed: bool = False
    """Flaps meet across the second side, even if it is the longer. Saved formats 1 and 2 were priced so."""

    def __post_init__(self) -> None:
        for name, kind in (("costs", Prices), ("rules", Rules)):
            if not isinstance(value := getattr(self, name), kind):
                raise InputError(f"{name} must be a cartonx.{name.title()}, not {value!r}")

    def for_history(self, read: ReadFacts) -> "Model":
        """As the core needs it: with the history's share of the planned orders and of each zone, and every price
        under those zones' names."""
        costs = self.costs
        services, shares = zoned(services_of(costs), costs.zone_shares, read.zones)
        return replace(
            self,
            costs=check.unchecked(costs, freight=services if shares else costs.freight, zone_shares=shares),
            period_share=read.orders / costs.planned_orders if costs.planned_orders else 1.0,
        )
