"""Turns a cohort into the core's flat arrays, once, and keeps the key to their indices."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from math import gcd
from typing import NamedTuple, TypeVar

import numpy as np

from courseswarm._curriculum import NONE, UNLIMITED, Problem
from courseswarm.model import times
from courseswarm.model.bulk import without_garbage_collection
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort
from courseswarm.model.plan import Enrolment
from courseswarm.planning.history import History
from courseswarm.planning.ragged import Ragged, ragged, ragged_table, starts_of, table
from courseswarm.planning.windows import free_windows

PRIORITY_STEPS = 1000  # priorities are whole numbers in the core, so that ties are exact
Key = TypeVar("Key", bound=Hashable)


class Numbering(dict[Key, int]):
    """Gives each key the next free index when it is first looked up."""

    def __missing__(self, key: Key) -> int:
        return self.setdefault(key, len(self))


class Offering(NamedTuple):
    """As the core's struct: `course` is an index, and `period` counts from 0."""

    course: int
    period: int
    difficulty: int
    minutes: int
    capacity: int
    timetable: int


class Instance:
    """A cohort ready for the core. Its students and courses keep their positions as indices.

    The offerings of periods that `history` has closed are listed in `closed`, and not given to it.
    """

    @without_garbage_collection()
    def __init__(self, cohort: Cohort, history: History | None = None) -> None:
        self.cohort = cohort
        self.history = history or History()
        self.objectives = Numbering[str]()
        self.timetables = Numbering[tuple[times.Span, ...]]()
        self.availabilities = Numbering[tuple[str, str]]()

        every = list(self._offerings())
        first_open = self.history.from_period - 1
        self.offerings = [offering for offering in every if offering.period >= first_open]
        self.closed = [offering for offering in every if offering.period < first_open]

        steps = [max(1, round(s.priority * PRIORITY_STEPS)) for s in cohort.students]
        common = gcd(*steps) or 1
        self.priorities = [step // common for step in steps]
        self.priority_unit = common / PRIORITY_STEPS
        self.goals = self._numbered([student.goals for student in cohort.students])
        self.native = self._problem()

    @cached_property
    def student_index(self) -> dict[str, int]:
        return {student.id: index for index, student in enumerate(self.cohort.students)}

    @cached_property
    def course_index(self) -> dict[str, int]:
        return {course.id: index for index, course in enumerate(self.cohort.courses)}

    @cached_property
    def offering_index(self) -> dict[tuple[str, int], int]:
        """By course id and period from 1, as a plan names them."""
        courses = self.cohort.courses
        return {(courses[o.course].id, o.period + 1): i for i, o in enumerate(self.offerings)}

    def encode(self, enrolments: Iterable[Enrolment]) -> tuple[Ragged, list[Enrolment]]:
        """The offerings of each student, and the rows that name no student or no offering."""
        taken: list[list[int]] = [[] for _ in self.cohort.students]
        unknown = []
        for row in enrolments:
            student = self.student_index.get(row.student)
            offering = self.offering_index.get((row.course, row.period))
            if student is None or offering is None:
                unknown.append(row)
            else:
                taken[student].append(offering)
        return ragged(taken), unknown

    def _offerings(self) -> Iterable[Offering]:
        settings = self.cohort.settings
        calendar = Calendar(settings)
        expanded: dict[tuple[object, ...], tuple[times.Span, ...]] = {}
        for index, course in enumerate(self.cohort.courses):
            capacity = UNLIMITED if course.capacity is None else course.capacity
            for period in sorted(course.periods) or range(1, settings.periods + 1):
                key = course.meets, course.timezone, course.weeks, period
                if key not in expanded:
                    expanded[key] = tuple(calendar.meetings(course, period))
                meetings = expanded[key]
                if course.meets and not meetings:
                    continue
                if course.hours is None:
                    minutes = sum(end - start for start, end in meetings)
                else:
                    minutes = times.to_minutes(course.hours)
                timetable = self.timetables[meetings] if meetings else NONE
                yield Offering(index, period - 1, course.difficulty, minutes, capacity, timetable)

    def _numbered(self, rows: Sequence[Sequence[str]]) -> Ragged:
        indices = map(self.objectives.__getitem__, chain.from_iterable(rows))
        return Ragged(starts_of(rows), np.fromiter(indices, np.int32))

    def _students(self) -> Iterable[tuple[int, ...]]:
        for student, priority in zip(self.cohort.students, self.priorities, strict=True):
            minutes = UNLIMITED if student.hours is None else times.to_minutes(student.hours)
            free = student.available
            availability = self.availabilities[free, student.timezone] if free else NONE
            yield student.ability, minutes, student.max_courses, availability, priority

    def _pins(self) -> Ragged:
        """Those still open: the past is bound by no rule, and a passed course has been taken."""
        pins: list[tuple[tuple[int, int, int], ...]] = [()] * len(self.cohort.students)
        for pin in self.cohort.pins:
            over = pin.period is not None and pin.period < self.history.from_period
            if over or pin.course in self.history.passed.get(pin.student, ()):
                continue
            period = NONE if pin.period is None else pin.period - 1
            entry = self.course_index[pin.course], period, pin.rule == "must"
            pins[self.student_index[pin.student]] += (entry,)
        return ragged_table(pins, 3)

    def _passed(self) -> Ragged:
        passed, index = self.history.passed, self.course_index
        rows = (passed.get(student.id, ()) for student in self.cohort.students)
        return ragged([[index[c] for c in row if c in index] if row else () for row in rows])

    def _previous(self) -> Ragged:
        distinct = {row[:3]: row for row in self.history.ahead}
        return self.encode(distinct.values())[0]

    def _problem(self) -> Problem:
        settings, courses = self.cohort.settings, self.cohort.courses
        learned = self.history.learned
        knows = self._numbered([(*s.knows, *learned.get(s.id, ())) for s in self.cohort.students])
        teaches = self._numbered([course.objectives for course in courses])
        requires = self._numbered([course.requires for course in courses])
        students = table(self._students(), 5)
        periods = map(Calendar(settings).span, range(1, settings.periods + 1))
        return Problem(
            len(self.objectives),
            periods=table(periods, 2, np.int64),
            timetables=ragged_table(list(self.timetables), 2, np.int64),
            availabilities=free_windows(list(self.availabilities), settings),
            teaches=teaches,
            requires=requires,
            offerings=table(self.offerings, len(Offering._fields)),
            students=students,
            goals=self.goals,
            knows=knows,
            passed=self._passed(),
            pins=self._pins(),
            previous=self._previous(),
        )
