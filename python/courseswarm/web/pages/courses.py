"""The courses: rosters and waiting lists, changing seats, and cancelling."""

import numpy as np
from flask import Blueprint, render_template, request
from werkzeug import Response

from courseswarm.model.errors import InputError
from courseswarm.planning import wording
from courseswarm.planning.editing import edits
from courseswarm.reports.page.courses import facts_of
from courseswarm.web import changes as work
from courseswarm.web.pages.common import (
    Slice,
    begin,
    changes,
    course_named,
    latest,
    number,
    save,
    space,
    then,
)

pages = Blueprint("courses", __name__)

_FILTERS = {"waited": "With students waiting, most first", "empty": "With nobody in it"}


@pages.get("/courses")
def everything() -> str:
    view = latest()
    found = view.offerings(request.args.get("q", ""), request.args.get("show", ""))
    return render_template("courses.html", view=view, shown=Slice(found), filters=_FILTERS)


@pages.get("/course")
def one() -> str:
    view = latest()
    course, plan = course_named(view, request.args.get("id", "")), view.outcome.plan
    index = view.instance.offering_index
    periods = [
        p for p in sorted(view.instance.calendar.periods_of(course)) if (course.id, p) in index
    ]
    period = request.args.get("period", 0, int)
    period = period if period in periods else next(iter(periods), 0)
    offering = index.get((course.id, period))
    seated = plan.owners()[plan.items == offering] if period else np.empty(0)
    waiting = np.empty(0) if offering is None else view.outcome.waiting_lists.row(offering)
    pool = [c for c in view.cohort.courses if course.pool and c.pool == course.pool]
    return render_template(
        "course.html",
        view=view,
        course=course,
        facts=facts_of(course),
        periods=periods,
        period=period,
        offering=offering,
        roster=Slice(seated.tolist(), 100),
        waiting=Slice(waiting.tolist(), 100, "waiting"),
        pool=pool,
        pool_seats=next((c.pool_capacity for c in pool if c.pool_capacity is not None), None),
        dependants=[c for c in edits.with_dependants(view.cohort, course) if c.id != course.id],
    )


@pages.post("/course/seats")
@changes
def resize() -> Response:
    view = latest()
    course = course_named(view, request.form.get("id", ""))
    seats, pool = number("seats", "The number of seats"), number("pool", "The pool's seats")
    cohort = edits.resized(view.cohort, course, seats, pool)
    size = "no limit on its seats" if seats is None else wording.count(seats, "seat")
    description = f"Gave {wording.label(course)} {size}"
    description += f", in a pool of {pool:,}" if course.pool and pool is not None else ""
    destination = then(".one", id=course.id, period=request.form.get("period"))
    workspace = space()
    return begin(
        "Saving the seats", lambda _: work.resize(workspace, view, cohort, description), destination
    )


@pages.post("/course/cancel")
@changes
def cancel() -> Response:
    view = latest()
    course = course_named(view, request.form.get("id", ""))
    period = number("period", "The period", 1, view.cohort.settings.periods)
    cohort = edits.cancelled(view.cohort, course, period)
    if not cohort.courses:
        raise InputError("That would leave no course at all.")
    description = f"Cancelled {wording.label(course)}"
    description += f" in {view.instance.calendar.name(period)}" if period else ""
    if (others := len(view.cohort.courses) - len(cohort.courses) - 1) > 0:
        description += f", and {wording.count(others, 'section')} that went with it"
    return save("Cancelling", view, cohort, description, then(".everything"))
