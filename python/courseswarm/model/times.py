"""Wall-clock times in their clean form, and the instants that they stand for.

The clean form is `Mon Wed 16:00-17:15; day 3 8 09:00-11:00; 2027-03-02 09:00-11:00`.
An instant is a whole number of minutes since 1970-01-01 00:00 UTC.
"""

import re
import zoneinfo
from collections.abc import Container, Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

import tzdata

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DAY = 1440
_MINUTE = timedelta(minutes=1)
_UTC_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EPOCH = _UTC_EPOCH.toordinal()

Span = tuple[int, int]  # half-open, in instants


class Slot(NamedTuple):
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
    path = Path(_rules().folder, name)
    if name == "UTC" or not path.is_file():
        return ZoneInfo(name)
    with path.open("rb") as file:
        return ZoneInfo.from_file(file, name)


class _Rules(NamedTuple):
    version: str  # such as 2026a
    source: str
    folder: Path


@cache
def _rules() -> _Rules:
    """Python prefers the system's rules, however old they are. One without a version loses."""
    found = [_Rules(tzdata.IANA_VERSION, "tzdata", Path(tzdata.__file__).with_name("zoneinfo"))]
    for folder in map(Path, zoneinfo.TZPATH):
        for name in ("tzdata.zi", "+VERSION"):  # as on Linux, and on macOS
            with suppress(OSError), (folder / name).open(errors="replace") as file:
                if version := re.search("[0-9]{4}[a-z]+", file.readline()):
                    found.append(_Rules(version[0], "system", folder))
    return max(found, key=lambda rules: rules.version)


def zone_rules() -> str:
    """The release of the time zone database that is in use, and whose copy it is."""
    return f"{_rules().version} ({_rules().source})"


@lru_cache(maxsize=1 << 18)
def instant(day: int, minute: int, zone_name: str) -> int:
    """A skipped or repeated time takes the offset from before the change."""
    wall_clock = datetime.fromordinal(day) + minute * _MINUTE
    offset = zone(zone_name).utcoffset(wall_clock) or timedelta()
    return (day - _EPOCH) * DAY + minute + -offset // _MINUTE


def local(moment: int, zone_name: str) -> datetime:
    """An instant as the clocks of a zone show it."""
    return (_UTC_EPOCH + moment * _MINUTE).astimezone(zone(zone_name))


def spans(
    text: str, first: int, count: int, zone_name: str, days_off: Container[int] = ()
) -> list[Span]:
    """The instants of a text on `count` days from the ordinal `first`, in order.

    On `days_off`, only what is dated happens.
    """
    found = []
    for slot in slots(text):
        opens, closes = slot.start, slot.end
        for day in slot.days(first, count):
            if day not in days_off or day in slot.dates:
                start, end = instant(day, opens, zone_name), instant(day, closes, zone_name)
                found.append((start, end if end > start else start + closes - opens))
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
