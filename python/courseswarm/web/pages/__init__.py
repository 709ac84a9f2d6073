"""The pages, put together as one Flask app. Templates escape all that they are given."""

import mimetypes
from datetime import datetime
from typing import Any

from flask import Flask, g, render_template, request
from werkzeug.exceptions import HTTPException

import courseswarm as cs
from courseswarm.reports.page import environment
from courseswarm.reports.page.words import day
from courseswarm.web.jobs import NotReadyError, causes, is_disk_full
from courseswarm.web.pages import (
    advice,
    common,
    courses,
    downloads,
    files,
    home,
    planning,
    students,
    versions,
    words,
)
from courseswarm.web.workspace import ConflictError, Workspace

_PARTS = (home, files, planning, students, courses, advice, versions, downloads)
# Windows may have others on record, and the browser would then refuse the files.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(space: Workspace) -> Flask:
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    app = Flask("courseswarm.web")
    app.config.update(WORKSPACE=space, MAX_FORM_PARTS=20_000, MAX_FORM_MEMORY_SIZE=2**24)
    environment.configure(app.jinja_env)
    app.jinja_env.globals.update(space=space, here=common.here, words=words)
    app.jinja_env.filters.update(moment=_moment)
    for part in _PARTS:
        app.register_blueprint(part.pages)

    @app.before_request
    def note_revision() -> None:
        """Before anything is read, so that a page never claims to be newer than it is."""
        g.revision, g.latest = space.revision, space.versions.latest

    app.register_error_handler(Exception, _failure)
    return app


def _moment(text: str) -> str | None:
    """None if the text is no date and time."""
    try:
        when = datetime.fromisoformat(text)
    except ValueError:
        return None
    return f"{day(when)} {when:%Y, %H:%M}"


def _failure(error: Exception) -> Any:
    if isinstance(error, NotReadyError):
        return render_template("waiting.html"), 202
    if isinstance(error, common.NoPlanError):
        return render_template("no_plan.html")
    if isinstance(error, HTTPException):
        status, heading, lines = error.code, error.name.capitalize(), [str(error.description)]
    elif isinstance(error, ConflictError):
        status, heading, lines = 409, "Nothing was changed", [str(error)]
    else:
        heading = "Nothing was changed" if request.method == "POST" else "This cannot be shown"
        status, lines = 422 if isinstance(error, cs.InputError) else 500, causes(error)
        status = 507 if is_disk_full(error) else status
    return render_template(
        "failure.html", heading=heading, lines=lines, back=common.origin()
    ), status
