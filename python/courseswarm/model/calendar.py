"""When things happen: periods and terms, the weeks in them, and holidays."""

from collections.abc import Sequence
from datetime import date, timedelta

from courseswarm.model import times
from courseswarm.model.cohort import Course, Settings

_MARGIN_DAYS = 3  # windows reach past the horizon, because zones differ and spans pass midnight


class Calendar:
    """Periods count from 1."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._holidays = frozenset(day.toordinal() for day in settings.holidays)

    def first_day(self, period: int) -> date:
        return self.settings.first_day(period)

    def last_day(self, period: int) -> date:
        if self.settings.terms:
            return self.settings.terms[period - 1].end
        return self.first_day(period + 1) - timedelta(1)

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
        return self.settings.terms[period - 1].name if self.settings.terms else f"period {period}"

    def describe(self) -> str:
        settings = self.settings
        if settings.terms:
            last = settings.terms[-1].end
            return f"{_count(settings.periods, 'term')} from {settings.start} to {last}"
        periods, days = _count(settings.periods, "period"), _count(settings.period_days, "day")
        return f"{periods} of {days} from {settings.start}"

    def periods_of(self, course: Course) -> Sequence[int]:
        return course.periods or range(1, self.settings.periods + 1)

    def week(self, day: int, period: int) -> int:
        """Week 1 is the Monday to Sunday that holds the period's first day."""
        first = self.first_day(period)
        return (day - first.toordinal() + first.weekday()) // 7 + 1

    def meetings(self, course: Course, period: int) -> list[times.Span]:
        """A course's meetings in one period, in order. Each belongs to its date in its own zone."""
        days, off = self.days(period), self._holidays
        if course.weeks:
            weeks = set(course.weeks)
            off = off.union(day for day in days if self.week(day, period) not in weeks)
        zone = course.timezone or self.settings.timezone
        return times.spans(course.meets, days.start, len(days), zone, off)

    def free_spans(self, text: str, zone: str) -> list[times.Span]:
        """A student's windows over the whole horizon, in order but not yet joined."""
        days = self.horizon()
        first, count = days.start - _MARGIN_DAYS, len(days) + 2 * _MARGIN_DAYS
        return times.spans(text, first, count, zone or self.settings.timezone)

    def is_self_paced(self, course: Course) -> bool:
        """A course that neither meets nor is self-paced lasts its period."""
        lasts_its_period = course.part or (course.credits and self.settings.terms)
        return course.hours is not None and not course.meets and not lasts_its_period


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
