"""The days on which one span of hours falls: weekdays, dates and weeks, from their tokens."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from courseswarm.model.times import WEEKDAYS
from courseswarm.reading import limits
from courseswarm.reading.cells.text import Unreadable, quote
from courseswarm.reading.cells.times import dates, phrases, weeks
from courseswarm.reading.cells.times.clock import Hours
from courseswarm.reading.cells.times.languages import Translator
from courseswarm.reading.cells.times.weekdays import (
    EVERY_DAY,
    through,
    weekdays,
)

REMEDY = 'Write it like "Mon Wed 16:00-17:15" or "2027-03-02 09:00-11:00".'
MOST_DATES = 2 * limits.HORIZON_DAYS


class Pattern(NamedTuple):
    """An item of the clean form, and what thins it out. Only the calendar can apply that."""

    times: str
    weeks: tuple[int, ...] = ()
    is_alternate: bool = False
    recurs: bool = False  # its dates stand for weekly meetings, so they skip holidays


class Conventions(NamedTuple):
    """What a cell leaves to its column and to the settings."""

    day_first: bool | None = None
    lessons: tuple[Hours, ...] = ()
    last_week: int = limits.WEEKS
    translator: Translator = Translator()
    horizon: range = range(0)  # gives dates their year


class Days:
    def __init__(self, weekdays: Iterable[int] = ()) -> None:
        self.weekdays = list(weekdays)
        self.numbers: list[int] = []  # days of each period
        self.dates: list[list[date]] = []  # the possible readings of each
        self.ranges: list[date] = []  # every day of the ranges of dates
        self.weeks: set[int] = set()
        self.parity: set[int] = set()  # the odd weeks, or the even
        self.is_alternate = False

    @property
    def has_weeks(self) -> bool:
        return bool(self.weeks or self.parity or self.is_alternate)

    def patterns(self, hours: Hours) -> Iterator[Pattern]:
        weeks = (self.weeks or self.parity) & (self.parity or self.weeks)
        if self.weeks and not weeks:
            raise Unreadable("has weeks that contradict each other. Correct them.")
        if not (self.weekdays or self.numbers or self.dates or self.ranges):
            raise Unreadable(f"has a time but no day. {REMEDY}")
        recurs = bool(self.ranges and self.weekdays and not self.dates)
        for days in self._clean():
            yield Pattern(f"{days} {hours}", tuple(sorted(weeks)), self.is_alternate, recurs)

    def _clean(self) -> Iterator[str]:
        """Weekdays next to dates only describe or thin out those dates."""
        if self.numbers:
            yield "day " + " ".join(map(str, dict.fromkeys(self.numbers)))
        allowed = set(self.weekdays or EVERY_DAY)
        found = {day for day in self.ranges if day.weekday() in allowed}
        for possible in self.dates:
            fitting = [day for day in possible if day.weekday() in allowed]
            if possible and not fitting:
                raise Unreadable("has a date that is not on the weekday beside it. Correct one.")
            found.add(dates.settle(fitting))
        if found:
            yield " ".join(map(str, sorted(found)))
        elif self.ranges:
            raise Unreadable("has a range of dates that holds none of its weekdays. Correct one.")
        elif self.weekdays:
            yield " ".join(WEEKDAYS[day] for day in sorted(allowed))


def range_ends(token: phrases.Token, day_first: bool | None) -> tuple[date, date]:
    first, last = (dates.settle(dates.readings(d, day_first)) for d in token.group("date", "until"))
    if not 0 <= (last - first).days <= MOST_DATES:
        raise Unreadable("has a range of dates that is backwards or too long. Correct it.")
    return first, last


def add_days(days: Days, token: phrases.Token, conventions: Conventions) -> None:
    day_first = conventions.day_first
    if token["until"]:
        first, last = range_ends(token, day_first)
        days.ranges += (first + timedelta(n) for n in range((last - first).days + 1))
    elif token["weeks"]:
        days.weeks.update(weeks.weeks(token["weeks"], conventions.last_week) or ())
    elif token["parity"]:
        days.parity.update(weeks.weeks(token["parity"], conventions.last_week) or ())
    elif token["alternate"]:
        days.is_alternate = True
    elif token["open_date"]:
        raise Unreadable('has dates with one end. Give both, like "2027-10-04 to 2027-12-10".')
    elif token["date"]:
        days.dates.append(dates.readings(token["date"], day_first))
    elif token["daily"]:
        days.weekdays += EVERY_DAY
    elif token["numbers"]:
        if re.search("[^0-9][0-9]+-", token["numbers"]) and re.fullmatch(
            "[0-9-]+", token["next"] or ""
        ):
            raise Unreadable("has numbers that could be days or hours. Write the hours like 09:00.")
        for low, high in re.findall("([0-9]+)(?:-([0-9]+))?", token["numbers"]):
            if not 1 <= int(low) <= int(high or low) <= limits.HORIZON_DAYS:
                raise Unreadable(
                    "has a day that no period has. The first day of a period is day 1."
                )
            days.numbers += range(int(low), int(high or low) + 1)
    else:
        days.weekdays += _weekdays(token, days.weekdays[-1] if days.weekdays else None)


def _weekdays(token: re.Match[str], previous: int | None) -> tuple[int, ...]:
    word = token["word"] or token["chain"]  # Mon-Wed-Fri is a list, where Mon-Fri is a range
    found = weekdays(word.replace("-", ""), previous) if word else ()
    if found and token["last"]:
        last = weekdays(token["last"], found[-1])
        found = through(found[0], last[0]) if len(found) == len(last) == 1 else ()
        if (len(word) == 1 and len(found) == 3) or token["last"] == "t":  # M-W, T-Th, M-T
            raise Unreadable(
                f"has {quote(token[0])}, which could be two days or a range. "
                'Write it like "Tue Thu" or "Tue-Thu".'
            )
    if not found:
        raise Unreadable(f"has {quote(token[0])}, which is not a day or a span of time. {REMEDY}")
    return found
