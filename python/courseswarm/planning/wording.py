"""Numbers, lists and times as people say them. The same in every locale."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby, pairwise

from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course
from courseswarm.planning.instance import Instance

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd"}
_FEW_DAYS = 2  # are named one by one, even if they follow a weekly pattern


def count(number: float, noun: str) -> str:
    return f"{amount(number)} {noun}{'s' * (number != 1)}"


def amount(number: float) -> str:
    return f"{number:,.12g}"


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else _ORDINAL_ENDINGS.get(number % 10, "th")
    return f"{number:,}{ending}"


def series(words: Sequence[str], most: int | None = None) -> str:
    """Those beyond the first `most` are only counted."""
    if len(words) == 1:
        return words[0]
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def duration(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    return " ".join([f"{hours:,} h"] * (hours > 0) + [f"{rest} min"] * (rest > 0 or hours == 0))


def seconds(elapsed: float) -> str:
    return f"{elapsed:,.{3 if elapsed < 0.1 else 1}f} s"


def subject(course: Course) -> str:
    """What the sections of one course have in common."""
    return " / ".join(course.objectives)


def title(course: Course) -> str:
    """With its part. It is blank for a whole course that has only an id."""
    name = course.title * (course.title != course.id)
    if not course.part or course.part.casefold() in name.casefold():
        return name
    return f"{name or subject(course)} {course.part}"


def label(course: Course) -> str:
    """Sections share a title, so the id is always there."""
    return f"{name} ({course.id})" if (name := title(course)) else course.id


def short_name(course: Course) -> str:
    """Of the whole course that it is, or is a section of."""
    return subject(course) if course.part else course.id


def weeks(numbers: Sequence[int]) -> str:
    """As `weeks 1-7, 9`. It is blank if a course meets in all."""
    if len(numbers) > _FEW_DAYS and {b - a for a, b in pairwise(numbers)} == {2}:
        return f"{'odd' if numbers[0] % 2 else 'even'} weeks {numbers[0]}-{numbers[-1]}"
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    listed = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else f"{run[0]}" for run in runs)
    return listed and f"week{'s' * (len(numbers) > 1)} {listed}"


def heading(calendar: Calendar, period: int) -> str:
    """A period's name at the start of a line."""
    name = calendar.name(period)
    return name if calendar.settings.terms and period >= 1 else name.capitalize()


def offering_labels(instance: Instance, indices: Iterable[int], most: int | None = None) -> str:
    """In order of time, and with each period named once."""
    courses, offerings = instance.cohort.courses, instance.offerings
    ordered = sorted((offerings[index] for index in indices), key=lambda o: o.period)
    shown = ordered if most is None or len(ordered) <= most + 1 else ordered[:most]
    phrases = []
    for period, group in groupby(shown, lambda offering: offering.period):
        when = f" in {instance.calendar.name(period + 1)}" * (instance.cohort.settings.periods > 1)
        phrases.append(series([label(courses[o.course]) for o in group]) + when)
    return series(phrases + [f"{len(ordered) - len(shown):,} more"] * (shown is not ordered))


def course_of(instance: Instance, offering: int) -> Course:
    return instance.cohort.courses[instance.offerings[offering].course]


def offering_label(instance: Instance, index: int) -> str:
    return offering_labels(instance, [index])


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
    """As a pattern with its exceptions, such as holidays, if those are few."""
    first, last = dates[0], dates[-1]
    if len(dates) > _FEW_DAYS:
        weekdays = sorted({when.weekday() for when in dates})
        names = " ".join(times.WEEKDAYS[number] for number in weekdays)
        span = range(first.weekday(), first.weekday() + (last - first).days + 1)  # from its Monday
        for weeks, how_often in ((1, ""), (2, " every other week")):
            due = (n for n in span if n % (7 * weeks) in weekdays)
            pattern = {first + timedelta(n - span.start) for n in due}
            skipped = sorted(pattern.difference(dates))
            if pattern.issuperset(dates) and 3 * len(skipped) < len(dates):
                but = f", except {series([day(when) for when in skipped])}" * bool(skipped)
                return f"{names} {hours}{how_often} from {day(first)} to {day(last)}{but}"
    return f"{series([weekday(when) for when in dates])} {hours}"
