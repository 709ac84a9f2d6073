"""The columns that were taken for a field by guess: how they are told of, and set aside.

A file may have had such a column long before anything read it. So the output names each one, a
setting turns it off, and it is ignored rather than have the cohort refused.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from courseswarm.model.errors import Problem
from courseswarm.reading.cells.ranks import choice_header
from courseswarm.reading.cells.text import listing, quote
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import simplify, without_notes
from courseswarm.reading.tables.table import Table

# These are no columns of a cohort, but only ways in which exports give one.
_ALWAYS_GUESSED = ("term", "start_date", "end_date", "dates", "section", "timestamp")
_FIELDS_SHOWN = {"term": "periods"}


class Guessed(NamedTuple):
    """Columns that together give one field."""

    table: str
    field: str
    headers: tuple[str, ...]


def is_documented(field: str, header: str) -> bool:
    return field not in _ALWAYS_GUESSED and simplify(header) == simplify(field)


def _adopted(table: Table) -> dict[str, list[str]]:
    """The headers of each field that only its cells could confirm. A column stands once."""
    fields: dict[str, str] = {}
    for field, headers in table.adopted.items():
        for header in headers if field != "goals" else ():
            fields.setdefault(header, field.partition("#")[0])
    found: dict[str, list[str]] = {}
    for header, field in fields.items():
        found.setdefault(field, []).append(header)
    return found


def _is_needed(table: Table, loaded: Table, field: str) -> bool:
    """Whether ignoring its columns would only hide a fault, in a cohort that depends on them."""
    if field == "meets":
        return loaded.headers.keys().isdisjoint(("meets", "hours", "minutes"))
    return field == "section" or (field == "choices" and "goals" not in table.headers)


def dispensable(table: Table, loaded: Table) -> Iterator[Guessed]:
    """The guesses that the cohort could do without. `loaded` is the table before any was made."""
    for field, headers in _adopted(table).items():
        guessed = tuple(header for header in headers if not is_documented(field, header))
        if guessed and not _is_needed(table, loaded, field):
            yield Guessed(table.name, field, guessed)


def lies_in(problem: Problem, table: str, headers: tuple[str, ...]) -> bool:
    """A problem names the columns that were joined, as in `Days + Time`."""
    named = {problem.column, *problem.column.split(" + ")}
    return problem.file == table and not named.isdisjoint(headers)


def set_aside(table: Table, barred: Mapping[Guessed, Problem], may_guess: bool) -> list[Column]:
    """Takes the columns that must not be read from the unread ones, and returns them."""
    aside = [] if may_guess else [c for c in table.unread if not _is_plain(table, c.header)]
    for guess, problem in barred.items():
        columns = [c for c in table.unread if c.header in guess.headers]
        if guess.table == table.name and columns:
            columns[0].misfit = guess.field, _why_barred(guess, problem)
            aside += columns
    table.unread = [column for column in table.unread if column not in aside]
    return list(dict.fromkeys(aside))


def _why_barred(guess: Guessed, problem: Problem) -> str:
    if problem.row and lies_in(problem, guess.table, guess.headers):
        return f"row {problem.row} does not fit: {problem.message}"
    return f'reading it as "{guess.field}" leads to an error: {problem}'


def _is_plain(table: Table, header: str) -> bool:
    """Whether a column's meaning needs no guess."""
    layout = table.layout
    if layout.spread and layout.spread not in table.headers:
        are_goals = without_notes(header) in layout.names[layout.spread]
        if are_goals or choice_header(header):
            return True
    return any(is_documented(field, header) for field in layout.tentative)


def how_to_ignore(table: Table, field: str, what: str = "the column") -> str:
    where = f"under [columns.{table.layout.name}] in the settings"
    return f'To ignore {what}, put {field} = "" {where}.'


def with_remedies(problems: list[Problem], table: Table, loaded: Table) -> list[Problem]:
    """A problem in a column that the cohort can do without also says how to turn that off."""
    for field, headers in _adopted(table).items():
        if field not in ("id", "meets") and not _is_needed(table, loaded, field):
            remedy = how_to_ignore(table, field)
            problems = [
                replace(p, message=f"{p.message} {remedy}")
                if lies_in(p, table.name, tuple(headers))
                else p
                for p in problems
            ]
    return problems


def notes(table: Table) -> Iterator[str]:
    """A sentence on the columns that were read under another name than their field's own."""
    adopted = _adopted(table)
    if simplify(table.headers.get("id", "")) in table.layout.last_resorts.get("id", ()):
        adopted = ({} if "id" in table.layout.mapping else {"id": [table.headers["id"]]}) | adopted
    told = {f: headers for f, headers in adopted.items() if f != "choices" and headers != [f]}
    if not told:
        return
    read = ", ".join(f"{listing(h, 3)} as {_FIELDS_SHOWN.get(f, f)}" for f, h in told.items())
    said = f"Among the {table.layout.name}, read {read}."
    documented = [f for f, headers in told.items() if is_documented(f, headers[0])]
    if documented:
        said += f" {how_to_ignore(table, documented[0], quote(told[documented[0]][0]))}"
    if len(documented) < len(told):
        said += " To turn guessing off, put guess = false in the settings."
    yield said
