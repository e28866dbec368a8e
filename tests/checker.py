"""Checks placements with nothing but geometry. It shares no code with the packer."""

from collections import Counter, defaultdict

import numpy as np
from reference import SIDES, exact, orientations, sides, weight, weight_limit

TOLERANCE_MM = 1e-5


def check_placements(placements, ordered, products, result):
    """`ordered` maps each order id and sku to its units."""
    items = {item["sku"]: item for item in products}
    cartons = {carton["carton"]: carton for carton in result.cartons.to_dicts()}
    assert Counter(placements.select("order_id", "sku").iter_rows()) == ordered, "each unit once"
    parcels = defaultdict(list)
    for unit in placements.to_dicts():
        parcels[unit["order_id"], unit["parcel"]].append(unit)
    for units in parcels.values():
        (name,) = {unit["carton"] for unit in units}
        if name in cartons:
            check_parcel(units, items, cartons[name], result.rules)
        else:
            assert result.costs.custom_carton is not None


def check_parcel(units, items, carton, rules):
    assert sum(weight(items[unit["sku"]]) for unit in units) <= weight_limit(carton, rules), "weight"
    for unit in units:
        assert tuple(exact(round(unit[side], 5)) for side in SIDES) in orientations(items[unit["sku"]]), (
            "turn"
        )
    low = np.array([[unit["x_mm"], unit["y_mm"], unit["z_mm"]] for unit in units])
    high = low + np.array([[unit[side] for side in SIDES] for unit in units])
    walls = np.array(sides(carton), float) - rules.padding_mm
    assert (low >= rules.padding_mm - TOLERANCE_MM).all(), "walls"
    assert (high <= walls + TOLERANCE_MM).all(), "walls"
    shared = np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > TOLERANCE_MM
    assert shared.all(axis=2).sum() == len(units), "overlap"
    rests_on = shared[:, :, :2].all(axis=2) & (abs(low[:, None, 2] - high[:, 2]) < TOLERANCE_MM)
    assert (rests_on.any(axis=1) | (low[:, 2] < rules.padding_mm + TOLERANCE_MM)).all(), "support"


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
