"""Reading exports for someone who watches: how each column is read, and where each problem lies.

Their corrections are laid over the rows as they are read, so the files stay as they came.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any, NamedTuple

from courseswarm.model.cohort import Cohort, ColumnRead
from courseswarm.model.errors import Problem
from courseswarm.reading import limits
from courseswarm.reading.assembling import assemble
from courseswarm.reading.findings import Findings, in_order
from courseswarm.reading.locating import Whereabouts
from courseswarm.reading.settings.given import read_settings
from courseswarm.reading.sources.delimited import delimited_grid
from courseswarm.reading.sources.opening import open_workbook, read_bytes
from courseswarm.reading.tables import headers, layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import Layout
from courseswarm.reading.tables.loading import likeliest_header

LAYOUTS = {layout.name: layout for layout in layouts.COHORT}
# The text between the columns that make one field. The last repeats.
JOINS = {
    "space": (" ",),
    "nothing": ("",),
    "hyphen": ("-",),
    "list": (";",),
    "times": (" ", "-"),
}
_USUAL_JOINS = {"id": "hyphen", "meets": "times"} | dict.fromkeys(
    ("goals", "knows", "groups", "requires", "corequisites", "only", "available", "prefers"), "list"
)
_CHOICES = "choices"  # no field of a layout: such columns are known by their headings
_SAMPLES, _ROWS_SAMPLED = 3, 500


@dataclass(frozen=True)
class Export:
    """A table in a file, with corrections. Rows and columns count from 1, as a spreadsheet's do."""

    file: str
    sheet: str = ""
    mapping: dict[str, str] = field(default_factory=dict)  # as [columns] in the settings
    headings: list[tuple[int, str]] = field(default_factory=list)  # instead of these columns'
    ignored_columns: list[int] = field(default_factory=list)
    ignored_rows: list[int] = field(default_factory=list)
    cells: list[tuple[int, int, str]] = field(default_factory=list)  # row, column and new text

    def mended(self, cells: Iterable[tuple[int, int, str]]) -> "Export":
        texts = {(row, column): text for row, column, text in chain(self.cells, cells)}
        return replace(self, cells=[(*place, text) for place, text in sorted(texts.items())])


class Column(NamedTuple):
    number: int
    header: str
    samples: list[str]
    fields: list[str]  # none if it is ignored


class Reviewed:
    """An export with its corrections made, and the fields that its columns feed."""

    def __init__(self, export: Export, layout: Layout, grid: Grid) -> None:
        self.export, self.layout, self._warnings = (
            export,
            layout.mapped(export.mapping),
            grid.warnings,
        )
        self.rows = list(grid.rows)
        for row, column, text in export.cells:
            if row <= len(self.rows):
                cells = self.rows[row - 1] = self.row(row, column)
                cells[column - 1] = text
        for row in export.ignored_rows:
            self.rows[row - 1 : row] = [[]]
        top = self.rows[: headers.ROWS_SEARCHED] or [[]]
        place, header = headers.find_header(top, self.layout) or likeliest_header(top, self.layout)
        self._own_header = [name.strip() for name in header[: limits.COLUMNS]]
        self.header_row, self.header = place + 1, _headed(self._own_header, export.headings)
        self.columns: list[Column] = []

    def row(self, number: int, width: int = 0) -> list[str]:
        cells = self.rows[number - 1]
        return [*cells, *[""] * (width - len(cells))]

    def grid(self) -> Grid:
        rows, place = self.rows, self.header_row - 1
        if self.export.headings:
            rows = [*rows[:place], self.header, *rows[place + 1 :]]
        if ignored := self.export.ignored_columns:
            rows = [_without(row, ignored) for row in rows]
        return Grid(self.layout.name, rows, warnings=self._warnings)

    def numbers_of(self, header: str) -> list[int]:
        """Of the columns that a problem names, which may be several that were joined."""
        names = [header] if header in self.header else header.split(" + ")
        return [number for number, name in enumerate(self.header, 1) if name and name in names]

    def rows_like(self, row: int, numbers: Sequence[int]) -> list[int]:
        """Those with the same text in these columns, of which a problem names only the first."""

        def texts(cells: list[str]) -> list[str]:
            return [cells[n - 1].strip() if n <= len(cells) else "" for n in numbers]

        wanted = texts(self.rows[row - 1])
        body = islice(enumerate(self.rows, 1), self.header_row, None)
        return [n for n, cells in body if texts(cells) == wanted and any(map(str.strip, cells))]

    def note(self, read: Sequence[ColumnRead]) -> None:
        """A table that was refused at its header has no columns read, but some would be."""
        fields = [(self.numbers_of(header), name) for _, header, name in read if name]
        if not read:
            recipes, _ = headers.match(
                _without(self.header, self.export.ignored_columns), self.layout
            )
            fields = [([c + 1 for c in recipe.columns], name) for name, recipe in recipes.items()]
        body = self.rows[self.header_row :][:_ROWS_SAMPLED]
        for number, header in enumerate(self._own_header, 1):
            cells = (row[number - 1].strip() for row in body if number <= len(row))
            samples = list(dict.fromkeys(filter(None, cells)))[:_SAMPLES]
            own = dict.fromkeys(name for numbers, name in fields if number in numbers)
            if header or samples:
                self.columns.append(Column(number, header, samples, list(own)))

    def feeding(self, name: str) -> list[Column]:
        return [column for column in self.columns if name in column.fields]

    def lacking(self) -> list[str]:
        """The required fields that no column feeds. Ranked choices stand for goals."""
        fed = {name for column in self.columns for name in column.fields}
        fed |= {self.layout.spread} if _CHOICES in fed else set()
        return [name for name in self.layout.required if name not in fed]

    def join_of(self, name: str) -> str:
        """Blank unless the mapping joins the field's columns in one of the JOINS."""
        names = [self.header[column.number - 1] for column in self.feeding(name)]
        template = self.export.mapping.get(name) if names[1:] else None
        usual = [_USUAL_JOINS.get(name, "space"), *JOINS]
        return next((join for join in usual if _template(names, join) == template), "")

    @property
    def fields(self) -> list[str]:
        """All that a column may be read as."""
        own, spread = list(self.layout.fields), self.layout.spread
        if spread:
            own.insert(own.index(spread) + 1, _CHOICES)
        return own

    def remapped(self, wanted: Mapping[int, Sequence[str]], joins: Mapping[str, str]) -> Export:
        """So that each column feeds just the fields wanted. What is right already is left alone."""
        chosen = {
            f: [c for c in self.columns if f in wanted.get(c.number, ())] for f in self.fields
        }
        headings = self._headings(chosen)
        names = _headed(self._own_header, headings.items())
        mapping = dict(self.export.mapping)
        if chosen.get(_CHOICES):
            mapping.pop(_CHOICES, None)  # it can only turn them off
        for name in self.layout.fields:
            columns, usual = chosen[name], self.join_of(name)
            join = (joins.get(name) or usual) if columns[1:] else usual
            is_renamed = any(names[c.number - 1] != self.header[c.number - 1] for c in columns)
            if columns != self.feeding(name) or join != usual or is_renamed:
                join = join or _USUAL_JOINS.get(name, "space")
                mapping[name] = _template([names[c.number - 1] for c in columns], join)
        ignored = [
            column.number
            for column in self.columns
            if not wanted.get(column.number)
            and (column.fields or column.number in self.export.ignored_columns)
        ]
        # A column that one field lets go may be taken up by another, under its usual name.
        before, _ = headers.match(_without(self.header, self.export.ignored_columns), self.layout)
        after, _ = headers.match(_without(names, ignored), self.layout.mapped(mapping))
        for name, recipe in after.items() - before.items():
            if any(name not in wanted.get(place + 1, ()) for place in recipe.columns):
                mapping[name] = ""
        return replace(
            self.export, mapping=mapping, headings=sorted(headings.items()), ignored_columns=ignored
        )

    def _headings(self, chosen: Mapping[str, list[Column]]) -> dict[int, str]:
        """For columns that a mapping could not name, and for ranked choices, known by heading."""
        earlier, headings = dict(self.export.headings), {}
        for name, columns in chosen.items():
            is_new = any(column not in self.feeding(name) for column in columns)
            for rank, (number, header, _, _) in enumerate(columns, 1):
                is_unusable = (
                    not header
                    or self._own_header.count(header) > 1
                    or "{" in header
                    or "}" in header
                )
                if name == _CHOICES and (is_new or number in earlier):
                    headings[number] = f"Choice {rank}"
                elif is_unusable and (columns != self.feeding(name) or number in earlier):
                    headings.setdefault(number, f"Column {number}")
        return headings


def _headed(header: Sequence[str], headings: Iterable[tuple[int, str]]) -> list[str]:
    others = dict(headings)
    return [others.get(number, name) for number, name in enumerate(header, 1)]


def _without(row: Sequence[str], ignored: Container[int]) -> list[str]:
    return ["" if number in ignored else cell for number, cell in enumerate(row, 1)]


def _template(names: Sequence[str], join: str) -> str:
    between = chain([""], JOINS[join], repeat(JOINS[join][-1]))
    return "".join(f"{glue}{{{name}}}" for glue, name in zip(between, names, strict=False))


class Review(NamedTuple):
    """A problem's `file` is the name of its table, or "terms", or blank for another setting."""

    cohort: Cohort | None  # if there are no problems
    problems: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    tables: dict[str, Reviewed]


def review(folder: Path, exports: Mapping[str, Export], settings: Mapping[str, Any]) -> Review:
    """`exports` are by the name of their table, and their files lie in `folder`."""
    findings, tables, cohort = Findings(), {}, None
    encoding = read_settings(settings, Findings()).encoding()
    for name, layout in LAYOUTS.items():
        if export := exports.get(name):
            with findings.noting_refusal():
                tables[name] = Reviewed(export, layout, _open(folder, export, layout, encoding))
        elif layout is not layouts.PINS:
            findings.problems.append(Problem(f"no file holds the {name} yet.", name))
    if not findings.problems:
        parts: dict[str, Any] = {name: table.grid() for name, table in tables.items()}
        parts["settings"] = {**settings, "columns": {n: e.mapping for n, e in exports.items()}}
        with findings.noting_refusal():
            cohort = assemble(Whereabouts(parts, files=[]), findings)
    for name, table in tables.items():
        table.note([column for column in findings.columns if column.file == name])
    return Review(cohort, in_order(findings.problems), in_order(findings.warnings), tables)


def _open(folder: Path, export: Export, layout: Layout, encoding: str) -> Grid:
    data = read_bytes(folder / export.file)
    if book := open_workbook(data, layout.name):
        return book.grid(export.sheet)
    return delimited_grid(data, layout.name, layout.mapped(export.mapping), encoding)
