"""The courses as the core takes them: a row for each course, and an offering for each period."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from courseswarm import _curriculum
from courseswarm._curriculum import NONE, SHARED_RULES, UNLIMITED
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, reserved_seats, subject_key
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.arrays.ragged import Ragged, ragged_table, table

CREDIT_STEPS = 100
Meetings = tuple[times.Span, ...]


class Offering(NamedTuple):
    """As the core's struct: `course` is an index, and `period` counts from 0."""

    course: int
    period: int
    difficulty: int
    minutes: int
    credits: int
    capacity: int
    minimum: int
    pattern: int
    self_paced: int
    # The core works out the rest.
    parallel_set: int = NONE
    family: int = NONE
    link: int = NONE
    parent: int = NONE


class Limit(NamedTuple):
    """A row of seats that some offerings share. Those in the `exempt` groups do not use it."""

    rule: _curriculum.SharedRule
    seats: int
    offerings: list[int]
    pool: str
    exempt: tuple[str, ...]


class Catalogue:
    """The offerings before `first_open` are listed in `closed`, and not given to the core.

    So are the `early` ones, which a plan names from before the calendar's start.
    """

    def __init__(
        self, cohort: Cohort, calendar: Calendar, first_open: int, early: Iterable[tuple[str, int]]
    ) -> None:
        self._cohort, self._courses, self._calendar = cohort, cohort.courses, calendar
        self._patterns = Numbering[tuple[Meetings, str]]()
        self.groups = Numbering[str]()
        self.pools = {c.pool: c.pool_capacity for c in self._courses if c.pool_capacity is not None}
        self.pools.pop("", None)
        early_periods = defaultdict[str, list[int]](list)
        for id, period in early:
            early_periods[id].append(period)
        every = list(self._offerings(early_periods))
        self.closed = {self.name(o): o for o in every if o.period < first_open}
        self.offerings = [o for o in every if o.period >= first_open]
        self.patterns = [meetings for meetings, _ in self._patterns]

    def name(self, offering: Offering) -> tuple[str, int]:
        """As a plan names it: by course id and period from 1."""
        return self._courses[offering.course].id, offering.period + 1

    def for_core(
        self, objective_count: int, teaches: Ragged, prerequisites: Ragged, corequisites: Ragged
    ) -> _curriculum.Catalogue:
        settings, sites = self._cohort.settings, Numbering[str]()
        reserves = (reserved_seats(c).items() if c.reserved else () for c in self._courses)
        return _curriculum.Catalogue(
            objective_count=objective_count,
            periods=table(map(self._calendar.span, range(1, settings.periods + 1)), 2, np.int64),
            patterns=ragged_table(self.patterns, 2, np.int64),
            sites=np.array([sites.unless_blank(site) for _, site in self._patterns], np.int32),
            travel=settings.travel,
            courses=table(self._course_rows(), 5),
            teaches=teaches,
            prerequisites=prerequisites,
            corequisites=corequisites,
            only=self.groups.ragged([course.only for course in self._courses]),
            reserves=ragged_table(
                [[(self.groups[g], n) for g, n in own if n] for own in reserves], 2
            ),
            pool_seats=np.array(list(self.pools.values()), np.int32),
            offerings=table(self.offerings, len(Offering._fields)),
        )

    def named(self, limits: Iterable[_curriculum.Limit]) -> Iterator[Limit]:
        groups = list(self.groups)
        for limit in limits:
            rule, course = SHARED_RULES[limit.rule], self.offerings[limit.offerings[0]].course
            pool = self._courses[course].pool if rule.obstacle == "pool_full" else ""
            exempt = tuple(groups[group] for group in limit.groups)
            yield Limit(rule, limit.seats, limit.offerings, pool, exempt)

    def _course_rows(self) -> Iterator[tuple[int, ...]]:
        """As the core's struct Course."""
        subjects, parts, links = Numbering[frozenset[str]](), Numbering[str](), Numbering[str]()
        places = {course.id: index for index, course in enumerate(self._courses)}
        pools = {pool: index for index, pool in enumerate(self.pools)}
        for c in self._courses:
            kin = parts.unless_blank(c.part), links.unless_blank(c.link), places.get(c.parent, NONE)
            yield subjects[subject_key(c)], *kin, pools.get(c.pool, NONE)

    def _offerings(self, early: Mapping[str, list[int]]) -> Iterator[Offering]:
        calendar = self._calendar
        lengths: dict[int, int] = {}  # of each pattern, in minutes
        for index, course in enumerate(self._courses):
            capacity = UNLIMITED if course.capacity is None else course.capacity
            sizes = round(course.credits * CREDIT_STEPS), capacity, course.minimum
            given = None if course.hours is None else times.to_minutes(course.hours)
            self_paced = calendar.is_self_paced(course)
            for period in sorted({*calendar.periods_of(course), *early.get(course.id, ())}):
                has_meetings = course.meets and calendar.has_dates(period)
                meetings = calendar.meetings(course, period) if has_meetings else ()
                if course.meets and not meetings and period >= 1:
                    continue
                pattern = self._patterns[meetings, course.site] if meetings else NONE
                if pattern not in lengths:
                    lengths[pattern] = sum(end - start for start, end in meetings)
                minutes = lengths[pattern] if given is None else given
                yield Offering(
                    index, period - 1, course.difficulty, minutes, *sizes, pattern, self_paced
                )
