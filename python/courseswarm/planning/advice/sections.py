"""Which extra section, at what time, would serve the most students.

A section is a copy of a timed course, with its capacity, in one period. It meets as the course
does but at another hour, or as some course of the same length does.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice

from courseswarm._curriculum import NONE, reasons
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course
from courseswarm.planning.advice.trials import Trial, Trials
from courseswarm.planning.catalogue import Offering
from courseswarm.planning.instance import Instance

_COURSES_TIMED = 12  # of those that would gain most if they suited everyone's time
_COURSES_TRIED, _TIMES_TRIED = 5, 2
_SECTIONS_ADVISED = 3
_MOST_PERIODS, _MOST_BORROWED_TIMES = 8, 40
_FIRST_HOUR, _LAST_HOUR = 8, 22  # a shifted meeting lies between them


def find_sections(trials: Trials, today: Trial) -> list[tuple[Course, Trial]]:
    """The course to copy, and the trial with its copy as the last course. The best come first."""
    instance = trials.instance(today.courses)
    originals = _timed_offerings(instance)
    untimed = [
        replace(today.courses[o.course], meets="", hours=o.minutes / 60, periods=(o.period + 1,))
        for o in originals
    ]
    promising = _ranked(trials, today, untimed)[:_COURSES_TIMED]
    copies = [(originals[i].course, c) for i in promising for c in _copies(instance, originals[i])]

    shortlist = defaultdict[int, list[Course]](list)
    for index in _ranked(trials, today, [section for _, section in copies]):
        original, section = copies[index]
        shortlist[original].append(section)
    tried = [
        (today.courses[original], (*today.courses, section))
        for original, sections in islice(shortlist.items(), _COURSES_TRIED)
        for section in sections[:_TIMES_TRIED]
    ]
    results = zip(tried, trials.run([courses for _, courses in tried]), strict=True)
    best: dict[str, tuple[Course, Trial]] = {}
    for (course, _), trial in sorted(results, key=lambda result: -result[1].served):
        if trial.served > today.served:
            best.setdefault(course.id, (course, trial))
    return list(best.values())[:_SECTIONS_ADVISED]


def _timed_offerings(instance: Instance) -> list[Offering]:
    """The last of each kind of course, taken from its largest section."""
    kinds = {}
    for offering in sorted(instance.offerings, key=lambda o: (o.capacity, o.period)):
        course = instance.cohort.courses[offering.course]
        if offering.timetable != NONE and offering.capacity:
            taught, required = frozenset(course.objectives), frozenset(course.requires)
            kinds[taught, required, offering.difficulty, offering.minutes] = offering
    return list(kinds.values())


def _ranked(trials: Trials, today: Trial, sections: Sequence[Course]) -> list[int]:
    """The positions of those that promise a gain at today's prices, the most first."""
    instance = trials.instance((*today.courses, *sections))
    worth = reasons.appraise_sections(instance.native, today.prices)
    added = instance.offerings[len(today.prices) :]
    best = (-worth).argsort(kind="stable")[: (worth > 0).sum()]
    return [added[index].course - len(today.courses) for index in best]


def _copies(instance: Instance, original: Offering) -> Iterator[Course]:
    courses, settings = instance.cohort.courses, instance.cohort.settings
    course = courses[original.course]
    taken = {other.id.casefold() for other in courses}
    ids = (f"{course.id}-extra{number if number > 1 else ''}" for number in count(1))
    course = replace(course, id=next(id for id in ids if id.casefold() not in taken))

    lengths = [_length(meetings) for meetings in instance.timetables]
    length = lengths[original.timetable]
    in_use = Counter(
        (courses[o.course].meets, courses[o.course].timezone)
        for o in instance.offerings
        if o.timetable != NONE and lengths[o.timetable] == length
    )
    borrowed = [pattern for pattern, _ in in_use.most_common(_MOST_BORROWED_TIMES)]
    own = [(meets, course.timezone) for meets in (course.meets, *_shifted(course.meets))]
    nearest = sorted(range(1, settings.periods + 1), key=lambda p: abs(p - 1 - original.period))
    for period in nearest[:_MOST_PERIODS]:
        for meets, zone in dict.fromkeys([*borrowed, *own]):
            section = replace(course, meets=meets, timezone=zone, periods=(period,))
            meetings = Calendar(settings).meetings(section, period)
            if _length(times.join(meetings)) == _length(meetings) == length:
                yield section


def _length(meetings: Sequence[times.Span]) -> int:
    return sum(end - start for start, end in meetings)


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
