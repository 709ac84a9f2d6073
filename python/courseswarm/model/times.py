"""Wall-clock times in their clean form, and the instants that they stand for.

The clean form is `Mon Wed 16:00-17:15; day 3 8 09:00-11:00; 2027-03-02 09:00-11:00`.
An instant is a whole number of minutes since 1970-01-01 00:00 UTC.
"""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DAY = 1440
_EPOCH = date(1970, 1, 1).toordinal()

Span = tuple[int, int]  # half-open, in instants


@dataclass(frozen=True, slots=True)
class Slot:
    """One time of day on some days. `end` is after `start`, so it may pass 24:00."""

    start: int
    end: int
    weekdays: tuple[int, ...]
    period_days: tuple[int, ...]
    dates: tuple[int, ...]  # as ordinals

    def days(self, first: int, count: int) -> set[int]:
        """The ordinals that it falls on among `count` days from the ordinal `first`."""
        end = first + count
        days = {day for day in self.dates if first <= day < end}
        days.update(first + number - 1 for number in self.period_days if number <= count)
        for weekday in self.weekdays:
            days.update(range(first + (weekday + 1 - first) % 7, end, 7))
        return days


@lru_cache(maxsize=1 << 16)
def _slot(item: str) -> Slot:
    *words, clock = item.split()
    start, end = (int(time[:-3]) * 60 + int(time[-2:]) for time in clock.split("-"))
    return Slot(
        start,
        end + DAY * (end <= start),
        weekdays=tuple(WEEKDAYS.index(word) for word in words if word in WEEKDAYS),
        period_days=tuple(int(word) for word in words if word.isdigit()),
        dates=tuple(date.fromisoformat(word).toordinal() for word in words if "-" in word),
    )


def items(text: str) -> list[str]:
    return [item.strip() for item in text.split(";") if item.strip()]


def slots(text: str) -> list[Slot]:
    return [_slot(item) for item in items(text)]


@lru_cache(maxsize=1024)
def zone(name: str) -> tzinfo:
    """An IANA zone, or a fixed offset written as `UTC+05:30`."""
    if name.startswith(("UTC+", "UTC-")):
        offset = timedelta(hours=int(name[4:6]), minutes=int(name[7:9]))
        return timezone(offset if name[3] == "+" else -offset)
    return ZoneInfo(name)


@lru_cache(maxsize=1 << 18)
def instant(day: int, minute: int, zone_name: str) -> int:
    """A skipped or repeated time takes the offset from before the change."""
    wall_clock = datetime.fromordinal(day) + timedelta(minutes=minute)
    offset = zone(zone_name).utcoffset(wall_clock) or timedelta()
    return (day - _EPOCH) * DAY + minute + -offset // timedelta(minutes=1)


def local(moment: int, zone_name: str) -> datetime:
    """An instant as the clocks of a zone show it."""
    utc = datetime(1970, 1, 1, tzinfo=zone("UTC")) + timedelta(minutes=moment)
    return utc.astimezone(zone(zone_name))


def spans(
    text: str, first: int, count: int, zone_name: str, days_off: Container[int] = ()
) -> list[Span]:
    """The instants of a text on `count` days from the ordinal `first`, in order.

    On `days_off`, only what is dated happens.
    """
    found = []
    for slot in slots(text):
        for day in slot.days(first, count):
            if day not in days_off or day in slot.dates:
                start, end = instant(day, slot.start, zone_name), instant(day, slot.end, zone_name)
                found.append((start, end if end > start else start + slot.end - slot.start))
    return sorted(found)


def join(spans: Iterable[Span]) -> list[Span]:
    """Sorted spans, with those that touch or overlap made one."""
    joined: list[Span] = []
    for start, end in spans:
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined


def to_minutes(hours: float) -> int:
    return round(hours * 60)
