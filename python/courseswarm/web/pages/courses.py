"""The courses: rosters and waiting lists, changing seats, and cancelling."""

from contextlib import suppress

from flask import Blueprint, render_template, request
from werkzeug import Response

import courseswarm as cs
from courseswarm.reports.page.courses import facts_of
from courseswarm.reports.page.words import count, label
from courseswarm.web.pages.common import (
    Slice,
    changes,
    course_named,
    latest,
    number,
    save,
    save_edit,
    then,
)
from courseswarm.web.store.edits import Resized

pages = Blueprint("courses", __name__)

_FILTERS = {"waited": "With students waiting, most first", "empty": "With nobody in it"}


@pages.get("/courses")
def everything() -> str:
    view = latest()
    found = view.display.offerings(request.args.get("q", ""), request.args.get("show", ""))
    return render_template("courses.html", view=view, shown=Slice(found), filters=_FILTERS)


@pages.get("/course")
def one() -> str:
    view = latest()
    course, display = course_named(view, request.args.get("id", "")), view.display
    periods, period = display.open_periods(course), request.args.get("period", 0, int)
    period = period if period in periods else next(iter(periods), 0)
    pool = [c for c in view.cohort.courses if course.pool and c.pool == course.pool]
    return render_template(
        "course.html",
        view=view,
        course=course,
        facts=facts_of(course),
        periods=periods,
        period=period,
        offered=display.offered(course.id, period) if period else None,
        roster=Slice(display.roster(course.id, period) if period else [], 100),
        waiting=Slice(display.waiting_list(course.id, period) if period else [], 100, "waiting"),
        pool=pool,
        pool_seats=next((c.pool_capacity for c in pool if c.pool_capacity is not None), None),
        dependants=_dependants(view.cohort, course),
    )


def _dependants(cohort: cs.Cohort, course: cs.Course) -> list[cs.Course]:
    """The other sections that cancelling it would cancel."""
    draft, left = cs.Draft(cohort), {course.id}
    with suppress(cs.InputError):  # none would be left
        draft.cancel(course.id)
        left.update(other.id for other in draft.cohort.courses)
    return [other for other in cohort.courses if other.id not in left]


@pages.post("/course/seats")
@changes
def resize() -> Response:
    view = latest()
    course = course_named(view, request.form.get("id", ""))
    seats, pool = number("seats", "The number of seats"), number("pool", "The pool's seats")
    size = "no limit on its seats" if seats is None else count(seats, "seat")
    description = f"Gave {label(course)} {size}"
    description += f", in a pool of {pool:,}" if course.pool and pool is not None else ""
    destination = then(".one", id=course.id, period=request.form.get("period"))
    edit = Resized(course.id, seats, course.pool, pool)
    return save_edit("Saving the seats", view, edit, description, destination)


@pages.post("/course/cancel")
@changes
def cancel() -> Response:
    view = latest()
    course = course_named(view, request.form.get("id", ""))
    period = number("period", "The period", 1, view.cohort.settings.periods)
    (draft := cs.Draft(view.cohort)).cancel(course.id, period)
    cohort = draft.cohort
    description = f"Cancelled {label(course)}"
    description += f" in {view.calendar.name(period)}" if period else ""
    if (others := len(view.cohort.courses) - len(cohort.courses) - 1) > 0:
        description += f", and {count(others, 'section')} that went with it"
    return save("Cancelling", view, cohort, description, then(".everything"))
