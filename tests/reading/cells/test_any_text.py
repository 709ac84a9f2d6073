"""Any text gives a value or our own error, and a value's clean form reads as itself."""

from contextlib import suppress
from datetime import date
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings
from courseswarm.reading import limits
from courseswarm.reading.cells import labels, numbers
from courseswarm.reading.cells.text import Guess, Unreadable
from courseswarm.reading.cells.times import dates, schedules, zones

PIECES = """
    0 1 2 9 12 13 24 00 30 99 2027 0000 1e999 : . , ; - – / | + ( ) ² ٣ ½ \0 ß İ 年 am pm a h min pt
    t th s mon fri mwf weekends day to from after noon midnight mar sept utc gmt etc/gmt cst berlin
    all none p 9-10 09:00-10:00 2027-03-02 9999-12-31 3/4/27
"""
texts = st.lists(st.sampled_from([*PIECES.split(), "\n", *" " * 12]), max_size=9).map("".join)


def value_of(parse, text):
    with suppress(Unreadable):
        value = parse(text)
        return value.value if isinstance(value, Guess) else value


@pytest.mark.parametrize(
    ("parse", "is_valid"),
    [
        (numbers.hours, lambda v: 0 <= v <= limits.HOURS or v == float("inf")),
        (numbers.count, lambda v: v == float("inf") or v in range(limits.COUNT + 1)),
        (numbers.level, lambda v: v in (1, 2, 3, 4, 5)),
        (numbers.priority, lambda v: 0.001 <= v <= 1000),
        (partial(numbers.period, last=6), lambda v: v in range(1, 7)),
        (partial(numbers.periods, last=6), lambda v: set(v) <= set(range(1, 7))),
        (dates.single_date, lambda v: isinstance(v, date)),
        (labels.identifier, lambda v: isinstance(v, str)),
        (zones.timezone, lambda v: times.zone(v) and zones.timezone(zones.as_iana(v)) == v),
    ],
)
@settings(max_examples=60)
@given(texts)
def test_a_value_is_valid(parse, is_valid, text):
    value = value_of(parse, text)
    assert value is None or is_valid(value)


days = st.sampled_from(["mwf", "T-F", "day 2", "days 1-3", "2 mar 2027", "weekends", ""])
clocks = st.builds(
    "{}{}{}".format,
    st.integers(0, 24),
    st.sampled_from(["", ":00", ".30", "15"]),
    st.sampled_from(["", "", "am", " PM"]),
)
plausible = st.lists(st.builds("{} {}-{}".format, days, clocks, clocks), max_size=2).map(", ".join)


@pytest.mark.parametrize("parse", [schedules.meets, schedules.available])
@settings(max_examples=120)
@given(texts | plausible)
def test_a_schedule_is_clean(parse, text):
    clean = value_of(parse, text)
    if clean:
        assert parse(clean) == clean
        spans = Calendar(Settings(date(2027, 3, 1), 7, 1)).free_spans(clean, "")
        assert all(0 < end - start <= times.DAY for start, end in spans)
