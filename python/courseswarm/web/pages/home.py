"""Where the address leads, the plan as a whole, and the report's own style and scripts."""

from pathlib import Path

from flask import Blueprint, g, render_template, request, send_from_directory, url_for
from werkzeug import Response

from courseswarm.reports.page import render
from courseswarm.web.pages.common import go, latest, space

pages = Blueprint("home", __name__)


@pages.get("/")
def start() -> Response:
    if space().running:
        return go(url_for("planning.job"))
    endpoint = "home.overview" if space().versions.has_plan(g.latest) else "planning.form"
    return go(url_for(endpoint if g.latest else "files.bring", failed=request.args.get("failed")))


@pages.get("/overview")
def overview() -> str:
    return render_template("overview.html", view=latest())


@pages.get("/report/<any('parts.css', 'common.js', 'week.js', 'path.js', 'student.js'):name>")
def shared(name: str) -> Response:
    folder = Path(render.__file__).parent
    return send_from_directory(folder / "scripts" if name.endswith(".js") else folder, name)
