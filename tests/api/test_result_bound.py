"""How a result gets, keeps and shows its bound. tests/bound checks that it is true."""

import json
import pickle
from dataclasses import replace

import pytest
from cartonx import Bound, InputError, load, optimize, sweep
from examples import CARTONS, LADDER, ORDERS, PRODUCTS

QUICK = {"effort": 0.01, "threads": 1}


def never(_):
    raise AssertionError("it was proved again")


def test_a_bound_is_proved_once_and_then_carried(tmp_path):
    result = optimize(ORDERS, PRODUCTS, k=2, catalog=LADDER, **QUICK)
    result.save(tmp_path)
    unproved, bound = str(result), result.bound()
    assert (bound.k, bound.gap) == (2, pytest.approx(result.cost.total / bound.cost - 1))
    assert load(tmp_path).bound() == bound
    assert str(bound) in str(result)
    assert "No suite" not in unproved

    result.save(tmp_path)
    assert json.loads((tmp_path / "result.json").read_text())["bound"]["cost"] == bound.cost
    for copy in (result, load(tmp_path), pickle.loads(pickle.dumps(result))):
        assert copy.bound(progress=never) == bound


def test_a_sweep_shows_the_bound_of_its_best():
    swept = sweep(ORDERS, PRODUCTS, k=[1, 2], catalog=LADDER, **QUICK)
    assert str(swept.best.bound()) in str(swept)


def test_ctrl_c_leaves_the_bound_so_far_and_the_next_call_goes_further(history):
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    result = optimize(*history, k=3, **QUICK)
    with pytest.raises(KeyboardInterrupt) as caught:
        result.bound(threads=1, progress=press_ctrl_c)
    first = caught.value.result
    assert first.interrupted
    assert str(first) in str(result)
    assert first.cost <= result.bound(time_limit=0.2, threads=1).cost <= result.cost.total


def test_the_sentence_rounds_to_the_safe_side():
    bound = Bound(99.999, 0.0101 / 0.9899, 9, (), cut_short=False, beyond_limits=False)
    assert str(bound).endswith("more than a further 1.1%: none ships these orders for less than 99.99.")


def test_where_there_is_no_bound_it_says_why():
    result = optimize(ORDERS, PRODUCTS, k=2, catalog=CARTONS, holdout=0.3, **QUICK)
    with pytest.raises(InputError, match="time_limit must be above 0, not 0"):
        result.bound(0)
    with pytest.raises(InputError, match=r"call bound\(\) on the whole result"):
        result.holdout.bound()
    result._data.search = replace(result._data.search, catalog=None)
    with pytest.raises(InputError, match="a catalogue, which format 1 did not save"):
        result.bound()
