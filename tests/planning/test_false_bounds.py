"""Cohorts with minimum sizes and identical students, on which release 1.1 proved what is false."""

from pathlib import Path

import pytest

import courseswarm as cs

FAULTS = Path(__file__).parents[1] / "data" / "faults"


@pytest.mark.parametrize(
    ("name", "figure", "best"), [("false-bound-1", "served", 4), ("false-bound-2", "rank_sum", 5)]
)
def test_twins_get_the_best_plan_and_a_true_bound(name, figure, best):
    cohort = cs.read(FAULTS / name)
    better = cs.check(cohort, FAULTS / name / "better.csv")
    assert (getattr(better, figure), better.broken) == (best, {})
    for seed in range(10):
        result = cs.solve(cohort, seed=seed, threads=1)
        assert (getattr(result, figure), result.bounds[figure]) == (best, best)
        assert result.stopped == "optimal"
