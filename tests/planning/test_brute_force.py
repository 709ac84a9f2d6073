"""The planner's plan and bounds, against every possible plan of tiny random cohorts."""

import random
from functools import lru_cache
from itertools import product

import pytest

import courseswarm as cs
import reference
from claims import assert_claims_are_true, assert_is_best, earlier_plan

MOST_PLANS = 8000


@lru_cache(maxsize=1)
def every_plan(seed, features=()):
    """Returns the arguments of `solve` too. A cohort with too many plans loses a student.

    Two in five are planned again, half of them from the second period.
    """
    cohort = reference.varied_cohort(seed, features, students=5 if seed % 4 == 0 else 4)
    while True:
        from_period, again = 2 if seed % 5 == 1 else 1, {}
        if seed % 5 < 2 and (rows := earlier_plan(cohort, random.Random(seed), from_period)):
            again = {"previous": rows, "from_period": from_period}
        every = reference.Exhaustive(cohort, **again)
        if every.size <= MOST_PLANS or len(cohort.students) == 2:
            return every, {"cohort": cohort, "seed": seed, "threads": 1, **again}
        cohort = cohort._with(students=cohort.students[:-1])


@pytest.mark.parametrize(("seed", "aim"), [*product(reference.seeds(88), reference.AIMS)])
def test_the_plan_is_the_best_and_no_search_claims_too_much(seed, aim):
    every, arguments = every_plan(seed)
    assert_is_best(every, arguments | {"aim": aim})


@pytest.mark.parametrize(("seed", "aim"), [*product(reference.seeds(44), reference.AIMS)])
def test_many_prerequisites_change_neither_the_best_plan_nor_the_claims(seed, aim):
    """With so many, the planner takes a student's problem for one of long chains."""
    every, arguments = every_plan(seed, ("alternatives", "corequisites")[: 1 + seed % 2])
    cohort = reference.with_many_prerequisites(arguments["cohort"])
    assert_is_best(every, arguments | {"cohort": cohort, "aim": aim})


@pytest.mark.parametrize("seed", reference.seeds(132))
def test_figures_count_in_any_order_that_the_user_gives(seed):
    rng, figures = random.Random(seed), reference.AIMS["soonest"]
    named = rng.sample(figures, rng.randint(1, 4))
    aim = ",".join(dict.fromkeys(["served"] * (seed % 3 > 0) + named))
    every, arguments = every_plan(seed)
    assert_is_best(every, arguments | {"aim": aim})


def test_no_rank_is_proved_beside_shares_that_could_be_better():
    """The first plan gives the seat to the one who needs it less, at their third choice."""
    students = [
        cs.Student("S0", ["a or d > e", "3 of c > d > e > b"]),
        cs.Student("S1", ["2 of d > e > a"], knows=["d"]),
    ]
    courses = [
        cs.Course("A", ["a"], hours=1, capacity=1),
        cs.Course("D", ["d"], hours=1, capacity=1, reserved=["Y=1"]),
    ]
    every = reference.Exhaustive(cs.Cohort(students, courses, periods=1))
    for seed in range(8):
        result = cs.solve(every.cohort, aim="fair", iterations=0, seed=seed)
        assert_claims_are_true(every, "fair", result)


@pytest.mark.parametrize("seed", range(6))
def test_a_student_with_many_goals_and_few_hours_is_never_bounded_too_low(seed):
    """Too many schedules to list, so one that meets every goal is planted among decoys."""
    rng, goals = random.Random(seed), [f"g{n}" for n in range(36)]
    rng.shuffle(goals)
    planted = [
        cs.Course(f"p{n}", goals[3 * n : 3 * n + 3], hours=4, periods=[n // 2 + 1])
        for n in range(12)
    ]
    decoys = [
        cs.Course(f"d{n}", rng.sample(goals, size), hours=size + 1, periods=[rng.randint(1, 6)])
        for n, size in enumerate(rng.choices([1, 2, 3, 4], k=90))
    ]
    cohort = cs.Cohort([cs.Student("s", goals, hours=8)], decoys + planted)
    result = cs.solve(cohort, iterations=0, seconds=0.2, threads=1)
    assert reference.figures(cohort, result.plan)["broken"] == {}
    assert result.bound == result.bounds["served"] == 1
    assert result.bounds["goals_met"] == 36
