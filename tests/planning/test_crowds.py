"""No bound is false where students are alike and minimum sizes are tight.

COURSESWARM_SEEDS=20000 with `-k tiny`, and 500 with `-k hundreds`, are the full runs.
"""

import random
from collections import Counter
from dataclasses import replace

import pytest

import courseswarm as cs
import reference
from claims import CUT_SHORT, assert_claims_are_true, assert_is_verified, earlier_plan

AIMS = ["served", "served", "goals", "soonest", "fair"]


def assert_no_claim_is_false(seed, students, record_property):
    cohort, rng, again = reference.crowded_cohort(seed, students), random.Random(seed), {}
    if seed % 7 == 0:  # twins had the same schedule, so that they stay twins
        kinds = {replace(student, id=""): student for student in cohort.students}
        rows = earlier_plan(cohort._with(students=tuple(kinds.values())), rng, 1)
        again["previous"] = [
            row._replace(student=student.id)
            for student in cohort.students
            for row in rows
            if row.student == kinds[replace(student, id="")].id
        ]
    exact, aim = reference.Program(cohort, **again), AIMS[seed % len(AIMS)]
    arguments = {"aim": aim, "seed": seed, "threads": 1, **again}
    if cohort.pins and exact.best_of("served") is None:
        with pytest.raises(cs.InputError, match="must take"):
            cs.solve(cohort, **arguments)
        return

    result = cs.solve(cohort, **arguments, certificate=True)
    assert_claims_are_true(exact, aim, result)
    assert_is_verified(cohort, result)
    record_property("stopped", result.stopped)
    try:
        assert_claims_are_true(exact, aim, cs.solve(cohort, **arguments, **rng.choice(CUT_SHORT)))
    except cs.InputError as error:  # a short search may fail to fit the pins, and must say so
        assert cohort.pins and "longer search" in str(error)


@pytest.mark.parametrize("seed", reference.seeds(200))
def test_tiny_crowds(seed, record_property):
    assert_no_claim_is_false(seed, 5 + seed % 4, record_property)


@pytest.mark.parametrize("seed", reference.seeds(12))
def test_crowds_of_hundreds(seed, record_property):
    assert_no_claim_is_false(seed, random.Random(seed).randint(40, 200), record_property)


def traits(cohort):
    """What made release 1.1 go wrong, and its tests seldom had."""
    students = [replace(student, id="") for student in cohort.students]
    lists = [[goal.split(" > ") for goal in student.goals] for student in students]
    requests = [reference.requests(cohort, student) for student in students]
    named = [[name for request in own for name in dict(request.ranked)] for own in requests]

    def is_tight(course):
        demand = sum(not {*course.objectives}.isdisjoint(own) for own in named)
        return course.minimum > 1 and demand / 3 <= course.minimum <= demand

    twins, tight = len(set(students)) < len(students), any(map(is_tight, cohort.courses))
    return {
        "twins": twins,
        "tight minimums": tight,
        "both": twins and tight,
        "overlapping requests": any(len(set(own)) < len(own) for own in named),
        "unequal lists": len({len(names) for own in lists for names in own}) > 1,
    }


@pytest.mark.parametrize(
    ("generate", "least"),
    [
        (reference.varied_cohort, 0.25),
        (lambda seed: reference.crowded_cohort(seed, 6), 0.4),
        (lambda seed: reference.crowded_cohort(seed, 60), 0.4),
    ],
)
def test_the_generators_often_make_what_is_hard_on_a_bound(generate, least):
    counts = Counter()
    for seed in range(88):
        counts.update(traits(generate(seed)))
    assert len(counts) == 5 and min(counts.values()) >= least * 88, counts
