"""What `optimize` promises for orders of several products."""

from itertools import pairwise

import cartonx
import numpy as np
import polars as pl
import pytest
from cartonx import Costs, Freight, Rules, evaluate, optimize
from examples import box, lines, skips_allowed
from hypothesis import given, settings
from hypothesis import strategies as st


def test_a_long_unit_beside_a_bulky_one_ships_in_one_size_and_more_sizes_cost_no_more():
    products = [box(200, 150, 100, sku="bulky", weight_kg=1), box(600, 40, 40, sku="long", weight_kg=1)]
    products += [box(30 + n, 20, 10 + n, sku=f"small {n}", weight_kg=0.1) for n in range(20)]
    orders = lines(*({"bulky": 1, "long": 1, f"small {n}": 1} for n in range(20)))
    results = [optimize(orders, products, k=k, effort=0.1) for k in (1, 2, 3)]
    assert [result.orders for result in results] == [20] * 3
    assert results[0].cost.total <= evaluate(orders, products, cartons=[(600, 190, 100)]).cost.total
    assert all(more.cost.total <= fewer.cost.total * (1 + 1e-9) for fewer, more in pairwise(results))


def test_a_basket_that_no_service_takes_whole_ships_in_parts():
    products = [box(82, 62, 44, sku="dense", weight_kg=2.5), box(152, 150, 200, sku="light", weight_kg=0.7)]
    history, costs = (lines({"dense": 2, "light": 9}), products), Costs(freight=Freight(bands={3: 4, 8: 5}))
    in_halves = evaluate(*history, cartons=[(456, 300, 200)], costs=costs)
    assert optimize(*history, k=2, costs=costs, effort=0.2).cost.total <= 1.1 * in_halves.cost.total


def test_a_basket_that_needs_two_rare_stock_sizes_gets_both():
    products = [box(640, 30, 30, sku="long"), box(500, 500, 10, sku="flat"), box(50, 50, 50, sku="small")]
    catalog = [(650, 40, 40), (510, 510, 20), *((60 + n, 60 + n % 7, 60) for n in range(300))]
    orders = lines({"long": 1, "flat": 1}, *[{"small": 1}] * 900)
    with skips_allowed():
        assert optimize(orders, products, k=3, catalog=catalog, effort=0.02).orders == 901


def units(*spans, kg=(0.1, 2)):
    return st.tuples(*(st.integers(*span) for span in spans), st.floats(*kg), st.booleans())


AWKWARD_UNITS = st.one_of(
    units((450, 650), (10, 60), (10, 60)),
    units((400, 650), (400, 650), (3, 20)),
    units((40, 150), (40, 150), (40, 150), kg=(12, 20)),
    units((20, 200), (20, 200), (20, 440)),
)


@settings(max_examples=30)
@given(st.lists(AWKWARD_UNITS, min_size=2, max_size=6), st.data(), st.integers(1, 3))
def test_no_order_is_lost_that_the_largest_carton_ships(awkward, data, k):
    products = [
        box(*sides, sku=str(number), weight_kg=round(kg, 3), upright=upright)
        for number, (*sides, kg, upright) in enumerate(awkward)
    ]
    skus = st.sampled_from([product["sku"] for product in products])
    baskets = data.draw(
        st.lists(st.dictionaries(skus, st.integers(1, 9), min_size=1), min_size=1, max_size=5)
    )
    assert optimize(lines(*baskets), products, k=k, effort=0.01).orders == len(baskets)


def mixed_history(orders, lines_each):
    _, products = cartonx.sample(products=60)
    random = np.random.default_rng(0)
    chosen = np.concatenate([random.choice(60, lines_each, replace=False) for _ in range(orders)])
    table = {"order_id": np.repeat(np.arange(orders), lines_each), "sku": products["sku"].gather(chosen)}
    return pl.DataFrame(table | {"quantity": random.integers(1, 3, len(chosen))}), products


@pytest.mark.parametrize("shape", [(80, 3), (4, 40)], ids=["small baskets", "many parcels each"])
def test_a_basket_search_ends_on_the_cost_that_evaluate_gives(shape):
    history, costs = mixed_history(*shape), Costs(board_tiers={0: 6})
    result = optimize(*history, k=3, costs=costs, effort=0.05)
    assert evaluate(*history, cartons=result.cartons, costs=costs).cost == result.cost


def test_a_seed_gives_baskets_one_suite_on_any_threads_and_instruction_set(monkeypatch):
    history, found = mixed_history(40, 3), []
    for simd, threads in (("off", 1), ("avx512", 3)):
        monkeypatch.setenv("CARTONX_SIMD", simd)
        result = optimize(*history, k=3, threads=threads, effort=0.03, rules=Rules(loading="dense"))
        found.append((result.cartons.rows(), result.cost))
    assert found[0] == found[1]
