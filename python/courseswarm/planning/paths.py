"""Each student's courses in the order to take them, past periods included."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from courseswarm._curriculum import NEVER, NONE
from courseswarm.model import times
from courseswarm.model.cohort import Course, Student
from courseswarm.model.plan import TAUGHT_NOTHING
from courseswarm.planning.catalogue import Offering
from courseswarm.planning.figures import Review
from courseswarm.planning.instance import Instance
from courseswarm.planning.ragged import Ragged


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """A course taken in a period. Students who take it at the same time share one object."""

    course: Course
    period: int  # from 1
    minutes: int = 0
    meetings: tuple[times.Span, ...] = ()
    span: times.Span | None = None  # None for a past offering that has left the catalogue
    result: str = ""
    needs: frozenset[str] = frozenset()  # any objective that its prerequisites name
    self_paced: bool = False  # else, without meetings, it lasts its period
    fault: str = ""  # why it teaches nothing

    @property
    def teaches(self) -> bool:
        return not self.fault

    def is_of(self, section: Course) -> bool:
        """Whether it is a section of the same course in parts."""
        return bool(self.course.part) and set(self.course.objectives) == set(section.objectives)


class GoalMet(NamedTuple):
    request: int  # its position among the student's
    objective: str
    rank: int


class Path(NamedTuple):
    student: Student
    steps: list[Step]
    goals: Sequence[str] = ()  # the objectives that may count toward their requests

    def purposes(self) -> list[Sequence[str]]:
        """For each step, the student's goals that it serves."""
        wanted = set(self.goals).difference(self.student.knows)
        served: list[Sequence[str]] = []
        for step in self.steps:
            taught = step.course.objectives
            if step.fault or wanted.isdisjoint(taught):
                served.append(())
            elif len(taught) == 1:
                served.append(taught)
            else:
                served.append([goal for goal in self.goals if goal in taught and goal in wanted])
        return served

    def credits_of(self, step: Step) -> float:
        """A course in parts counts once, on the first of its sections with the most credits."""
        course = step.course
        if not (course.part and course.credits):
            return course.credits
        whole = (s for s in self.steps if s.period == step.period and s.is_of(course))
        return course.credits if max(whole, key=lambda s: s.course.credits) is step else 0

    def building_on(self, step: Step) -> list[Step]:
        """The later steps that require something which a step teaches."""
        taught = set(step.course.objectives).difference(self.student.knows)
        later = self.steps[self.steps.index(step) + 1 :]
        return [other for other in later if taught.intersection(other.needs)]


def trace_paths(instance: Instance, plan: Ragged, review: Review) -> list[Path]:
    """A path for each student of the cohort, in order, then for each who has left it."""

    @cache
    def step(index: int, start: int, end: int) -> Step:
        whole = _step(instance, instance.offerings[index])
        if end != NEVER:
            return whole if whole.span == (start, end) else replace(whole, span=(start, end))
        cause = "or with a part missing" if whole.course.part else "to teach anything"
        return replace(whole, fault=f"too early {cause}")

    periods = np.array([offering.period for offering in instance.offerings], np.int64)
    order = np.lexsort((plan.items, review.ends, review.starts, periods[plan.items], plan.owners()))
    columns = (column[order].tolist() for column in (plan.items, review.starts, review.ends))
    steps = list(map(step, *columns))
    rows = pairwise(plan.starts.tolist())
    past = _past(instance)
    paths = [
        Path(student, past.pop(student.id, []) + steps[first:end], goals)
        for student, (first, end), goals in zip(
            instance.cohort.students, rows, _counted(instance, review), strict=True
        )
    ]
    return paths + [Path(Student(departed, ()), steps) for departed, steps in past.items()]


def goals_met(instance: Instance, review: Review) -> list[list[GoalMet]]:
    """For each student, in the order of their requests."""
    names = list(instance.objectives)

    @cache
    def goal(request: int, objective: int, rank: int) -> GoalMet:
        return GoalMet(request, names[objective], rank)

    columns = review.requests, review.objectives, review.ranks
    met = list(map(goal, *(column.items.tolist() for column in columns)))
    return [met[first:end] for first, end in pairwise(review.ranks.starts.tolist())]


def _counted(instance: Instance, review: Review) -> Iterable[Sequence[str]]:
    if not instance.has_choices:
        return (student.goals for student in instance.cohort.students)
    objectives = list(instance.objectives)
    names = [objectives[index] for index in review.objectives.items.tolist()]
    return (names[first:end] for first, end in pairwise(review.objectives.starts.tolist()))


def _step(instance: Instance, offering: Offering) -> Step:
    course, period = instance.cohort.courses[offering.course], offering.period + 1
    if offering.timetable == NONE:
        meetings: tuple[times.Span, ...] = ()
        start, end = instance.calendar.span(period)
        span = start, start + offering.minutes if offering.self_paced else end
    else:
        meetings = instance.timetables[offering.timetable]
        span = meetings[0][0], meetings[-1][1]
    needs = frozenset(chain.from_iterable(map(instance.vocabulary.alternatives, course.requires)))
    paced = bool(offering.self_paced)
    return Step(course, period, offering.minutes, meetings, span, needs=needs, self_paced=paced)


def _past(instance: Instance) -> dict[str, list[Step]]:
    courses = {course.id: course for course in instance.cohort.courses}
    closed = {(instance.cohort.courses[o.course].id, o.period + 1): o for o in instance.closed}

    @cache
    def step(period: int, name: str, result: str, objectives: tuple[str, ...]) -> Step:
        course = replace(courses.get(name) or Course(name, ()), objectives=objectives)
        offering = closed.get((name, period))
        whole = _step(instance, offering) if offering else Step(course, period)
        return replace(
            whole, course=course, fault=result * (result in TAUGHT_NOTHING), result=result
        )

    @cache
    def in_vain(step: Step, result: str) -> Step:
        return replace(step, fault=f"another part was {result}")

    past = defaultdict[str, list[Step]](list)
    for row in sorted(instance.history.past, key=lambda row: row.period):
        past[row.student].append(step(*row[1:]))
    for steps in past.values():
        for lost in [step for step in steps if step.course.part and step.fault]:
            for place, other in enumerate(steps):
                if other.teaches and other.period == lost.period and other.is_of(lost.course):
                    steps[place] = in_vain(other, lost.result)
    return past
