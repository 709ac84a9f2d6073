"""When things happen: periods and terms, the weeks in them, and holidays."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from courseswarm.model import times
from courseswarm.model.cohort import Course, Settings

_MARGIN_DAYS = 3  # windows reach past the horizon, because zones differ and spans pass midnight


class Calendar:
    """Periods count from 1. Without terms, those before the start have dates too."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._holidays = frozenset(day.toordinal() for day in settings.holidays)
        self._meetings: dict[tuple[object, ...], tuple[times.Span, ...]] = {}

    def first_day(self, period: int) -> date:
        return self.settings.first_day(period)

    def last_day(self, period: int) -> date:
        if self.settings.terms:
            return self.settings.terms[period - 1].end
        return self.first_day(period + 1) - timedelta(1)

    def has_dates(self, period: int) -> bool:
        return period >= 1 or not self.settings.terms

    def days(self, period: int) -> range:
        """The days of a period, as ordinals."""
        return range(self.first_day(period).toordinal(), self.last_day(period).toordinal() + 1)

    def horizon(self) -> range:
        """The days from the first period to the last, with the gaps between terms."""
        return range(self.settings.start.toordinal(), self.days(self.settings.periods).stop)

    def span(self, period: int) -> times.Span:
        days, zone = self.days(period), self.settings.timezone
        return times.instant(days.start, 0, zone), times.instant(days.stop, 0, zone)

    def name(self, period: int) -> str:
        """An earlier plan may have a period that the calendar no longer has."""
        terms = self.settings.terms
        if period < 1:
            return "an earlier term" if terms else "an earlier period"
        return terms[period - 1].name if period <= len(terms) else f"period {period}"

    def describe(self) -> str:
        settings = self.settings
        if settings.terms:
            last = settings.terms[-1].end
            return f"{_count(settings.periods, 'term')} from {settings.start} to {last}"
        periods, days = _count(settings.periods, "period"), _count(settings.period_days, "day")
        return f"{periods} of {days} from {settings.start}"

    def assumptions(self, used: Iterable[int]) -> list[str]:
        """A line for a plan that uses several periods, if nobody asked for several."""
        settings = self.settings
        if not settings.periods_is_default or len(set(used)) < 2:
            return []
        return [
            f'No "periods" is set, so {settings.periods} periods of '
            f"{_count(settings.period_days, 'day')} were assumed, each with all its seats. "
            "For a single term or event, set periods = 1."
        ]

    def periods_of(self, course: Course) -> Sequence[int]:
        return course.periods or range(1, self.settings.periods + 1)

    def period_of(self, day: int) -> int | None:
        """The period that holds a day, given as its ordinal."""
        periods = range(1, self.settings.periods + 1)
        period = bisect_right(periods, day, key=lambda p: self.first_day(p).toordinal())
        return period if period and day in self.days(period) else None

    @property
    def most_weeks(self) -> int:
        """The most weeks that a period can touch."""
        return (self.settings.period_days + 5) // 7 + 1

    def week(self, day: int, period: int) -> int:
        """Week 1 is the Monday to Sunday that holds the period's first day."""
        return (day - self._first_monday(period)) // 7 + 1

    def _first_monday(self, period: int) -> int:
        first = self.first_day(period)
        return first.toordinal() - first.weekday()

    def meetings(self, course: Course, period: int) -> tuple[times.Span, ...]:
        """A course's meetings in one period, in order. Each belongs to its date in its own zone."""
        key = course.meets, course.timezone, tuple(course.weeks), period
        if key not in self._meetings:
            self._meetings[key] = tuple(self._expanded(course, period))
        return self._meetings[key]

    def _expanded(self, course: Course, period: int) -> list[times.Span]:
        days, zone = self.days(period), course.timezone or self.settings.timezone
        off = self._holidays
        if weeks := set(course.weeks):
            mondays = enumerate(range(self._first_monday(period), days.stop, 7), 1)
            off = off.union(*(range(day, day + 7) for week, day in mondays if week not in weeks))
        return times.spans(course.meets, days.start, len(days), zone, off)

    def free_spans(self, text: str, zone: str) -> list[times.Span]:
        """A student's windows over the whole horizon, in order but not yet joined."""
        days = self.horizon()
        first, count = days.start - _MARGIN_DAYS, len(days) + 2 * _MARGIN_DAYS
        zone = zone or self.settings.timezone
        if "day" not in text:
            return times.spans(text, first, count, zone)
        numbered = [item for item in times.items(text) if item.startswith("day")]
        others = ";".join(item for item in times.items(text) if item not in numbered)
        found = times.spans(others, first, count, zone)
        for days in map(self.days, range(1, self.settings.periods + 1)):
            found += times.spans(";".join(numbered), days.start, len(days), zone)
        return sorted(found)

    def is_self_paced(self, course: Course) -> bool:
        """A course that neither meets nor is self-paced lasts its period."""
        lasts_its_period = course.part or (course.credits and self.settings.terms)
        return course.hours is not None and not course.meets and not lasts_its_period


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
