"""Columns that count only if their cells fit: a `Link` may join sections, or be a web address."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from courseswarm.reading.cells.text import NOT_KNOWN, NOTHING, Unreadable, Unusable, quote, words
from courseswarm.reading.columns.guesses import is_documented
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.table import Table

_CELLS_TRIED = 200  # the commonest of a column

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
    counts = Counter(column.texts())
    return Counter({cell: n for cell, n in counts.items() if words(cell) not in NOTHING})


def misfit(
    table: Table, field: str, column: Column, check: Check, objection: Objection | None = None
) -> str:
    """Why most cells do not fit, or "". A few bad ones among good ones come to light later."""
    cells, balance, why = filled(column).most_common(_CELLS_TRIED), 0, ""
    is_excused = is_documented(field, column.header)  # while every bad cell is like `tbc`
    for cell, count in cells:
        try:
            text = table.text(cell, field)
        except Unreadable:
            continue  # a spreadsheet's error says nothing of the column
        try:
            with suppress(Unusable):
                check(text)
            balance += count
        except Unreadable as error:
            balance -= count
            is_excused &= words(text) in NOT_KNOWN
            why = why or f"{quote(text)} {error}"
    if balance < 0 and not is_excused:
        return why
    return objection(column) if cells and objection else ""
