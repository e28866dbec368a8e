"""Executors, threads and Ctrl-C."""

import multiprocessing
import os
import pickle
import signal
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import cartonx
import pytest
from cartonx import CartonxWarning, compare, evaluate, optimize, sweep
from cartonx._base.interrupts import StillPricing
from cartonx._engine.jobs import Job
from distributed import Client, LocalCluster
from examples import LADDER

SEARCH = {"k": 4, "runs": 3, "effort": 0.05}
ENDLESS = {"effort": 10_000}


def process_pool(workers):
    return ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn"))


def answers(history, **where):
    result = optimize(*history, **SEARCH, **where)
    return (
        result.cartons.rows(),
        result.runs.drop("seconds").rows(),
        sweep(*history, k=[2, 3], effort=0.05, **where).table.rows(),
        compare(*history, methods=["anneal", "liu-wang"], **SEARCH, **where).runs.drop("seconds").rows(),
    )


def test_threads_a_process_pool_and_dask_give_the_same_suites(history):
    here = answers(history)
    with process_pool(2) as pool:
        assert answers(history, executor=pool) == here
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        assert answers(history, executor=client.get_executor()) == here


def die_in_mid_run(run, job, threads, watch):
    def kill_once_running():
        while watch.progress()[0] == 0:
            pass
        os.kill(os.getpid(), signal.SIGKILL)

    threading.Thread(target=kill_once_running).start()
    while True:
        run(job, threads, watch)


class Killing:
    """Has the worker killed during one of the runs."""

    def __init__(self, pool, victim):
        self.pool, self.victim, self.submitted = pool, victim, 0

    def submit(self, run, *arguments):
        self.submitted += 1
        if self.submitted == self.victim:
            return self.pool.submit(die_in_mid_run, run, *arguments)
        return self.pool.submit(run, *arguments)


@pytest.mark.parametrize(
    ("victim", "message", "kept"), [(3, "1 of 3 runs failed", 2), (1, "none finished", 1)]
)
def test_a_killed_worker_costs_only_the_unfinished_runs(history, victim, message, kept):
    whole = optimize(*history, **SEARCH).runs.drop("seconds")
    with process_pool(1) as pool, pytest.warns(CartonxWarning, match=message) as caught:
        result = optimize(*history, **SEARCH, executor=Killing(pool, victim))
    assert result.runs.drop("seconds").equals(whole.head(kept))
    assert f"seed {whole['seed'][2]}" in str(caught[0].message)


def test_workers_get_the_demand_and_not_the_orders(history):
    class Weighing:
        def submit(self, run, *arguments):
            self.sent = pickle.dumps(arguments)
            future = Future()
            future.set_result(run(*pickle.loads(self.sent)))
            return future

    executor = Weighing()
    optimize(*history, k=2, effort=0.01, executor=executor)
    assert history[0]["order_id"][5].encode() not in executor.sent
    assert len(executor.sent) < 15 * history[0].height


def test_calls_from_several_threads_overlap_and_share_nothing(history):
    both_running = threading.Barrier(2, timeout=60)

    def design(seed, meet=False):
        first = iter([meet])
        return optimize(
            *history, k=4, seed=seed, effort=0.2, progress=lambda _: next(first, 0) and both_running.wait()
        ).cost

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(design, [0, 1], [True, True])) == [design(0), design(1)]


def press_ctrl_c_once_there_is_a_suite(progress):
    if progress.cost:
        signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("method", ["anneal", "fish-swarm"])
def test_ctrl_c_raises_with_the_best_result_so_far(history, method):
    with pytest.raises(KeyboardInterrupt) as caught:
        optimize(
            *history,
            method=method,
            current=LADDER,
            runs=4,
            progress=press_ctrl_c_once_there_is_a_suite,
            **ENDLESS,
        )
    result = caught.value.result
    assert (result.interrupted, result.orders) == (True, 3000)
    assert str(result).startswith("Interrupted")
    assert evaluate(*history, cartons=result.cartons).cost == result.cost


@pytest.mark.parametrize(("call", "kind"), [(sweep, cartonx.Sweep), (compare, cartonx.Comparison)])
def test_ctrl_c_keeps_what_a_study_has_found(history, call, kind):
    with pytest.raises(KeyboardInterrupt) as caught:
        call(*history, progress=press_ctrl_c_once_there_is_a_suite, **ENDLESS)
    assert isinstance(caught.value.result, kind)
    assert "Interrupted" in str(caught.value.result)


def test_ctrl_c_does_not_wait_for_a_long_pricing(history, monkeypatch):
    raised, run = threading.Event(), Job.run
    monkeypatch.setattr(Job, "run", lambda *arguments: (run(*arguments), raised.wait(60))[0])
    with pytest.raises(StillPricing) as caught:
        optimize(*history, progress=press_ctrl_c_once_there_is_a_suite, **ENDLESS)
    raised.set()
    assert (caught.value.result.interrupted, caught.value.result.orders) == (True, 3000)


def test_ctrl_c_before_the_search_has_no_result():
    class Interrupting:
        def __fspath__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        optimize(Interrupting())
    assert caught.value.result is None
