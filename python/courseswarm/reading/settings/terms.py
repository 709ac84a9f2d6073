"""The terms and the holidays, from the settings or from a sheet of their own."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import partial
from typing import Any

from courseswarm.model.cohort import Term
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, quote, words
from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.clock import TO
from courseswarm.reading.findings import Findings
from courseswarm.reading.sources.objects import objects_grid
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid, as_text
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


def holidays_text(value: Any) -> str:
    """Holidays as one would type them, also from tables with a `start` and an `end`."""
    if isinstance(value, Mapping) and not {"start", "date"} & value.keys():
        value = list(value.values())  # they are listed by name
    if isinstance(value, Mapping):
        return " to ".join(as_text(value[key]) for key in ("date", "start", "end") if key in value)
    if isinstance(value, list | tuple):
        return "; ".join(_range(item) or holidays_text(item) for item in value)
    return as_text(value)


def _range(item: Any) -> str:
    is_pair = isinstance(item, list | tuple) and len(item) == 2
    return " to ".join(map(as_text, item)) if is_pair else ""


def holidays(text: str, day_first: bool | None) -> tuple[date, ...]:
    if words(text) in NOTHING:
        return ()
    if day_first is None:
        day_first = dates.day_comes_first([text])
    span = re.compile(rf"({dates.DATE})(?:(?:{TO}| ?\.\. ?|/)({dates.DATE}))?")
    said = " ".join(fold(text).replace("\n", ";").split())
    if re.search(r"\w", re.sub(r"\band\b", "", span.sub("", said))):
        raise Unreadable(
            'is not a list of days. Write it like [2027-11-25, "2028-03-13 to 2028-03-17"].'
        )
    found: set[date] = set()
    for one, other in span.findall(said):
        first, last = (dates.settle(dates.readings(day, day_first)) for day in (one, other or one))
        if not 0 <= (last - first).days < limits.HORIZON_DAYS - len(found):
            raise Unreadable("has a range of dates that is backwards or too long. Correct it.")
        found.update(first + timedelta(n) for n in range((last - first).days + 1))
    return tuple(sorted(found))
