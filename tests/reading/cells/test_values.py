from datetime import date
from math import inf

import pytest

from courseswarm.reading.cells import numbers
from courseswarm.reading.cells.text import Guess, Unreadable
from courseswarm.reading.cells.times import dates, zones


def periods(text):
    return numbers.periods(text, last=6)


READINGS = {
    numbers.hours: {
        **dict.fromkeys(("1.5", "1,5", "1:30", "01:30:00", "90 min", "90m", "PT1H30M"), 1.5),
        **dict.fromkeys(("1h30", "1 h 30 min", "1,5 hours", "１．５", "1.5E+00", "1.500"), 1.5),
        **{"25:30": 25.5, "1 234,5": 1234.5, "0": 0, "N/A": None, "unlimited": inf},
    },
    numbers.count: {"30": 30, "30.0": 30, "2,0": 2, "1,000": 1000, "30 seats": 30, "No limit": inf},
    numbers.level: {"very easy": 1, "Easy": 2, "Very Difficult": 5, "3 - medium": 3, "4.000": 4},
    numbers.priority: {"0.001": 0.001, "2,5": 2.5, "1.125": 1.125, "1000": 1000},
    periods: {
        "3;1": (1, 3),
        "1, 3": (1, 3),
        "1 – 3": (1, 2, 3),
        "P2": (2,),
        "2.0": (2,),
        "all": (),
    },
    dates.single_date: dict.fromkeys(
        ("2027-03-14", "14/03/2027", "3/14/27", "14.3.2027", "14-Mar-27", "Sunday, March 14, 2027"),
        date(2027, 3, 14),
    ),
    zones.timezone: {
        **dict.fromkeys(("UTC+8", "GMT +08:00", "+0800", "Etc/GMT-8"), "UTC+08:00"),
        **dict.fromkeys(("america/new york", "Eastern Standard Time"), "America/New_York"),
        "(UTC-05:00) Eastern Time (US & Canada)": "America/New_York",
        "(UTC+01:00) Amsterdam, Berlin, Bern": "Europe/Amsterdam",
        "W. Europe Standard Time": "Europe/Berlin",
        "UTC−3:30": "UTC-03:30",
        "gmt": "UTC",
    },
}
REFUSALS = {
    numbers.hours: {
        "1,500": "1.5 or 1500",
        "-1": "range",
        "100001": "range",
        "1½": "length",
        "2 days": "length",
    },
    numbers.count: {"1.000": "1 or 1000", "2.5": "whole", "2147483648": "range", "True": "number"},
    numbers.level: {"7": "Use 1 to 5", "2.5": "whole", "3-4": "not a level"},
    numbers.priority: {"0": "range", "1001": "range", "inf": "not a number"},
    periods: {"7": "range", "3-1": "range", "1.2": "not a list", "none": "not a list"},
    dates.single_date: {"03/04/2027": "2027-03-04 or 2027-04-03", "46447": "not a date"},
    zones.timezone: {
        "CST": "Chicago or Asia/Shanghai",
        "Europe/Berln": '"Europe/Berlin"',
        "UTC+15": "range",
        "../etc": "not a time zone",
    },
}


def cases(table):
    return [(parse, *case) for parse, examples in table.items() for case in examples.items()]


@pytest.mark.parametrize(("parse", "typed", "value"), cases(READINGS))
def test_cells_as_typed(parse, typed, value):
    assert parse(typed) == value


@pytest.mark.parametrize(("parse", "typed", "cause"), cases(REFUSALS))
def test_refusals_name_the_cause(parse, typed, cause):
    with pytest.raises(Unreadable, match=cause):
        parse(typed)


@pytest.mark.parametrize("typed", ["EST", "new york", "Eastern Time (US & Canada)"])
def test_an_informal_zone_is_read_with_a_warning(typed):
    assert zones.timezone(typed).value == "America/New_York"


def test_none_could_mean_zero_seats_so_it_is_remarked_on():
    assert isinstance(numbers.count("none"), Guess)
