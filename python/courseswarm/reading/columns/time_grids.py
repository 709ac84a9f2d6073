"""A form's grid of free times: a column for each time with days in the cells, or the reverse."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial
from itertools import compress

from courseswarm.model.errors import Problem
from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, quote, words
from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.languages import is_weekday
from courseswarm.reading.columns import fitting
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import BRACKETED
from courseswarm.reading.tables.table import Table

_TICKED = ("yes", "y", "x", "1", "true", "ok", "available", "free", "✓", "✔")
_UNTICKED = NOTHING | {"no", "n", "0", "false", "unavailable", "not available", "busy"}
NEGATIVE = r"\b(not|cannot|unavailab\w*|busy|conflicts?|unable|avoid)\b|n't"
_POSITIVE = r"avail|free|prefer|\b(can|could|suits?|works? for|attend|times?|slots?)\b|^\W*$"


def join_time_grids(students: Table, context: Context) -> None:
    """Make one column of those of a grid."""
    questions = defaultdict(list)
    for column in students.unread:
        bracketed = BRACKETED.fullmatch(column.header)
        question, label = (fold(bracketed[1]), bracketed[2]) if bracketed else ("", column.header)
        if _may_be_a_time(label) and not re.search(NEGATIVE, question):
            questions[question].append((column, label))
    grids: dict[str, list[tuple[Column, str]]] = defaultdict(list)
    for question, grid in questions.items():
        field = "prefers" if "prefer" in question else "available"
        if field in students.headers or field in students.layout.mapping:
            continue
        fits = [_fits(students, field, column, label, context) for column, label in grid]
        if question and any(fits):  # so that a fault in its other columns is an error
            grids[field] += grid
            if not re.search(_POSITIVE, question):
                message = (
                    f"read {quote(grid[0][0].header)} and its like as times when students are free."
                )
                students.findings.warnings.append(Problem(message, students.name))
        elif sum(fits) > 1:
            grids[field] += compress(grid, fits)
    for field, grid in grids.items():
        students.adopt(field, *(column for column, _ in grid))
        ticked = [(column, label) for column, label in grid if any(column.texts())] or grid[:1]
        rows = zip(*(_windows(label, column.cells) for column, label in ticked), strict=True)
        students.cells[field] = cells = ["; ".join(filter(None, row)) for row in rows]
        if field == "available" and (blank := [i for i, cell in enumerate(cells) if not cell]):
            message = 'no time is ticked, so it was read as always free. Or set "max_courses" to 0.'
            students.warn(blank[0], field, message + students.also(blank))


def _fits(students: Table, field: str, column: Column, label: str, context: Context) -> bool:
    windows = _windows(label, column.texts())
    check = context.parser(field, [label, *windows])
    try:
        check(label)
    except Unreadable:
        return False
    return not fitting.misfit(students, field, Column(label, windows), check)


def _may_be_a_time(label: str) -> bool:
    return len(label) < 60 and (any(map(str.isdigit, label)) or is_weekday(label))


def _windows(label: str, cells: Iterable[str]) -> list[str]:
    return list(map(cache(partial(_window, label)), cells))


def _window(label: str, cell: str) -> str:
    if words(cell) in _UNTICKED:
        return ""
    if words(cell) in _TICKED:
        return label
    listed = re.sub("[;|\n]", ", ", cell.strip("; "))
    has_hours = re.search(
        "[0-9] ?[-–~:h]|[0-9] ?[ap]m|[0-9] to ", re.sub(dates.DATE, "", fold(label))
    )
    return f"{listed} {label}" if has_hours else f"{label} {listed}"
