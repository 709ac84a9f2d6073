"""What the rest of the cohort tells about a cell."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial

from courseswarm.model.cohort import Settings
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells import dates, schedules, zones
from courseswarm.reading.cells.text import Guess
from courseswarm.reading.table import Table


@dataclass(frozen=True)
class Context:
    settings: Settings
    zones: Collection[str]
    day_first: bool | None
    split_commas: bool | None

    @property
    def weeks(self) -> int:
        """The most weeks that a period can touch."""
        return (self.settings.period_days + 5) // 7 + 1

    def timezones(self, table: Table) -> list[str | None]:
        return table.column("timezone", lambda text: zones.timezone(text, self.zones))

    def parser(self, table: Table, field: str) -> Callable[[str], str | Guess]:
        day_first = self.day_first
        if day_first is None:
            day_first = dates.day_comes_first(table.cells.get(field, ()))
        return partial(
            schedules.meets if field == "meets" else schedules.available, day_first=day_first
        )

    def times(self, table: Table, field: str) -> list[str | None]:
        parse, dates_left = self.parser(table, field), limits.DATES

        def parse_within_limit(text: str) -> str | Guess:
            nonlocal dates_left
            value = parse(text)
            clean = value.value if isinstance(value, Guess) else value
            dates_left -= _dates_in(clean) - _dates_in(text)
            if dates_left < 0:
                message = (
                    f"its ranges hold more than {limits.DATES:,} dates, the limit. Use weekdays."
                )
                raise InputError(Problem(message, table.name, column=table.headers[field]))
            return value

        return table.column(field, parse_within_limit)


def _dates_in(text: str) -> int:
    return len(re.findall("[0-9]{4}-[0-9]{2}-", text))
