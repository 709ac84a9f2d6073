"""When things happen. An instant is a whole number of minutes since 1970."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from reference.requests import alternatives, objective_names

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


@dataclass(frozen=True, repr=False)
class Offering:
    """A row of the catalogue in one period."""

    course: object
    period: int
    minutes: int
    meetings: tuple
    self_paced: bool
    requires: tuple  # of sets of alternatives
    corequisites: tuple
    sections: tuple  # all rows of its course in parts, in any period

    def __hash__(self):
        return hash((self.course.id, self.period))

    def __repr__(self):
        return f"{self.course.id}@{self.period}"


@cache
def instant(day, minute, zone):
    wall_clock = datetime(day.year, day.month, day.day) + timedelta(minutes=minute)
    return int(wall_clock.replace(tzinfo=ZoneInfo(zone)).timestamp()) // 60


def first_and_last_day(settings, period):
    if settings.terms:
        return settings.terms[period - 1].start, settings.terms[period - 1].end
    first = settings.start + timedelta((period - 1) * settings.period_days)
    return first, first + timedelta(settings.period_days - 1)


def period_span(settings, period):
    first, last = first_and_last_day(settings, period)
    return instant(first, 0, settings.timezone), instant(last, 1440, settings.timezone)


@cache
def spans(text, first, last, zone, weeks=(), holidays=()):
    found = []
    for item in filter(None, text.split(";")):
        *words, clock = item.split()
        start, end = (int(time[:2]) * 60 + int(time[3:]) for time in clock.split("-"))
        end += 1440 * (end <= start)
        for number in range((last - first).days + 1):
            day, week = first + timedelta(number), (first.weekday() + number) // 7 + 1
            recurs = WEEKDAYS[day.weekday()] in words or str(number + 1) in words
            skipped = day in holidays or (weeks and week not in weeks)
            if day.isoformat() in words or (recurs and not skipped):
                a, b = instant(day, start, zone), instant(day, end, zone)
                found.append((a, b if b > a else a + end - start))
    return tuple(sorted(found))


def offerings(cohort):
    """By course id and period."""
    settings, names, found = cohort.settings, objective_names(cohort), {}
    for course in cohort.courses:
        zone = course.timezone or settings.timezone
        lasts_its_period = course.part or (
            course.credits and (settings.terms or course.hours is None)
        )
        sections = tuple(
            other
            for other in (cohort.courses if course.part else ())
            if other.part and set(other.objectives) == set(course.objectives)
        )
        for period in course.periods or range(1, settings.periods + 1):
            days = first_and_last_day(settings, period)
            meetings = spans(course.meets, *days, zone, tuple(course.weeks), settings.holidays)
            met = sum(end - start for start, end in meetings)
            if meetings or not course.meets:
                found[course.id, period] = Offering(
                    course,
                    period,
                    minutes=met if course.hours is None else round(course.hours * 60),
                    meetings=meetings,
                    self_paced=not meetings and not lasts_its_period,
                    requires=tuple(alternatives(x, names) for x in course.requires),
                    corequisites=tuple(alternatives(x, names) for x in course.corequisites),
                    sections=sections,
                )
    return found


@cache
def lie_within(meetings, text, zone, settings):
    """Touching windows join, and no windows at all mean any time."""
    last = first_and_last_day(settings, settings.periods)[1]
    windows = spans(text, settings.start - timedelta(3), last + timedelta(3), zone)
    for reached, end in meetings if text else ():
        for a, b in windows:
            reached = max(reached, b) if a <= reached else reached
        if reached < end:
            return False
    return True


def is_free(settings, student, offering):
    zone = student.timezone or settings.timezone
    return lie_within(offering.meetings, student.available, zone, settings)


def is_preferred(settings, student, offering):
    zone = student.timezone or settings.timezone
    return lie_within(offering.meetings, student.prefers, zone, settings)


def clash(settings, x, y):
    gap = settings.travel if len({x.course.site, y.course.site} - {""}) == 2 else 0
    return any(a < d + gap and c < b + gap for a, b in x.meetings for c, d in y.meetings)
