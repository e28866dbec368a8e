"""Orders of one product under freight, against a dynamic programme over all divisions into parcels.

The settings must have one tier and no `per_size`, so that each order can be priced by itself.
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import cartonx
import numpy as np
from common import add_data_sets, header, row

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import reference

CARTONS = ["300x200x150", "400x300x300", "600x400x400"]


def lowest_costs(item, most, cartons, costs, rules):
    """By units, from none up to `most`."""
    parcel, lowest = np.full(most + 1, np.inf), np.zeros(most + 1)
    for carton in cartons:
        for units in range(1, min(most, reference.max_load(item, carton, rules, costs)) + 1):
            freight = reference.freight(carton, units * reference.weight(item), costs, rules)
            cost = reference.cost([(0, units * reference.volume_m3(item), freight)], [carton], costs)
            parcel[units] = min(parcel[units], cost["total"])
    for units in range(1, most + 1):
        lowest[units] = (parcel[1 : units + 1] + lowest[:units][::-1]).min()
    return lowest


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, "bulk,size-classes", "bulk,ground")
    parser.add_argument("--cartons", nargs="+", default=CARTONS, help="sizes in mm, such as 400x300x200")
    parser.add_argument("--orders", type=int, default=2000)
    parser.add_argument("--max-weight-kg", type=float, default=31.5)
    arguments = parser.parse_args()
    cartons = [
        dict(zip(reference.SIDES, map(float, size.split("x")), strict=True)) for size in arguments.cartons
    ]

    header("Data", "All divisions", "cartonx above it")
    for data in arguments.data:
        (orders, products), settings = data.frames(), data.settings()
        costs, rules = settings["costs"], replace(settings["rules"], max_weight_kg=arguments.max_weight_kg)
        orders, items = orders.head(arguments.orders), {item["sku"]: item for item in products.to_dicts()}
        by_order = [
            lowest_costs(items[sku], max(quantities), cartons, costs, rules)[quantities]
            for sku, quantities in orders.group_by("sku").agg("quantity").rows()
        ]
        lowest = sum(each[np.isfinite(each)].sum() for each in by_order)
        total = cartonx.evaluate(orders, products, cartons=cartons, costs=costs, rules=rules).cost.total
        row([data.name, f"{lowest:,.0f}", f"{round(total / lowest, 9) - 1:.2%}"])


if __name__ == "__main__":
    main()
