"""When a copy of a course might meet: at another hour, or as a course of the same length does."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from courseswarm._curriculum import NONE
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course
from courseswarm.planning.instance import Instance

_MOST_BORROWED = 40
_FIRST_HOUR, _LAST_HOUR = 8, 22  # a shifted meeting lies between them


class MeetingTimes:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        # Lengths are compared without holidays, which fall on some weekdays more than others.
        self._calendar = Calendar(replace(instance.cohort.settings, holidays=()))
        self._candidates = cache(self._in_use_or_shifted)

    def retimed(self, offering: int, period: int) -> Iterator[Course]:
        """The offering's course, at each time that it might have in a period (from 0)."""
        calendar, original = self._calendar, self._instance.offerings[offering]
        course = self._instance.cohort.courses[original.course]
        # Terms differ in length, and a course meets for all of its term.
        in_term = calendar.settings.terms and calendar.meetings(course, period + 1)
        wanted = length(in_term or calendar.meetings(course, original.period + 1))
        for copy in self._candidates(offering):
            meetings = calendar.meetings(copy, period + 1)
            is_as_long = length(times.join(meetings)) == length(meetings) == wanted
            if is_as_long and self._instance.calendar.meetings(copy, period + 1):
                yield copy

    def _in_use_or_shifted(self, offering: int) -> list[Course]:
        courses, offerings = self._instance.cohort.courses, self._instance.offerings
        course, pattern = courses[offerings[offering].course], offerings[offering].pattern
        lengths, weekly = list(map(length, self._instance.patterns)), _weekly_length(course)
        in_use = Counter(
            (courses[o.course].meets, courses[o.course].timezone)
            for o in offerings
            if o.pattern != NONE
            if lengths[o.pattern] == lengths[pattern]
            or 0 < weekly == _weekly_length(courses[o.course])
        )
        borrowed = [time for time, _ in in_use.most_common(_MOST_BORROWED)]
        own = [(meets, course.timezone) for meets in (course.meets, *_shifted(course.meets))]
        return [replace(course, meets=m, timezone=z) for m, z in dict.fromkeys(borrowed + own)]


def length(meetings: Sequence[times.Span]) -> int:
    return sum(end - start for start, end in meetings)


def _weekly_length(course: Course) -> int:
    return sum(len(slot.weekdays) * (slot.end - slot.start) for slot in times.slots(course.meets))


def _shifted(meets: str) -> Iterator[str]:
    """The same days and lengths, starting at each whole hour of the teaching day."""
    slots = times.slots(meets)
    days = [item.rpartition(" ")[0] for item in times.items(meets)]
    first, last = min(slot.start for slot in slots), max(slot.end for slot in slots)
    for shift in range(60 * _FIRST_HOUR - first, 60 * _LAST_HOUR - last + 1, 60):
        yield "; ".join(
            f"{day} {_clock(slot.start + shift)}-{_clock(slot.end + shift)}"
            for day, slot in zip(days, slots, strict=True)
        )


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
