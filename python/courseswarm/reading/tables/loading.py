"""From a grid to a table: find the header, drop what is not data, and keep the known columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from courseswarm.model.errors import InputError, Problem
from courseswarm.model.progress import announce
from courseswarm.reading import limits
from courseswarm.reading.cells.text import quote, words
from courseswarm.reading.findings import Findings
from courseswarm.reading.tables import headers
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import Layout, Recipe
from courseswarm.reading.tables.joining import join_columns
from courseswarm.reading.tables.table import Table

_ROWS_AT_ONCE = 500
_MOST_SHARED = 20_000
_SPARSE = 8  # a column is sparse if under one row in so many is long enough to reach it
_TOTALS = ("total", "totals", "total:", "grand total", "sum")


def load_table(grid: Grid, layout: Layout, findings: Findings) -> Table:
    """Raises InputError if the table cannot be read at all. Other problems go to `findings`."""
    findings.warnings += grid.warnings
    layout = layout.mapped(
        {**layout.mapping, **{f: f for f in grid.fields if f in layout.tentative}}
    )
    table = Table(layout, grid.name, grid.is_file, findings)
    rows = iter(grid.rows)
    top = list(islice(rows, headers.ROWS_SEARCHED if grid.is_file else 1))
    if not any("".join(row).strip() for row in top) and not any(map(any, rows)):
        return table
    place, header = headers.find_header(top, layout) or likeliest_header(top, layout)
    if any(header[limits.COLUMNS :]):
        raise InputError(
            Problem(f"has more than {limits.COLUMNS:,} columns, the limit.", grid.name)
        )
    table.header = [name.strip() for name in header[: limits.COLUMNS]]
    table.header_row = place + 1 if grid.is_file else None
    _fill(table, layout, _recipes(table, layout), chain(top[place + 1 :], rows))
    return table


def likeliest_header(top: list[list[str]], layout: Layout) -> tuple[int, list[str]]:
    """The row to speak of when none has the required columns."""
    widest = max(sum(map(bool, row)) for row in top)
    wide = [(place, row) for place, row in enumerate(top) if 2 * sum(map(bool, row)) > widest]
    return max(wide, key=lambda found: layout.score(found[1]), default=(0, top[0]))


def _recipes(table: Table, layout: Layout) -> dict[str, Recipe]:
    """Which columns of its header make each field."""
    header = table.header
    recipes, faults = headers.match(header, layout)
    for field in layout.required:
        is_due = field != layout.spread or (faults and not headers.ranks_choices(header))
        if field not in recipes and not layout.mapping.get(field) and is_due:
            faults.append(headers.missing(field, header, layout))
    if faults:
        raise InputError(*(Problem(fault, table.name, table.header_row) for fault in faults))
    return recipes


def _fill(
    table: Table, layout: Layout, recipes: dict[str, Recipe], body: Iterator[list[str]]
) -> None:
    header = table.header
    used = {column for recipe in recipes.values() for column in recipe.columns}
    # A plan's other columns are only for readers.
    others = range(len(header)) if layout.name != "plan" else ()
    unread = {place: Column(header[place]) for place in others if place not in used}
    for field, recipe in recipes.items():
        table.cells[field] = []
        table.headers[field] = " + ".join(header[column] for column in recipe.columns)
    sharing = defaultdict[str | int, _Sharing](_Sharing)  # by field, or by place if unread
    ids: set[str] = set()
    keys = [recipes[field].columns[0] for field in layout.required[:2] if field in recipes]
    sieve = _Sieve(header, keys, table)
    for batch in sieve.batches(body, (table.header_row or 0) + 1):
        for field, recipe in recipes.items():
            is_spread = field in layout.lists and field not in layout.mapping  # Goal 1, Goal 2
            places, glue = _reached(recipe, batch) if is_spread else recipe
            cells = join_columns(field, glue, [*map(batch.column, places)], field in layout.lists)
            table.cells[field] += sharing[field].of(cells)
        start = len(table) - len(batch.rows)
        for place, row, cells in batch.runs():
            if place in unread:
                unread[place].runs.append((start + row, list(sharing[place].of(cells))))
        _check_size(table, layout, ids)
        announce(f"Reading the {layout.name}: {len(table):,} rows")
    for place, column in unread.items():
        column.keep(range(len(table)))
        if column.header or any(map(str.strip, column.texts())):
            column.header = column.header or f"(column {place + 1}, which has no name)"
            table.unread.append(column)


def _reached(recipe: Recipe, batch: "_Batch") -> Recipe:
    """A list's recipe without the columns that lie beyond the end of every row."""
    places = [place for place in recipe.columns if place < batch.longest] or recipe.columns[:1]
    return Recipe.joining(places, *";" * len(places))


def _check_size(table: Table, layout: Layout, ids: set[str]) -> None:
    """After each batch. `ids` are gathered only once the rows are too many to have one each."""
    if layout.most_ids and len(table) > layout.most_ids:
        ids.update(table.cells.get("id", [])[-_ROWS_AT_ONCE if ids else 0 :])
        if len(ids) > layout.most_ids:
            message = f"has more than {layout.most_ids:,} {layout.name}, the limit."
            raise InputError(Problem(message, table.name))
    if len(table) > limits.ROWS:
        raise InputError(Problem(f"has more than {limits.ROWS:,} rows, the limit.", table.name))


class _Sharing(dict[str, str]):
    """Equal cells of a column share one string, which saves memory and later comparisons."""

    def of(self, cells: Sequence[str]) -> Iterator[str]:
        if len(self) > _MOST_SHARED:  # where most cells differ, a large table only costs time
            self.clear()
        return map(self.setdefault, cells, cells)


class _Batch:
    """Some rows, turned into columns. Short rows are padded only as far as a fair share reach."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        lengths = sorted(map(len, rows), reverse=True)
        self.longest, width = lengths[0], lengths[len(rows) // _SPARSE]
        if lengths[-1] < width:
            rows = [row + [""] * (width - len(row)) for row in rows]
        self._dense = list(zip(*rows, strict=False))

    def column(self, place: int) -> Sequence[str]:
        if place < len(self._dense):
            return self._dense[place]
        return [row[place] if place < len(row) else "" for row in self.rows]

    def runs(self) -> Iterator[tuple[int, int, Sequence[str]]]:
        """All that is filled: the place of a column, a row, and the cells from there down."""
        yield from ((place, 0, cells) for place, cells in enumerate(self._dense) if any(cells))
        width = len(self._dense)
        for index, row in enumerate(self.rows if self.longest > width else ()):
            rest = enumerate(row[width:], width)
            yield from ((place, index, [cell]) for place, cell in rest if cell)


class _Sieve:
    """Lets the rows with data through, no wider than the header, and numbers them in the table."""

    def __init__(self, header: list[str], key_columns: list[int], table: Table) -> None:
        self._header, self._keys, self._table = header, key_columns, table
        self._longer: list[int] = []
        self._named = max((place for place, name in enumerate(header, 1) if name), default=0)

    def batches(self, body: Iterator[list[str]], number: int) -> Iterator[_Batch]:
        """The first row has this number."""
        while rows := list(islice(body, _ROWS_AT_ONCE)):
            numbers: Sequence[int] = range(number, number := number + len(rows))
            batch = _Batch(rows)
            if batch.longest > len(self._header) or not self._is_all_data(batch):
                kept = {n: self._fitted(row, n) for n, row in zip(numbers, rows, strict=True)}
                numbers = [n for n, row in kept.items() if row and self._is_data(row, n)]
                if not numbers:
                    continue
                batch = _Batch([kept[n] for n in numbers])
            self._table.numbers += numbers
            yield batch
        if 2 * len(self._longer) < len(self._table):
            message = "has more cells than the header. Check that no cell was split in two."
            self._table.findings.warnings += (
                Problem(message, self._table.name, n) for n in self._longer
            )

    def _is_all_data(self, batch: _Batch) -> bool:
        keys = list(map(batch.column, self._keys))
        is_filled = len(keys) > 1 and all(all(map(str.strip, cells)) for cells in keys)
        return is_filled and self._header[self._keys[0]] not in map(str.strip, keys[0])

    def _fitted(self, row: list[str], number: int) -> list[str]:
        width = len(self._header)
        if len(row) <= width:
            return row
        if extra := next(filter(str.strip, row[width:]), None):
            remedy = "If a cell holds the separator, put that cell in quote marks."
            message = f"{quote(extra)} is beyond the last column. {remedy}"
            self._table.findings.problems.append(Problem(message, self._table.name, number))
            return []
        if any(row):
            self._longer.append(number)
        return row[:width]

    def _is_data(self, row: list[str], number: int) -> bool:
        """False for a row that is empty, the header again, a comment or a line of totals."""
        cells = list(map(str.strip, row))
        first = next(filter(None, cells), None)
        if first is None or not self._table.is_file:
            return first is not None
        if len(cells) >= self._named and cells == self._header[: len(cells)]:
            return False
        if self._keys[1:] and all(key < len(cells) and cells[key] for key in self._keys):
            return True
        is_note = re.match("#( |$)|```|-{3}", cells[0]) and not any(cells[1:])
        if is_note or words(first) in _TOTALS:
            message = f"skipped this row, which begins with {quote(first)}."
            self._table.findings.warnings.append(Problem(message, self._table.name, number))
            return False
        return True
