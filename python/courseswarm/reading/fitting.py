"""Columns that count only if their cells fit: a `Link` may join sections, or be a web address."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from courseswarm.reading.cells import groups, numbers, parts, weeks
from courseswarm.reading.cells.text import NOTHING, Unreadable, quote, words
from courseswarm.reading.context import Context
from courseswarm.reading.headers import simplify
from courseswarm.reading.table import Column, Table

_CELLS_TRIED = 200  # the commonest of a column
_YES_OR_NO = ("yes", "no", "y", "n", "true", "false")
_ADDRESS = re.compile(r"://|^www\.|^mailto:|^/|\.(com|org|edu|net|html?|pdf)\b|\.[a-z]{2,}/")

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
    adopt_fitting(students, "prefers", context.parser(students, "prefers"))
    adopt_fitting(students, "max_credits", numbers.credits)
    adopt_fitting(courses, "credits", numbers.credits)
    adopt_fitting(courses, "minimum", numbers.count, partial(_mostly_above_capacity, courses))
    adopt_fitting(courses, "weeks", partial(weeks.weeks, last=context.weeks), _may_be_lengths)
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
