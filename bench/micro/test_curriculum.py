"""The integer genome's operators on a cohort with the paper's settings: pytest bench/micro

Each operator includes bringing the fitness up to date. A round is a thousand calls, except for the
fitness from scratch, which is what an evaluation would cost without that.
"""

import pytest

import courseswarm as cs
from courseswarm._curriculum.paper import Operators
from courseswarm.planning.instance import Instance

CALLS = 1000


@pytest.fixture(scope="module")
def problem():
    return Instance(cs.generate()).native


@pytest.fixture
def operators(problem):
    return Operators(problem, blind=False, seed=1)


def true_fitness(problem, operators):
    return pytest.approx(problem.score(operators.plans()[0]).satisfaction.overall)


def test_fitness_from_scratch(benchmark, problem, operators):
    figures = benchmark(problem.score, operators.plans()[0])
    assert figures.satisfaction.overall == pytest.approx(operators.mutate(0))


def test_crossover_of_unrelated_plans(benchmark, problem, operators):
    """The worst case: in a swarm, parents soon differ in few students."""
    assert benchmark(operators.cross, CALLS) == true_fitness(problem, operators)


def test_mutation(benchmark, problem, operators):
    assert benchmark(operators.mutate, CALLS) == true_fitness(problem, operators)
