import math
import time

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

import courseswarm as cs

DISC = NonlinearConstraint(lambda x: x @ x, -np.inf, 2)


def total(x):
    return np.sum(x, axis=-1)


def short(constraints, fun=total, bounds=((-3, 3), (-3, 3)), **keywords):
    settings = {"evaluations": 1500, "seed": 1, "swarm_size": 20} | keywords
    return cs.minimize(fun, bounds, constraints=constraints, **settings)


def test_fun_sees_only_feasible_points_and_the_result_counts_those(method):
    seen = []
    found = short(DISC, lambda x: seen.append(x) or total(x), method=method)
    assert max(x @ x for x in seen) <= 2
    assert (found.success, found.maxcv, found.nfev) == (True, 0, len(seen))
    assert found.fun == total(found.x) == pytest.approx(-2, abs=0.03)
    assert all(total(seen[int(count) - 1]) == value for count, value in found.history)


@pytest.mark.parametrize(
    ("constraints", "least"),
    [
        (LinearConstraint([[1, 0], [0, 2]], [1, -1]), 0.5),
        (LinearConstraint(csr_array([[1, 0], [0, 2]]), [1, -1]), 0.5),
        ([Bounds([1, -1], 3)], 0),
        ({"type": "ineq", "fun": lambda x, least: x - least, "args": [1]}, 2),
        ({"type": "eq", "fun": lambda x: x @ x - 8}, -4),
        ([DISC, LinearConstraint([1, 0], 1, 1)], 0),
        (NonlinearConstraint(lambda x: [x[0] * x[1], x[0]], [1, 0], [1, np.inf]), 2),
        (NonlinearConstraint(lambda x: math.nan if x[0] < 0 else 0, -1, 1), -3),
    ],
)
def test_each_form_gives_its_known_minimum(constraints, least):
    found = short(constraints, method="pso")
    assert found.fun == pytest.approx(least, abs=1e-3)
    assert found.maxcv <= 1e-8


def test_shares_that_add_up_to_one_stay_in_bounds_and_whole_numbers_whole():
    seen = []
    found = short(
        LinearConstraint([1] * 6, 3.5, 3.5),
        lambda x: seen.append(x) or x @ np.arange(6),
        [(0, 1)] * 6,
        integrality=[True, False, False, True, False, False],
    )
    assert found.x == pytest.approx([1, 1, 1, 0, 0.5, 0], abs=1e-3)
    assert abs(total(seen) - 3.5).max() < 4e-8
    assert (np.min(seen), np.max(seen)) == (0, 1)
    assert set(np.array(seen)[:, [0, 3]].flat) == {0, 1}


@pytest.mark.parametrize("upper", [10, np.inf])
def test_when_nothing_is_feasible_the_result_says_so_and_gives_the_nearest(upper):
    never = LinearConstraint([1, 1], 10, upper)
    found = short(never, lambda x: pytest.fail("called"), vectorized=True, target=1e305)
    assert (found.success, found.nfev, len(found.history)) == (False, 0, 0)
    assert math.isnan(found.fun)
    assert (found.x.tolist(), found.maxcv) == ([3, 3], 4)
    assert found.message == (
        "The evaluations are spent. No point met the constraints. The nearest, x, misses one by 4."
    )


def test_feasible_points_without_a_value_are_not_called_infeasible():
    found = short(DISC, lambda x: math.nan)
    assert not found.success
    assert "No point had a finite value" in found.message


def test_every_way_to_evaluate_finds_the_same():
    small = NonlinearConstraint(lambda x: x @ x, 0, 0.01)
    expected = short(small).history.tolist()
    optimizer = cs.Optimizer(
        [(-3, 3)] * 2, constraints=small, evaluations=1500, seed=1, swarm_size=20
    )
    assert optimizer.ask().shape == (0, 2)
    while not optimizer.done:
        optimizer.tell([total(x) for x in optimizer.ask()])
    assert optimizer.ask().shape == (0, 2)
    for found in (optimizer.result(), short(small, vectorized=True), short(small, workers=map)):
        assert found.history.tolist() == expected != []


def test_the_time_can_end_a_batch_halfway():
    found = short(DISC, lambda x: time.sleep(0.2) or total(x), seconds=0.1, swarm_size=100)
    assert (found.nfev, found.fun) == (1, total(found.x))


def test_a_benchmark_function_heeds_constraints(data):
    f = cs.cec2013.function(1, dim=2, data=data)
    assert np.linalg.norm(short(DISC, f, f.bounds).x) <= math.sqrt(2)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (total, "constraints is <function total"),
        ([DISC, {"type": "less", "fun": total}], r'constraints\[1\] needs a "type"'),
        (LinearConstraint([1, 1, 1], 0, 1), "A needs rows of 2 finite numbers"),
        (NonlinearConstraint(total, 2, 1), r"limits \(2, 1\), which nothing meets"),
        (NonlinearConstraint(total, [0, 0], [1, 1, 1]), "2 lower limits and 3 upper"),
        (NonlinearConstraint(total, [0, 0], 1), "2 pairs of limits, but returns 1"),
        (NonlinearConstraint(lambda x: None, 0, 1), "What constraints returns must be real"),
        (NonlinearConstraint(3, 0, 1), "fun must be callable"),
    ],
)
def test_a_bad_constraint_is_named(constraints, message):
    with pytest.raises(ValueError, match=message):
        short(constraints)
