"""Warnings about courses that never meet, or that nobody can attend."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import inf
from operator import attrgetter
from typing import Any

from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course, Student, reserved_seats
from courseswarm.reading.cells.text import listing
from courseswarm.reading.tables.table import Table

_EFFORT = 100_000  # spans expanded and compared; past this, times are taken on trust
_LONG_MEETING = 12 * 60


def warn_of_attendance(
    students: Sequence[Student], courses: Sequence[Course], calendar: Calendar, table: Table
) -> None:
    audience = _Audience(students, calendar)
    found = defaultdict(list)
    for index, course in enumerate(courses):
        if (
            doubt := _doubt(course, audience)
            or _doubt_of_times(course, calendar, audience)
            or _doubt_of_groups(course, audience)
        ):
            found[doubt].append(index)
    for (field, message), rows in found.items():
        table.warn(rows[0], field, message + table.also(rows))


def _doubt(course: Course, audience: "_Audience") -> tuple[str, str] | None:
    """The field to look at, and what is likely wrong with it."""
    if course.capacity == 0:
        return "capacity", "nobody can attend: this course has no seats."
    if course.difficulty > audience.ability:
        return "difficulty", f"nobody can attend: no student's ability is above {audience.ability}."
    if (course.hours or 0) > audience.hours:
        return "hours", f"nobody can attend: no student has over {audience.hours:g} hours a period."
    if course.credits and course.credits > audience.credits:
        return "credits", f"nobody can attend: no student may take over {audience.credits:g}."
    if course.minimum > len(audience.students):
        return "minimum", "nobody can attend: the cohort has fewer students than this."
    if course.only and audience.groups.isdisjoint(course.only):
        return "only", f"nobody can attend: no student is in {listing(course.only)}."
    return None


def _doubt_of_groups(course: Course, audience: "_Audience") -> tuple[str, str] | None:
    if not (course.only or course.reserved):
        return None
    if empty := [group for group in reserved_seats(course) if group not in audience.groups]:
        return "reserved", f"no student is in {listing(empty)}, so those seats stay empty."
    if empty := [group for group in course.only if group not in audience.groups]:
        return "only", f"no student is in {listing(empty)}."
    return None


def _doubt_of_times(
    course: Course, calendar: Calendar, audience: "_Audience"
) -> tuple[str, str] | None:
    settings = calendar.settings
    if audience.effort > _EFFORT:
        return None
    if not course.meets:
        too_long = (
            calendar.is_self_paced(course) and (course.hours or 0) > 24 * settings.period_days
        )
        return ("hours", "nobody can attend: it lasts longer than a period.") if too_long else None
    slots = times.slots(course.meets)
    dated = [day for slot in slots for day in slot.dates]
    if settings.start_is_default and dated:
        return "meets", 'this course meets on fixed dates, so set "start" in the settings.'
    if obstacle := audience.obstacle(course):
        return obstacle
    if not all(map(calendar.period_of, dated)):
        return "meets", "a date lies outside the periods, so that meeting is left out."
    if any(day > settings.period_days for slot in slots for day in slot.period_days):
        return "meets", f"a period ends with day {settings.period_days}, so a meeting is left out."
    if course.weeks and course.weeks[-1] > calendar.most_weeks:
        return "weeks", f"a period has at most {calendar.most_weeks} weeks, so some are left out."
    if any(slot.end > times.DAY and slot.end - slot.start > _LONG_MEETING for slot in slots):
        return "meets", "a meeting runs past midnight and for over 12 hours. Is am or pm missing?"
    return None


class _Audience:
    """The students, grouped by their free time."""

    def __init__(self, students: Sequence[Student], calendar: Calendar) -> None:
        self.students, self._calendar = students, calendar
        self.effort = 0
        self._abilities: dict[tuple[str, str], int] = defaultdict(int)
        kinds = dict.fromkeys(map(attrgetter("available", "timezone", "ability"), students))
        for available, zone, ability in kinds:
            group = available, available and zone
            self._abilities[group] = max(ability, self._abilities[group])
        self._free: dict[tuple[str, str], list[times.Span]] = {}
        self.ability = max(self._abilities.values())
        self.hours = self._most("hours")

    @cached_property
    def credits(self) -> float:
        return self._most("max_credits")

    def _most(self, limit: str) -> float:
        values: set[Any] = set(map(attrgetter(limit), self.students))
        return inf if None in values else float(max(values))

    @cached_property
    def groups(self) -> set[str]:
        return {group for student in self.students for group in student.groups}

    def obstacle(self, course: Course) -> tuple[str, str] | None:
        offered = fits = False
        for period in self._calendar.periods_of(course):
            meetings = self._calendar.meetings(course, period)
            self.effort += 10 + len(meetings)
            minutes = sum(end - start for start, end in meetings)
            offered |= bool(meetings)
            if meetings and (course.hours is not None or minutes <= self.hours * 60 + 0.5):
                fits = True
                if self._someone_is_free(meetings, course.difficulty):
                    return None
        if not offered:
            return "meets", "nobody can attend: this course has no meeting in any of its periods."
        if not fits:
            return "meets", f"nobody can attend: no student has over {self.hours:g} hours a period."
        return "meets", "nobody can attend: no student who is able enough is free at these times."

    def _someone_is_free(self, meetings: Sequence[times.Span], difficulty: int) -> bool:
        if self._abilities.get(("", ""), 0) >= difficulty:
            return True
        for group, ability in self._abilities.items():
            self.effort += 1
            if self.effort > _EFFORT:
                return True
            if ability >= difficulty and all(self._is_free(group, span) for span in meetings):
                return True
        return False

    def _is_free(self, group: tuple[str, str], meeting: times.Span) -> bool:
        if group not in self._free:
            spans = self._calendar.free_spans(*group)
            self.effort += len(spans)
            self._free[group] = times.join(spans)
        place = bisect_right(self._free[group], (meeting[0], inf))
        return place > 0 and meeting[1] <= self._free[group][place - 1][1]
