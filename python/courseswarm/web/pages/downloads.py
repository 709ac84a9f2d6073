"""What is handed out: the workbook, the report and the calendars."""

import re
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Blueprint, abort, g, render_template, request, send_file
from werkzeug import Response

import courseswarm as cs
from courseswarm.reports.calendars import INDEX
from courseswarm.reports.page.display import Display
from courseswarm.web.pages.common import latest, space
from courseswarm.web.renumbering import shifted
from courseswarm.web.view import View

pages = Blueprint("downloads", __name__, url_prefix="/downloads")

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@pages.get("")
def choose() -> str:
    view, versions = latest(), space().versions
    earlier = [n for n in reversed(versions.records) if n < g.latest and versions.has_plan(n)]
    return render_template("downloads.html", view=view, earlier=earlier, since=_since(g.latest))


@pages.get("/plan-<int:number>.xlsx")
def workbook(number: int) -> Response:
    _with_changes(number).write_workbook(file := BytesIO())
    return _send(file, f"plan-{number}.xlsx", _XLSX)


@pages.get("/report-<int:number>.html")
def report(number: int) -> Response:
    file = BytesIO(_with_changes(number).report().encode())
    return _send(file, f"report-{number}.html", "text/html")


@pages.get("/calendars-<int:number>.zip")
def calendars(number: int) -> Response:
    """They are kept in the folder, so that the next ones update and cancel the events of these."""
    result, folder = _planned(number).result, space().folder.at("calendars")
    file = TemporaryFile(dir=space().folder.scratch)  # noqa: SIM115 (the answer closes it)
    with space().exporting, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        space().folder.refuse_links_out("calendars")
        for path in (*_write_calendars(result, folder), folder / INDEX):
            archive.write(path, path.name)
    return _send(file, f"calendars-{number}.zip", "application/zip")


def _write_calendars(result: cs.Result, folder: Path) -> Iterable[Path]:
    """The app has no other folder to choose, which is the library's usual remedy."""
    try:
        return result.write_calendars(folder).values()
    except cs.InputError as error:
        lines = (re.sub(r"(, or c| C)hoose another folder\.$", "", str(p)) for p in error.problems)
        remedy = "If it is in the way, move it out of the app's folder, and try again."
        raise cs.InputError(*(f"{line.rstrip('.')}." for line in lines), remedy) from error


def _since(number: int) -> int:
    """The version from which the changes of this one are counted."""
    text = request.args.get("since", "")
    if not text:
        return space().versions.first_plan(number)
    return _with_plan(
        request.args.get("since", type=int) or abort(404, f"There is no version {text}.")
    )


def _with_changes(number: int) -> Display:
    view, since = _planned(number), _since(number)
    if since == number:
        return view.display
    versions = space().versions
    shift = view.version.record.shift - versions.records[since].shift
    note = f"The changes listed are all those since version {since}."
    if view.searched and view.version.previous is not None:
        note += " The bound on changes is about the last re-plan alone."
    result = view.draft.result(since=shifted(versions.plan(since), shift))
    return Display(result, view.searched, note)


def _planned(number: int) -> View:
    return space().view(_with_plan(number))


def _with_plan(number: int) -> int:
    if number not in space().versions.records or not space().versions.has_plan(number):
        abort(404, f"There is no plan in version {number}.")
    return number


def _send(file: IO[bytes], name: str, mimetype: str) -> Response:
    file.seek(0)
    return send_file(file, mimetype, as_attachment=True, download_name=name)
