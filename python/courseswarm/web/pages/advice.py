"""Asking what would serve more students, and accepting a piece of that advice."""

from flask import Blueprint, abort, g, render_template, url_for
from werkzeug import Response

from courseswarm.web import changes as work
from courseswarm.web.pages.common import begin, changes, latest, number, save, space, then

pages = Blueprint("advice", __name__)

_SEATS = 10  # that the form suggests


@pages.get("/advice")
def show() -> str:
    view, advice = latest(needs_plan=False), space().advice.get(g.latest)
    return render_template("advice.html", view=view, advice=advice, seats=_SEATS)


@pages.post("/advice")
@changes
def ask() -> Response:
    workspace, view = space(), latest(needs_plan=False)
    seats = number("seats", "The number of seats") or 0
    seconds = number("seconds", "The time limit", 1)
    return begin(
        "Looking for advice",
        lambda job: work.advise(workspace, job, view, seats, seconds),
        url_for(".show"),
        kind="advice",
    )


@pages.post("/advice/accept")
@changes
def accept() -> Response:
    view = latest(needs_plan=False)
    found = (space().advice.get(g.latest) or abort(404, "Ask for advice first.")).proposals
    text, cohort = found[(number("number", "The advice", 1, len(found)) or abort(400)) - 1]
    description = f"Took the advice: {text.splitlines()[0].rstrip(':.')}"
    destination = then("planning.form")
    return save("Saving the change", view, cohort, description, destination)
