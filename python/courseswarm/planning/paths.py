"""Each student's courses in the order to take them, past periods included."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from courseswarm._curriculum import NEVER, NONE
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course, Student
from courseswarm.model.plan import TAUGHT_NOTHING
from courseswarm.planning.figures import Review
from courseswarm.planning.instance import Instance, Offering
from courseswarm.planning.ragged import Ragged


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """A course taken in a period. Students who take it at the same time share one object."""

    course: Course
    period: int  # from 1
    minutes: int = 0
    meetings: tuple[times.Span, ...] = ()
    span: times.Span | None = None  # None for a past offering that has left the catalogue
    teaches: bool = True  # False if it was failed, dropped, or taken before its prerequisites
    result: str = ""


class Path(NamedTuple):
    student: Student
    steps: list[Step]

    def goals_of(self, step: Step) -> list[str]:
        """The student's goals that a step serves."""
        taught, known = step.course.objectives if step.teaches else (), self.student.knows
        return [goal for goal in self.student.goals if goal in taught and goal not in known]

    def building_on(self, step: Step) -> list[Step]:
        """The later steps that require something which a step teaches."""
        taught = set(step.course.objectives).difference(self.student.knows)
        later = self.steps[self.steps.index(step) + 1 :]
        return [other for other in later if taught.intersection(other.course.requires)]


def trace_paths(instance: Instance, plan: Ragged, review: Review) -> list[Path]:
    """A path for each student of the cohort, in order, then for each who has left it."""
    timetables = list(instance.timetables)

    @cache
    def step(index: int, start: int, end: int) -> Step:
        whole = _step(instance, instance.offerings[index], timetables)
        return replace(whole, teaches=False) if end == NEVER else replace(whole, span=(start, end))

    periods = np.array([offering.period for offering in instance.offerings], np.int64)
    order = np.lexsort((plan.items, review.ends, review.starts, periods[plan.items], plan.owners()))
    columns = (column[order].tolist() for column in (plan.items, review.starts, review.ends))
    steps = list(map(step, *columns))
    rows = pairwise(plan.starts.tolist())
    past = _past(instance, timetables)
    paths = [
        Path(student, past.pop(student.id, []) + steps[first:end])
        for student, (first, end) in zip(instance.cohort.students, rows, strict=True)
    ]
    return paths + [Path(Student(departed, ()), steps) for departed, steps in past.items()]


def _step(instance: Instance, offering: Offering, timetables: list[tuple[times.Span, ...]]) -> Step:
    cohort, period = instance.cohort, offering.period + 1
    if offering.timetable == NONE:
        meetings: tuple[times.Span, ...] = ()
        start = Calendar(cohort.settings).span(period)[0]
        span = start, start + offering.minutes
    else:
        meetings = timetables[offering.timetable]
        span = meetings[0][0], meetings[-1][1]
    return Step(cohort.courses[offering.course], period, offering.minutes, meetings, span)


def _past(instance: Instance, timetables: list[tuple[times.Span, ...]]) -> dict[str, list[Step]]:
    courses = {course.id: course for course in instance.cohort.courses}
    closed = {(instance.cohort.courses[o.course].id, o.period + 1): o for o in instance.closed}

    @cache
    def step(period: int, name: str, result: str, objectives: tuple[str, ...]) -> Step:
        course = replace(courses.get(name) or Course(name, ()), objectives=objectives)
        offering = closed.get((name, period))
        whole = _step(instance, offering, timetables) if offering else Step(course, period)
        return replace(whole, course=course, teaches=result not in TAUGHT_NOTHING, result=result)

    past = defaultdict[str, list[Step]](list)
    for row in sorted(instance.history.past, key=lambda row: row.period):
        past[row.student].append(step(*row[1:]))
    return past
