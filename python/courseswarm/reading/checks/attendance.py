"""Warnings about courses that never meet, or that nobody can attend.

The core applies the rules. This picks the likeliest cause, and the cell that it lies in.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from courseswarm._curriculum.paths import Attendance
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, Course, Student, reserved_seats
from courseswarm.reading.cells.text import listing
from courseswarm.reading.tables.table import Table

_LONG_MEETING = 12 * 60

_Doubt = tuple[str, str] | None  # the field to look at, and what is likely wrong with it


def warn_of_attendance(
    cohort: Cohort, attendance: Sequence[Attendance], calendar: Calendar, table: Table
) -> None:
    students = _Students(cohort.students)
    rows_with = defaultdict(list)
    for index, (course, found) in enumerate(zip(cohort.courses, attendance, strict=True)):
        if (
            doubt := _doubt_of_admission(course, found, students)
            or _doubt_of_times(course, found, students, calendar)
            or _doubt_of_groups(course, students)
        ):
            rows_with[doubt].append(index)
    for (field, message), rows in rows_with.items():
        table.warn(rows[0], field, message + table.also(rows))


class _Students:
    """What the warnings quote of them."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._students, self.count = students, len(students)

    @cached_property
    def most_ability(self) -> int:
        return max(student.ability for student in self._students)

    @cached_property
    def most_hours(self) -> float:
        return max(student.hours or 0 for student in self._students)

    @cached_property
    def most_credits(self) -> float:
        return max(student.max_credits or 0 for student in self._students)

    @cached_property
    def groups(self) -> set[str]:
        return {group for student in self._students for group in student.groups}


def _nobody(field: str, cause: str) -> _Doubt:
    return field, f"nobody can attend: {cause}."


def _doubt_of_admission(course: Course, found: Attendance, students: _Students) -> _Doubt:
    barring = found.barring_rules
    if course.capacity == 0:
        return _nobody("capacity", "this course has no seats")
    if "difficulty" in barring:
        return _nobody("difficulty", f"no student's ability is above {students.most_ability}")
    if "hours" in barring and course.hours is not None:
        return _nobody("hours", f"no student has over {students.most_hours:g} hours a period")
    if "max_credits" in barring:
        return _nobody("credits", f"no student may take over {students.most_credits:g}")
    if course.minimum > students.count:
        return _nobody("minimum", "the cohort has fewer students than this")
    if "only" in barring:
        return _nobody("only", f"no student is in {listing(course.only)}")
    return None


def _doubt_of_times(
    course: Course, found: Attendance, students: _Students, calendar: Calendar
) -> _Doubt:
    if not course.meets:
        return _nobody("hours", "it lasts longer than a period") if found.outlasts_period else None
    settings, slots = calendar.settings, times.slots(course.meets)
    dated = [day for slot in slots for day in slot.dates]
    if settings.start_is_default and dated:
        return "meets", 'this course meets on fixed dates, so set "start" in the settings.'
    if not found.is_offered:
        return _nobody("meets", "this course has no meeting in any of its periods")
    if not found.has_able_and_free_student:
        if "hours" in found.barring_rules:
            return _nobody("meets", f"no student has over {students.most_hours:g} hours a period")
        return _nobody("meets", "no student who is able enough is free at these times")
    if not all(map(calendar.period_of, dated)):
        return "meets", "a date lies outside the periods, so that meeting is left out."
    if any(day > settings.period_days for slot in slots for day in slot.period_days):
        return "meets", f"a period ends with day {settings.period_days}, so a meeting is left out."
    if course.weeks and course.weeks[-1] > calendar.most_weeks:
        return "weeks", f"a period has at most {calendar.most_weeks} weeks, so some are left out."
    if any(slot.end > times.DAY and slot.end - slot.start > _LONG_MEETING for slot in slots):
        return "meets", "a meeting runs past midnight and for over 12 hours. Is am or pm missing?"
    return None


def _doubt_of_groups(course: Course, students: _Students) -> _Doubt:
    if empty := [group for group in reserved_seats(course) if group not in students.groups]:
        return "reserved", f"no student is in {listing(empty)}, so those seats stay empty."
    if empty := [group for group in course.only if group not in students.groups]:
        return "only", f"no student is in {listing(empty)}."
    return None
