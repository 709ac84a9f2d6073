"""`check` against the plain reference, on plans that may break any rule."""

import json
import random
from collections import Counter
from dataclasses import asdict

import pytest

import courseswarm as cs
import reference


def assert_scored_as_by_reference(cohort, rows):
    expected, result = reference.figures(cohort, rows), cs.check(cohort, rows)
    found = {name: getattr(result, name) for name in expected}
    satisfaction = pytest.approx(expected.pop("satisfaction"), abs=2e-4)
    assert asdict(found.pop("satisfaction")) == satisfaction
    assert found == expected
    assert Counter(violation.rule for violation in result.violations) == expected["broken"]


@pytest.mark.parametrize("seed", reference.seeds(88))
def test_any_plan_is_scored_as_the_reference_scores_it(seed):
    cohort, rng = reference.varied_cohort(seed, courses=8), random.Random(seed)
    for _ in range(6):
        if rows := reference.random_rows(cohort, rng):
            assert_scored_as_by_reference(cohort, rows)


@pytest.mark.parametrize("seed", reference.seeds(44))
def test_a_plan_one_course_away_from_valid_is_scored_as_the_reference_scores_it(seed):
    """Wholly random plans seldom come near enough to show a needless course or a minimum met."""
    cohort, rng = reference.varied_cohort(2 * seed + 1)._with(pins=()), random.Random(seed)
    valid, ways = cs.solve(cohort, iterations=0, threads=1).plan, reference.ways(cohort)
    for way in rng.sample(ways, min(4, len(ways))):
        student = rng.choice(cohort.students).id
        added = [cs.Enrolment(student, o.period, o.course.id) for o in way]
        assert_scored_as_by_reference(cohort, [*valid, *added])


def test_the_summary_has_the_figures_and_the_bounds(tmp_path):
    cohort = reference.random_cohort(3, features=["choices", "prefers", "terms", "credits"])
    result = cs.solve(cohort, aim="soonest", threads=1)
    result.write(tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    expected = reference.figures(cohort, result.plan)
    assert {name: summary[name] for name in expected} == expected
    assert list(summary["bounds"].items()) == list(result.bounds.items())
