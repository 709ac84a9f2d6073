import math
import pickle
import time
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.pool import ThreadPool

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, rosen

import courseswarm as cs
from courseswarm.optimize.methods import METHODS

BOX = [(-5, 5)] * 3


def sphere(x, centre=1):
    return np.sum((x - centre) ** 2, axis=-1)


def short(fun=sphere, bounds=BOX, **keywords):
    return cs.minimize(fun, bounds, **{"evaluations": 600, "seed": 1, "swarm_size": 20} | keywords)


limits = st.floats(-1e300, 1e300)


@settings(max_examples=150)
@given(
    bounds=st.lists(st.tuples(limits, limits).map(sorted), min_size=1, max_size=10),
    method=st.sampled_from(list(METHODS)),
    evaluations=st.integers(1, 500),
    swarm_size=st.integers(8, 21),
)
def test_points_stay_in_bounds_and_the_budget_is_met(bounds, method, evaluations, swarm_size):
    seen = []

    def slope(points):
        seen.extend(points)
        return points[:, 0] - points[:, -1] / 2

    keywords = {"method": method, "evaluations": evaluations, "swarm_size": swarm_size}
    found = short(slope, bounds, vectorized=True, **keywords)
    points, (lower, upper) = np.array(seen), np.transpose(bounds)
    assert len(points) == found.nfev == evaluations
    assert ((lower <= points) & (points <= upper)).all()
    assert found.fun == slope(points).min() == slope(found.x[None])[0]


def test_a_seed_repeats_however_the_points_are_evaluated(method):
    expected = short(method=method).history.tolist()
    with ThreadPoolExecutor(3) as executor, ThreadPool(2) as pool:
        for way in ({"vectorized": True}, *({"workers": w} for w in (map, executor, pool))):
            assert short(method=method, **way).history.tolist() == expected
    assert short(method=method, seed=2).history.tolist() != expected


def test_a_function_of_columns_is_refused(method):
    with pytest.raises(ValueError, match="one point per row"):
        short(rosen, vectorized=True, method=method)


def test_the_default_method_refuses_a_function_of_columns_after_a_square_batch():
    with pytest.raises(ValueError, match="one point per row"):
        cs.minimize(rosen, [(-5, 5)] * 100, vectorized=True, seed=1)


def test_a_square_batch_comes_whole_to_a_function_with_a_fixed_buffer():
    points, values, calls = np.empty((20, 20)), np.empty(20), []

    def buffered(x):
        calls.append(x.shape)
        np.subtract(x, 1, out=points)
        return np.sum(points**2, axis=1, out=values)

    settings = {"bounds": [(-5, 5)] * 20, "method": "pso"}
    found = short(buffered, vectorized=True, **settings)
    assert calls == [(20, 20)] * 30
    assert found.history.tolist() == short(**settings).history.tolist()


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_masked_value_is_a_failure(vectorized):
    found = short(lambda x: 1 + np.ma.sqrt(x[..., 0]), vectorized=vectorized)
    assert found.fun == 1 + math.sqrt(found.x[0])


def test_a_map_that_loses_the_order_is_refused():
    with ThreadPool(2) as pool, pytest.raises(ValueError, match="in the order of the points"):
        short(workers=pool.imap_unordered)


def test_worker_processes_find_the_same():
    assert short(np.linalg.norm, args=(1,), workers=2).fun == short(np.linalg.norm, args=(1,)).fun


def test_a_run_without_a_seed_reports_the_one_that_repeats_it():
    found = short(seed=None)
    assert short(seed=found.seed).fun == found.fun != short(seed=None).fun
    assert short(seed=np.random.default_rng(1)).fun == short(seed=np.random.default_rng(1)).fun


def test_history_lists_each_improvement_at_its_evaluation():
    values = iter([5, 7, 3, math.nan, 3, 2, 9])
    found = short(lambda x: next(values), evaluations=7)
    assert found.history.tolist() == [[1, 5], [3, 3], [6, 2]]
    assert (found["fun"], found.nit, found.success) == (2, 0, True)
    assert pickle.loads(pickle.dumps(found)).history.tolist() == found.history.tolist()


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_a_value_that_is_not_finite_is_never_the_best(method, bad):
    found = short(lambda x: bad if x[0] < 2 else sphere(x), method=method)
    assert found.x[0] >= 2
    assert found.fun == sphere(found.x)
    nothing = short(lambda x: bad, method=method)
    assert not nothing.success
    assert np.isnan([nothing.fun, *nothing.x]).all()
    assert "No point had a finite value" in nothing.message


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
def test_an_exception_in_fun_reaches_the_caller(error):
    def broken(x):
        raise error("mine")

    with ThreadPoolExecutor(2) as executor, ThreadPool(2) as pool:
        pools = [executor, map] + ([] if error is KeyboardInterrupt else [pool])
        for way in ({}, {"vectorized": True}, *({"workers": workers} for workers in pools)):
            with pytest.raises((error, RuntimeError), match=r"mine|StopIteration"):
                short(broken, **way)


def test_fun_may_change_its_argument_or_start_a_search_of_its_own():
    def rude(x):
        value = sphere(x) + 0 * short(evaluations=1).fun
        x[:] = 99
        return value

    assert short(rude, evaluations=60).x.tolist() == short(evaluations=60).x.tolist()


def test_searches_on_several_threads_do_not_meet_and_write_no_file(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    with ThreadPoolExecutor(4) as executor:
        assert set(executor.map(lambda _: short(threads=4).fun, range(4))) == {short().fun}
    assert not list(tmp_path.iterdir())
    assert capfd.readouterr() == ("", "")


def test_args_x0_and_scipy_bounds():
    found = short(bounds=Bounds(-5, 5), args=(2,), x0=[2, 2, 2], evaluations=1)
    assert (found.x.tolist(), found.fun) == ([2, 2, 2], 0)
    assert short(bounds=Bounds([-5] * 3, [5] * 3)).fun == short().fun


def test_a_list_of_args_is_unpacked_unless_fun_can_take_it_whole():
    at_origin = {"x0": [0, 0, 0], "evaluations": 1}
    assert short(lambda x, a, b: a - b, args=[5, 2], **at_origin).fun == 3
    assert short(lambda x: 7, args=[], **at_origin).fun == 7
    assert short(lambda x, data, scale=1: sum(data) * scale, args=[5, 2], **at_origin).fun == 7


def test_equal_bounds_fix_a_variable(method):
    assert short(bounds=[(0.1, 0.1), (-5, 5)], method=method).x[0] == 0.1


def test_whole_numbers_are_whole_within_bounds_and_equally_likely():
    mixed = cs.Optimizer([(0.5, 3.5), (0, 1)], integrality=[True, False], swarm_size=3000, seed=1)
    whole, free = mixed.ask().T
    values, counts = np.unique(whole, return_counts=True)
    assert values.tolist() == [1, 2, 3]
    assert counts.min() > 900
    assert len(set(free)) == 3000
    assert short(args=(9.0,), integrality=True).x.tolist() == [5, 5, 5]


def test_the_callback_sees_each_generation_once_and_can_stop(method):
    seen = []
    found = short(method=method, callback=lambda so_far: seen.append(so_far) or 17)
    assert [so_far.nit for so_far in seen] == list(range(found.nit + 1))
    assert all(so_far.fun == so_far.history[-1, 1] == sphere(so_far.x) for so_far in seen)

    stopped = short(method=method, callback=lambda so_far: so_far.nit == 3)
    assert (stopped.nit, stopped.message) == (3, "The callback stopped the search.")
    assert short(method=method, callback=lambda so_far: next(iter([]))).nfev == 20


def test_it_stops_at_a_target_a_stall_or_the_time():
    reached = short(target=0.01, evaluations=10**6)
    assert reached.success
    assert reached.fun <= 0.01
    assert reached.nfev < 2000
    assert not short(target=-1).success
    assert short(lambda x: 1, stall=50, method="pso").nfev == 60
    # The clock is read after each point, so a slow function need not finish its generation.
    late = short(lambda x: time.sleep(0.02) or 1, seconds=0.01)
    assert (late.nfev, late.message) == (1, "The time is up.")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"bounds": [(0, 1), (2, 1)]}, r"bounds\[1\] = \(2, 1\) are reversed"),
        ({"bounds": [(0, math.inf)]}, r"bounds\[0\] = \(0, inf\) must be finite"),
        ({"bounds": [(math.nan, 1)]}, r"bounds\[0\] = \(nan, 1\) must be finite"),
        ({"bounds": [(None, 1)]}, "bounds must be real numbers"),
        ({"bounds": [(-1e308, 1e308)]}, "must lie within"),
        ({"bounds": []}, "bounds is empty"),
        ({"bounds": (0, 1)}, "pair for each variable"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "hold no whole number"),
        ({"integrality": [True, False]}, "each of 3 variables"),
        ({"x0": [0, 6, 0]}, r"x0 has 6 outside bounds\[1\]"),
        ({"x0": [0, 0]}, "x0 has 2 numbers"),
        ({"x0": np.zeros((21, 3))}, "x0 has 21 points"),
        ({"method": "de"}, "Use one of: hpso-ga, pso"),
        ({"options": {"mutaton": False}}, "Its options are: crossover"),
        ({"options": {"mutation": "no"}}, "must be True or False"),
        ({"options": {"mutation_rate": 2}}, "is 2. Use a number from 0 to 1"),
        ({"evaluations": 0}, "evaluations is 0. Use a whole number of at least 1"),
        ({"evaluations": 2.5}, "evaluations is 2.5. Use a whole number"),
        (
            {"swarm_size": 4, "method": "dllso"},
            "swarm_size of dllso is 4.* from 8",
        ),
        ({"seed": -1}, "seed is -1"),
        ({"seconds": math.nan}, "seconds is nan"),
        ({"workers": 0}, "workers is 0"),
        ({"workers": 2, "vectorized": True}, "not both"),
        ({"workers": 2, "fun": lambda x: 0}, "cannot be sent to worker processes"),
        ({"fun": lambda x: None}, "What fun returns must be real numbers, not None"),
        ({"fun": lambda x: x}, "one number for a point"),
        ({"fun": lambda x: x.sum(axis=0), "vectorized": True}, "one point per row"),
    ],
)
def test_bad_input_is_named(keywords, message):
    with pytest.raises(ValueError, match=message):
        short(**keywords)


def test_the_largest_count_stands_for_no_limit():
    found = short(evaluations=2**63 - 1, stall=2**63 - 1, callback=lambda so_far: True)
    assert found.message == "The callback stopped the search."
