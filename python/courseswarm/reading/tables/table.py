"""A table by its fields. Each distinct text of a column is parsed once."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from functools import partial
from itertools import count
from typing import Any, Self, TypeVar

from courseswarm.files.spreadsheet import unguard
from courseswarm.model.cohort import ColumnRead
from courseswarm.model.errors import Problem
from courseswarm.reading.cells.text import (
    NOT_KNOWN,
    DateCell,
    Guess,
    ListCell,
    UnevenCell,
    Unreadable,
    quote,
    refuse_sheet_error,
    tidy,
    words,
)
from courseswarm.reading.findings import MOST_LISTED, Findings
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.grid import as_text
from courseswarm.reading.tables.headers import Layout, simplify

T = TypeVar("T")

_TAKES_DATES = (
    *("meets", "available", "prefers", "period_start", "start", "end", "timestamp"),
    *("start_date", "end_date", "name", "title"),
)
_OTHER_ROWS_SHOWN = 3


class Table:
    """Rows are known by their index here, and by their number in every message."""

    def __init__(self, layout: Layout, name: str, is_file: bool, findings: Findings) -> None:
        self.layout, self.name, self.is_file, self.findings = layout, name, is_file, findings
        self.header: list[str] = []
        self.header_row: int | None = None
        self.unread: list[Column] = []
        self.numbers: list[int] = []
        self.cells: dict[str, list[str]] = {}
        self.headers: dict[str, str] = {}
        self.adopted: dict[str, list[str]] = {}  # headers, by the field that they were taken for
        self.refused: set[int] = set()  # rows whose blanks may only stand for an unreadable cell
        self._kept: list[int] | None = None  # each row's index as loaded, once some are dropped

    def __len__(self) -> int:
        return len(self.numbers)

    def fresh(self) -> Self:
        """A copy of a table that has just been loaded, since reading uses one up."""
        table = copy(self)
        table.cells = {field: cells[:] for field, cells in self.cells.items()}
        table.unread = list(map(copy, self.unread))
        table.headers, table.adopted, table.refused = dict(self.headers), {}, set()
        return table

    def candidates(self, field: str) -> list[Column]:
        """The unread columns with a tentative name of a field that has none yet, best first."""
        if field in self.cells or field in self.layout.mapping:
            return []
        keyed = [(simplify(column.header), column) for column in self.unread]
        return [c for name in self.layout.tentative[field] for key, c in keyed if key == name]

    def adopt(self, field: str, *columns: Column) -> None:
        """Read unread columns as a field. Several make one list."""
        self.unread = [column for column in self.unread if column not in columns]
        self.headers[field] = " + ".join(column.header for column in columns)
        self.adopted.setdefault(field, []).extend(column.header for column in columns)
        first, *others = [column for column in columns if any(column.texts())] or columns[:1]
        rows = zip(first.cells, *(column.cells for column in others), strict=True)
        self.cells[field] = list(map(";".join, rows)) if others else first.cells

    def keep(self, indices: Sequence[int]) -> None:
        """Drop every other row."""
        if len(indices) < len(self):
            self.numbers = [self.numbers[index] for index in indices]
            self.refused = {new for new, index in enumerate(indices) if index in self.refused}
            self.cells = {f: [cells[i] for i in indices] for f, cells in self.cells.items()}
            self._kept = [self._kept[index] for index in indices] if self._kept else list(indices)
            rows = dict.fromkeys(self._kept if self.unread else ())
            for column in self.unread:
                column.keep(rows)

    def columns_read(self) -> list[ColumnRead]:
        """In the order of the file. Joined columns stand where the first of them does."""
        read = [ColumnRead(self.name, h, f.partition("#")[0]) for f, h in self.headers.items()]
        read += [ColumnRead(self.name, column.header, None) for column in self.unread]
        places = {header: place for place, header in enumerate(self.header)}
        return sorted(read, key=lambda c: places.get(c.header.partition(" + ")[0], len(places)))

    def place(self, index: int, field: str, message: str) -> Problem:
        return Problem(message, self.name, self.numbers[index], self.headers.get(field, field))

    def refuse(self, index: int, field: str, message: str) -> None:
        self.refused.add(index)
        self.findings.problems.append(self.place(index, field, message))

    def warn(self, index: int, field: str, message: str) -> None:
        self.findings.warnings.append(self.place(index, field, message))

    def also(self, indices: Sequence[int]) -> str:
        """A sentence on the rows after the first, if there are any."""
        others = [str(self.numbers[index]) for index in indices[1 : 1 + _OTHER_ROWS_SHOWN]]
        more = len(indices) - 1 - len(others)
        rows = f"row{'s' * (len(others) > 1)} {', '.join(others)}"
        return f" Also in {rows}{f' and {more:,} more' * (more > 0)}." if others else ""

    def column(self, field: str, parse: Callable[[str], T | Guess | None]) -> list[T | None]:
        """The value of each row, or None where it is blank or has been refused."""
        if field not in self.cells:
            return [None] * len(self)
        cells = self.cells[field]
        first_rows: dict[str, int] = {}
        firsts = list(map(first_rows.setdefault, cells, count()))
        values: list[Any] = [None] * len(cells)
        tidied = str.strip if _is_plain(first_rows) else partial(self.text, field=field)
        refusals, guesses = {}, {}
        for cell, row in first_rows.items():
            try:
                value = parse(text) if (text := tidied(cell)) else None
            except Unreadable as error:
                if self.is_not_known(field, cell):
                    guesses[cell] = "was read as a blank cell. Fill it in when it is known."
                    continue
                value, refusals[cell] = None, str(error)
                if len(refusals) > MOST_LISTED:  # the rest would not be shown
                    self.refused.update(range(len(self)))
                    break
            if type(value) is Guess:
                value, guesses[cell] = value
            values[row] = value
        for rows, message in self._by_cell(cells, refusals):
            self.refuse(rows[0], field, message)
            self.refused.update(rows)
        for rows, message in self._by_cell(cells, guesses):
            self.warn(rows[0], field, message)
        return list(map(values.__getitem__, firsts))

    def is_not_known(self, field: str, cell: str) -> bool:
        """Whether a cell such as `tbc` stands for a blank. Under `meets`, a blank says too much."""
        is_optional = field in self.adopted or field not in self.layout.names
        return is_optional and field != "meets" and words(cell) in NOT_KNOWN

    def required(self, field: str, parse: Callable[[str], T | Guess | None]) -> list[T | None]:
        """As `column`, and blanks are refused."""
        earlier, self.refused = self.refused, set()
        values = self.column(field, parse)
        if None in values:
            blank = [i for i, value in enumerate(values) if value is None and i not in self.refused]
            if blank:
                message = f"the {field} is missing. Fill it in, or delete the row."
                self.refuse(blank[0], field, message + self.also(blank))
                self.refused.update(blank)
        self.refused |= earlier
        return values

    def text(self, cell: str, field: str) -> str:
        if isinstance(cell, DateCell) and field not in _TAKES_DATES:
            raise Unreadable(
                "is a date, perhaps because the spreadsheet made one of what was typed. "
                "Format the column as Text, and type it again."
            )
        if isinstance(cell, UnevenCell):
            raise Unreadable(
                "has more lines of days than of times, or fewer. Give each meeting one of both."
            )
        text = tidy(cell)
        if self.is_file:
            text = unguard(text).strip()
        if text.startswith("#") and field not in ("name", "title"):
            refuse_sheet_error(text)
        return ListCell(text) if isinstance(cell, ListCell) else text

    def _by_cell(self, cells: list[str], said: dict[str, str]) -> list[tuple[list[int], str]]:
        return [
            (rows, f"{quote(cell.strip())} {said[cell]}{self.also(rows)}")
            for cell, rows in rows_of(cells, said).items()
        ]

    def merge(self, columns: dict[str, list[Any]], joined: str) -> dict[str, list[Any]]:
        """Make one row of those with the same id, joining their lists in the field `joined`.

        Rows without an id go. Afterwards the table numbers each row as the first of its kind.
        """
        ids = columns["id"]
        if len(set(ids)) == len(ids) and None not in ids:
            return columns
        firsts: dict[str, int] = {}
        repeats = [
            (first, index)
            for index, key in enumerate(ids)
            if key is not None and (first := firsts.setdefault(key, index)) != index
        ]
        lists: dict[int, list[str]] = {}
        for first, index in repeats:
            lists.setdefault(first, list(columns[joined][first] or ())).extend(
                columns[joined][index] or ()
            )
            if index in self.refused:
                self.refused.add(first)
        for first, items in lists.items():
            columns[joined][first] = tuple(dict.fromkeys(items))
        for field in columns:
            if field not in ("id", joined) and any(value is not None for value in columns[field]):
                self._fill_in(field, columns[field], repeats, ids)
        kept = list(firsts.values())
        self.cells, self.unread = {}, []
        self.keep(kept)
        return {field: [values[index] for index in kept] for field, values in columns.items()}

    def _fill_in(
        self, field: str, values: list[Any], repeats: list[tuple[int, int]], ids: list[str]
    ) -> None:
        givers: dict[int, int] = {}
        for first, index in repeats:
            if values[first] is None:
                values[first], givers[first] = values[index], index
            elif values[index] is not None and not _agree(values[first], values[index]):
                giver = givers.get(first, first)
                here, there = (quote(self._shown(field, values, row)) for row in (index, giver))
                self.refuse(
                    index,
                    field,
                    f"{here} differs from {there} in row {self.numbers[giver]}, which has the same "
                    f"id, {quote(ids[index])}. Give each its own id, or make the cells agree.",
                )

    def _shown(self, field: str, values: list[Any], index: int) -> str:
        return self.cells[field][index].strip() if field in self.cells else as_text(values[index])


def _is_plain(cells: Collection[str]) -> bool:
    """Whether stripping spaces is all the tidying that these cells need."""
    text = "".join(cells)
    is_simple = text.isascii() and text.isprintable() and "'" not in text and "#" not in text
    return is_simple and set(map(type, cells)) == {str}


def _agree(one: Any, other: Any) -> bool:
    return bool(one == other or (isinstance(one, tuple) and set(one) == set(other)))


def rows_of(values: Iterable[T], wanted: Mapping[T, object]) -> dict[T, list[int]]:
    """The indices at which each wanted value stands."""
    found: dict[T, list[int]] = {}
    for index, value in enumerate(values if wanted else ()):
        if value in wanted:
            found.setdefault(value, []).append(index)
    return found
