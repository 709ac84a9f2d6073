"""What the cells of each tentative column must be like, for it to be read."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial

from courseswarm.reading.cells import groups, numbers, parts
from courseswarm.reading.cells.text import NOTHING, Unreadable, quote, spelling_key, words
from courseswarm.reading.cells.times import terms
from courseswarm.reading.columns.fitting import adopt_fitting, filled, misfit
from courseswarm.reading.columns.meetings import adopt_meetings
from courseswarm.reading.columns.running import adopt_running_times
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import simplify
from courseswarm.reading.tables.table import Table

_YES_OR_NO = ("yes", "no", "y", "n", "true", "false")
_ADDRESS = r"://|^www\.|^mailto:|^/|\.(com|org|edu|net|html?|pdf)\b|\.[a-z]{2,}/"


def adopt_columns(students: Table, courses: Table, pins: Table, context: Context) -> None:
    settings = context.settings
    preferred = [cell for column in students.candidates("prefers") for cell in column.texts()]
    adopt_fitting(students, "prefers", context.parser("prefers", preferred))
    adopt_fitting(
        pins, "period", partial(terms.period, last=settings.periods, terms=settings.terms)
    )
    adopt_meetings(courses, context)
    adopt_running_times(courses, context)
    adopt_fitting(courses, "capacity", numbers.count, partial(_may_be_marks, courses))
    adopt_fitting(students, "max_credits", numbers.credits)
    adopt_fitting(courses, "credits", numbers.credits)
    adopt_fitting(courses, "minimum", numbers.count, partial(_mostly_above_capacity, courses))
    adopt_fitting(courses, "requires", _label)
    adopt_fitting(courses, "corequisites", _label)
    adopt_fitting(courses, "site", _label, lambda column: _may_be_rooms(column, context))
    adopt_fitting(courses, "pool", _label)
    adopt_fitting(courses, "pool_capacity", numbers.count, lambda _: _lacks(courses, "pool"))
    reserved = partial(groups.reserved, split_commas=context.split_commas is not False)
    _adopt_seats_with_their_group(courses)
    adopt_fitting(courses, "reserved", reserved, _for_nobody)
    adopt_fitting(courses, "part", _label, _not_parts)
    for column in courses.candidates("section"):  # `LEC 01`, `LAB 02`
        is_open = "part" not in courses.cells and "part" not in courses.layout.mapping
        if is_open and parts.are_several(column.texts()):
            courses.adopt("part", column)
    adopt_fitting(courses, "link", _label, lambda _: _lacks(courses, "part"))
    adopt_fitting(courses, "parent", _label, partial(_not_parents, courses))
    held = {key for cells in _group_cells(students) for key in _group_keys(cells)}
    adopt_fitting(courses, "only", _label, partial(_not_groups, held))
    _adopt_groups(students, courses)


def _may_be_marks(courses: Table, column: Column) -> str:
    is_vague = simplify(column.header) in ("max", "maximum", "limit")
    return "it does not say of what." if is_vague and not courses.candidates("minimum") else ""


def _label(text: str) -> None:
    if words(text) in _YES_OR_NO and len(text) > 1:
        raise Unreadable("names nothing.")
    if re.search(_ADDRESS, words(text)):
        raise Unreadable("is a web address.")


def _lacks(table: Table, field: str) -> str:
    return "" if any(table.cells.get(field, ())) else f'no course has a "{field}".'


def _mostly_above_capacity(courses: Table, column: Column) -> str:
    pairs = zip(column.cells, courses.cells.get("capacity", ()), strict=False)
    above = [float(a) > float(b) for a, b in pairs if a.isdecimal() and b.isdecimal()]
    is_misfit = sum(above) > max(1, len(above) / 2)
    return "most of its numbers are above the course's capacity." if is_misfit else ""


def _adopt_seats_with_their_group(courses: Table) -> None:
    """`Reserved seats` with numbers, beside `Reserved for` with groups."""
    columns = {simplify(column.header): column for column in courses.candidates("reserved")}
    whose = columns.pop("reservedfor", None)
    seats = next((c for c in columns.values() if not misfit(courses, "", c, numbers.count)), None)
    if whose and seats:
        courses.adopt("reserved", seats, whose)
        courses.cells["reserved"] = [
            count if words(group) in NOTHING else f"{group}={count}"
            for group, count in zip(whose.cells, seats.cells, strict=True)
        ]


def _for_nobody(column: Column) -> str:
    cells = set(map(words, filled(column))) - {"0"}
    is_bare = cells and all(map(str.isdecimal, cells))
    return 'it does not say for whom, as "CS=10" does.' if is_bare else ""


def _may_be_rooms(column: Column, context: Context) -> str:
    is_vague = simplify(column.header) in ("location", "building")
    return 'no "travel" is set between sites.' if is_vague and not context.settings.travel else ""


def _not_parts(column: Column) -> str:
    cells = filled(column)
    kinds = {cell: kind for cell in cells if (kind := parts.kind(cell))}
    is_most = 2 * sum(map(cells.__getitem__, kinds)) >= cells.total()
    if simplify(column.header) == "part" or is_most or parts.are_several(cells):
        return ""
    other = next(cell for cell in cells if cell not in kinds)
    return f"{quote(other.strip())} is not a part of a course, as Lecture and Lab are."


def _not_parents(courses: Table, column: Column) -> str:
    ids, cells = set(map(str.strip, courses.cells["id"])), filled(column)
    is_other = cells.total() > 2 and len(cells) > 1 and ids.isdisjoint(map(str.strip, cells))
    if "parent" not in simplify(column.header):  # `Linked to` may point both ways
        named = dict(
            zip(map(str.strip, courses.cells["id"]), map(str.strip, column.cells), strict=True)
        )
        if any(named.get(named.get(cell.strip(), "")) == cell.strip() for cell in cells):
            return "its sections name each other, but only one of two can be the parent."
        is_other = not ids.issuperset(map(str.strip, cells))
    return _lacks(courses, "part") or ("it does not hold ids of sections." if is_other else "")


def _not_groups(held: set[str], column: Column) -> str:
    named = _group_keys(column.texts())
    if column.header == "only" or not named or named & held:
        return ""
    return 'it names no group that a student has under "groups".'


def _group_cells(students: Table) -> Iterator[Iterable[str]]:
    yield students.cells.get("groups", [])
    yield from (column.texts() for column in students.candidates("groups"))


def _group_keys(
    cells: Iterable[str], parse: Callable[[str], tuple[str, ...]] = groups.only
) -> set[str]:
    found: set[str] = set()
    for cell in set(cells):
        with suppress(Unreadable):
            found.update(map(spelling_key, parse(cell)))
    return found


def _adopt_groups(students: Table, courses: Table) -> None:
    """`Major` and `Year` are groups only where a course asks for one of their values."""
    named = _group_keys(courses.cells.get("only", []))
    named |= _group_keys(courses.cells.get("reserved", []), lambda c: tuple(groups.reserved(c)))
    columns = [
        column
        for column in students.candidates("groups")
        if simplify(column.header) in ("groups", "group")
        or (named and named & _group_keys(column.texts()))
    ]
    if columns:
        students.adopt("groups", *columns)
