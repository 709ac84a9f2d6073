"""Columns that count only if their cells fit: a `Link` may join sections, or be a web address."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import compress, product

from courseswarm.model.cohort import Settings
from courseswarm.reading.cells import groups, numbers, parts
from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, quote, words
from courseswarm.reading.cells.times import dates, offsets, schedules, terms, weeks
from courseswarm.reading.cells.times.clock import TO
from courseswarm.reading.cells.times.languages import is_weekday
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.headers import simplify, without_notes
from courseswarm.reading.tables.joining import join_columns
from courseswarm.reading.tables.layouts import DAYS
from courseswarm.reading.tables.table import Column, Table

_CELLS_TRIED = 200  # the commonest of a column
_YES_OR_NO = ("yes", "no", "y", "n", "true", "false")
_ADDRESS = re.compile(r"://|^www\.|^mailto:|^/|\.(com|org|edu|net|html?|pdf)\b|\.[a-z]{2,}/")

_OF_MEETING = "(?:class|meeting|mtg|meet|section)?"
_TIMES = (  # the headers of a start, an end and a span
    f"{_OF_MEETING}(?:time)?(?:starts?|begins?|from|starting|beginning)(?:time|at|hour)?",
    f"{_OF_MEETING}(?:time)?(?:ends?|finish|to|until|ending|stop)(?:time|at|hour)?",
    f"{_OF_MEETING}(?:times?|timeslot|timerange|timeofday|slot)",
)

Check = Callable[[str], object]  # raises Unreadable for a cell that does not fit
Objection = Callable[[Column], str]  # why a whole column does not fit, or ""


def adopt_fitting(
    table: Table, field: str, check: Check, objection: Objection | None = None
) -> None:
    """Read the best of a field's tentative columns that fits."""
    fitting = []
    for column in table.candidates(field):
        if why := misfit(table, field, column, check, objection):
            column.misfit = field, why
        else:
            fitting.append(column)
    if not fitting:
        return
    best, *others = sorted(fitting, key=lambda column: not filled(column))
    for other in others if not table.is_file else ():  # each dict may use its own name
        if not any(a and b for a, b in zip(best.cells, other.cells, strict=True)):
            best.cells = [a or b for a, b in zip(best.cells, other.cells, strict=True)]
            table.unread.remove(other)
    table.adopt(field, best)


def filled(column: Column) -> Counter[str]:
    counts = Counter(column.cells)
    return Counter({cell: n for cell, n in counts.items() if words(cell) not in NOTHING})


def misfit(
    table: Table, field: str, column: Column, check: Check, objection: Objection | None = None
) -> str:
    """Why most cells do not fit, or "". A few bad ones among good ones are errors later."""
    cells, balance, why = filled(column).most_common(_CELLS_TRIED), 0, ""
    for cell, count in cells:
        try:
            text = table.text(cell, field)
        except Unreadable:
            continue  # a spreadsheet's error says nothing of the column
        try:
            check(text)
            balance += count
        except Unreadable as error:
            balance -= count
            why = why or f"{quote(text)} {error}"
    if balance < 0:
        return why
    return objection(column) if cells and objection else ""


def adopt_columns(students: Table, courses: Table, context: Context) -> None:
    adopt_fitting(
        students,
        "prefers",
        context.parser(
            "prefers", [cell for c in students.candidates("prefers") for cell in c.cells]
        ),
    )
    _adopt_times(courses, context)
    adopt_fitting(courses, "capacity", numbers.count, partial(_may_be_marks, courses))
    adopt_fitting(students, "max_credits", numbers.credits)
    adopt_fitting(courses, "credits", numbers.credits)
    adopt_fitting(courses, "minimum", numbers.count, partial(_mostly_above_capacity, courses))
    adopt_fitting(
        courses, "weeks", partial(weeks.weeks, last=context.calendar.most_weeks), _may_be_lengths
    )
    adopt_fitting(courses, "corequisites", _label)
    adopt_fitting(courses, "site", _label, lambda column: _may_be_rooms(column, context))
    adopt_fitting(courses, "pool", _label)
    adopt_fitting(courses, "pool_capacity", numbers.count, lambda _: _lacks(courses, "pool"))
    adopt_fitting(courses, "reserved", groups.reserved)
    adopt_fitting(courses, "part", _label, _not_parts)
    adopt_fitting(courses, "link", _label, lambda _: _lacks(courses, "part"))
    adopt_fitting(courses, "parent", _label, partial(_not_parents, courses))
    held = {key for cells in _group_cells(students) for key in _group_keys(cells)}
    adopt_fitting(courses, "only", _label, partial(_not_groups, held))
    _adopt_groups(students, courses)


def _adopt_times(courses: Table, context: Context) -> None:
    settings = context.settings
    if "meets" not in courses.cells and "meets" not in courses.layout.mapping:
        _adopt_days_and_times(courses, context)
    cells = [cell for column in courses.candidates("meets") for cell in column.cells]
    adopt_fitting(courses, "meets", _or_arranged(context.parser("meets", cells)))
    adopt_fitting(courses, "term", partial(_term, settings=settings))
    adopt_fitting(courses, "dates", _date_range)
    if "dates" in courses.cells:
        ranges = [
            re.findall(dates.DATE, fold(cell)) or [cell] for cell in courses.cells.pop("dates")
        ]
        header = courses.headers.pop("dates")
        for field, end in (("start_date", 0), ("end_date", -1)):
            courses.adopt(field, Column(header, [found[end] for found in ranges]))
    for field in ("start_date", "end_date"):
        adopt_fitting(courses, field, _date, partial(_outside_periods, field, context))
    if "id" in courses.cells and len(set(courses.cells["id"])) < len(courses):
        adopt_fitting(courses, "section", str)


def _adopt_days_and_times(courses: Table, context: Context) -> None:
    """Days in one column or ticked in a column for each, and times in one or two."""
    keys = {without_notes(column.header): column for column in reversed(courses.unread)}
    days = [keys[key] for key in map(simplify, DAYS) if key in keys][:1]
    ticked = [] if days else [column for column in courses.unread if _is_ticked_day(column)]
    starts, ends, spans = ([c for key, c in keys.items() if re.fullmatch(p, key)] for p in _TIMES)
    if ticked:
        rows = zip(*(column.cells for column in ticked), strict=True)
        names = [column.header for column in ticked]
        days = [Column("", [" ".join(compress(names, map(_is_ticked, row))) for row in rows])]
    for hours in (*product(starts, ends), *((span,) for span in spans)):
        columns = [*days, *hours]
        glue = ("", *[" "] * len(days), *["-"] * (len(hours) - 1), "")
        cells = list(join_columns("meets", glue, [column.cells for column in columns]))
        parse = _or_arranged(context.parser("meets", cells))
        is_timed = len(columns) > 1 and any(
            re.search("[0-9]:[0-9]|[0-9] ?[ap]", fold(c)) or days for c in set(cells) if c
        )
        if is_timed and not misfit(courses, "meets", Column("", cells), parse):
            courses.adopt("meets", *(ticked or days), *hours)
            courses.cells["meets"] = cells
            return


def _is_ticked(cell: str) -> bool:
    return words(cell) not in NOTHING and words(cell) not in ("n", "no", "0", "false")


def _is_ticked_day(column: Column) -> bool:
    is_day = is_weekday(column.header) or column.header in tuple("MTWRFSU")
    return is_day and all(len(cell.strip()) <= len("false") for cell in set(column.cells))


def _or_arranged(parse: Check) -> Check:
    return lambda text: schedules.is_to_be_arranged(text) or parse(offsets.in_zone(text, "UTC"))


def _term(text: str, settings: Settings) -> None:
    try:
        terms.periods(text, settings.periods, settings.terms)
    except Unreadable:
        if settings.terms:
            raise
        raise Unreadable("is no period's number, and the settings have no [[terms]].") from None


def _date(text: str) -> None:
    if not re.search(dates.DATE, fold(text)) or re.search(
        "[1-9][0-9]?:[0-9]{2}", text.replace("12:00", "")
    ):
        raise Unreadable("is not a date.")


def _date_range(text: str) -> None:
    if not re.fullmatch(f"{dates.DATE}{TO}{dates.DATE}", words(text)):
        raise Unreadable("is not a range of dates.")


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


def _may_be_marks(courses: Table, column: Column) -> str:
    is_vague = simplify(column.header) in ("max", "maximum")
    return "it does not say of what." if is_vague and not courses.candidates("minimum") else ""


def _label(text: str) -> None:
    if words(text) in _YES_OR_NO and len(text) > 1:
        raise Unreadable("names nothing.")
    if _ADDRESS.search(words(text)):
        raise Unreadable("is a web address.")


def _lacks(table: Table, field: str) -> str:
    return "" if any(table.cells.get(field, ())) else f'no course has a "{field}".'


def _mostly_above_capacity(courses: Table, column: Column) -> str:
    pairs = zip(column.cells, courses.cells.get("capacity", ()), strict=False)
    above = [float(a) > float(b) for a, b in pairs if a.isdecimal() and b.isdecimal()]
    is_misfit = sum(above) > max(1, len(above) / 2)
    return "most of its numbers are above the course's capacity." if is_misfit else ""


def _may_be_lengths(column: Column) -> str:
    is_clear = column.header == "weeks" or simplify(column.header) in ("week", "weeknumbers")
    if is_clear or not all(re.fullmatch(r"[0-9.]+( ?w[a-z]*)?", words(c)) for c in filled(column)):
        return ""
    return 'its numbers may say how long a course is, not in which weeks it meets, as "1-7" does.'


def _may_be_rooms(column: Column, context: Context) -> str:
    is_vague = simplify(column.header) in ("location", "building")
    return 'no "travel" is set between sites.' if is_vague and not context.settings.travel else ""


def _not_parts(column: Column) -> str:
    cells = filled(column)
    kinds = {cell: kind for cell in cells if (kind := parts.kind(cell))}
    is_most = 2 * sum(map(cells.__getitem__, kinds)) >= cells.total()
    if simplify(column.header) == "part" or is_most or len(set(kinds.values())) > 1:
        return ""
    other = next(cell for cell in cells if cell not in kinds)
    return f"{quote(other.strip())} is not a part of a course, as Lecture and Lab are."


def _not_parents(courses: Table, column: Column) -> str:
    ids, cells = set(map(str.strip, courses.cells["id"])), filled(column)
    is_other = cells.total() > 2 and len(cells) > 1 and ids.isdisjoint(map(str.strip, cells))
    return _lacks(courses, "part") or ("it holds no course's id." if is_other else "")


def _not_groups(held: set[str], column: Column) -> str:
    named = _group_keys(column.cells)
    if column.header == "only" or not named or named & held:
        return ""
    return 'it names no group that a student has under "groups".'


def _group_cells(students: Table) -> Iterator[list[str]]:
    yield students.cells.get("groups", [])
    yield from (column.cells for column in students.candidates("groups"))


def _group_keys(
    cells: list[str], parse: Callable[[str], tuple[str, ...]] = groups.only
) -> set[str]:
    found: set[str] = set()
    for cell in set(cells):
        with suppress(Unreadable):
            found.update(map(groups.key, parse(cell)))
    return found


def _adopt_groups(students: Table, courses: Table) -> None:
    """`Major` and `Year` are groups only where a course asks for one of their values."""
    named = _group_keys(courses.cells.get("only", []))
    named |= _group_keys(courses.cells.get("reserved", []), lambda c: tuple(groups.reserved(c)))
    columns = [
        column
        for column in students.candidates("groups")
        if simplify(column.header) in ("groups", "group")
        or (named and named & _group_keys(column.cells))
    ]
    if columns:
        students.adopt("groups", *columns)
