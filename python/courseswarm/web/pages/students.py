"""The students: finding one, their week or path, moving them, and their pins."""

from collections.abc import Mapping
from typing import Any, Literal

from flask import Blueprint, abort, render_template, request
from werkzeug import Response

import courseswarm as cs
from courseswarm.model.arguments import one_of
from courseswarm.reports.page.words import label
from courseswarm.web import changes as work
from courseswarm.web.pages.common import (
    Slice,
    begin,
    changes,
    course_named,
    latest,
    number,
    save_edit,
    space,
    student_named,
    then,
)
from courseswarm.web.store.edits import Pinned, Recorded
from courseswarm.web.view import View

pages = Blueprint("students", __name__)

# Rules that no change to the rest of the plan can satisfy, so a pin would be in vain.
_FINAL = {"availability", "difficulty", "only", "pins"}
_RESULTS = ("failed", "dropped", "passed")


@pages.get("/students")
def everyone() -> str:
    view = latest()
    filters = {"served": "Served", "unserved": "Not served", "pinned": "With a pin"}
    found = view.display.students(request.args.get("q", ""), request.args.get("show", ""))
    return render_template(
        "students.html", view=view, shown=Slice(found), filters=filters | view.display.filters
    )


@pages.get("/student")
def one() -> str:
    view = latest()
    student = student_named(view, request.args.get("id", ""))
    drawn = view.close_up.student(student.id)
    return render_template(
        "student.html",
        view=view,
        student=student,
        zone=view.zone_of(student),
        pins=[pin for pin in view.cohort.pins if pin.student == student.id],
        broken=[fault for fault in view.violations if fault.student == student.id],
        may_be_over=[step for step in drawn["steps"] if _may_be_over(view, step.period)],
        results=_RESULTS,
        **drawn,
    )


def _moves(
    view: View, student: cs.Student, asked: Mapping[str, str]
) -> tuple[str, tuple[cs.Move, ...]]:
    """What is asked for in words, and the moves: toward a goal, or else out of a course."""
    if (goal := asked.get("goal", "")) in student.goals:
        return goal, view.moves_toward(student.id, goal)
    try:
        row = cs.Enrolment(student.id, int(asked.get("period", "")), asked.get("course", ""))
        found = view.moves_from(student.id, row.course, row.period)
    except ValueError:  # as an InputError is too
        abort(404, "The student has no such course or goal now.")
    return view.close_up.labels([row]), found


@pages.get("/move")
def moves() -> str:
    view = latest()
    student = student_named(view, request.args.get("id", ""))
    subject, found = _moves(view, student, request.args)
    return render_template(
        "move.html",
        view=view,
        student=student,
        subject=subject,
        zone=view.zone_of(student),
        fitting=Slice([move for move in found if not move.faults], name="fitting"),
        others=Slice([move for move in found if move.faults]),
        final=_FINAL,
    )


@pages.post("/move")
@changes
def move() -> Response:
    workspace, view = space(), latest()
    student = student_named(view, request.form.get("id", ""))
    offering = number("offering", "The section")
    found = {view.close_up.number(m.joins[0]): m for m in _moves(view, student, request.form)[1]}
    if offering is None or offering not in found:
        abort(404, "The student cannot move to that section.")
    if (chosen := found[offering]).faults:
        raise cs.InputError(*(fault.detail for fault in chosen.faults))
    destination = then(".one", id=student.id)
    return begin("Saving the move", lambda _: work.move(workspace, view, chosen), destination)


def _may_be_over(view: View, period: int) -> bool:
    """One period must be left to plan."""
    return period < view.cohort.settings.periods


@pages.post("/result")
@changes
def result() -> Response:
    workspace, view = space(), latest()
    id = student_named(view, request.form.get("id", "")).id
    own = (r for r in view.plan.enrolments if r.student == id and _may_be_over(view, r.period))
    row = next((r for r in own if f"{r.period} {r.course}" == request.form.get("step")), None)
    if row is None:
        abort(404, "The student has no such course before the last period.")
    result: Any = one_of("The result", request.form.get("result"), _RESULTS)
    edit, destination = Recorded(id, row.period, row.course, result), then(".one", id=id)
    return begin(
        "Saving the result", lambda _: work.record_result(workspace, view, edit), destination
    )


@pages.get("/pins")
def pins() -> str:
    view = latest(needs_plan=False)
    return render_template("pins.html", view=view, shown=Slice(view.cohort.pins))


@pages.post("/pin")
@changes
def pin() -> Response:
    """With the rule "none", it lifts the student's pins on the course."""
    view, form = latest(needs_plan=False), request.form
    student = student_named(view, form.get("id", "").strip())
    course = course_named(view, form.get("course", "").strip())
    period = number("period", "The period", 1, view.cohort.settings.periods)
    rule: Literal["must", "never"] = "never" if form.get("rule") == "never" else "must"
    pin = cs.Pin(student.id, course.id, rule=rule, period=period)
    who, what = student.name or student.id, label(course)
    if period and view.cohort.settings.periods > 1:
        what += f" in {view.calendar.name(period)}"
    if form.get("rule") == "none":
        edit = Pinned(student.id, (course.id,), None)
        description = f"Lifted the pin of {who} on {what}"
    else:
        # A pin on another section would otherwise keep them there too.
        edit = Pinned(
            student.id, tuple(id for id in form.getlist("leaves") if id in view.courses), pin
        )
        description = f"Pinned {who} to {what}" if rule == "must" else f"Barred {who} from {what}"
    destination = then(".pins") if "list" in form else then(".one", id=student.id)
    return save_edit("Saving the pin", view, edit, description, destination)
