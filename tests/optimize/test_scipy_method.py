import numpy as np
import pytest
from scipy import optimize

import courseswarm as cs

BOX = [(-3, 3)] * 2
OPTIONS = {"method": "pso", "evaluations": 400, "swarm_size": 20, "seed": 1}


def sphere(x, centre=1):
    return np.sum((x - centre) ** 2)


def through_scipy(fun=sphere, x0=(0, 0), **keywords):
    settings = {"bounds": BOX, "options": OPTIONS} | keywords
    return optimize.minimize(fun, x0, method=cs.minimize, **settings)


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


def halt_at_a_point(x):
    raise StopIteration


def halt_at_a_result(intermediate_result):
    raise StopIteration


@pytest.mark.parametrize("callback", [halt_at_a_point, halt_at_a_result])
@pytest.mark.parametrize("evaluations", [20, 400])
def test_a_callbacks_stop_iteration_is_reported_as_by_scipys_methods(callback, evaluations):
    ours = through_scipy(callback=callback, options=OPTIONS | {"evaluations": evaluations})
    theirs = optimize.minimize(sphere, [0, 0], method="Nelder-Mead", callback=callback)
    assert (ours.success, ours.status, ours.message) == (False, 99, theirs.message)
    assert theirs.status == 99
    assert ours.nfev <= 40 and ours.fun == sphere(ours.x)


@pytest.mark.parametrize(
    "bounds",
    [lambda: BOX, lambda: optimize.Bounds(-3, 3), lambda: zip([-3, -3], [3, 3], strict=True)],
)
def test_a_start_outside_the_bounds_is_clipped(bounds):
    found = through_scipy(x0=[7, -np.inf], bounds=bounds(), options={"maxfev": 1})
    assert found.x.tolist() == [3, -3]


def test_a_start_of_the_wrong_length_is_still_refused():
    with pytest.raises(ValueError, match="x0 has 1 numbers a point"):
        through_scipy(x0=[7])


def test_basinhopping_may_hop_out_of_the_bounds():
    local = {"method": cs.minimize, "bounds": BOX, "options": OPTIONS}
    found = optimize.basinhopping(sphere, [3, 3], 5, stepsize=50, minimizer_kwargs=local, seed=1)
    assert (found.nit, found.minimization_failures) == (5, 0)
    assert found.x == pytest.approx([1, 1], abs=0.1)
