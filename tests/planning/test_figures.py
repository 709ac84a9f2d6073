import random
from dataclasses import asdict

import pytest

import courseswarm as cs
import reference
from courseswarm.planning.figures import score
from courseswarm.planning.instance import Instance


@pytest.mark.parametrize("seed", range(40))
def test_the_core_scores_any_plan_as_the_plain_scorer_does(seed):
    cohort, rng = reference.random_cohort(seed, courses=8), random.Random(seed)
    instance, offered = Instance(cohort), list(reference.offerings(cohort))
    assert set(instance.offering_index) == set(offered)
    for _ in range(10):
        rows = [
            cs.Enrolment(student.id, period, course)
            for student in cohort.students
            for course, period in rng.choices(offered, k=rng.randrange(5))
        ]
        scored = asdict(score(instance, instance.encode(rows)[0]))
        assert scored == {name: reference.figures(cohort, rows)[name] for name in scored}
