"""The holidays: single days and ranges, however they are listed."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from courseswarm.reading import limits
from courseswarm.reading.cells.text import NOTHING, Unreadable, Unusable, fold, words
from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.clock import TO
from courseswarm.reading.tables.grid import as_text


def holidays_text(value: Any) -> str:
    """Holidays as one would type them, also from tables with a `start` and an `end`."""
    if isinstance(value, Mapping) and not {"start", "date"} & value.keys():
        value = list(value.values())  # they are listed by name
    if isinstance(value, Mapping):
        return " to ".join(as_text(value[key]) for key in ("date", "start", "end") if key in value)
    if isinstance(value, list | tuple):
        return "; ".join(_range(item) or holidays_text(item) for item in value)
    return as_text(value)


def _range(item: Any) -> str:
    is_pair = isinstance(item, list | tuple) and len(item) == 2
    return " to ".join(map(as_text, item)) if is_pair else ""


def holidays(text: str, day_first: bool | None) -> tuple[date, ...]:
    if words(text) in NOTHING:
        return ()
    if day_first is None:
        day_first = dates.day_comes_first([text])
    span = re.compile(rf"({dates.DATE})(?:(?:{TO}| ?\.\. ?|/)({dates.DATE}))?")
    said = " ".join(fold(text).replace("\n", ";").split())
    if re.search(r"\w", re.sub(r"\band\b", "", span.sub("", said))):
        raise Unreadable(
            'is not a list of days. Write it like [2027-11-25, "2028-03-13 to 2028-03-17"].'
        )
    found: set[date] = set()
    for one, other in span.findall(said):
        try:
            first, last = (dates.settle(dates.readings(d, day_first)) for d in (one, other or one))
        except Unreadable as error:
            raise Unusable(*error.args) from None
        if not 0 <= (last - first).days < limits.HORIZON_DAYS - len(found):
            raise Unusable("has a range of dates that is backwards or too long. Correct it.")
        found.update(first + timedelta(n) for n in range((last - first).days + 1))
    return tuple(sorted(found))
