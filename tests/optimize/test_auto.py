"""Each kind of problem that a part of `auto` is there for, with a known minimum."""

import sys
from functools import cache

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, rosen

import courseswarm as cs


def auto(fun, n, evaluations, bounds=(-5, 5), **keywords):
    settings = {"method": "auto", "seed": 1, "vectorized": True} | keywords
    return cs.minimize(fun, [bounds] * n, evaluations=evaluations, **settings)


def shifted(x):
    return x - 3 * np.sin(np.arange(1, x.shape[1] + 1))


@cache
def rotation(n):
    return np.linalg.qr(np.random.default_rng(1).normal(size=(n, n))).Q


def rotated(x):
    return shifted(x) @ rotation(x.shape[1])


def rastrigin(z):
    return np.sum(z**2 + 10 - 10 * np.cos(2 * np.pi * z), axis=1)


def test_a_hundred_evaluations_solve_a_small_smooth_problem():
    assert auto(lambda x: np.sum(rotated(x) ** 2 * [1, 10, 100], axis=1), 3, 100).fun < 1e-8


def test_a_curved_valley_takes_few_evaluations():
    assert auto(lambda x: rosen(x.T), 10, 4000, x0=np.zeros(10)).fun < 1e-8


def test_a_separable_function_with_many_minima_takes_few_evaluations():
    assert auto(lambda x: rastrigin(shifted(x)), 20, 10_000).fun < 1e-8


def test_a_rotated_function_with_many_minima():
    assert auto(lambda x: rastrigin(rotated(x)), 10, 50_000).fun < 4  # the next valley costs 1


@pytest.mark.parametrize("n", [3, 13])
def test_a_rotated_narrow_function_without_a_gradient(level, n):
    weights = np.logspace(0, 3, n)
    assert auto(lambda x: np.abs(rotated(x) * weights).max(axis=1), n, 1500 * n).fun < 1e-6


def test_many_variables_of_different_scales_without_a_gradient():
    weights = np.logspace(0, 2, 320)

    def steps(x):
        return np.floor(np.abs(shifted(x)) * 20) @ weights / weights.sum()

    assert auto(steps, 320, 60_000).fun < 0.5  # a random point has about 60


def test_with_few_evaluations_for_many_variables_it_beats_the_default():
    def cone(x):
        return np.abs(shifted(x)).sum(axis=1)

    assert auto(cone, 400, 1200).fun < 0.9 * auto(cone, 400, 1200, method="hpso-ga").fun


def test_other_whole_numbers_are_tried_after_the_real_ones_have_settled():
    spreads = []

    def cone(x):
        spreads.append(np.ptp(x, axis=0))
        return np.abs(shifted(x)).sum(axis=1)

    auto(cone, 2, 2000, integrality=[True, False])
    assert any(whole > 0 and 0 < real < 1e-4 for whole, real in spreads)


def test_a_minimum_on_the_bounds_is_reached_exactly():
    found = auto(lambda x: np.sum((x - [9, -9, 1, 9]) ** 2, axis=1), 4, 400)
    assert found.x[[0, 1, 3]].tolist() == [5, -5, 5]
    assert found.x[2] == pytest.approx(1, abs=1e-6)


def test_a_minimum_where_constraints_meet():
    limits = NonlinearConstraint(lambda x: [x @ x, x[0]], -np.inf, [9, 1])
    found = auto(lambda x: -x.sum(axis=1), 3, 3000, constraints=limits)
    assert found.x == pytest.approx([1, 2, 2], abs=1e-3)


def test_whole_and_real_variables_together():
    whole = np.arange(6) % 2 == 0
    found = auto(lambda x: np.sum(shifted(x) ** 2, axis=1), 6, 2000, integrality=whole)
    best = -shifted(np.zeros((1, 6)))[0]
    assert found.x == pytest.approx(np.where(whole, best.round(), best), abs=1e-6)


def test_an_endless_budget_still_converges():
    found = auto(lambda x: np.abs(rotated(x)).sum(axis=1), 4, sys.maxsize, target=1e-8, stall=10**5)
    assert found.success


def test_the_first_sample_leaves_most_of_the_budget_but_holds_every_start():
    def first(**keywords):
        return len(cs.Optimizer([(0, 1)], method="auto", **keywords).ask())

    assert [first(evaluations=count) for count in (1, 100, 10**6)] == [1, 10, 100]
    assert first(evaluations=100, x0=np.zeros((30, 1))) == 30


@pytest.mark.parametrize("bounds", [(-1e300, 1e300), (0, 5e-324), (1e15, 1e15 + 1), (2, 2)])
@pytest.mark.parametrize("n", [1, 3])
def test_every_part_stays_in_bounds_whatever_the_values(bounds, n):
    random, seen = np.random.default_rng(1), []

    def wild(x):
        seen.append(x)
        return random.choice([np.nan, 1.7e308, -1e308, 1e-320, 1], len(x)) * random.random(len(x))

    assert auto(wild, n, 3000 * n, bounds).nfev == 3000 * n
    points = np.vstack(seen)
    assert ((bounds[0] <= points) & (points <= bounds[1])).all()
