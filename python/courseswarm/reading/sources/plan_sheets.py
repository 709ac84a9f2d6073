"""A plan that is too long for one sheet is written to several: Plan 1, Plan 2 and so on."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.sources.delimited import delimited_grid
from courseswarm.reading.sources.opening import (
    choose_sheet,
    is_path,
    named_sheet,
    open_grid,
    open_workbook,
    read_bytes,
)
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.layouts import PLAN

if TYPE_CHECKING:
    from courseswarm.reading.sources.workbook import Workbook


def plan_grids(source: Any) -> Iterable[Grid]:
    """The parts of a plan, in order. Nearly always there is one."""
    if not is_path(source):
        return [open_grid(source, PLAN)]
    path = Path(source)
    data = read_bytes(path)
    if book := open_workbook(data, path.name):
        return _one_by_one(book, _numbered_sheets(book) or [choose_sheet(book, PLAN)])
    return [delimited_grid(data, path.name, PLAN, "")]


def _one_by_one(book: "Workbook", sheets: list[str]) -> Iterator[Grid]:
    """Together they may have as many rows as a text file."""
    rows = 0
    for sheet in sheets:
        grid = book.grid(sheet)
        book.forget(sheet)
        if (rows := rows + len(list(grid.rows))) > limits.ROWS:
            raise InputError(Problem(f"has more than {limits.ROWS:,} rows, the limit.", book.name))
        yield grid


def _numbered_sheets(book: "Workbook") -> list[str]:
    """Only in a workbook like ours: in a user's own, they may be rival plans."""
    numbered = {sheet for sheet in book.sheets if re.fullmatch("Plan [1-9][0-9]*", sheet)}
    is_ours = not {"Offerings", "Rosters 1"}.isdisjoint(book.sheets)
    if not numbered or not is_ours or named_sheet(book, PLAN.sheets):
        return []
    last = max(2, len(numbered), _sheets_written(book))
    expected = [f"Plan {number}" for number in range(1, last + 1)]
    for sheet in expected:
        if sheet not in numbered:
            message = f'has no sheet "{sheet}", so it holds only a part of the plan. Use plan.csv.'
            raise InputError(Problem(message, book.name))
    return expected


def _sheets_written(book: "Workbook") -> int:
    """As the summary says, since nothing else would show that the last was deleted."""
    rows = book.grid("Summary").rows if "Summary" in book.sheets else []
    notes = (re.search("sheets Plan 1 to Plan ([0-9]{1,4})", row[0]) for row in rows if row)
    return next((int(note[1]) for note in notes if note), 0)
