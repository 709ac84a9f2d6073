"""Starting a search, watching it or any other job, and stopping it."""

from typing import Any

from flask import Blueprint, abort, g, render_template, request, url_for
from werkzeug import Response

import courseswarm as cs
from courseswarm.model.arguments import MOST_SEED, one_of
from courseswarm.reports.page.searches import progress_data
from courseswarm.web import changes as work
from courseswarm.web.jobs import Job
from courseswarm.web.pages import words
from courseswarm.web.pages.common import begin, changes, go, latest, number, space, then
from courseswarm.web.view import View

pages = Blueprint("planning", __name__)


@pages.get("/plan")
def form() -> str | Response:
    if (running := space().running) and running.kind == "search":
        return go(url_for(".job"))
    return render_template("plan.html", view=latest(needs_plan=False))


@pages.post("/plan")
@changes
def plan() -> Response:
    """What the form leaves out is as in the last search."""
    workspace, view = space(), latest(needs_plan=False)
    record = view.version.record
    seed = number("seed", "The lottery number", 0, MOST_SEED)
    seed, seconds = record.seed if seed is None else seed, number("seconds", "The time limit", 1)
    aim = one_of("aim", request.form.get("aim", record.aim), tuple(words.AIMS))
    previous, first, destination = view.version.plan, 1, then("home.overview")
    if previous is not None:
        first = _first_period(view)
    if request.form.get("start") == "afresh":
        previous = None
    if previous is not None:
        destination = then(
            "versions.compare", before=workspace.versions.last_searched(), after=g.latest + 1
        )

    return begin(
        "Planning" if previous is None else "Re-planning",
        lambda job: work.search(
            workspace, job, view, previous, seconds=seconds, seed=seed, from_period=first
        ),
        destination,
        kind="search",
        aim=aim,
    )


def _first_period(view: View) -> int:
    """That may change. A period that a result has closed is not opened again."""
    asked = number("from_period", "The first period", 1, view.cohort.settings.periods)
    first, last = asked or view.version.record.from_period, view.last_with_result
    if first <= last:
        raise cs.InputError(
            f"A result is recorded in {view.calendar.name(last)}, so it is over. "
            "Choose a later period as the first that may change."
        )
    return first


@pages.post("/job/save")
@changes
def save_again() -> Response:
    """The plan of a search that could not save it, as on a full disk."""
    last = space().job
    if last is None or (save := last.unsaved) is None:
        abort(404, "No plan is waiting to be saved.")
    return begin("Saving the plan", lambda job: job.save(save), last.destination)


@pages.get("/job")
def job() -> str | Response:
    if (last := space().job) is None:
        return go(url_for("home.start"))
    if last.ended.is_set():
        return go(last.sequel)
    return render_template("job.html", **_progress(last))


@pages.get("/job/progress")
def progress() -> tuple[str, int]:
    running = space().running
    return (render_template("progress.html", **_progress(running)), 200) if running else ("", 204)


def _progress(job: Job) -> dict[str, Any]:
    news = list(job.news)
    if not news or job.kind != "search" or job.is_saving:
        return {"job": job, "best": None}
    before = latest(needs_plan=False).result
    drawn = progress_data(before, news, job.aim, job.seconds)
    return {"job": job, "best": news[-1], "figures": before, **drawn}


@pages.post("/job/stop")
def stop() -> Response:
    """It saves nothing that the user has not asked for, so any tab may."""
    if running := space().running:
        running.stop.set()
    return go(url_for(".job"))
