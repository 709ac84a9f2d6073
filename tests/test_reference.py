"""The reference itself, against an independent checker and against search without short cuts."""

import importlib
import random
from itertools import product

import pytest

import courseswarm as cs
import reference

STUDENT_RULES = {"hours", "max_courses", "max_credits", "availability", "clash", "difficulty"}
STUDENT_RULES |= {"prerequisites", "corequisites", "repeat", "parts", "only", "needless"}


def test_the_reference_scores_any_plan_as_the_independent_checker(shared, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(shared / "tools")
    checker, seen = importlib.import_module("check_plan"), set()
    for seed in reference.seeds(88):
        cohort, rng = reference.varied_cohort(seed)._with(pins=()), random.Random(seed)
        cohort.write(tmp_path / str(seed))
        theirs = checker.read(tmp_path / str(seed))
        for _ in range(6 if theirs.offerings else 0):
            rows = reference.random_rows(cohort, rng)
            expected = checker.check(theirs, [row._asdict() for row in rows])
            found = reference.figures(cohort, rows)
            expected["satisfaction"] = pytest.approx(expected["satisfaction"], abs=2e-4)
            assert {name: found[name] for name in expected} == expected, seed
            seen |= set(found["broken"])
    assert seen == STUDENT_RULES | {"seats", "minimum", "reserved"}


def every_valid_plan(cohort):
    """Nothing is left out early, and only `figures` says what is valid."""
    runs = [
        [None, *(o for o in reference.offerings(cohort).values() if o.course is course)]
        for course in cohort.courses
    ]
    subsets = [list(filter(None, picks)) for picks in product(*runs)]
    each = [
        [
            [cs.Enrolment(student.id, o.period, o.course.id) for o in taken]
            for taken in subsets
            if not reference.judge(cohort, student, taken).broken
        ]
        for student in cohort.students
    ]
    plans = ([row for rows in plan for row in rows] for plan in product(*each))
    return [rows for rows in plans if not reference.figures(cohort, rows)["broken"]]


@pytest.mark.parametrize("seed", reference.seeds(20))
def test_exhaustive_search_leaves_out_no_plan_that_matters(seed):
    cohort = reference.varied_cohort(5 * seed, students=2, courses=3)
    cohort = cohort._with(courses=tuple(c for c in cohort.courses if not c.corequisites))
    pruned, whole = reference.Exhaustive(cohort), reference.Exhaustive(cohort)
    whole.standings = [whole.standing(rows) for rows in every_valid_plan(cohort)]
    assert all(standing in whole.standings for standing in pruned.standings)
    for aim, standing in product(reference.AIMS, whole.standings[:20]):
        assert pruned.optimum(aim) == whole.optimum(aim)
        assert pruned.tightest_bounds(aim, standing) == whole.tightest_bounds(aim, standing)


def test_courses_that_only_need_each_other_are_taken_for_a_goal_or_not_at_all():
    courses = [
        cs.Course("A", ["a"], hours=1, corequisites=["b"]),
        cs.Course("B", ["b"], hours=1, corequisites=["a"]),
        cs.Course("C", ["c"], hours=1),
    ]
    cohort = cs.Cohort([cs.Student("s", ["a"]), cs.Student("t", ["c"])], courses, periods=1)
    found = [
        {"".join(sorted(o.course.id for o in taken)) for taken in reference.schedules(cohort, s)}
        for s in cohort.students
    ]
    assert found == [{"", "C", "AB", "ABC"}, {"", "C"}]


@pytest.mark.parametrize(
    ("capacities", "heads", "is_even"),
    [
        ((None, None), (3, 1), False),
        ((None, None), (2, 1), True),
        ((8, 2), (3, 1), True),
        ((8, 2), (2, 2), False),
        ((8, None), (3, 1), False),
    ],
)
def test_sections_are_even_by_share_or_else_by_head(capacities, heads, is_even):
    courses = [cs.Course(f"C{n}", ["a"], hours=1, capacity=c) for n, c in enumerate(capacities)]
    seats = ["C0"] * heads[0] + ["C1"] * heads[1]
    rows = [cs.Enrolment(f"S{n}", 1, course) for n, course in enumerate(seats)]
    cohort = cs.Cohort([cs.Student(row.student, ["a"]) for row in rows], courses, periods=1)
    assert (not reference.uneven_moves(cohort, rows)) == is_even
