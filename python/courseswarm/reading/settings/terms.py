"""The terms, from the settings or from a sheet of their own."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import Any

from courseswarm.model.cohort import Term
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells.text import Unreadable, fold, quote
from courseswarm.reading.cells.times import dates
from courseswarm.reading.findings import Findings
from courseswarm.reading.sources.objects import objects_grid
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.loading import load_table
from courseswarm.reading.tables.table import Table

_FIELDS = ("name", "start", "end")


def terms_grid(terms: Any, file: str) -> Grid:
    """Terms as TOML or Python gives them: tables, or triples of a name and two days."""
    name = f"{file}, terms" if file else "terms"
    if isinstance(terms, Mapping):  # [terms.Fall], or a lone [terms]
        is_named = all(isinstance(term, Mapping) for term in terms.values())
        terms = [{"name": key, **term} for key, term in terms.items()] if is_named else [terms]
    if isinstance(terms, list | tuple):
        terms = [
            dict(zip(_FIELDS, term, strict=False)) if isinstance(term, list | tuple) else term
            for term in terms
        ]
    return objects_grid(terms, layouts.TERMS, name)


def are_terms(value: Any) -> bool:
    """Whether a value is an attempt at terms, with at least two of a term's three fields."""
    try:
        return layouts.TERMS.score(next(iter(terms_grid(value, "").rows))) > 1
    except InputError:
        return False


def read_terms(grid: Grid, day_first: bool | None, findings: Findings) -> tuple[Term, ...]:
    """Raises InputError if they cannot be used, since no period would then make sense."""
    own = Findings()
    table = load_table(grid, layouts.TERMS, own)
    if len(table) > limits.PERIODS:
        raise InputError(Problem(f"has more than {limits.PERIODS:,} terms, the limit.", grid.name))
    if day_first is None:
        day_first = dates.day_comes_first(table.cells.get("start", []) + table.cells.get("end", []))
    day = partial(plannable_date, day_first=day_first)
    columns: list[list[Any]] = [
        table.required("name", lambda text: " ".join(text.split())),
        table.required("start", day),
        table.required("end", day),
    ]
    terms = tuple(map(Term, *columns))
    if not own.problems:
        _check(terms, table)
    own.raise_if_any()
    findings.warnings += own.warnings
    return terms


def _check(terms: tuple[Term, ...], table: Table) -> None:
    names: set[str] = set()
    for index, term in enumerate(terms):
        name, before = quote(term.name), terms[index - 1]
        if fold(term.name) in names:
            table.refuse(index, "name", f"two terms are called {name}. Add the year to each.")
        if term.end < term.start:
            table.refuse(index, "end", f"{name} ends before it starts. Correct a date.")
        elif index and term.start <= before.end:
            message = f"{name} starts before {quote(before.name)} is over, on {before.end}."
            table.refuse(index, "start", f"{message} List the terms in order, without overlaps.")
        elif (term.end - terms[0].start).days >= limits.HORIZON_DAYS:
            message = f"the terms span more than {limits.HORIZON_DAYS:,} days, the limit."
            table.refuse(index, "end", f"{message} Plan fewer.")
            return
        names.add(fold(term.name))


def plannable_date(text: str, day_first: bool | None) -> date:
    day = dates.single_date(text, day_first)
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise Unreadable(
            f"is out of range. Use a year from {limits.FIRST_YEAR} to {limits.LAST_YEAR}."
        )
    return day
