"""Asking what would serve more students, and accepting a piece of that advice."""

from flask import Blueprint, abort, g, render_template, url_for
from werkzeug import Response

from courseswarm.api.advise import SEATS, doubts, headline, proposals
from courseswarm.planning.search.options import Options
from courseswarm.web import changes as work
from courseswarm.web.pages.common import begin, changes, latest, number, save, space, then

pages = Blueprint("advice", __name__)


@pages.get("/advice")
def show() -> str:
    view, advice = latest(needs_plan=False), space().advice.get(g.latest)
    found = proposals(advice) if advice else []
    notes = [*doubts(advice), *advice._doubts] if advice else []
    return render_template(
        "advice.html",
        view=view,
        advice=advice,
        proposals=found,
        doubts=notes,
        seats=SEATS,
        headline=headline,
    )


@pages.post("/advice")
@changes
def ask() -> Response:
    workspace, view = space(), latest(needs_plan=False)
    seats = number("seats", "The number of seats") or 0
    record, seconds = view.version.record, number("seconds", "The time limit", 1)
    options = Options(aim=record.aim, seconds=seconds, seed=record.seed)
    return begin(
        "Looking for advice",
        lambda job: work.advise(workspace, job, view, seats, options),
        url_for(".show"),
        kind="advice",
    )


@pages.post("/advice/accept")
@changes
def accept() -> Response:
    view = latest(needs_plan=False)
    found = proposals(space().advice.get(g.latest) or abort(404, "Ask for advice first."))
    lines, cohort = found[(number("number", "The advice", 1, len(found)) or abort(400)) - 1]
    description = f"Took the advice: {lines[0].rstrip(':.')}"
    destination = then("planning.form")
    return save("Saving the change", view, cohort, description, destination)
