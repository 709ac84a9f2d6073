import numpy as np
import pytest
from scipy import optimize

import courseswarm as cs

BOX = [(-3, 3)] * 2
OPTIONS = {"method": "pso", "evaluations": 400, "swarm_size": 20, "seed": 1}


def sphere(x, centre=1):
    return np.sum((x - centre) ** 2)


def through_scipy(fun=sphere, **keywords):
    settings = {"bounds": BOX, "options": OPTIONS} | keywords
    return optimize.minimize(fun, [0, 0], method=cs.minimize, **settings)


def test_scipy_finds_what_minimize_finds():
    shared = {"args": (2,), "constraints": {"type": "ineq", "fun": lambda x: 1 - x[0]}}
    found = through_scipy(lambda x, c: (sphere(x, c), 2 * (x - c)), jac=True, **shared)
    assert isinstance(found, optimize.OptimizeResult)
    assert (found.success, found.status, found.maxcv) == (True, 0, 0)
    assert found.x.tolist() == cs.minimize(sphere, BOX, x0=[0, 0], **shared, **OPTIONS).x.tolist()
    assert found.fun == pytest.approx(1, abs=0.1)


def test_a_callback_gets_the_point_or_by_its_name_the_result():
    points, values = [], []
    found = through_scipy(callback=points.append)
    through_scipy(callback=lambda intermediate_result: values.append(intermediate_result.fun))
    assert [sphere(x) for x in points] == values
    assert values[-1] == found.fun


def test_scipys_own_options_are_translated_or_warned_of():
    with pytest.warns(optimize.OptimizeWarning, match="Unknown solver options: maxiter, tol"):
        assert through_scipy(tol=1e-3, options={"maxfev": 7, "maxiter": 3}).nfev == 7
    with pytest.raises(ValueError, match="bounds is missing"):
        through_scipy(bounds=None)
