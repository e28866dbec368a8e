"""A plain statement of docs/model.md in exact fractions, which shares no code with cartonx."""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations, product
from math import ceil, prod

SIDES = ("length_mm", "width_mm", "height_mm")


def exact(value):
    return Fraction(str(value))


def sides(row):
    return [exact(row[side]) for side in SIDES]


def weight(item):
    return exact(item.get("weight_kg") or 0)


def volume_m3(row):
    return prod(sides(row)) / 10**9


def orientations(item):
    a, b, c = sides(item)
    return {(a, b, c), (b, a, c)} if item.get("upright") else set(permutations((a, b, c)))


def weight_limit(carton, rules):
    return exact(carton.get("max_weight_kg") or rules.max_weight_kg)


def max_load(item, carton, rules):
    room = [max(side - 2 * exact(rules.padding_mm), 0) for side in sides(carton)]
    load = max(
        prod(space // side for space, side in zip(room, turn, strict=True)) for turn in orientations(item)
    )
    return min(load, weight_limit(carton, rules) // weight(item)) if weight(item) else load


def greedy_split(units, loads, cartons):
    """The carton of each parcel."""
    plans = []
    for main, load in enumerate(loads):
        if load:
            plan = [main] * (units // load)
            if rest := units % load:
                holding = [index for index, other in enumerate(loads) if other >= rest]
                plan.append(min(holding, key=lambda index: volume_m3(cartons[index])))
            plans.append(plan)
    return min(plans, key=lambda plan: (sum(volume_m3(cartons[i]) for i in plan), len(plan)), default=None)


def all_splits(units, loads):
    """Each plan as a list of carton and units: full parcels of one carton, and one more parcel."""
    for (main, load), (last, last_load) in product(enumerate(loads), repeat=2):
        for full in range((units - 1) // load + 1 if load else 0):
            if units - full * load <= last_load and (full or main == last):
                yield [(main, load)] * full + [(last, units - full * load)]


def board_m2(carton, costs):
    length, width, height = sides(carton)
    return (2 * (length + width) + exact(costs.glue_flap_mm)) * (width + height) / 10**6


def freight(carton, goods_kg, costs):
    carrier = costs.freight
    if carrier is None:
        return 0
    wall, step = exact(carrier.board_mm), exact(carrier.weight_step_kg)
    outer_cm3 = prod(side + walls * wall for side, walls in zip(sides(carton), (2, 2, 4), strict=True)) / 1000
    actual = goods_kg + board_m2(carton, costs) * exact(carrier.board_kg_per_m2)
    billable = ceil(max(actual, outer_cm3 / exact(carrier.divisor_cm3_per_kg)) / step) * step
    if carrier.bands is None:
        return billable * exact(carrier.per_kg)
    return next(exact(price) for up_to, price in carrier.bands.items() if exact(up_to) >= billable)


def cost(parcels, cartons, costs):
    """The parts of the cost of parcels, each given as a carton index (None if custom), goods m³ and goods kg."""
    parts = defaultdict(Fraction)
    used = Counter(parcel[0] for parcel in parcels)
    for (index, goods_m3, goods_kg), count in Counter(parcels).items():
        if index is None:
            parts["custom"] += count * exact(costs.custom_carton)
            continue
        carton = cartons[index]
        tier = exact(costs.board_tiers[max(start for start in costs.board_tiers if start <= used[index])])
        own_price = carton.get("price")
        parts["board"] += count * (board_m2(carton, costs) * tier if own_price is None else exact(own_price))
        parts["tape"] += (
            count * 2 * (sides(carton)[0] + exact(costs.tape_overlap_mm)) / 1000 * exact(costs.tape_per_m)
        )
        parts["fill"] += (
            count * (volume_m3(carton) - goods_m3) * exact(costs.fill_factor) * exact(costs.fill_per_m3)
        )
        parts["freight"] += count * freight(carton, goods_kg, costs)
        parts["handling"] += count * exact(costs.per_parcel)
    parts["stocking"] = exact(costs.per_size) * len(used.keys() - {None})
    return {name: float(part) for name, part in (parts | {"total": sum(parts.values())}).items()}


def cost_of_plan(result, products):
    """The cost of the plan that a result returns."""
    items = {item["sku"]: item for item in products}
    cartons = result.cartons.to_dicts()
    indexes = {carton["carton"]: index for index, carton in enumerate(cartons)}
    parcels = defaultdict(lambda: [0, 0])
    for order_id, parcel, carton, sku, units in result.plan.iter_rows():
        goods = parcels[order_id, parcel, indexes.get(carton)]
        goods[0] += units * volume_m3(items[sku])
        goods[1] += units * weight(items[sku])
    return cost([(key[2], *goods) for key, goods in parcels.items()], cartons, result.costs)


def lowest_cost(orders, products, cartons, costs, rules):
    """The cheapest of all plans in which equal orders ship alike; None if an order fits no carton."""
    items = {item["sku"]: item for item in products}
    options = []
    for (sku, units), count in Counter((order["sku"], order["quantity"]) for order in orders).items():
        item = items[sku]
        splits = all_splits(units, [max_load(item, carton, rules) for carton in cartons])
        ways = [
            [(index, n * volume_m3(item), n * weight(item)) for index, n in split] * count for split in splits
        ]
        if ways and len(costs.board_tiers) == 1 and not costs.per_size:
            ways = [min(ways, key=lambda way: cost(way, cartons, costs)["total"])]
        options.append(ways)
    totals = (
        cost([parcel for way in ways for parcel in way], cartons, costs)["total"]
        for ways in product(*options)
    )
    return min(totals, default=None)
