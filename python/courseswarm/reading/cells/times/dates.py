"""Dates, however they are spelled. `03/04/2027` needs something else to settle its order."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from itertools import product

from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, words

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
MONTH = "(?:" + "|".join(f"{name}|{name[:3]}" for name in _MONTHS) + r"|sept)\.?"
_DAY = "[0-9]{1,2}(?:st|nd|rd|th)?"
_YEAR = "(?:19|2[0-9])[0-9]{2}"
# Dots need a year of four digits, since `9.30-10.30` is a time.
_YEAR_LAST = (
    rf"(?:[0-9]{{1,2}}/[0-9]{{1,2}}/(?:{_YEAR}|[0-9]{{2}})"
    rf"|[0-9]{{1,2}}-[0-9]{{1,2}}-{_YEAR}|[0-9]{{1,2}}\.[0-9]{{1,2}}\.{_YEAR})"
)
DATE = (
    rf"(?:[0-9]{{4}}(?:-[0-9]{{1,2}}-|/[0-9]{{1,2}}/|\.[0-9]{{1,2}}\.|年[0-9]{{1,2}}月)[0-9]{{1,2}}日?"
    rf"|{_YEAR_LAST}"
    rf"|{_DAY}\.?[ -]?{MONTH},?[ -]?{_YEAR}|[0-9]{{1,2}}-{MONTH}-[0-9]{{2}}"
    rf"|{MONTH} ?{_DAY},? {_YEAR})(?![0-9])"
)
_YEARLESS = rf"(?:[0-9]{{1,2}}/[0-9]{{1,2}}|{MONTH} ?{_DAY}|{_DAY}\.? ?{MONTH})"
_YEARLESS_RANGE = (
    rf"(?<![\w/:.-])({_YEARLESS})(?: ?- ?| to )({_YEARLESS})(?![\w/:-]|,? {_YEAR}(?![0-9-]))"
)
_WEEKDAY = "(?:(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* )?"
_MIDNIGHT = r"(?:[ t](?:0?0:00(?::00(?:\.0+)?)?z?|12:00(?::00)? ?am))?"
_REMEDY = "Write it like 2027-03-01."
_SETTLE = "Write it that way, or set day_first = true or false in the settings."


def readings(text: str, day_first: bool | None) -> list[date]:
    """The dates that text matching DATE may be: none, one or two."""
    numbers = [int(number) for number in re.findall("[0-9]+", text)]
    year = numbers[-1] + 2000 * (numbers[-1] < 100)
    if len(numbers) == 2:
        month = next(n for n, name in enumerate(_MONTHS, 1) if name[:3] in text)
        orders = [(year, month, numbers[0])]
    elif text[:4].isdigit():
        orders = [(numbers[0], numbers[1], numbers[2])]
    else:
        orders = [(year, numbers[1], numbers[0]), (year, numbers[0], numbers[1])]
        if day_first is not None or "." in text:  # nobody puts the month first with dots
            del orders[0 if day_first is False else 1]
    found = set()
    for order in orders:
        with suppress(ValueError):
            found.add(date(*order))
    return sorted(found)


def with_both_years(said: str) -> str:
    """`sep 13 - oct 4, 2027` gives its year only once."""
    if not re.search(f" {_YEAR}(?![0-9-])", said):
        return said
    day = rf"(?:{MONTH} ?{_DAY}|{_DAY}\.? ?{MONTH})"
    return re.sub(rf"\b({day})( ?- ?| to )({day},? ({_YEAR}))\b", r"\1 \4\2\3", said)


def with_years(said: str, horizon: range, day_first: bool | None) -> str:
    """`09/07-12/10` is in the year that makes it touch the horizon, which is given in ordinals."""

    def dated(found: re.Match[str]) -> str:
        possible = sorted(set(_ranges_in(horizon, found[1], found[2], day_first)))
        if not possible:
            raise Unreadable("has dates without a year that fit none of the periods. Add the year.")
        one, *others = (f"{first} to {last}" for first, last in possible)
        if others:
            raise Unreadable(f"could mean {one} or {others[0]}. {_SETTLE}")
        return one

    if not horizon or re.search(r"\b(?:day|week|wk|lesson|period)s? ?[0-9]", said):
        return said
    return re.sub(_YEARLESS_RANGE, dated, said)


def _ranges_in(
    horizon: range, one: str, other: str, day_first: bool | None
) -> Iterator[tuple[date, date]]:
    years = range(date.fromordinal(horizon.start).year - 1, date.fromordinal(horizon[-1]).year + 1)
    for order, year in product((True, False) if day_first is None else (day_first,), years):
        lasts = [day for y in (year, year + 1) for day in readings(f"{other}/{y}", order)]
        for first in readings(f"{one}/{year}", order):
            last = min((day for day in lasts if day >= first), default=date.min)
            if first.toordinal() < horizon.stop and last.toordinal() >= horizon.start:
                yield first, last


def settle(possible: list[date]) -> date:
    if not possible:
        raise Unreadable(f"has a date that does not exist. {_REMEDY}")
    if len(possible) > 1:
        raise Unreadable(f"could mean {possible[0]} or {possible[1]}. {_SETTLE}")
    return possible[0]


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """What dates such as 13/04/2027 show about the order of all these cells, if they agree."""
    shown = set()
    for cell in set(cells):
        if "/" in cell or cell.count("-") > 1:
            said = fold(cell)
            pairs = re.findall(r"\b([0-9]{1,2})[/-]([0-9]{1,2})(?:/[0-9]|-2[0-9]{3})", said)
            if "/" in said and (ranges := re.findall(_YEARLESS_RANGE, said)):
                pairs = [day.split("/") for ends in ranges for day in ends if "/" in day]
            for first, second in pairs:
                if max(int(first), int(second)) > 12:
                    shown.add(int(first) > 12)
    return shown.pop() if len(shown) == 1 else None


def single_date(text: str, day_first: bool | None = None) -> date:
    with suppress(ValueError):
        return date.fromisoformat(text)
    found = re.fullmatch(f"{_WEEKDAY}({DATE}){_MIDNIGHT}", words(text))
    if not found:
        raise Unreadable(f"is not a date. {_REMEDY}")
    possible = readings(found[2], day_first)
    if found[1] and possible:
        possible = [day for day in possible if day.ctime().lower().startswith(found[1])]
        if not possible:
            raise Unreadable(
                "names a weekday on which that date does not fall. Correct one of them."
            )
    return settle(possible)


def optional_date(text: str, day_first: bool | None = None) -> date | None:
    """Also from a cell that repeats it on a line for each meeting."""
    if words(text) in NOTHING:
        return None
    if len(days := {single_date(line.strip(), day_first) for line in text.split("\n")}) > 1:
        raise Unreadable("has several dates. Give each meeting its own row, with the same id.")
    return days.pop()
