"""What is handed out: the workbook, the report and the calendars."""

from io import BytesIO
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Blueprint, abort, render_template, send_file
from werkzeug import Response

from courseswarm.reports.calendars import INDEX, write_calendars
from courseswarm.reports.page import render_report
from courseswarm.reports.tables import file_tables
from courseswarm.reports.workbook import write_workbook
from courseswarm.web.pages.common import latest, space
from courseswarm.web.view import View

pages = Blueprint("downloads", __name__, url_prefix="/downloads")

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@pages.get("")
def choose() -> str:
    return render_template("downloads.html", view=latest())


@pages.get("/plan-<int:number>.xlsx")
def workbook(number: int) -> Response:
    outcome, file = _planned(number).outcome, BytesIO()
    write_workbook(file, outcome, file_tables(outcome))
    return _send(file, f"plan-{number}.xlsx", _XLSX)


@pages.get("/report-<int:number>.html")
def report(number: int) -> Response:
    file = BytesIO(render_report(_planned(number).outcome).encode())
    return _send(file, f"report-{number}.html", "text/html")


@pages.get("/calendars-<int:number>.zip")
def calendars(number: int) -> Response:
    """They are kept in the folder, so that the next ones update and cancel the events of these."""
    outcome, folder = _planned(number).outcome, space().folder.at("calendars")
    file = TemporaryFile(dir=space().folder.scratch)  # noqa: SIM115 (the answer closes it)
    with space().exporting, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        space().folder.refuse_links_out("calendars")
        for path in (*write_calendars(outcome, folder).values(), folder / INDEX):
            archive.write(path, path.name)
    return _send(file, f"calendars-{number}.zip", "application/zip")


def _planned(number: int) -> View:
    if not space().versions.has_plan(number):
        abort(404, f"There is no plan in version {number}.")
    return space().view(number)


def _send(file: IO[bytes], name: str, mimetype: str) -> Response:
    file.seek(0)
    return send_file(file, mimetype, as_attachment=True, download_name=name)
