"""The columns that rank choices, as forms export them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from courseswarm.model.errors import Problem
from courseswarm.reading.cells import ranks
from courseswarm.reading.cells.text import Unreadable, fold, listing, quote, spelling_key
from courseswarm.reading.columns import fitting
from courseswarm.reading.columns.guesses import how_to_ignore
from courseswarm.reading.settings import values
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import BRACKETED
from courseswarm.reading.tables.table import Table

_RATING = r"\b(rate|rating|ratings|score|scores|points|stars|grades?|marks?|how \w+)\b"
_MEANS = r" ?(?:=|:|-|is|being|for|means|\() ?(?:the |your )?"
_HIGH_IS_BEST = (
    rf"\b(?:[2-9]|10){_MEANS}(?:best|most|highest|top|favou?rite|very)"
    rf"|\b1{_MEANS}(?:worst|least|lowest|not)|high(?:er|est)(?: number)?{_MEANS}(?:be|mo)"
)
_LABELLED = re.compile(r"(?=.*\Z)(.*?)(?: - |: )(.+)")  # looks ahead so as to fail at once
_ORDERED_LIST = r"\brank|in order|order of|^(choices|preferences)$"


class Ranking(NamedTuple):
    """Columns that make one request for each student."""

    fields: list[str]
    ranks: Sequence[int] = ()  # of each column, if the cells name objectives
    objectives: Sequence[str] = ()  # of each column, if the cells hold ranks
    high_is_best: bool = False

    def describe(self, table: Table) -> str:
        headers = [table.headers[field] for field in self.fields]
        columns = (
            listing(headers) if len(headers) < 3 else f"{quote(headers[0])} to {quote(headers[-1])}"
        )
        best = "the highest" if self.high_is_best else "1" if self.objectives else "the first"
        return f"{columns} as one request of ranked choices ({best} is best)"


class _Catalogue:
    """What the courses teach, roughly: enough to tell which columns speak of them."""

    def __init__(self, courses: Table) -> None:
        self._cells = courses.cells

    @cached_property
    def _objectives(self) -> dict[str, str]:
        taught = self._cells.get("objectives", [])
        found = {}
        for field in ("id", "title"):
            for label, cell in zip(self._cells.get(field, ()), taught, strict=False):
                if len(names := _pieces(cell, "[;|\n]")) == 1:
                    found[spelling_key(label)] = names[0]
        for cell in set(taught):
            names = _pieces(cell, "[;|\n]") + _pieces(cell, "[;|\n,，、]")
            found |= {spelling_key(name): name for name in names}
        return found

    def objective(self, label: str) -> str | None:
        return self._objectives.get(spelling_key(label)) if label.strip() else None

    def is_named_in(self, columns: Sequence[Column]) -> bool:
        cells = set(chain.from_iterable(column.texts() for column in columns))
        return any(map(self._names_any, cells))

    def fills(self, columns: Sequence[Column]) -> bool:
        """Whether most cells name a course, as those of `Reason for choice 1` do not."""
        counts = sum(map(fitting.filled, columns), Counter[str]())
        named = sum(count for cell, count in counts.items() if self._names_any(cell))
        return 2 * named > counts.total()

    def _names_any(self, cell: str) -> bool:
        return any(map(self.objective, (cell, *_pieces(cell, "[;|\n,>]| or "))))


def _pieces(cell: str, separator: str) -> list[str]:
    return [" ".join(piece.split()) for piece in re.split(separator, cell) if piece.strip()]


def find_rankings(students: Table, courses: Table) -> list[Ranking]:
    """Adopts the columns that rank choices."""
    if "choices" in students.layout.mapping:
        return []
    catalogue = _Catalogue(courses)
    found = [*_grids(students, catalogue), *_choice_columns(students, catalogue)]
    if not found and "goals" not in students.cells:
        for column in list(students.unread):
            if re.search(_ORDERED_LIST, fold(column.header)) and catalogue.is_named_in([column]):
                found.append(Ranking(_adopted(students, [column])))
    for column in students.unread:
        if ranks.is_backup(column.header) and catalogue.fills([column]):
            column.misfit = "choices", "it follows no numbered choices."
    if found:
        fitting.adopt_fitting(students, "choose", values.choose)
    return found


def _adopted(table: Table, columns: Sequence[Column]) -> list[str]:
    fields = []
    for column in columns:
        fields.append(f"choices#{len(table.headers)}")
        table.adopt(fields[-1], column)
    return fields


def _grids(students: Table, catalogue: _Catalogue) -> Iterator[Ranking]:
    """A column for each course, headed `Pottery` or `Rank the clubs [Pottery]`."""
    questions = defaultdict(list)
    for column in students.unread if len(students.unread) > 1 else ():
        splits = [("", column.header)]
        if bracketed := BRACKETED.fullmatch(column.header):
            splits.append((bracketed[1], bracketed[2]))
        splits += (m.groups() for m in [_LABELLED.fullmatch(column.header)] if m)  # type: ignore[misc]
        for question, label in splits:
            if objective := catalogue.objective(label):
                questions[question.strip()].append((column, objective))
                break
        else:
            if bracketed:  # a course that is no longer on offer keeps its rank
                questions[bracketed[1].strip()].append((column, bracketed[2].strip()))
    for question, labelled in questions.items():
        columns, objectives = zip(*labelled, strict=True)
        whole = Column("", [cell for column in columns for cell in column.texts()])
        offered = sum(map(bool, map(catalogue.objective, objectives)))
        said = fold(question)
        high_is_best = bool(re.search(_HIGH_IS_BEST, said))
        is_rating = re.search(_RATING, said) and "rank" not in said and not high_is_best
        if len(columns) < 2 or 2 * offered < len(columns) or is_rating:
            continue
        if _are_ranks(students, whole, len(columns), high_is_best):
            if not high_is_best and "rank" not in said and _are_mostly_tied(columns):
                message = (
                    f"{quote(columns[0].header)} and its like may hold ratings, as most rows have "
                    'ties. They were read as ranks. If more is better, head them like "Rate '
                    '(5 = best) [Pottery]".'
                )
                students.findings.warnings.append(Problem(message, students.name))
            yield Ranking(_adopted(students, columns), (), objectives, high_is_best)


def _are_mostly_tied(columns: Sequence[Column]) -> bool:
    rows = [list(filter(str.strip, row)) for row in zip(*(c.cells for c in columns), strict=True)]
    return 2 * sum(len(set(row)) < len(row) for row in rows) > len(rows)


def _are_ranks(table: Table, column: Column, courses: int, is_said: bool) -> bool:
    """Ticks are all ones, and marks are far above the number of courses."""
    found = []
    for cell in fitting.filled(column):
        with suppress(Unreadable):
            found.append(ranks.rank(cell.strip()) or 0)
    is_likely = (
        max(found, default=0) > 1 and (is_said or 1 in found) and max(found) <= max(courses, 10)
    )
    return is_likely and not fitting.misfit(table, "choices", column, ranks.rank)


def _choice_columns(students: Table, catalogue: _Catalogue) -> Iterator[Ranking]:
    """`Choice 1`, `2nd choice`. Where the numbers repeat, each question is a request."""
    numbered = [(c, *found) for c in students.unread if (found := ranks.choice_header(c.header))]
    if len({question for _, _, question in numbered}) == 1:
        backups = [c for c in students.unread if ranks.is_backup(c.header) and catalogue.fills([c])]
        _, last, question = max(numbered, key=itemgetter(1))
        numbered += [(column, rank, question) for rank, column in enumerate(backups, last + 1)]
    is_one = len({rank for _, rank, _ in numbered}) == len(numbered)
    questions = defaultdict(list)
    for column, rank, question in sorted(numbered, key=itemgetter(1)):
        questions["" if is_one else question].append((column, rank))
    for ranked in questions.values():
        columns, order = zip(*ranked, strict=True)
        fits = catalogue.is_named_in(columns) if is_one else catalogue.fills(columns)
        if fits or (is_one and "goals" not in students.cells):
            yield Ranking(_adopted(students, columns), ranks=order)


def describe(table: Table, rankings: Sequence[Ranking], choose: int) -> str:
    given = f'{choose} of them (set "choose" to change that)'
    if "choose" in table.headers:
        given = f"as many as {quote(table.headers['choose'])} says, or else {choose}"
    read = ", and ".join(ranking.describe(table) for ranking in rankings)
    said = f"Read {read}. Each student is to get {given}."
    if "goals" in table.headers:
        said += f" That adds to their goals. {how_to_ignore(table, 'choices', 'these columns')}"
    return said
