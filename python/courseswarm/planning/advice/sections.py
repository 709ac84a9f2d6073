"""Which extra section, at what time, would do the most good.

A section is a copy of a course or of one of its parts, in one period and in a room of its own. It
meets as the course does but at another hour, or as some course of the same length does. A course
that lasts its period may be copied to another period.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice

from courseswarm._curriculum import NONE, UNLIMITED, reasons
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course
from courseswarm.planning.advice.claims import find_claims, most_claimed
from courseswarm.planning.advice.trials import Trial, Trials
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.catalogue import Offering

_COURSES_TIMED = 12  # of those that would gain most if they suited everyone's time
_COURSES_TRIED, _TIMES_TRIED = 5, 2
_SECTIONS_ADVISED = 3
_MOST_PERIODS, _MOST_BORROWED_TIMES = 8, 40
_FIRST_HOUR, _LAST_HOUR = 8, 22  # a shifted meeting lies between them

_Copy = tuple[int, Course]  # the position of a course, and a section like it


def find_sections(trials: Trials, today: Trial) -> list[tuple[Course, Trial]]:
    """The course to copy, and the trial with its copy as the last course. The best come first."""
    instance = trials.instance(today.courses)
    copies = _by_prices(trials, today, instance) if trials.served_only else []
    if instance.limits or not trials.served_only:
        copies += _by_claims(trials, today, instance)
    tried = list(dict.fromkeys(copies))
    results = zip(tried, trials.run([(*today.courses, copy) for _, copy in tried]), strict=True)
    kinds = {offering.course: _kind(instance, offering) for offering in instance.offerings}
    best: dict[Hashable, tuple[Course, Trial]] = {}
    for (index, _), trial in sorted(results, key=lambda result: result[1].score, reverse=True):
        if trial.score > today.score:
            best.setdefault(kinds[index], (today.courses[index], trial))
    return list(best.values())[:_SECTIONS_ADVISED]


def _by_prices(trials: Trials, today: Trial, instance: Instance) -> list[_Copy]:
    originals = _originals(instance)
    untimed = [_untimed(instance, offering) for offering in originals]
    promising = _ranked(trials, today, untimed)[:_COURSES_TIMED]
    copies = [(originals[i].course, c) for i in promising for c in _copies(instance, originals[i])]
    shortlist = defaultdict[int, list[_Copy]](list)
    for index in _ranked(trials, today, [section for _, section in copies]):
        shortlist[copies[index][0]].append(copies[index])
    best = islice(shortlist.values(), _COURSES_TRIED)
    return [copy for of_course in best for copy in of_course[:_TIMES_TRIED]]


def _by_claims(trials: Trials, today: Trial, instance: Instance) -> list[_Copy]:
    """Those who wait for a seat are known to be free when the course meets."""
    claims = find_claims(instance, today.found.plan, trials.served_only)
    originals: dict[Hashable, Offering] = {}
    for offering in map(instance.offerings.__getitem__, most_claimed(instance, claims)):
        originals.setdefault(_kind(instance, offering), offering)
    return [(o.course, _twin(instance, o)) for o in islice(originals.values(), _COURSES_TRIED)]


def _kind(instance: Instance, offering: Offering) -> Hashable:
    """What two sections have in common if another of either would come to the same."""
    course = instance.cohort.courses[offering.course]
    needs = map(frozenset, (course.objectives, course.requires, course.only))
    return *needs, course.part, course.link, course.parent, offering.difficulty, offering.minutes


def _originals(instance: Instance) -> list[Offering]:
    """The last of each kind of course, taken from its largest section."""
    by_size = sorted(instance.offerings, key=lambda o: (o.capacity, o.period))
    return list(
        {_kind(instance, o): o for o in by_size if o.capacity and not o.self_paced}.values()
    )


def _ranked(trials: Trials, today: Trial, sections: Sequence[Course]) -> list[int]:
    """The positions of those that promise a gain at today's prices, the most first."""
    instance = trials.instance((*today.courses, *sections))
    worth = reasons.appraise_sections(instance.native, today.prices)
    added = instance.offerings[len(today.prices) :]
    best = (-worth).argsort(kind="stable")[: (worth > 0).sum()]
    return list(dict.fromkeys(added[index].course - len(today.courses) for index in best))


def _twin(instance: Instance, original: Offering) -> Course:
    """At the same time, with as many seats, and none of them shared or reserved."""
    course = instance.cohort.courses[original.course]
    taken = {other.id.casefold() for other in instance.cohort.courses}
    ids = (f"{course.id}-extra{number if number > 1 else ''}" for number in count(1))
    pool = (limit.seats for limit in instance.limits if course.pool and limit.pool == course.pool)
    seats = min([original.capacity, *pool])
    return replace(
        course,
        id=next(id for id in ids if id.casefold() not in taken),
        periods=(original.period + 1,),
        capacity=None if seats == UNLIMITED else seats,
        minimum=min(course.minimum, seats),
        pool="",
        pool_capacity=None,
        reserved=(),
    )


def _untimed(instance: Instance, original: Offering) -> Course:
    """A twin that suits everyone's time. Without meetings, its time is a matter of the period."""
    course = _twin(instance, original)
    if original.pattern == NONE:
        return replace(course, periods=_periods(instance, original))
    return replace(course, meets="", weeks=(), hours=original.minutes / 60)


def _periods(instance: Instance, original: Offering) -> tuple[int, ...]:
    """The nearest in which a copy could be taken."""
    courses = instance.cohort.courses
    periods: Sequence[int] = range(1, instance.cohort.settings.periods + 1)
    if parent := courses[original.course].parent:
        periods = instance.calendar.periods_of(courses[instance.course_index[parent]])
    return tuple(sorted(periods, key=lambda p: abs(p - 1 - original.period))[:_MOST_PERIODS])


def _copies(instance: Instance, original: Offering) -> Iterator[Course]:
    course, settings = _twin(instance, original), instance.cohort.settings
    calendar = Calendar(replace(settings, holidays=()))  # which fall on some days more than others
    patterns = _patterns(instance, course, original)
    for period in _periods(instance, original):
        # Terms differ in length, and a course meets for all of its term.
        in_term = settings.terms and calendar.meetings(course, period)
        length = _length(in_term or calendar.meetings(course, original.period + 1))
        for meets, zone in patterns:
            section = replace(course, meets=meets, timezone=zone, periods=(period,))
            meetings = calendar.meetings(section, period)
            if _length(times.join(meetings)) == _length(meetings) == length:
                yield section


def _patterns(instance: Instance, course: Course, original: Offering) -> list[tuple[str, str]]:
    """Times and zones at which it might meet: those in use, the commonest first, and its own."""
    if original.pattern == NONE:
        return [(course.meets, course.timezone)]
    courses, weekly = instance.cohort.courses, _weekly_length(course.meets)
    lengths = [_length(meetings) for meetings in instance.patterns]
    timed = ((courses[o.course], o.pattern) for o in instance.offerings if o.pattern != NONE)
    in_use = Counter(
        (other.meets, other.timezone)
        for other, timetable in timed
        if lengths[timetable] == lengths[original.pattern]
        or 0 < weekly == _weekly_length(other.meets)
    )
    borrowed = [pattern for pattern, _ in in_use.most_common(_MOST_BORROWED_TIMES)]
    own = [(meets, course.timezone) for meets in (course.meets, *_shifted(course.meets))]
    return list(dict.fromkeys([*borrowed, *own]))


def _weekly_length(meets: str) -> int:
    return sum(len(slot.weekdays) * (slot.end - slot.start) for slot in times.slots(meets))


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
