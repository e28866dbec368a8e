"""`sweep`, `compare` and the published methods."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from cartonx import CartonxWarning, Costs, InputError, Rules, compare, evaluate, optimize, sweep
from examples import COSTS, ORDERS, PRODUCTS, box, histories, lines
from hypothesis import given, settings
from hypothesis import strategies as st

PUBLISHED = ["liu-wang", "sa-plain", "sa-operator", "sa-step", "genetic", "fish-swarm"]


def test_cost_never_rises_with_k(history):
    found = sweep(*history, k=range(1, 7), effort=0.02)
    table = found.table
    assert list(found) == table["k"].to_list() == [1, 2, 3, 4, 5, 6]
    assert table["cost"].is_sorted(descending=True)
    assert table["saves"][1] == table["cost"][0] - table["cost"][1]
    assert all(found[k].cartons.height <= k for k in found)
    assert found.best.cost.total == table["cost"].min()
    assert found[found.enough].cost.total <= 1.01 * found.best.cost.total < found[found.enough - 1].cost.total
    assert f"within 1% of the best is {found.enough}" in str(found)
    with pytest.raises(KeyError, match="k = 9 is not in this sweep"):
        found[9]


def test_a_sweep_lists_no_k_that_was_never_searched():
    closed = ThreadPoolExecutor(1)
    closed.shutdown()
    with pytest.warns(CartonxWarning) as caught:
        swept = sweep(ORDERS, PRODUCTS, k=[2, 3], effort=0.01, threads=1, executor=closed)
    assert list(swept) == [2]
    assert "no suite for k = 3" in str(caught[-1].message)


def test_a_stocking_cost_settles_the_number_of_sizes(history):
    counts = [
        sweep(*history, k=range(1, 6), costs=Costs(per_size=each), effort=0.05).best.cartons.height
        for each in (0, 1500, 10**6)
    ]
    assert counts[0] > counts[1] > counts[2] == 1


def test_made_to_measure_is_each_orders_own_best_carton():
    """Two cubes end to end take 2 (0.2 + 0.1) (0.1 + 0.1) m² of board and 0.96 m of tape; stacked, 0.76 m."""
    found = sweep(lines({"A": 2}), [box(100, 100, 100, sku="A", weight_kg=1)], k=[1])
    assert found.made_to_measure == pytest.approx(0.12 * 4.68 + 0.76 * 0.05)


@settings(max_examples=30)
@given(histories(most_lines=2, most_orders=3), COSTS, st.sampled_from(["block", "dense"]), st.booleans())
def test_no_suite_is_below_made_to_measure(history, costs, loading, mix):
    found = sweep(*history, k=[6], costs=costs, rules=Rules(loading=loading, mix_products=mix), effort=0.1)
    assert 0 < found.made_to_measure <= found.best.cost.total + 1e-9


def test_compare_runs_every_method_on_the_same_seeds(history):
    found = compare(*history, k=4, runs=2, effort=0.1)
    table = found.table
    assert table["method"].to_list() == ["anneal", *PUBLISHED]
    assert ((table["best"] <= table["median"]) & (table["median"] <= table["worst"])).all()
    assert table["best"].arg_min() == 0
    assert found.runs["seed"].n_unique() == 2
    assert found.history.group_by("method", "seed").last()["cost"].sort().equals(found.runs["cost"].sort())
    assert found["genetic"].cost == optimize(*history, k=4, method="genetic", runs=2, effort=0.1).cost


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_published_suite_is_priced_under_the_callers_rules(method, history):
    result = optimize(*history, k=3, method=method, effort=0.1)
    assert evaluate(*history, cartons=result.cartons).cost == result.cost


def test_the_published_parameters_are_the_defaults_and_can_be_changed():
    def evaluations(**options):
        return (
            optimize(ORDERS, PRODUCTS, method="liu-wang", method_options=options).runs["evaluations"].item()
        )

    assert evaluations(retries=0) == 1 + 225 * 25
    assert evaluations(retries=0, moves=2, cooling=0.5, start_temperature=8) == 1 + 4 * 2


def test_a_method_that_finds_no_valid_suite_says_so():
    history = lines({"huge": 1}), [box(650, 650, 450, sku="huge", weight_kg=1)]
    with pytest.raises(InputError, match="'genetic' found no valid suite in 1 of 1 runs"):
        optimize(*history, k=1, method="genetic", effort=0.05)
    with pytest.warns(CartonxWarning, match="'genetic' found no valid suite in 2 of 2 runs"):
        found = compare(*history, k=1, methods=["anneal", "genetic"], runs=2, effort=0.05)
    assert found.table.select("valid", "runs").rows() == [(2, 2), (0, 2)]
    assert found.table["median"][1] is None


def test_a_sweep_tells_of_orders_that_only_its_smaller_suites_skip():
    options = {"k": [1, 2], "keep": [(210, 160, 110)]}
    with pytest.warns(CartonxWarning, match="with k = 1, 1 order cannot ship"):
        assert sweep(ORDERS, PRODUCTS, **options).table["skipped"].to_list() == [1, 0]
    with pytest.raises(InputError, match="strict is set, and with k = 1"):
        sweep(ORDERS, PRODUCTS, **options, strict=True)
