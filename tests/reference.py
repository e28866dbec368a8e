"""A plain statement of docs/model.md, freight.md and packages.md in exact fractions.

It shares no code with cartonx. Products, cartons and mailers are rows of their tables.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import count, permutations, product, takewhile
from math import ceil, inf, prod

SIDES = ("length_mm", "width_mm", "height_mm")
CORNERS = ("x_mm", "y_mm", "z_mm")


@lru_cache(maxsize=None, typed=True)
def exact(value):
    return Fraction(str(value))


def sides(row):
    """Those of a carton that is `cut` end with its depth."""
    length, width, height = (exact(row[side]) for side in SIDES)
    return [length, width, exact(row.get("depth_mm") or height)]


def cut(package, depth_mm):
    """The same at one of its depths. At None it is whole."""
    return package | {"depth_mm": depth_mm}


def depths(package):
    return [package.get("height_mm"), *(package.get("depths_mm") or ())]


def weight(item):
    return exact(item.get("weight_kg") or 0)


def volume_m3(row):
    return prod(sides(row)) / 10**9


# What may share a parcel


def group(item):
    return (item.get("packing_group") or "").casefold()


def most_per_parcel(item, rules):
    return {name.casefold(): units for name, units in (rules.max_per_parcel or {}).items()}.get(
        group(item), inf
    )


def broken_rule(units, rules, carton=None):
    """The rule, if any, that keeps these units out of one parcel. Each is given as its product."""
    counts = Counter(map(group, units))
    if any(counts[group(item)] > most_per_parcel(item, rules) for item in units):
        return "max_per_parcel"
    for first, second in rules.keep_apart:
        if first.casefold() in counts and (len(counts) > 1 if second == "*" else second.casefold() in counts):
            return "keep_apart"
    is_mixed = len({item["sku"] for item in units}) > 1
    if carton and is_mixed and sum(map(volume_m3, units)) > exact(rules.max_fill) * volume_m3(carton):
        return "max_fill"
    return None


# What fits


def orientations(item, rules=None):
    a, b, c = (side + exact(rules.product_tolerance_mm if rules else 0) for side in sides(item))
    return {(a, b, c), (b, a, c)} if item.get("upright") else set(permutations((a, b, c)))


def room(carton, rules):
    lost = 2 * exact(rules.padding_mm) + exact(rules.carton_tolerance_mm)
    return [max(side - lost, 0) for side in sides(carton)]


def board_m2(carton, costs):
    (width, length), height = sorted(sides(carton)[:2]), exact(carton["height_mm"])
    return (2 * (length + width) + exact(costs.glue_flap_mm)) * (width + height) / 10**6


def tare(package, costs, service=None):
    if package.get("tare_kg") is not None or "mailer" in package:
        return exact(package.get("tare_kg") or 0)
    return board_m2(package, costs) * exact(service.board_kg_per_m2 if service else 0.5)


def weight_limit(package, rules, costs=None):
    limit = exact(package.get("max_weight_kg") or rules.max_weight_kg)
    return limit - tare(package, costs, *services(costs)[:1]) if rules.weigh_carton else limit


def max_load(item, carton, rules, costs=None):
    def in_block(turn):
        along = [space // side for space, side in zip(room(carton, rules), turn, strict=True)]
        return along[0] * along[1] * (min(along[2], 1) if item.get("fragile") else along[2])

    load = max(map(in_block, orientations(item, rules)))
    if weight(item):
        load = max(min(load, weight_limit(carton, rules, costs) // weight(item)), 0)
    load = min(load, most_per_parcel(item, rules))
    while load and costs and freight(carton, load * weight(item), costs, rules) is None:
        load -= 1
    return load


def is_mailable(item):
    return item.get("mailer", not (item.get("fragile") or item.get("upright")))


def fits_mailer(extent, mailer):
    flat = exact(mailer["length_mm"]), exact(mailer["width_mm"])
    return any(a + h <= flat[0] and b + h <= flat[1] for a, b, h in permutations(extent))


def mailer_freight(item, units, mailer, costs, rules):
    """That of the cheapest grid for these units; None if the mailer or the carriers take none."""
    goods_kg, charges = units * weight(item), []
    if not is_mailable(item) or goods_kg > weight_limit(mailer, rules, costs):
        return None
    if units > most_per_parcel(item, rules):
        return None
    for turn, columns, rows in product(orientations(item, rules), *[range(1, units + 1)] * 2):
        layers = ceil(units / (columns * rows))
        extent = [side * along for side, along in zip(turn, (columns, rows, layers), strict=True)]
        if (layers == 1 or not item.get("fragile")) and fits_mailer(extent, mailer):
            charges.append(bare_freight(extent, goods_kg + tare(mailer, costs), costs))
    return min((charge for charge in charges if charge is not None), default=None)


# Freight


def services(costs):
    given = costs.freight
    return list(given) if isinstance(given, list | tuple) else [given] * (given is not None)


def in_zone(price, zone):
    price = price.get(zone) if isinstance(price, dict) else price
    return None if price is None else exact(price)


def charge(service, zone, outer, gross_kg):
    """The five steps, for one parcel, service and zone. None if the service does not take it."""
    if service.side_step_mm:
        outer = [ceil(side / exact(service.side_step_mm)) * exact(service.side_step_mm) for side in outer]
    shortest, middle, longest = sorted(outer)
    measures = {
        "longest_mm": longest,
        "middle_mm": middle,
        "shortest_mm": shortest,
        "length_plus_girth_mm": longest + 2 * (middle + shortest),
        "longest_plus_shortest_mm": longest + shortest,
        "sum_of_sides_mm": longest + middle + shortest,
        "volume_cm3": longest * middle * shortest / 1000,
        "weight_kg": gross_kg,
    }

    def is_above(limits):
        stated = vars(limits).items() if limits else ()
        return any(limit is not None and measures[name] > exact(limit) for name, limit in stated)

    if is_above(service.limits):
        return None

    applying, fees = [fee for fee in service.surcharges if is_above(fee.over)], defaultdict(int)
    for number, fee in enumerate(applying):
        fees[fee.group or number] = max(fees[fee.group or number], in_zone(fee.price, zone))

    weights = [gross_kg, *(exact(fee.min_billable_kg) for fee in applying)]
    if service.divisor_cm3_per_kg and measures["volume_cm3"] > exact(service.dimensional_above_cm3):
        weights.append(measures["volume_cm3"] / exact(service.divisor_cm3_per_kg))
    billable = ceil(max(weights) / exact(service.weight_step_kg)) * exact(service.weight_step_kg)

    if service.bands is None:
        base = billable * exact(service.per_kg)
    else:
        prices = (in_zone(price, zone) for up_to, price in service.bands.items() if exact(up_to) >= billable)
        base = next((price for price in prices if price is not None), None)
    return None if base is None else (base + sum(fees.values())) * (1 + exact(service.fuel))


def mean_charge(costs, parcel_for):
    """`parcel_for` gives the outer sides and gross weight for a service. None if some zone refuses."""
    mean = 0
    for zone, share in (costs.zone_shares or {"": 1}).items() if services(costs) else ():
        charges = [charge(service, zone, *parcel_for(service)) for service in services(costs)]
        if all(offer is None for offer in charges):
            return None
        mean += exact(share) * min(offer for offer in charges if offer is not None)
    return mean


def freight(carton, goods_kg, costs, rules):
    def parcel_for(service):
        added = [exact(rules.carton_tolerance_mm) + walls * exact(service.board_mm) for walls in (2, 2, 4)]
        outer = [side + more for side, more in zip(sides(carton), added, strict=True)]
        return outer, goods_kg + tare(carton, costs, service)

    return mean_charge(costs, parcel_for)


def bare_freight(extent, gross_kg, costs):
    return mean_charge(costs, lambda _: (extent, gross_kg))


def custom_freight(goods_m3, goods_kg, costs):
    side = exact(round(float(goods_m3) ** (1 / 3) * 1000, 7))
    return bare_freight([side] * 3, goods_kg, costs) if costs.custom_pays_freight else 0


# Plans and their cost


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


def all_splits(units, loads, *, may_be_lighter):
    """Each plan as a list of package and units: equal parcels of one package, and one more parcel."""
    yield from ([(last, units)] for last, load in enumerate(loads) if units <= load)
    for (main, most), (last, last_load) in product(enumerate(loads), repeat=2):
        for load in range(1 if may_be_lighter else max(most, 1), most + 1):
            for full in range(1, (units - 1) // load + 1):
                if units - full * load <= last_load:
                    yield [(main, load)] * full + [(last, units - full * load)]


def cost(parcels, stock, costs):
    """The parts of the cost of parcels, each given as its package, goods m³, freight and perhaps depth.

    A package is a place in `stock`, which lists cartons and mailers, or "own box" or "custom".
    """
    parts = defaultdict(Fraction)
    used = Counter(parcel[0] for parcel in parcels)
    for (index, goods_m3, charged, *depth), times in Counter(parcels).items():
        parts["freight"] += times * charged
        if index == "custom":
            parts["custom"] += times * exact(costs.custom_carton)
            continue
        parts["handling"] += times * exact(costs.per_parcel)
        if index == "own box":
            continue
        package = stock[index]
        if "mailer" in package:
            parts["mailers"] += times * exact(package["price"])
            continue
        package = cut(package, *depth or [None])
        parts["handling"] += times * exact(costs.per_cut) * (sides(package)[2] < exact(package["height_mm"]))
        tier = exact(costs.board_tiers[max(start for start in costs.board_tiers if start <= used[index])])
        board = exact(costs.board_per_carton) + board_m2(package, costs) * tier
        tape_m = 2 * (max(sides(package)[:2]) + exact(costs.tape_overlap_mm)) / 1000
        fill_m3 = (volume_m3(package) - goods_m3) * exact(costs.fill_factor)
        parts["board"] += times * (board if package.get("price") is None else exact(package["price"]))
        parts["tape"] += times * tape_m * exact(costs.tape_per_m)
        parts["fill"] += times * fill_m3 * exact(costs.fill_per_m3)
        parts["stocking"] += exact(costs.per_size) * times / used[index]
    return {name: float(part) for name, part in (parts | {"total": sum(parts.values())}).items()}


def cost_of_plan(result, products):
    """The cost of the plan that a result returns."""
    items, costs = {item["sku"]: item for item in products}, result.costs
    stock = result.cartons.to_dicts() + result.mailers.to_dicts()
    places = {package.get("carton") or package["mailer"]: index for index, package in enumerate(stock)}
    contents, extents = defaultdict(list), defaultdict(lambda: [0, 0, 0])
    for line in result.plan.to_dicts():
        key = line["order_id"], line["parcel"], line["carton"], line.get("depth_mm")
        contents[key].append((items[line["sku"]], line["units"]))
    for unit in result.placements().drop_nulls(CORNERS).to_dicts() if result.mailers.height else ():
        ends = (exact(round(unit[at] + unit[side], 5)) for at, side in zip(CORNERS, SIDES, strict=True))
        extents[unit["order_id"], unit["parcel"]] = list(
            map(max, extents[unit["order_id"], unit["parcel"]], ends)
        )

    def parcel(key, goods):
        goods_m3, goods_kg = (sum(units * of(item) for item, units in goods) for of in (volume_m3, weight))
        if key[2] == "custom":
            return "custom", goods_m3, custom_freight(goods_m3, goods_kg, costs)
        if key[2] == "own box":
            return "own box", goods_m3, bare_freight(sides(goods[0][0]), goods_kg, costs)
        package = stock[places[key[2]]]
        if "mailer" in package:
            return (
                places[key[2]],
                goods_m3,
                bare_freight(extents[key[:2]], goods_kg + tare(package, costs), costs),
            )
        return places[key[2]], goods_m3, freight(cut(package, key[3]), goods_kg, costs, result.rules), key[3]

    return cost([parcel(key, goods) for key, goods in contents.items()], stock, costs)


def lowest_cost(orders, products, stock, costs, rules):
    """The cheapest of all plans in which equal orders ship alike; None if an order fits nothing."""

    def charges(item, package, most):
        """The freight of one parcel by its units, up to the max load."""
        if "mailer" in package:
            offers = (mailer_freight(item, units, package, costs, rules) for units in count(1))
        else:
            loads = range(1, max_load(item, package, rules, costs) + 1)
            offers = (freight(package, units * weight(item), costs, rules) for units in loads)
        return dict(zip(range(1, most + 1), takewhile(lambda offer: offer is not None, offers), strict=False))

    items, options = {item["sku"]: item for item in products}, []
    cuts = [(index, depth) for index, package in enumerate(stock) for depth in depths(package)]
    for (sku, units), times in Counter((order["sku"], order["quantity"]) for order in orders).items():
        charged = [charges(items[sku], cut(stock[index], depth), units) for index, depth in cuts]
        ways = [
            [(cuts[at][0], n * volume_m3(items[sku]), charged[at][n], cuts[at][1]) for at, n in split] * times
            for split in all_splits(units, list(map(len, charged)), may_be_lighter=bool(services(costs)))
        ]
        # Tiers go by counts alone, so of ways with the same packages only the cheapest matters.
        ways.sort(key=lambda way: cost(way, stock, costs)["total"], reverse=True)
        ways = list({tuple(sorted(parcel[0] for parcel in way)): way for way in ways}.values())
        if ways and len(costs.board_tiers) == 1 and not costs.per_size:
            ways = [min(ways, key=lambda way: cost(way, stock, costs)["total"])]
        options.append(ways)
    totals = (
        cost([each for way in ways for each in way], stock, costs)["total"] for ways in product(*options)
    )
    return min(totals, default=None)
