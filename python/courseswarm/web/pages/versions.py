"""The versions: their list, two side by side, and going back to one."""

from flask import Blueprint, abort, g, render_template, request
from werkzeug import Response

from courseswarm.web import changes as work
from courseswarm.web.comparison import Comparison
from courseswarm.web.pages.common import Slice, begin, changes, number, space, then, version

pages = Blueprint("versions", __name__)


@pages.get("/versions")
def everything() -> str:
    return render_template(
        "versions.html", shown=Slice(sorted(space().versions.records, reverse=True))
    )


@pages.get("/compare")
def compare() -> str:
    numbers = [request.args.get(name, g.latest, int) for name in ("before", "after")]
    comparison = Comparison(*map(version, numbers))
    if numbers[1] == g.latest:
        g.view = comparison.after
    return render_template(
        "compare.html",
        numbers=numbers,
        comparison=comparison,
        students=Slice(comparison.students()),
        edits=Slice(comparison.edits(), 20, "edits"),
    )


@pages.post("/versions/restore")
@changes
def restore() -> Response:
    """Without a number, it undoes the latest version."""
    workspace, asked = space(), number("number", "The version")
    wanted = asked or (workspace.record and workspace.record.undo)
    if not wanted or wanted not in workspace.versions.records:
        abort(404, "There is no such version to go back to.")
    destination = then("home.overview" if workspace.versions.has_plan(wanted) else "planning.form")
    title = f"Going back to version {wanted}"
    return begin(title, lambda _: work.restore(workspace, wanted, is_undo=not asked), destination)
