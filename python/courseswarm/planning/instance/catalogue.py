"""The courses as the core takes them: offerings, shapes of courses in parts, and shared limits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from courseswarm._curriculum import NONE, UNLIMITED
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, Course, reserved_seats, subject_key
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.arrays.ragged import ragged, ragged_table, table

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
    timetable: int
    self_paced: int
    sisters: int = NONE
    family: int = NONE
    link: int = NONE
    parent: int = NONE


class Limit(NamedTuple):
    """Seats that some offerings have in all: as a pool, or for those outside `exempt` groups."""

    seats: int
    offerings: list[int]
    pool: str = ""
    exempt: tuple[str, ...] = ()


class Catalogue:
    """The offerings before `first_open` are listed in `closed`, and not given to the core.

    So are the `early` ones, which a plan names from before the calendar's start.
    """

    def __init__(
        self, cohort: Cohort, calendar: Calendar, first_open: int, early: Iterable[tuple[str, int]]
    ) -> None:
        self._courses, self._calendar = cohort.courses, calendar
        self._timetables = Numbering[tuple[Meetings, str]]()
        early_periods = defaultdict[str, list[int]](list)
        for id, period in early:
            early_periods[id].append(period)
        every = list(self._offerings(early_periods))
        self.closed = {self.name(o): o for o in every if o.period < first_open}
        self.offerings = self._related([o for o in every if o.period >= first_open])
        self.timetables = [meetings for meetings, _ in self._timetables]
        self.limits = [*self._pools(), *self._reservations()]

    def name(self, offering: Offering) -> tuple[str, int]:
        """As a plan names it: by course id and period from 1."""
        return self._courses[offering.course].id, offering.period + 1

    def arrays(self, groups: Numbering[str]) -> dict[str, Any]:
        sites, parts = Numbering[str](), Numbering[tuple[int, ...]]()
        limits_of: list[tuple[int, ...]] = [()] * len(self.offerings)
        for number, limit in enumerate(self.limits):
            for offering in limit.offerings:
                limits_of[offering] += (number,)
        return {
            "timetables": ragged_table(self.timetables, 2, np.int64),
            "sites": np.array([sites.unless_blank(site) for _, site in self._timetables], np.int32),
            "only": groups.ragged([course.only for course in self._courses]),
            "offerings": table(self.offerings, len(Offering._fields)),
            "shape_parts": parts.ragged(list(self.shapes())),
            "part_sections": ragged(list(parts)),
            "limit_seats": np.array([limit.seats for limit in self.limits], np.int32),
            "limit_exempts": groups.ragged([limit.exempt for limit in self.limits]),
            "offering_limits": ragged(limits_of),
        }

    def _offerings(self, early: Mapping[str, list[int]]) -> Iterator[Offering]:
        calendar = self._calendar
        for index, course in enumerate(self._courses):
            capacity = UNLIMITED if course.capacity is None else course.capacity
            sizes = round(course.credits * CREDIT_STEPS), capacity, course.minimum
            for period in sorted({*calendar.periods_of(course), *early.get(course.id, ())}):
                meetings = calendar.meetings(course, period) if calendar.has_dates(period) else ()
                if course.meets and not meetings and period >= 1:
                    continue
                if course.hours is None:
                    minutes = sum(end - start for start, end in meetings)
                else:
                    minutes = times.to_minutes(course.hours)
                timetable = self._timetables[meetings, course.site] if meetings else NONE
                when = timetable, calendar.is_self_paced(course)
                yield Offering(index, period - 1, course.difficulty, minutes, *sizes, *when)

    def _related(self, offerings: list[Offering]) -> list[Offering]:
        """With the fields that tie one offering to others."""
        sisters, families = Numbering[tuple[object, ...]](), Numbering[tuple[object, ...]]()
        links = Numbering[str]()
        place = {(self._courses[o.course].id, o.period): i for i, o in enumerate(offerings)}

        def relations(course: Course, period: int) -> tuple[int, ...]:
            family = subject_key(course), period
            if not course.part:
                return (sisters[family],)
            parent = place.get((course.parent, period), NONE)
            link = links.unless_blank(course.link)
            return sisters[*family, course.part], families[family], link, parent

        own = Offering._fields.index("sisters")
        return [
            Offering(*o[:own], *relations(self._courses[o.course], o.period)) for o in offerings
        ]

    def shapes(self) -> Iterator[list[tuple[int, ...]]]:
        """For each link in each period, the sections of each part, if every part has any.

        What a link offers comes from the whole catalogue, so that a course is not taken without
        its lab in a period when no lab runs.
        """
        offered = defaultdict[frozenset[str], dict[str, dict[str, None]]](lambda: {"": {}})
        for course in self._courses:
            if course.part:
                by_link = offered[subject_key(course)]
                by_link.setdefault(course.link, {})[course.part] = None
        families = defaultdict[int, dict[int, Course]](dict)
        for index, offering in enumerate(self.offerings):
            if offering.family != NONE:
                families[offering.family][index] = self._courses[offering.course]
        for sections in families.values():
            by_link = offered[subject_key(next(iter(sections.values())))]
            for link in [link for link in by_link if link] or [""]:
                linked = {i: c for i, c in sections.items() if c.link in ("", link)}
                part_of = {course.id: course.part for course in linked.values()}
                parts: dict[str, list[int]] = {part: [] for part in by_link[""] | by_link[link]}
                for index, course in linked.items():
                    if not course.parent or part_of.get(course.parent, course.part) != course.part:
                        parts[course.part].append(index)
                if all(parts.values()):
                    yield list(map(tuple, parts.values()))

    def _pools(self) -> Iterator[Limit]:
        sizes = {c.pool: c.pool_capacity for c in self._courses if c.pool_capacity is not None}
        members = defaultdict[tuple[str, int], list[int]](list)
        for index, offering in enumerate(self.offerings if sizes else ()):
            if (pool := self._courses[offering.course].pool) and pool in sizes:
                members[pool, offering.period].append(index)
        return (Limit(sizes[pool], offerings, pool) for (pool, _), offerings in members.items())

    def _reservations(self) -> Iterator[Limit]:
        """Hall's condition: all fit if, for each set of groups, those outside it fit the rest."""
        for index, offering in enumerate(self.offerings):
            course = self._courses[offering.course]
            if not course.reserved or course.capacity is None:
                continue
            seats = {group: count for group, count in reserved_seats(course).items() if count}
            for size in range(1, len(seats) + 1):
                for groups in combinations(seats, size):
                    rest = course.capacity - sum(seats[group] for group in groups)
                    yield Limit(max(0, rest), [index], exempt=groups)
