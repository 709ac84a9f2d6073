"""Bringing files: which holds what, how the columns are read, the calendar, and the problems."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast
from zoneinfo import available_timezones

from flask import Blueprint, abort, render_template, request, url_for
from werkzeug import Response

import courseswarm as cs
from courseswarm.model.calendar import Calendar
from courseswarm.reading.review.reviewing import LAYOUTS, Export, Review, Reviewed
from courseswarm.web import changes as work
from courseswarm.web.carrying import Carried
from courseswarm.web.guards import MOST_BYTES
from courseswarm.web.pages import words
from courseswarm.web.pages.common import PATIENCE, Slice, begin, changes, go, number, space, then

pages = Blueprint("files", __name__, url_prefix="/files")

_PERIODS = ("start", "period_days", "periods")
_TEXTS = (
    "timezone",
    "travel",
    "choose",
    "goals",
    "lessons",
    "day_first",
    "split_commas",
    "guess",
    "encoding",
)
_TERM = ("name", "start", "end")
_MOST_CELLS = 12  # shown of a row whose problem names no column


class Finding(NamedTuple):
    """A problem or a warning, with the cells that could mend it."""

    problem: cs.Problem
    is_error: bool
    cells: Sequence[tuple[int, str, str]] | None = None  # if it has a row: column, header, text
    whose: str = ""  # the id in its row


def _show(template: str, **more: Any) -> str:
    reading = space().uploads.reading
    review = space().review(PATIENCE) if reading.revision else None
    calendar = review and review.cohort and Calendar(review.cohort.settings).describe()
    shared = {"reading": reading, "review": review, "calendar": calendar}
    return render_template(f"files/{template}.html", **shared, carried=_carried(review), **more)


def _carried(review: Review | None) -> Carried | None:
    """What using the files would keep of the latest version, if there is one that can be read."""
    record = space().record
    if review and review.cohort and record and record.reading != space().uploads.reading.revision:
        with suppress(cs.InputError):
            return space().carried(_cohort(review), PATIENCE)
    return None


def _cohort(review: Review) -> cs.Cohort:
    if review.cohort is None:
        raise cs.InputError("The files still have problems. Mend those first.")
    return cast(cs.Cohort, review.cohort)  # its base class, which lacks only `write`


def _table(name: str) -> Reviewed:
    return space().review().tables.get(name) or abort(404, f"No file holds the {name}.")


@pages.get("")
def bring() -> str:
    return _show("bring", most_bytes=MOST_BYTES)


@pages.post("/upload")
@changes
def upload() -> Response:
    files = request.files.getlist("files")
    space().uploads.add((file.filename, file.stream) for file in files if file.filename)
    return go(url_for(".bring"))


@pages.post("/example")
@changes
def example() -> Response:
    if (name := request.form.get("name")) not in words.EXAMPLES:
        abort(404, "There is no such example.")
    app = Path(__file__).parents[1]
    examples = app / "examples" if (app / "examples").is_dir() else app.parents[2] / "examples"
    space().uploads.add_copies(sorted((examples / name).iterdir()))
    return go(url_for(".bring"))


@pages.post("/tables")
@changes
def choose_tables() -> Response:
    reading, tables = space().uploads.reading, {}
    for name in LAYOUTS:
        if place := number(name, f"The file of the {name}", 1, len(reading.sheets)):
            old, chosen = reading.tables.get(name), reading.sheets[place - 1]
            if old is None:
                tables[name] = Export(*chosen)
            elif (old.file, old.sheet) == chosen:
                tables[name] = old
            else:
                new = Export(*chosen)
                tables[name] = space().uploads.succeeding(name, old, new, reading.settings)
    space().uploads.change(tables=tables)
    return go(url_for(".bring", kept=1))


@pages.get("/columns")
def columns() -> str:
    return _show("columns")


@pages.post("/columns")
@changes
def map_columns() -> Response:
    form, tables = request.form, dict(space().uploads.reading.tables)
    for name, table in space().review().tables.items():
        if form.get("reset") == name:
            tables[name] = replace(table.export, mapping={}, ignored_columns=[])
        elif name in form.getlist("table"):
            wanted = {
                c.number: [*filter(None, form.getlist(f"{name}-{c.number}"))] for c in table.columns
            }
            joins = {
                f: join
                for f in table.layout.fields
                if (join := form.get(f"{name}-join-{f}")) in words.JOINS
            }
            tables[name] = table.remapped(wanted, joins)
    space().uploads.change(tables=tables)
    return go(url_for(".columns", kept=1))


@pages.get("/calendar")
def calendar() -> str:
    settings = space().uploads.reading.settings
    days = (item.strip().partition(" to ") for item in str(settings.get("holidays", "")).split(";"))
    zones = (zone for zone in _zones() if zone != "UTC")
    return _show(
        "calendar",
        settings=dict.fromkeys((*_PERIODS, *_TEXTS), "") | {"terms": []} | settings,
        holidays=[(first, last) for first, _, last in days if first],
        zones=["UTC", *zones],
    )


@cache
def _zones() -> list[str]:
    regions = (
        "Africa",
        "America",
        "Antarctica",
        "Asia",
        "Atlantic",
        "Australia",
        "Europe",
        "Indian",
        "Pacific",
    )
    return sorted(zone for zone in available_timezones() if zone.partition("/")[0] in regions)


@pages.post("/calendar")
@changes
def set_calendar() -> Response:
    def rows(*names: str) -> list[tuple[str, ...]]:
        columns = (map(str.strip, request.form.getlist(name)) for name in names)
        return [row for row in zip(*columns, strict=False) if any(row)]

    in_terms = request.form.get("kind") == "terms"
    on_the_page = (*_TEXTS, *_PERIODS, "terms")
    settings: dict[str, Any] = {
        name: value
        for name, value in space().uploads.reading.settings.items()
        if name not in on_the_page
    }
    settings |= {
        name: request.form.get(name, "").strip()
        for name in (*_TEXTS, *(() if in_terms else _PERIODS))
    }
    holidays = rows("holiday-first", "holiday-last")
    settings["holidays"] = "; ".join(
        " to ".join(dict.fromkeys(filter(None, days))) for days in holidays
    )
    if in_terms:
        terms = rows(*(f"term-{field}" for field in _TERM))
        settings["terms"] = [dict(zip(_TERM, term, strict=True)) for term in terms]
    space().uploads.change(settings={name: value for name, value in settings.items() if value})
    return go(url_for(".calendar", kept=1))


@pages.get("/problems")
def problems() -> str:
    review = space().review(PATIENCE)
    found = [*((p, True) for p in review.problems), *((w, False) for w in review.warnings)]
    shown = Slice(found, 25)
    return _show("problems", shown=shown, findings=[_finding(review, *f) for f in shown.items])


def _finding(review: Review, problem: cs.Problem, is_error: bool) -> Finding:
    table = review.tables.get(problem.file)
    if table is None or not table.header_row < (problem.row or 0) <= len(table.rows):
        return Finding(problem, is_error)
    row = table.row(problem.row or 0, len(table.header))
    numbers = table.numbers_of(problem.column) if problem.column else range(1, len(row) + 1)
    headers = dict(enumerate(table.header, 1))
    cells = [(n, headers.get(n) or f"Column {n}", row[n - 1]) for n in numbers][-_MOST_CELLS:]
    whose = " ".join(row[column.number - 1] for column in table.feeding("id"))
    return Finding(problem, is_error, cells, whose)


@pages.post("/problems")
@changes
def mend() -> Response:
    table = _table(request.form.get("table", ""))
    row = number("row", "The row", 1, len(table.rows)) or abort(400)
    texts = dict(_cells(len(table.row(row, len(table.header)))))
    rows = table.rows_like(row, list(texts)) if texts and "alike" in request.form else [row]
    if "ignore" in request.form:
        export = replace(table.export, ignored_rows=sorted({*table.export.ignored_rows, *rows}))
    else:
        export = table.export.mended((r, n, text) for r in rows for n, text in texts.items())
    space().uploads.correct(table.layout.name, export)
    return go(url_for(".problems", kept=1))


def _cells(width: int) -> Iterator[tuple[int, str]]:
    for column in range(1, width + 1):
        if (text := request.form.get(f"cell-{column}")) is not None:
            yield column, text.replace("\r\n", "\n")


@pages.post("/unmend")
@changes
def unmend() -> Response:
    table, row = _table(request.form.get("table", "")), number("row", "The row")
    cells = [cell for cell in table.export.cells if row and cell[0] != row]
    rows = [other for other in table.export.ignored_rows if row and other != row]
    space().uploads.correct(
        table.layout.name, replace(table.export, cells=cells, ignored_rows=rows)
    )
    return go(url_for(".problems", kept=1))


@pages.post("/use")
@changes
def use() -> Response:
    workspace = space()
    cohort = _cohort(workspace.review())
    keep, keep_courses = "keep" in request.form, "reset_courses" not in request.form
    keep_dates = "move_plan" not in request.form
    return begin(
        "Saving the cohort",
        lambda _: work.adopt(
            workspace, cohort, keep=keep, keep_courses=keep_courses, keep_dates=keep_dates
        ),
        then("planning.form"),
    )
