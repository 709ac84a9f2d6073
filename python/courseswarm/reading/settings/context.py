"""What the rest of the cohort tells about a cell."""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import date
from functools import cache, partial
from typing import Any, NamedTuple

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells.text import CrossedCell, Guess
from courseswarm.reading.cells.times import dates, offsets, schedules, zones
from courseswarm.reading.cells.times.clock import Hours
from courseswarm.reading.cells.times.days import Conventions
from courseswarm.reading.cells.times.languages import Translator
from courseswarm.reading.cells.times.schedules import Meetings
from courseswarm.reading.tables.table import Table

_PARSERS = {
    "meets": schedules.meets,
    "available": schedules.available,
    "prefers": schedules.prefers,
}
_DATED_TIME = re.compile("-[0-9]{2}-[0-9]{2}[ Tt][0-9]{1,2}:")


class Context(NamedTuple):
    calendar: Calendar
    zones: Collection[str]
    day_first: bool | None
    split_commas: bool | None
    lessons: tuple[Hours, ...]

    @property
    def settings(self) -> Settings:
        return self.calendar.settings

    @property
    def horizon(self) -> range:
        """The days of the periods, if someone has said when they are."""
        return range(0) if self.settings.start_is_default else self.calendar.horizon()

    def timezones(self, table: Table) -> list[str | None]:
        return table.column("timezone", lambda text: zones.timezone(text, self.zones))

    def periods_between(self, first: date | None, last: date | None) -> list[int]:
        """The periods that have a day from the first to the last."""
        calendar = self.calendar
        return [
            period
            for period in range(1, self.settings.periods + 1)
            if calendar.first_day(period) <= (last or date.max)
            and calendar.last_day(period) >= (first or date.min)
        ]

    def day_order(self, cells: Collection[str]) -> bool | None:
        return dates.day_comes_first(cells) if self.day_first is None else self.day_first

    def parser(self, field: str, cells: Collection[str]) -> Callable[[str], Meetings | Guess]:
        """For a column of times."""
        conventions = Conventions(
            self.day_order(cells),
            self.lessons,
            self.calendar.most_weeks,
            Translator(cells),
            self.horizon,
        )
        return partial(_PARSERS[field], conventions=conventions)

    def times(self, table: Table, field: str, zones: Sequence[str | None]) -> list[Any]:
        """The Meetings of each row, in its own zone."""
        cells = table.cells.get(field, [])
        distinct = set(cells)
        if _DATED_TIME.search("\n".join(distinct)):
            in_zone, usual = cache(offsets.in_zone), self.settings.timezone
            table.cells[field] = cells = [
                cell if (local := in_zone(cell, zone or usual)) == cell else local
                for cell, zone in zip(cells, zones, strict=True)
            ]
        if CrossedCell in map(type, distinct):
            crossed = [index for index, cell in enumerate(cells) if type(cell) is CrossedCell]
            message = 'each day was read with each time. To pair them, separate both with ";".'
            table.warn(crossed[0], field, message + table.also(crossed))
        parse, budget = self.parser(field, distinct), DateBudget(table, field)

        def parse_within_limit(text: str) -> Meetings | Guess:
            value = parse(text)
            if value is not text:
                budget.spend(_dates_in(str(value)) - _dates_in(text))
            return value

        return table.column(field, parse_within_limit)


class DateBudget:
    """Counts the dates that the ranges of a column are spelled out into."""

    def __init__(self, table: Table, field: str) -> None:
        self._table, self._field, self._left = table, field, limits.DATES

    def spend(self, count: int) -> None:
        self._left -= count
        if self._left < 0:
            message = f"its ranges hold more than {limits.DATES:,} dates, the limit. Use weekdays."
            column = self._table.headers[self._field]
            raise InputError(Problem(message, self._table.name, column=column))


def _dates_in(text: str) -> int:
    return len(re.findall("[0-9]{4}-[0-9]{2}-", text))
