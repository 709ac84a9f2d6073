"""Who wants to learn what, and what is on offer. Fields mirror the columns of the files.

A new field goes last and has a default, so that older pickles still load.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from courseswarm.model.errors import Problem


@dataclass(frozen=True, slots=True)
class Student:
    """A row of students.csv. Each goal is a request, such as `2 of A > B or C`.

    `hours`, `max_courses` and `max_credits` are per period.
    """

    id: str
    goals: Sequence[str]
    _: KW_ONLY
    name: str = ""
    ability: int = 5
    hours: float | None = None
    available: str = ""
    timezone: str = ""
    knows: Sequence[str] = ()
    max_courses: int = 80
    priority: float = 1.0
    prefers: str = ""
    groups: Sequence[str] = ()
    max_credits: float | None = None


@dataclass(frozen=True, slots=True)
class Course:
    """A row of courses.csv. Without `periods` it runs in all.

    Without `meets` it is self-paced, unless its `part` or its `credits` make it last the period.
    Each item of `requires` and `corequisites` must hold, by any of its alternatives: `A or B`.
    `reserved` has items such as `CS=10`, and may be given as a dict.
    """

    id: str
    objectives: Sequence[str]
    _: KW_ONLY
    title: str = ""
    difficulty: int = 1
    hours: float | None = None
    capacity: int | None = None
    meets: str = ""
    timezone: str = ""
    requires: Sequence[str] = ()
    periods: Sequence[int] = ()
    minimum: int = 0
    part: str = ""
    link: str = ""
    parent: str = ""
    weeks: Sequence[int] = ()
    pool: str = ""
    pool_capacity: int | None = None
    only: Sequence[str] = ()
    reserved: Sequence[str] = ()
    site: str = ""
    corequisites: Sequence[str] = ()
    credits: float = 0


def subject_key(course: Course) -> frozenset[str]:
    """Rows that teach the same objectives are sections of one course."""
    return frozenset(course.objectives)


def reserved_seats(course: Course) -> dict[str, int]:
    """How many of a course's seats are for each group alone."""
    items = (item.rpartition("=") for item in course.reserved)
    return {group: int(seats) for group, _, seats in items}


@dataclass(frozen=True, slots=True)
class Pin:
    """A row of pins.csv: a student must, or must never, take a course (in a period, if given)."""

    student: str
    course: str
    _: KW_ONLY
    rule: Literal["must", "never"] = "must"
    period: int | None = None


class Term(NamedTuple):
    name: str
    start: date
    end: date  # its last day


@dataclass(frozen=True, slots=True)
class Settings:
    """With `terms`, they are the periods, and `period_days` is the length of the longest."""

    start: date
    period_days: int = 10
    periods: int = 6
    timezone: str = "UTC"
    start_is_default: bool = False  # nobody chose it, so a plan's own start replaces it
    terms: tuple[Term, ...] = ()
    holidays: tuple[date, ...] = ()  # in order
    travel: int = 0  # minutes between two sites
    periods_is_default: bool = field(default=False, compare=False)

    def first_day(self, period: int) -> date:
        """The period after the last begins on the day after that one ends."""
        if not self.terms:
            return self.start + timedelta((period - 1) * self.period_days)
        if period > len(self.terms):
            return self.terms[-1].end + timedelta(1)
        return self.terms[period - 1].start


class ColumnRead(NamedTuple):
    """What a column of the input was read as. Without a field, it was ignored."""

    file: str
    header: str
    field: str | None


@dataclass(repr=False, eq=False)
class Cohort:
    """A cohort that has been read and found valid.

    Ids are unique, and lists are tuples without repeats. Each objective, group, part, link, site
    and pool has one spelling. Requests and prerequisites are in the clean form of `model.requests`,
    times are in that of `model.times`, and `model.times.zone` knows every zone.
    """

    students: tuple[Student, ...]
    courses: tuple[Course, ...]
    settings: Settings
    pins: tuple[Pin, ...] = ()
    warnings: tuple[Problem, ...] = ()
    sources: tuple[Path, ...] = ()  # the files it came from, which no output may replace
    columns: tuple[ColumnRead, ...] = ()
    notes: tuple[str, ...] = ()  # on how it was read, where that was not plain

    def _with(self, **changes: Any) -> Self:
        """A copy with some fields replaced by values that are already valid."""
        changed = object.__new__(type(self))
        vars(changed).update(vars(self), **changes)
        return changed

    def __copy__(self) -> Self:
        """Without this, a copy would be made as a pickle is: student by student."""
        return self._with()

    def __eq__(self, other: object) -> bool:
        """Cohorts are equal if they pose the same problem, wherever they came from."""
        return isinstance(other, Cohort) and self._problem() == other._problem()

    def _problem(self) -> tuple[object, ...]:
        settings = replace(self.settings, start_is_default=False)
        return settings, self.students, self.courses, self.pins

    def __repr__(self) -> str:
        sizes = f"students={len(self.students)}, courses={len(self.courses)}"
        return f"Cohort({sizes}, periods={self.settings.periods}, start={self.settings.start})"
