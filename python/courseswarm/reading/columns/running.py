"""The columns that say when a section runs: its term, its dates and its weeks."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from courseswarm.model.cohort import Settings
from courseswarm.reading.cells.numbers import runs
from courseswarm.reading.cells.text import Unreadable, fold, words
from courseswarm.reading.cells.times import dates, terms, weeks
from courseswarm.reading.cells.times.clock import TO
from courseswarm.reading.columns.fitting import adopt_fitting, filled, misfit
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import simplify
from courseswarm.reading.tables.table import Table


def adopt_running_times(courses: Table, context: Context) -> None:
    settings, last_week = context.settings, context.calendar.most_weeks
    adopt_fitting(courses, "term", partial(_term, settings=settings), partial(_no_term, settings))
    _adopt_date_ranges(courses, context)
    for field in ("start_date", "end_date"):
        adopt_fitting(courses, field, _date, partial(_outside_periods, field, context))
    adopt_fitting(courses, "weeks", partial(_weeks_of_line, last_week), _may_be_lengths)
    _move_to_meetings(courses, ("start_date", "end_date"), _dates_of_line(courses, context))
    _move_to_meetings(courses, ("weeks",), partial(_weeks_of_line, last_week))


def _adopt_date_ranges(courses: Table, context: Context) -> None:
    """A column of ranges becomes one of first days and one of last days."""
    if courses.layout.mapping.get("start_date") == courses.layout.mapping.get("end_date") == "":
        return
    adopt_fitting(courses, "dates", str, partial(_not_ranges, courses, context))
    if "dates" not in courses.cells:
        return
    column = Column(courses.headers.pop("dates"), courses.cells.pop("dates"))
    parse = _range_parser(column, context)

    @cache
    def ends(line: str) -> list[str]:
        with suppress(Unreadable):
            line = parse(line)
        return re.findall(dates.DATE, fold(line)) or [line]

    for field, end in (("start_date", 0), ("end_date", -1)):
        if courses.layout.mapping.get(field) != "":
            cells = ["\n".join(ends(line)[end] for line in _lines(cell)) for cell in column.cells]
            courses.adopt(field, Column(column.header, cells))


def _not_ranges(courses: Table, context: Context, column: Column) -> str:
    parse = _range_parser(column, context)
    return misfit(courses, "start_date", column, lambda text: [*map(parse, _lines(text))])


def _range_parser(column: Column, context: Context) -> Callable[[str], str]:
    header = simplify(column.header)
    is_stated = "ddmm" in header or "mmdd" in header
    day_first = "ddmm" in header if is_stated else context.day_order(column.cells)
    return partial(_date_range, context, day_first)


def _lines(cell: str) -> list[str]:
    return [line.strip() for line in cell.splitlines() if line.strip()]


def _move_to_meetings(courses: Table, fields: Sequence[str], limit: Callable[..., str]) -> None:
    """Puts beside each meeting what its column cannot hold: a line for each, or `alternate`."""
    if not courses.cells.keys() >= {"meets", *fields}:
        return
    meets, columns = courses.cells["meets"], [courses.cells[field] for field in fields]
    cells = set[str]().union(*columns)
    alternate = set(filter(weeks.are_alternate, cells))
    movable = alternate | {cell for cell in cells if len(set(_lines(cell))) > 1}
    for index, row in enumerate(zip(*columns, strict=True) if movable else ()):
        if movable.isdisjoint(row) or type(meets[index]) is not str:
            continue
        lines = _lines(meets[index])
        stacks = [[cell] * len(lines) if cell in alternate else _lines(cell) for cell in row]
        if {len(lines)} != set(map(len, stacks)):
            continue
        with suppress(Unreadable):  # the column's own reading will say why
            meets[index] = "\n".join(
                f"{item} | {limit(*own)}"
                for line, *own in zip(lines, *stacks, strict=True)
                for item in filter(str.strip, line.split(";"))
            )
            for column in columns:
                column[index] = ""


def _dates_of_line(courses: Table, context: Context) -> Callable[[str, str], str]:
    day_first = context.day_order(
        courses.cells.get("start_date", []) + courses.cells.get("end_date", [])
    )
    return lambda *ends: " to ".join(str(dates.single_date(day, day_first)) for day in ends)


def _weeks_of_line(last: int, text: str) -> str:
    if weeks.are_alternate(text):
        return "alternate weeks"
    listed = ",".join(f"{a}-{b}" for a, b in runs(weeks.weeks(text, last) or ()))
    return listed and f"weeks {listed}"


def _term(text: str, settings: Settings) -> None:
    try:
        terms.periods(text, settings.periods, settings.terms)
    except Unreadable:
        if settings.terms:
            raise
        raise Unreadable("is no period's number, and the settings have no [[terms]].") from None


def _no_term(settings: Settings, column: Column) -> str:
    is_other = all(terms.is_not_planned(cell, settings.terms) for cell in filled(column))
    return "it names none of the terms." if settings.terms and is_other else ""


def _date(text: str) -> None:
    has_time = re.search("[1-9][0-9]?:[0-9]{2}", text.replace("12:00", ""))
    if has_time or not re.search(dates.DATE, fold(text)):
        raise Unreadable("is not a date.")


def _date_range(context: Context, day_first: bool | None, text: str) -> str:
    said = dates.with_years(dates.with_both_years(words(text)), context.horizon, day_first)
    if not re.fullmatch(f"{dates.DATE}{TO}{dates.DATE}", said):
        raise Unreadable("is not a range of dates.")
    return said


def _outside_periods(field: str, context: Context, column: Column) -> str:
    if context.settings.start_is_default:
        return 'the settings have no "start".'
    days = [
        d
        for cell in filled(column)
        for text in re.findall(dates.DATE, fold(cell))
        for d in dates.readings(text, None)
    ]
    first, last = min(days, default=None), max(days, default=None)
    is_in = context.periods_between(*((first, None) if field == "start_date" else (None, last)))
    return "" if is_in else "its dates would leave no course in the periods."


def _may_be_lengths(column: Column) -> str:
    is_clear = column.header == "weeks" or simplify(column.header) in ("week", "weeknumbers")
    if is_clear or not all(re.fullmatch(r"[0-9.]+( ?w[a-z]*)?", words(c)) for c in filled(column)):
        return ""
    return 'its numbers may say how long a course is, not in which weeks it meets, as "1-7" does.'
