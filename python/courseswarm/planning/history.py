"""An earlier plan, split into what is over and what may still change."""

from collections import defaultdict
from dataclasses import dataclass, field

from courseswarm.model.cohort import Cohort
from courseswarm.model.plan import TAUGHT_NOTHING, Enrolment, Plan


@dataclass(frozen=True)
class History:
    from_period: int = 1
    past: tuple[Enrolment, ...] = ()  # kept as they were, and bound by no rule
    ahead: tuple[Enrolment, ...] = ()
    learned: dict[str, list[str]] = field(default_factory=dict)  # objectives, by student
    passed: dict[str, list[str]] = field(default_factory=dict)  # courses, by student


def split(cohort: Cohort, plan: Plan, from_period: int) -> History:
    """Rows before `from_period` count for what they say they taught, or else the catalogue does."""
    catalogue = {course.id: tuple(course.objectives) for course in cohort.courses}
    past = tuple(
        row._replace(objectives=row.objectives or catalogue.get(row.course, ()))
        for row in plan.enrolments
        if row.period < from_period
    )
    learned, passed = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for row in past:
        if row.result not in TAUGHT_NOTHING:
            learned[row.student] += row.objectives
            passed[row.student].append(row.course)
    ahead = tuple(row for row in plan.enrolments if row.period >= from_period)
    return History(from_period, past, ahead, dict(learned), dict(passed))
