"""Numbers, lists and times as people say them. The same in every locale."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from courseswarm.model import times
from courseswarm.model.cohort import Course
from courseswarm.planning.instance import Instance

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_FEW_DAYS = 2  # are named one by one, even if they follow a weekly pattern


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def series(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def duration(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    return " ".join([f"{hours:,} h"] * (hours > 0) + [f"{rest} min"] * (rest > 0 or hours == 0))


def seconds(elapsed: float) -> str:
    return f"{elapsed:,.{3 if elapsed < 0.1 else 1}f} s"


def label(course: Course) -> str:
    """Sections share a title, so the id is always there."""
    name = " ".join(filter(None, (course.title * (course.title != course.id), course.part)))
    return f"{name} ({course.id})" if name else course.id


def offering_label(instance: Instance, index: int) -> str:
    offering, cohort = instance.offerings[index], instance.cohort
    name = label(cohort.courses[offering.course])
    period = instance.calendar.name(offering.period + 1)
    return f"{name} in {period}" if cohort.settings.periods > 1 else name


def day(when: date) -> str:
    return f"{when.day} {_MONTHS[when.month - 1]}"


def weekday(when: date) -> str:
    return f"{times.WEEKDAYS[when.weekday()]} {day(when)}"


@lru_cache(maxsize=1 << 16)
def clock(instant: int, zone: str) -> str:
    """As `2027-03-08 18:00`."""
    return times.local(instant, zone).isoformat(" ")[:16]


def moment(instant: int, zone: str) -> str:
    """As `Mon 8 Mar 18:00`."""
    return f"{weekday(times.local(instant, zone))} {clock(instant, zone)[11:]}"


@lru_cache(maxsize=1 << 16)
def schedule(spans: tuple[times.Span, ...], zone: str) -> str:
    """Spans on the clocks of a zone, as `Mon Wed 18:00-19:30 from 8 Mar to 26 May`."""
    days = defaultdict[str, list[date]](list)
    for start, end in spans:
        begins, ends = clock(start, zone), clock(end, zone)
        days[f"{begins[11:]}-{ends[11:]}"].append(date.fromisoformat(begins[:10]))
    return "; ".join(_on_days(hours, dates) for hours, dates in days.items())


def _on_days(hours: str, dates: list[date]) -> str:
    first, last = dates[0], dates[-1]
    weekdays = sorted({when.weekday() for when in dates})
    between = (first + timedelta(n) for n in range((last - first).days + 1))
    if len(dates) > _FEW_DAYS and dates == [d for d in between if d.weekday() in weekdays]:
        names = " ".join(times.WEEKDAYS[number] for number in weekdays)
        return f"{names} {hours} from {day(first)} to {day(last)}"
    return f"{series([weekday(when) for when in dates])} {hours}"
