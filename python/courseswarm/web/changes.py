"""The work of the jobs. Each but `advise` saves one version."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import cast

from courseswarm.api import cohort as api
from courseswarm.api.advise import Advice, find_advice
from courseswarm.api.inputs import prepare
from courseswarm.api.result import Result
from courseswarm.cluster.stoppable import Report, run_stoppable
from courseswarm.model.cohort import Cohort, Pin
from courseswarm.model.errors import InputError
from courseswarm.model.interrupts import guard_next_plan
from courseswarm.model.plan import Enrolment, Plan
from courseswarm.planning.editing import edits
from courseswarm.planning.editing.carrying import Carried, originals
from courseswarm.planning.editing.moves import Move
from courseswarm.planning.editing.renumbering import shifted
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.options import Options
from courseswarm.planning.search.run import Run, run_here
from courseswarm.planning.wording import count, label, offering_labels
from courseswarm.reading.plan import anchored
from courseswarm.web.jobs import Job
from courseswarm.web.store.searches import as_stored
from courseswarm.web.store.versions import Record, Version
from courseswarm.web.view import View
from courseswarm.web.workspace import Workspace


def adopt(
    space: Workspace, files: Cohort, *, keep: bool, keep_courses: bool, keep_dates: bool
) -> None:
    """The cohort of the files. It may `keep` the latest plan and edits, as far as they apply.

    Without `keep_courses`, only the edits to pins are kept. Without `keep_dates`, what is kept
    moves with the calendar's start.
    """
    version, shift = Version(Record(""), files), 0
    description = (
        f"Read {count(len(files.students), 'student')} and {count(len(files.courses), 'course')}"
    )
    if keep and space.record:
        latest = space.view(space.versions.latest).version
        older = space.versions.as_filed(latest)
        edited = latest.cohort if keep_courses else latest.cohort._with(courses=older.courses)
        shift = space.carried(files).shift if keep_dates else 0
        carried = Carried(older, edited, files, shift)
        if carried.kept:
            description += f", and kept {count(len(carried.kept), 'change')} to the courses"
        version = version._replace(cohort=carried.cohort)
        if not {c.id for c in files.courses}.isdisjoint(c.id for c in latest.cohort.courses):
            version = _with_plan_of(latest, carried.cohort, shift)
    space.save(
        version,
        description,
        reading=space.uploads.reading.revision,
        from_period=min(version.record.from_period, files.settings.periods),
        originals=originals(files, version.cohort),
        shift=(space.record.shift if space.record else 0) + shift,
    )


def _with_plan_of(latest: Version, cohort: Cohort, shift: int) -> Version:
    """A cohort whose start is only assumed takes the plan's, as on the command line."""
    record = latest.record
    if record.from_period > 1:
        record = replace(record, from_period=max(1, record.from_period + shift))
    if latest.plan is None:
        return Version(record, cohort)
    cohort = anchored(cohort, Plan((), anchor=(1, latest.cohort.settings.start)))
    return Version(record, cohort, shifted(latest.plan, shift))


def edit(
    space: Workspace, view: View, cohort: Cohort, description: str, plan: Plan | None = None
) -> None:
    """Unless another is given, the plan stays as it is, though it may now break a rule."""
    space.save(
        Version(view.version.record, cohort, plan or view.version.plan),
        description,
        originals=originals(space.versions.as_filed(view.version), cohort),
    )


def resize(space: Workspace, view: View, cohort: Cohort, description: str) -> None:
    """Too few seats for a section's minimum size would cancel it without saying so."""
    for course in set(cohort.courses).difference(view.cohort.courses):
        for seats in (course.capacity, course.pool_capacity):
            if seats and seats < course.minimum:
                raise InputError(
                    f"{label(course)} has a minimum size of {course.minimum:,}, so it cannot run "
                    f"with {count(seats, 'seat')}. Give it more, or cancel it."
                )
    edit(space, view, cohort, description)


def move(space: Workspace, view: View, student: int, chosen: Move) -> None:
    """It is pinned, or the next search might take it back."""
    instance, who = view.instance, view.cohort.students[student]

    def rows(indices: Iterable[int]) -> list[Enrolment]:
        offerings = (instance.offerings[index] for index in indices)
        courses = ((view.cohort.courses[o.course], o.period + 1) for o in offerings)
        return [Enrolment(who.id, period, c.id, "", tuple(c.objectives)) for c, period in courses]

    def pins(indices: Iterable[int]) -> list[Pin]:
        return [Pin(row.student, row.course, period=row.period) for row in rows(indices)]

    left = {row[:3] for row in rows(chosen.leaves)}
    plan = Plan((*(r for r in view.plan.enrolments if r[:3] not in left), *rows(chosen.joins)))
    cohort = edits.pinned(edits.unpinned(view.cohort, pins(chosen.leaves)), pins(chosen.joins))
    description = f"Placed {who.name or who.id} in {offering_labels(instance, chosen.joins)}"
    if chosen.leaves:
        description = (
            f"Moved {who.name or who.id} from {offering_labels(instance, chosen.leaves)} "
            f"to {offering_labels(instance, chosen.joins)}"
        )
    edit(space, view, cohort, description, plan)


def record_result(space: Workspace, view: View, row: Enrolment) -> None:
    """Its period is then over."""
    rows = view.plan.enrolments
    plan = Plan(tuple(r._replace(result=row.result) if r[:3] == row[:3] else r for r in rows))
    who = view.cohort.students[view.instance.student_index[row.student]]
    what = label(view.courses[row.course]) if row.course in view.courses else row.course
    when, first_open = view.instance.calendar.name(row.period), view.version.record.from_period
    description = f"{who.name or who.id} {row.result} {what} in {when}"
    space.save(
        Version(view.version.record, view.cohort, plan),
        description + ", which is now over" * (row.period >= first_open),
        from_period=max(first_open, row.period + 1),
    )


def restore(space: Workspace, number: int, *, is_undo: bool) -> None:
    """As a new version, so that nothing is lost. Another undo goes on from where that would."""
    version, undone = space.view(number).version, space.versions.latest
    space.save(
        version,
        f"Undone: back to version {number}" if is_undo else f"Restored version {number}",
        search=version.record.search,
        undo=version.record.undo if is_undo else undone,
    )


def search(
    space: Workspace,
    job: Job,
    view: View,
    options: Options,
    previous: Plan | None,
    from_period: int,
) -> None:
    """Without a `previous` plan it starts from nothing but what has happened."""
    start = previous or view.settled(from_period)
    job.instance = instance = prepare(view.cohort, start, from_period)
    task = partial(_search, view.cohort, options, start, from_period)
    run = run_stoppable(task, job.news.append, job.stop)
    job.is_saving = True
    outcome = Outcome(instance, run.found.plan, run)
    description = "Planned" if previous is None else "Re-planned with the fewest changes"
    save = partial(
        space.save,
        Version(view.version.record, view.cohort, Plan(Result(outcome).plan), previous),
        description + ", stopped early" * (run.found.stopped == "interrupted"),
        aim=options.aim,
        seed=options.seed,
        from_period=from_period,
        search=as_stored(run.found),
    )
    job.save(save)


def advise(space: Workspace, job: Job, view: View, seats: int, options: Options) -> None:
    advice = run_stoppable(partial(_advise, view.cohort, seats, options), job.news.append, job.stop)
    space.advice = {space.versions.latest: advice}


def _search(cohort: Cohort, options: Options, start: Plan, from_period: int, report: Report) -> Run:
    guard_next_plan()
    return run_here(prepare(cohort, start, from_period), options, report)


def _advise(cohort: Cohort, seats: int, options: Options, report: Report) -> Advice:
    return find_advice(cast(api.Cohort, cohort), seats, options, None, report)
