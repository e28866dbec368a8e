"""Checks placements with nothing but geometry. It shares no code with the packer."""

from collections import Counter, defaultdict

import numpy as np
from reference import (
    SIDES,
    broken_rule,
    cut,
    depths,
    exact,
    fits_mailer,
    is_mailable,
    orientations,
    room,
    weight,
    weight_limit,
)

TOLERANCE_MM = 1e-5
CORNERS = ("x_mm", "y_mm", "z_mm")
OWN_BOX = "own box"


def check_placements(placements, ordered, products, result):
    """`ordered` maps each order id and sku to its units."""
    by_sku = {product["sku"]: product for product in products}
    cartons = {carton["carton"]: carton for carton in result.cartons.to_dicts()}
    mailers = {mailer["mailer"]: mailer for mailer in result.mailers.to_dicts()}
    assert Counter(placements.select("order_id", "sku").iter_rows()) == ordered, "each unit once"
    parcels = defaultdict(list)
    for unit in placements.to_dicts():
        parcels[unit["order_id"], unit["parcel"]].append(unit | {"product": by_sku[unit["sku"]]})
    for units in parcels.values():
        (name,) = {unit["carton"] for unit in units}
        (depth,) = {unit.get("depth_mm") for unit in units}
        assert depth is None or name in cartons, "only a carton has a depth"
        sent = cut(cartons[name], depth) if name in cartons else None
        broken = broken_rule([unit["product"] for unit in units], result.rules, sent)
        assert broken is None, broken
        if name in cartons:
            assert "depth_mm" not in units[0] or depth in depths(cartons[name]), "no scored line there"
            check_carton(units, sent, result)
        elif name in mailers:
            check_mailer(units, mailers[name], result)
        elif name == OWN_BOX:
            check_own_box(units, cartons.values(), result)
        else:
            assert result.costs.custom_carton is not None, "unknown package"


def check_carton(units, carton, result):
    padding = result.rules.padding_mm
    low, high = check_goods(units, carton, result, floor=padding)
    assert (low >= padding - TOLERANCE_MM).all(), "walls"
    assert (high <= padding + np.array(room(carton, result.rules), float) + TOLERANCE_MM).all(), "walls"


def check_mailer(units, mailer, result):
    assert all(is_mailable(unit["product"]) for unit in units), "not for a mailer"
    low, high = check_goods(units, mailer, result, floor=0)
    extent = high.max(axis=0) - low.min(axis=0) - TOLERANCE_MM
    assert fits_mailer([exact(side) for side in extent], mailer), "too large for the mailer"


def check_own_box(units, cartons, result):
    assert len(units) == 1, "not alone in its own box"
    product, rules = units[0]["product"], result.rules

    def takes(carton):
        turns, space = orientations(product, rules), room(carton, rules)
        fits = any(all(side <= most for side, most in zip(turn, space, strict=True)) for turn in turns)
        return fits and weight(product) <= weight_limit(carton, rules, result.costs)

    # A carrier may refuse a carton that would hold it.
    is_oversize = result.costs.freight is not None or not any(map(takes, cartons))
    assert product.get("own_box") or (rules.oversize == "own_box" and is_oversize), "needs no own box"


def check_goods(units, package, result, floor):
    """Checks all but the package's size, and returns each unit's lowest and highest corner."""
    rules, products = result.rules, [unit["product"] for unit in units]
    assert not any(product.get("own_box") for product in products), "has its own box"
    assert sum(map(weight, products)) <= weight_limit(package, rules, result.costs), "weight"
    for unit, product in zip(units, products, strict=True):
        assert tuple(exact(round(unit[side], 5)) for side in SIDES) in orientations(product, rules), "turn"
    low = np.array([[unit[corner] for corner in CORNERS] for unit in units])
    size = np.array([[unit[side] for side in SIDES] for unit in units])
    high = low + size
    shared = np.minimum(high[:, None], high) - np.maximum(low[:, None], low)
    meets = shared > TOLERANCE_MM
    assert meets.all(axis=2).sum() == len(units), "overlap"

    rests_on = meets[:, :, :2].all(axis=2) & (abs(low[:, None, 2] - high[:, 2]) < TOLERANCE_MM)
    carried = (shared[:, :, 0] * shared[:, :, 1] * rests_on).sum(axis=1) / (size[:, 0] * size[:, 1])
    stands = (carried > 0) & (carried >= rules.min_support - 1e-9)
    assert (stands | (low[:, 2] < floor + TOLERANCE_MM)).all(), "support"
    assert not rests_on[:, [bool(product.get("fragile")) for product in products]].any(), "fragile"
    return low, high


def check_result(result, orders, products):
    """Checks every order that ships, and that the plan says the same as the placements."""
    skipped = set(result.skipped["order_id"])
    ordered = Counter()
    for line in orders:
        if line["order_id"] not in skipped:
            ordered[line["order_id"], line["sku"]] += line["quantity"]
    placements = result.placements()
    check_placements(placements, ordered, products, result)
    planned = {tuple(row[:4]): row[4] for row in result.plan.iter_rows()}
    assert Counter(placements.select("order_id", "parcel", "carton", "sku").iter_rows()) == planned
    if "depths_mm" in result.cartons.columns:
        parcel = ("order_id", "parcel", "depth_mm")
        assert set(placements.select(parcel).iter_rows()) == set(result.plan.select(parcel).iter_rows())
