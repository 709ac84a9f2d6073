"""Turns a cohort into the core's flat arrays, once, and keeps the key to their indices."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from datetime import date
from functools import cached_property
from itertools import chain
from math import gcd
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import NONE, UNLIMITED, ProblemData, draw_lots
from courseswarm._curriculum.paths import counted_credits
from courseswarm.model import times
from courseswarm.model.bulk import without_garbage_collection
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, Course, Pin, subject_key
from courseswarm.model.plan import Enrolment
from courseswarm.model.requests import Vocabulary
from courseswarm.planning.arrays.columns import Column
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.arrays.ragged import (
    Ragged,
    nothing,
    ragged,
    ragged_table,
    starts_of,
    table,
)
from courseswarm.planning.instance.catalogue import CREDIT_STEPS, Catalogue, Offering
from courseswarm.planning.instance.history import History, barred_by_results
from courseswarm.planning.instance.windows import free_windows

try:  # hashlib gives the same function, but first takes milliseconds to load OpenSSL
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

PRIORITY_STEPS = 1000  # priorities are whole numbers in the core, so that ties are exact


class Profile(NamedTuple):
    """The fields of a Student in which many are alike."""

    ability: int
    hours: float | None
    max_courses: int
    max_credits: float | None
    available: str
    prefers: str
    timezone: str
    groups: Sequence[str]
    priority: float


class Instance:
    """A cohort ready for the core. Its students and courses keep their positions as indices.

    No index that steers the search depends on the order of the students.
    """

    @without_garbage_collection()
    def __init__(self, cohort: Cohort, history: History | None = None) -> None:
        self.cohort = cohort
        self.history = history or History()
        self.calendar = Calendar(cohort.settings)
        self.vocabulary = Vocabulary(cohort)
        self.objectives = Numbering[str]()

        early = ((row.course, row.period) for row in self.history.past if row.period < 1)
        catalogue = Catalogue(cohort, self.calendar, self.history.from_period - 1, early)
        self._catalogue = catalogue
        self.closed, self.patterns = catalogue.closed, catalogue.patterns
        self.groups, self.pools = catalogue.groups, list(catalogue.pools)

        goals = [student.goals for student in cohort.students]
        asked = Column.of(chain.from_iterable(goals))
        self.requests = {text: self.vocabulary.request(text) for text in sorted(asked.values)}
        numbers = {text: number for number, text in enumerate(self.requests)}
        self.asked = Ragged(starts_of(goals), asked.map(numbers.__getitem__).toarray(np.int32))
        needs = np.array([request.need for request in self.requests.values()], np.int64)
        self.goal_count = int(needs[self.asked.items].sum())
        self.has_choices = any(len(request.ranks) > 1 for request in self.requests.values())
        self.has_ranks = any(request.worst_rank > 1 for request in self.requests.values())

        profiles = Column.of(map(attrgetter(*Profile._fields), cohort.students))
        self.profiles = profiles.map(Profile._make)
        self.has_preferences = any(profile.prefers for profile in self.profiles.values)
        self.has_credits = any(course.credits for course in cohort.courses)
        steps = self.profiles.map(lambda s: max(1, round(s.priority * PRIORITY_STEPS)))
        common = gcd(*steps.values) or 1
        self._priorities = steps.map(lambda step: step // common)
        self.priorities = self._priorities.tolist()
        self.priority_unit = common / PRIORITY_STEPS
        self.native = self._problem()
        self.limits = list(catalogue.named(self.native.limits))

    @cached_property
    def offerings(self) -> list[Offering]:
        """With all that the core has worked out about them."""
        return list(map(Offering._make, self.native.offerings.tolist()))

    def with_pins(self, pins: tuple[Pin, ...], native: ProblemData) -> "Instance":
        """A copy for a live model's problem, which has these pins. Every index stays."""
        changed = copy(self)
        changed.cohort, changed.native = self.cohort._with(pins=pins), native
        return changed

    def with_seats(self, courses: tuple[Course, ...], native: ProblemData) -> "Instance":
        """Likewise, where the courses differ only in the sizes of sections and of pools."""
        changed = copy(self)
        changed.cohort, changed.native = self.cohort._with(courses=courses), native
        vars(changed).pop("offerings", None)
        changed.limits = list(self._catalogue.named(native.limits))
        return changed

    def pins_of(self, student: int, pins: Iterable[Pin]) -> list[tuple[int, int, int]]:
        """As the core takes them: these, if open, and those by which results hold or bar a seat."""
        own = [
            (self.course_index[p.course], p.period - 1 if p.period else NONE, int(p.rule == "must"))
            for p in filter(self._is_open, pins)
        ]
        offerings = self._catalogue.offerings
        own += ((*offerings[o][:2], 1) for o in self._held_by.get(student, ()))
        return own + [(*offerings[o][:2], 0) for o in self.barred.get(student, ())]

    @cached_property
    def _held_by(self) -> dict[int, list[int]]:
        offerings = defaultdict[int, list[int]](list)
        for student, offering in self.held:
            offerings[student].append(offering)
        return dict(offerings)

    @cached_property
    def first_teaching(self) -> dict[str, Course]:
        """The first course that teaches each objective."""
        return {name: c for c in reversed(self.cohort.courses) for name in c.objectives}

    @cached_property
    def ids(self) -> list[str]:
        return [student.id for student in self.cohort.students]

    @cached_property
    def names(self) -> Column[str]:
        return Column.of([student.name for student in self.cohort.students])

    @cached_property
    def student_index(self) -> dict[str, int]:
        return {id: index for index, id in enumerate(self.ids)}

    @cached_property
    def zones(self) -> Column[str]:
        """Whose clocks each student reads."""
        usual = self.cohort.settings.timezone
        return self.profiles.map(lambda profile: profile.timezone or usual).merged()

    @cached_property
    def course_index(self) -> dict[str, int]:
        return {course.id: index for index, course in enumerate(self.cohort.courses)}

    @cached_property
    def offering_index(self) -> dict[tuple[str, int], int]:
        """By course id and period from 1, as a plan names them."""
        catalogue = self._catalogue
        return {catalogue.name(o): index for index, o in enumerate(catalogue.offerings)}

    def offerings_in(self, row: int) -> list[int]:
        """Of a row of seats: an offering's own, or one of the limits that follow those."""
        limit = row - len(self.offerings)
        return [row] if limit < 0 else self.limits[limit].offerings

    def offering_of(self, course: str, period: int) -> Offering | None:
        """Whether or not its period is over."""
        index = self.offering_index.get((course, period))
        return self.closed.get((course, period)) if index is None else self.offerings[index]

    def first_day(self, period: int) -> date | None:
        """Of a term before the calendar's start, only an earlier plan can tell."""
        if self.calendar.has_dates(period):
            return self.calendar.first_day(period)
        return dict(self.history.early_days).get(period)

    @cached_property
    def held(self) -> list[tuple[int, int]]:
        """The student and offering of each passed course whose period is not over."""
        if not self.history.held:
            return []
        plan, _ = self.encode(self.history.held)
        return list(zip(plan.owners().tolist(), plan.items.tolist(), strict=True))

    @cached_property
    def barred(self) -> dict[int, dict[int, Enrolment]]:
        """By student and then offering: the failed or dropped row that rules it out."""
        found = defaultdict[int, dict[int, Enrolment]](dict)
        for (student, period, course), row in barred_by_results(self.cohort, self.history):
            if student in self.student_index and (course, period) in self.offering_index:
                found[self.student_index[student]][self.offering_index[course, period]] = row
        return dict(found)

    @cached_property
    def past_totals(self) -> dict[str, float]:
        """Of the rows that are over, as far as today's students and courses account for them."""
        minutes, numbers, courses, credits = 0, Numbering[tuple[object, ...]](), [], []
        for row in self.history.over:
            offering = self.offering_of(row.course, row.period)
            if offering and row.student in self.student_index:
                course = self.cohort.courses[offering.course]
                whole = subject_key(course) if course.part else course.id
                courses.append(numbers[row.student, row.period, whole])
                credits.append(offering.credits)
                minutes += offering.minutes
        counted = counted_credits(np.array(courses, np.int32), np.array(credits, np.int32))
        return {"study_minutes": minutes, "credits": sum(counted.tolist()) / CREDIT_STEPS}

    def lots(self, seed: int) -> NDArray[np.int32]:
        """The students in the order of the lottery, which depends on the seed and their ids."""
        return draw_lots(self._tickets, seed)

    @cached_property
    def _tickets(self) -> NDArray[np.uint64]:
        blank, digests = blake2b(digest_size=8), bytearray()
        for id in self.ids:
            ticket = blank.copy()  # quicker than a new one
            ticket.update(id.encode("utf-8", "surrogatepass"))
            digests += ticket.digest()
        return np.frombuffer(digests, "<u8").astype(np.uint64)

    def encode(self, enrolments: Iterable[Enrolment]) -> tuple[Ragged, list[Enrolment]]:
        """The offerings of each student, and the rows that name no student or no offering.

        Rows that a result has ended are in neither.
        """
        if ended := self.history.ended_seats:
            enrolments = (row for row in enrolments if row[:3] not in ended)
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

    def _problem(self) -> ProblemData:
        teaches, prerequisites, corequisites, knows = self._knowledge()
        requests = self.requests.values()
        ranks = [[(self.objectives[name], rank) for name, rank in r.ranks] for r in requests]
        catalogue = self._catalogue.for_core(
            len(self.objectives), teaches, prerequisites, corequisites
        )
        windows, memberships = Numbering[tuple[str, str]](), Numbering[frozenset[str]]()
        students = self._students(windows, memberships)
        return ProblemData(
            catalogue,
            windows=free_windows(list(windows), self.calendar),
            memberships=self.groups.ragged([sorted(names) for names in memberships]),
            request_needs=np.array([request.need for request in requests], np.int32),
            request_alternatives=ragged_table(ranks, 2),
            students=students,
            requests=self.asked,
            knows=knows,
            passed=self._passed(),
            pins=self._pins(),
            previous=self._previous(),
        )

    def _knowledge(self) -> tuple[Ragged, Ragged, Ragged, Ragged]:
        """What courses teach, require before and require alongside, and what students know.

        A clause `A or B` becomes an objective, had by whoever has either.
        """
        courses, learned = self.cohort.courses, self.history.learned
        clauses_of = defaultdict[str, list[str]](list)
        for clause in dict.fromkeys(
            c for row in courses for c in (*row.requires, *row.corequisites)
        ):
            if len(alternatives := self.vocabulary.alternatives(clause)) > 1:
                for name in alternatives:
                    clauses_of[name].append(clause)

        def with_clauses(names: Sequence[str]) -> Sequence[str]:
            if not clauses_of:
                return names
            return list(dict.fromkeys(chain(names, *(clauses_of.get(n, ()) for n in names))))

        knows = Column.of(
            (*s.knows, *learned[s.id]) if learned and s.id in learned else tuple(s.knows)
            for s in self.cohort.students
        )
        numbered = self.objectives.ragged
        return (
            numbered([with_clauses(course.objectives) for course in courses]),
            numbered([course.requires for course in courses]),
            numbered([course.corequisites for course in courses]),
            numbered(list(map(with_clauses, knows.values))).take(knows.codes),
        )

    def _students(
        self, windows: Numbering[tuple[str, str]], memberships: Numbering[frozenset[str]]
    ) -> NDArray[np.int32]:
        """As the core's struct Student."""

        def rows() -> Iterator[tuple[int, ...]]:
            for s, priority in zip(self.profiles.values, self._priorities.values, strict=True):
                yield (
                    s.ability,
                    UNLIMITED if s.hours is None else times.to_minutes(s.hours),
                    s.max_courses,
                    UNLIMITED if s.max_credits is None else round(s.max_credits * CREDIT_STEPS),
                    windows[s.available, s.timezone] if s.available else NONE,
                    windows[s.prefers, s.timezone] if s.prefers else NONE,
                    memberships[frozenset(s.groups)],
                    priority,
                    0,
                )

        students = table(rows(), 9)[self.profiles.codes]
        if last_periods := self.history.last_periods():
            students[:, -1] = [last_periods.get(id, 0) for id in self.ids]
        return students

    def _pins(self) -> Ragged:
        if not self.cohort.pins and not self.history.held and not self.history.ended:
            return nothing(len(self.cohort.students), 3)
        given = defaultdict[int, list[Pin]](list)
        for pin in self.cohort.pins:
            given[self.student_index[pin.student]].append(pin)
        pins: list[Sequence[tuple[int, int, int]]] = [()] * len(self.cohort.students)
        for student in {*given, *self._held_by, *self.barred}:
            pins[student] = self.pins_of(student, given[student])
        return ragged_table(pins, 3)

    def _is_open(self, pin: Pin) -> bool:
        """The past is bound by no rule, and a passed course has been taken.

        So has a failed or dropped one, if there is no later chance to take it.
        """
        if pin.period is not None and pin.period < self.history.from_period:
            return False
        if pin.course in self.history.passed.get(pin.student, ()):
            return False
        if not (barred := self.barred.get(self.student_index[pin.student])):
            return True
        periods = [pin.period] if pin.period else range(1, self.cohort.settings.periods + 1)
        chances = {self.offering_index.get((pin.course, period)) for period in periods} - {None}
        return not (chances and chances <= barred.keys())

    def _passed(self) -> Ragged:
        if not self.history.passed:
            return nothing(len(self.cohort.students))
        index, rows = self.course_index, map(self.history.passed.get, self.ids)
        return ragged([[index[c] for c in row if c in index] if row else () for row in rows])

    def _previous(self) -> Ragged:
        if not self.history.ahead:
            return nothing(len(self.cohort.students))
        distinct = {row[:3]: row for row in self.history.ahead}
        return self.encode(distinct.values())[0]
