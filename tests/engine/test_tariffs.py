"""Freight as carriers bill it, against the plain statement of the five steps and by hand."""

from fractions import Fraction
from math import prod
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
import reference
from cartonx import CartonxWarning, Costs, Freight, Limits, Rules, Surcharge, evaluate
from cartonx._engine.freight import freight_parts, size_limits
from cartonx._engine.shipment import price
from cartonx._model.demand import PRODUCT_FIELDS, Demand
from cartonx._model.settings import Model
from cartonx._model.suite import Carton
from cartonx._tables import ReadFacts
from examples import box, lines

INCH, POUND = Fraction("25.4"), Fraction("0.45359237")


class Drawn:
    """Tariffs in exact fractions. All their figures are on one coarse grid, so that many parcels are at a limit."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.mm, self.kg = self.random.choice(
            [(INCH, POUND), (INCH, POUND / 16), (Fraction(10), Fraction(1, 10))]
        )
        self.zones = [f"z{number}" for number in range(self.random.choice([1, 2, 3, 10]))]

    def pick(self, *choices):
        return self.random.choice(choices)

    def limits(self):
        between = self.random.randint
        all_of_them = {
            "longest_mm": between(8, 14) * self.mm,
            "middle_mm": between(6, 12) * self.mm,
            "shortest_mm": between(4, 10) * self.mm,
            "length_plus_girth_mm": between(32, 52) * self.mm,
            "longest_plus_shortest_mm": between(14, 22) * self.mm,
            "sum_of_sides_mm": between(20, 32) * self.mm,
            "volume_cm3": prod(between(3, 6) * 2 * self.mm for _ in range(3)) / 1000,
            "weight_kg": between(5, 40) * self.kg,
        }
        return dict(self.random.sample(sorted(all_of_them.items()), between(1, 3)))

    def by_zone(self, least):
        return {zone: least + Fraction(self.random.randrange(100), 100) for zone in self.zones}

    def service(self):
        tops = sorted(self.random.sample(range(2, 45), 6))
        bands = {top * self.kg: self.by_zone(3 + rank) for rank, top in enumerate(tops)}
        if len(self.zones) > 1:
            del bands[self.pick(*tops) * self.kg][self.zones[0]]
        fees = [
            {
                "price": self.pick(2, self.by_zone(2)),
                "over": self.limits(),
                "group": self.pick(None, "a", "a", "b"),
                "min_billable_kg": self.pick(0, 0, 20, 43) * self.kg,
            }
            for _ in range(self.random.randrange(4))
        ]
        return self.pick({"per_kg": 2, "bands": None}, *[{"per_kg": None, "bands": bands}] * 3) | {
            "divisor_cm3_per_kg": self.pick(
                None, 4096, 139 * INCH**3 / 1000 / POUND, 200 * self.mm**3 / 1000 / self.kg
            ),
            "dimensional_above_cm3": self.pick(0, (8 * self.mm) ** 3 / 1000),
            "weight_step_kg": self.pick(1, 2) * self.kg,
            "side_step_mm": self.pick(None, self.mm, 2 * self.mm),
            "board_mm": self.pick(0, 4, self.mm / 2),
            "board_kg_per_m2": self.pick(0, Fraction(1, 2)),
            "limits": self.pick(None, self.limits()),
            "surcharges": fees,
            "fuel": self.pick(0, Fraction(1, 5)),
        }

    def carton(self):
        sides = [
            self.random.randint(2, 6) * 2 * self.mm + self.pick(0, 0, 0, Fraction(1, 10**6)) for _ in range(3)
        ]
        return box(*sides, tare_kg=self.pick(None, 0, self.kg))


def as_floats(value):
    if isinstance(value, dict):
        return {as_floats(key): as_floats(each) for key, each in value.items()}
    if isinstance(value, list):
        return [as_floats(each) for each in value]
    return float(value) if isinstance(value, Fraction) else value


def as_stated(service):
    fees = [
        SimpleNamespace(**fee | {"over": SimpleNamespace(**fee["over"])}) for fee in service["surcharges"]
    ]
    limits = service["limits"] and SimpleNamespace(**service["limits"])
    return SimpleNamespace(**service | {"limits": limits, "surcharges": fees})


def one_unit_orders(weights):
    kinds = np.arange(len(weights), dtype=np.uint32)
    products = np.zeros(len(weights), PRODUCT_FIELDS)
    products["sides_mm"], products["weight_kg"] = 1, weights
    return Demand(products, np.arange(len(weights) + 1), kinds, np.ones_like(kinds), np.ones(len(weights)))


def test_every_charge_follows_the_five_steps():
    outcomes = []
    for seed in range(150):
        drawn = Drawn(seed)
        services = [drawn.service() for _ in range(drawn.pick(1, 2, 3))]
        shares = {
            zone: Fraction(2 * n, len(drawn.zones) * (len(drawn.zones) + 1))
            for n, zone in enumerate(drawn.zones, 1)
        }
        stated = SimpleNamespace(freight=list(map(as_stated, services)), zone_shares=shares, glue_flap_mm=0)
        costs = Costs(
            freight=[Freight(**each) for each in as_floats(services)], zone_shares=as_floats(shares)
        )
        rules = Rules(max_weight_kg=100, carton_tolerance_mm=drawn.pick(0, 0, 1.5))
        model, carton = (
            Model(costs, rules).for_history(ReadFacts(1, 1, 1, 1, 0, 0, "mm", "kg")),
            drawn.carton(),
        )
        weights = [
            drawn.random.randint(0, 44) * drawn.kg + drawn.pick(0, Fraction(2, 10**9)) for _ in range(8)
        ]

        demand, row = one_unit_orders(weights), as_floats(carton)
        suite = (Carton("C", tuple(row[side] for side in reference.SIDES), tare_kg=row["tare_kg"]),)
        shipment = price(model, demand, suite, threads=1)
        found = dict(zip(shipment.groups["kind"].tolist(), shipment.groups["freight"].tolist(), strict=True))
        expected = [reference.freight(carton, weight, stated, rules) for weight in weights]
        assert found == pytest.approx(
            {n: float(each) for n, each in enumerate(expected) if each is not None}
        ), seed
        parts = freight_parts(model, demand, shipment)
        assert sum(parts[name].sum() for name in ("base", "surcharges", "fuel")) == pytest.approx(
            sum(found.values())
        )
        outcomes += [each is None for each in expected]
    assert 0.1 < np.mean(outcomes) < 0.5, "both refusals and charges are drawn"


def sent(carton, weight, *services, units=1, **rules):
    products = [box(10, 10, 10, sku="A", weight=weight)]
    return evaluate(
        lines({"A": units}), products, cartons=carton, costs=Costs(freight=services), rules=Rules(**rules)
    )


def bare(**options):
    return Freight(board_mm=0, board_kg_per_m2=0, **options)


US = {"divisor_cm3_per_kg": "139 in3/lb", "weight_step_kg": "1 lb", "side_step_mm": "1 in", "per_kg": "1/lb"}


@pytest.mark.parametrize(
    ("size", "options", "pounds"),
    [
        ("139x3x1 in", {}, 3),
        ("139.001x3x1 in", {}, 4),
        ("12x12x12 in", {"dimensional_above_cm3": "1728 in3"}, 1),
        ("12x12x12.001 in", {"dimensional_above_cm3": "1728 in3"}, 14),
    ],
)
def test_cubic_inches_hold_exactly_at_their_limit(size, options, pounds):
    assert sent([{"size": size}], "1 lb", bare(**US, **options)).cost.freight == pytest.approx(pounds)


@pytest.mark.parametrize(("weight", "ounces"), [("8 oz", 8), ("1 lb", 16), ("8.001 oz", 9)])
def test_a_weight_of_whole_ounces_is_not_rounded_up(weight, ounces):
    service = bare(per_kg="16/lb", weight_step_kg="1 oz", divisor_cm3_per_kg=None)
    assert sent([(10, 10, 10)], weight, service).cost.freight == pytest.approx(ounces)


def test_the_split_follows_services_that_cross_in_price():
    """Empty, the small carton is the cheaper to send. With two units, only the long one's service is cheap."""
    packet = bare(bands={1: 2, 5: 20}, divisor_cm3_per_kg=None)
    long = bare(bands={5: 4}, divisor_cm3_per_kg=None, limits=Limits(middle_mm=10), name="tube")
    cartons = [box(20, 20, 10, carton="small"), box(300, 10, 10, carton="long")]
    found = [sent(cartons, "1 kg", packet, long, units=units) for units in (1, 3)]
    assert [(result.plan["carton"].to_list(), result.cost.freight) for result in found] == [
        (["small"], 2),
        (["long"], 4),
    ]


def test_the_parts_of_the_freight_and_the_limits_that_a_carton_sits_under():
    fee = Surcharge(3, Limits(longest_mm=250))
    courier = Freight(
        per_kg=2, fuel=0.1, surcharges=[fee], limits=Limits(sum_of_sides_mm=700), side_step_mm=10
    )
    result = sent([(300, 200, 100)], "0.2 kg", courier, carton_tolerance_mm=1)
    # Outside it is 309 x 209 x 117, rounded to 310 x 210 x 120: 1.56 kg by size, and 0.35 kg on the scale.
    assert result.freight.select("parcels", "base", "surcharges", "fuel").row(0) == pytest.approx(
        (1, 4, 3, 0.7)
    )
    assert result._data.freight_on_air == pytest.approx((4 - 1) * 1.1)
    (limit,) = size_limits(result._data.priced.model, result._data.priced.shipment.suite)
    # At 330 x 230 x 140 the sum is still 700.
    assert (limit.beyond, limit.measure, limit.measured, limit.spare_mm) == (
        "refusal",
        "sum_of_sides_mm",
        640,
        21,
    )


@pytest.mark.parametrize(
    ("limits", "reason"), [(Limits(longest_mm=99), "too large"), (Limits(weight_kg=0.999), "too heavy")]
)
def test_an_order_that_no_service_takes_gets_its_true_reason(limits, reason):
    services = [bare(per_kg=1, limits=limits, name=name) for name in ("post", "van")]
    with pytest.warns(CartonxWarning, match="1 order cannot ship"):
        ((_, found, detail),) = sent([(100, 50, 50)], "1 kg", *services).skipped.rows()
    assert found == reason
    assert "post" in detail
    assert "van" in detail
