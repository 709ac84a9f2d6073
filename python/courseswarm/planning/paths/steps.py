"""Each student's courses in the order to take them, past periods included."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from courseswarm._curriculum import NEVER, NONE
from courseswarm._curriculum.paths import counted_credits
from courseswarm.model import times
from courseswarm.model.cohort import Course, Student, subject_key
from courseswarm.model.plan import TAUGHT_NOTHING
from courseswarm.planning.arrays.columns import Column, Runs, combine, distinct
from courseswarm.planning.arrays.ragged import Ragged, starts_of
from courseswarm.planning.figures import Review
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.catalogue import CREDIT_STEPS, Offering
from courseswarm.planning.paths.purposes import Purposes


@dataclass(eq=False, slots=True)
class Step:
    """A course taken in a period. Students who take it at the same time share one object."""

    course: Course
    period: int  # from 1
    minutes: int = 0
    meetings: tuple[times.Span, ...] = ()
    span: times.Span | None = None  # None for a past offering that has left the catalogue
    result: str = ""
    needs: frozenset[str] = frozenset()  # any objective that its prerequisites name
    needs_alongside: frozenset[str] = frozenset()  # or its corequisites
    self_paced: bool = False  # else, without meetings, it lasts its period
    fault: str = ""  # why it teaches nothing

    @property
    def teaches(self) -> bool:
        return not self.fault

    def is_of(self, section: Course) -> bool:
        """Whether it is a section of the same course in parts."""
        return bool(self.course.part) and subject_key(self.course) == subject_key(section)


class GoalMet(NamedTuple):
    request: int  # its position among the student's
    objective: str
    rank: int


class Paths(Sequence["Path"]):
    """A path for each student of the cohort, in order, then for each who has left it.

    The steps of all are kept as one column, with a row for each row of plan.csv.
    """

    def __init__(self, instance: Instance, plan: Ragged, review: Review) -> None:
        self._instance, self._review = instance, review
        past = _past(instance)
        departed = [Student(id, ()) for id in past if id not in instance.student_index]
        self.students = (*instance.cohort.students, *departed)
        self.ids = instance.ids + [student.id for student in departed]
        steps, self.owners = _steps_ahead(instance, plan, review), plan.owners()
        if past:
            before = [past.get(id, ()) for id in self.ids]
            over = Column.of(chain.from_iterable(before))
            owners = np.concatenate([Ragged(starts_of(before), over.codes).owners(), self.owners])
            codes = np.concatenate([over.codes, steps.codes + len(over.values)])
            steps = Column([*over.values, *steps.values], codes)
            order = np.lexsort((steps.map(lambda step: step.period).toarray(np.int64), owners))
            steps, self.owners = steps.take(order), owners[order]
        self.steps = Runs(steps, np.searchsorted(self.owners, np.arange(len(self.ids) + 1)))

    def __len__(self) -> int:
        return len(self.students)

    def __getitem__(self, index: Any) -> Any:
        places = range(len(self))[index]
        return Path(self, places) if isinstance(places, int) else [self[n] for n in places]

    @cached_property
    def goals(self) -> Runs[str]:
        """The objectives that may count toward each student's requests."""
        instance = self._instance
        starts, items = self._review.objectives if instance.has_choices else instance.asked
        names = instance.objectives if instance.has_choices else instance.requests
        return Runs(
            Column(list(names), items), np.pad(starts, (0, len(self) + 1 - len(starts)), "edge")
        )

    @cached_property
    def purposes(self) -> Purposes:
        taught = self.steps.column.map(lambda step: step.course.objectives if step.teaches else ())
        return Purposes(taught, self.owners, self.goals, self.students)

    @cached_property
    def credits(self) -> Runs[float]:
        """For each step. Of the sections of a course in parts, the core counts only one."""
        steps = self.steps.column
        credits = steps.map(lambda step: step.course.credits)
        rows = np.flatnonzero(steps.map(lambda step: bool(step.course.part)).toarray(bool))
        wholes = Column.of((s.period, subject_key(s.course)) for s in steps.values)
        _, whole = distinct(self.owners[rows], wholes.codes[steps.codes[rows]])
        whole_numbers = credits.map(lambda n: round(n * CREDIT_STEPS)).take(rows).toarray(np.int32)
        uncounted = rows[counted_credits(whole.astype(np.int32), whole_numbers) == 0]
        codes = credits.codes.copy()
        codes[uncounted] = len(credits.values)
        return Runs(Column([*credits.values, 0], codes), self.steps.starts)


class Path:
    """One student's part of the paths."""

    def __init__(self, paths: Paths, index: int) -> None:
        self._paths, self._index = paths, index
        self.student, self.steps = paths.students[index], paths.steps[index]

    @property
    def goals(self) -> list[str]:
        return self._paths.goals[self._index]

    def purposes(self) -> list[tuple[str, ...]]:
        """For each step, the student's goals that it serves."""
        return Runs(self._paths.purposes.goals, self._paths.steps.starts)[self._index]

    def credits_of(self, step: Step) -> float:
        return self._credits[self.steps.index(step)]

    @cached_property
    def _credits(self) -> list[float]:
        return self._paths.credits[self._index]

    def building_on(self, step: Step) -> list[Step]:
        """The later steps that require something which a step teaches."""
        taught = set(step.course.objectives).difference(self.student.knows)
        later = self.steps[self.steps.index(step) + 1 :]
        return [other for other in later if taught.intersection(other.needs)]

    def alongside(self, step: Step) -> list[Step]:
        """The steps that have something which a step teaches as a corequisite."""
        taught = set(step.course.objectives).difference(self.student.knows)
        return [s for s in self.steps if s.period >= step.period and taught & s.needs_alongside]


def goals_met(instance: Instance, review: Review) -> Runs[GoalMet]:
    """For each student, in the order of their requests."""
    objectives = Column(list(instance.objectives), review.objectives.items)
    met = combine(GoalMet, review.requests.items, objectives, review.ranks.items)
    return Runs(met, review.ranks.starts)


def _steps_ahead(instance: Instance, plan: Ragged, review: Review) -> Column[Step]:
    """By student, and then by period, start and end."""
    whole_step = cache(lambda index: step_of(instance, instance.offerings[index]))

    def step(period: int, start: int, end: int, index: int, is_held: bool) -> Step:
        whole = replace(whole_step(index), result="passed") if is_held else whole_step(index)
        if end != NEVER:
            return whole if whole.span == (start, end) else replace(whole, span=(start, end))
        cause = "or not one section of each part" if whole.course.part else "to teach anything"
        return replace(whole, fault=f"too early {cause}")

    periods = np.array([offering.period for offering in instance.offerings], np.int64)
    held = np.zeros(len(plan.items), bool)
    if instance.held:  # a student and an offering make one number
        seats = plan.owners().astype(np.int64) * len(periods) + plan.items
        held = np.isin(seats, [student * len(periods) + o for student, o in instance.held])
    steps = combine(step, periods[plan.items], review.starts, review.ends, plan.items, held)
    count = max(1, len(steps.values))
    return Column(
        steps.values, (np.sort(plan.owners() * count + steps.codes) % count).astype(np.int32)
    )


def step_of(instance: Instance, offering: Offering) -> Step:
    course, period = instance.cohort.courses[offering.course], offering.period + 1
    if offering.pattern == NONE:
        meetings: tuple[times.Span, ...] = ()
        start, end = instance.calendar.span(period)
        span = start, start + offering.minutes if offering.self_paced else end
    else:
        meetings = instance.patterns[offering.pattern]
        span = meetings[0][0], meetings[-1][1]
    earlier, alongside = (
        frozenset(chain.from_iterable(map(instance.vocabulary.alternatives, clauses)))
        for clauses in (course.requires, course.corequisites)
    )
    paced = bool(offering.self_paced)
    return Step(course, period, offering.minutes, meetings, span, "", earlier, alongside, paced)


def _past(instance: Instance) -> dict[str, list[Step]]:
    courses = {course.id: course for course in instance.cohort.courses}

    @cache
    def step(period: int, name: str, result: str, objectives: tuple[str, ...]) -> Step:
        course = replace(courses.get(name) or Course(name, ()), objectives=objectives)
        offering = instance.calendar.has_dates(period) and instance.offering_of(name, period)
        whole = step_of(instance, offering) if offering else Step(course, period)
        return replace(
            whole, course=course, fault=result * (result in TAUGHT_NOTHING), result=result
        )

    @cache
    def in_vain(step: Step, result: str) -> Step:
        return replace(step, fault=f"another part was {result}")

    past = defaultdict[str, list[Step]](list)
    for row in sorted(instance.history.over, key=lambda row: row.period):
        past[row.student].append(step(*row[1:]))
    for steps in past.values():
        for lost in [step for step in steps if step.course.part and step.fault]:
            for place, other in enumerate(steps):
                if other.teaches and other.period == lost.period and other.is_of(lost.course):
                    steps[place] = in_vain(other, lost.result)
    return past
