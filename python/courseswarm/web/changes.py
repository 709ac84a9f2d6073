"""The work of the jobs. Each but `advise` saves one version."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import courseswarm as cs
from courseswarm.cluster.stoppable import run_stoppable
from courseswarm.model.plan import Plan
from courseswarm.reading.plan import anchored
from courseswarm.reports.page.searches import as_stored
from courseswarm.reports.page.words import count, label
from courseswarm.web.carrying import Carried, originals
from courseswarm.web.jobs import Job
from courseswarm.web.renumbering import shifted
from courseswarm.web.store.edits import Moved, Recorded
from courseswarm.web.store.versions import Record, Version
from courseswarm.web.view import View
from courseswarm.web.workspace import Workspace


def adopt(
    space: Workspace, files: cs.Cohort, *, keep: bool, keep_courses: bool, keep_dates: bool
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
        shift = space.carried(files).shift if keep_dates else 0
        carried = Carried(older, latest.cohort, files, shift, keep_courses=keep_courses)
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


def _with_plan_of(latest: Version, cohort: cs.Cohort, shift: int) -> Version:
    """A cohort whose start is only assumed takes the plan's, as on the command line."""
    record = latest.record
    if record.from_period > 1:
        record = replace(record, from_period=max(1, record.from_period + shift))
    if latest.plan is None:
        return Version(record, cohort)
    cohort = anchored(cohort, Plan((), anchor=(1, latest.cohort.settings.start)))
    return Version(record, cohort, shifted(latest.plan, shift))


def change_cohort(space: Workspace, view: View, cohort: cs.Cohort, description: str) -> None:
    """The plan stays as it is, though it may now break a rule."""
    space.save(
        Version(view.version.record, cohort, view.version.plan),
        description,
        originals=originals(space.versions.as_filed(view.version), cohort),
    )


def move(space: Workspace, view: View, chosen: cs.Move) -> None:
    who, labels = view.students[chosen.student], view.close_up.labels
    description = f"Placed {who.name or who.id} in {labels(chosen.joins)}"
    if chosen.leaves:
        description = (
            f"Moved {who.name or who.id} from {labels(chosen.leaves)} to {labels(chosen.joins)}"
        )
    joins, leaves = (
        tuple((row.period, row.course) for row in rows) for rows in (chosen.joins, chosen.leaves)
    )
    space.save_edit(view, Moved(who.id, joins, leaves), description)


def record_result(space: Workspace, view: View, edit: Recorded) -> None:
    """Its period is then over."""
    who = view.students[edit.student]
    what = label(view.courses[edit.course]) if edit.course in view.courses else edit.course
    when, first_open = view.calendar.name(edit.period), view.version.record.from_period
    description = f"{who.name or who.id} {edit.result} {what} in {when}"
    description += ", which is now over" * (edit.period >= first_open)
    space.save_edit(view, edit, description, from_period=max(first_open, edit.period + 1))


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
    previous: Plan | None,
    *,
    seconds: int | None,
    seed: int,
    from_period: int,
) -> None:
    """Without a `previous` plan it starts from nothing but what has happened."""
    start = previous or Plan(cs.Draft(view.cohort, view.plan, from_period=from_period).settled)
    result = cs.solve(
        view.cohort,
        aim=job.aim,
        seconds=seconds,
        seed=seed,
        previous=start,
        from_period=from_period,
        progress=job.news.append,
        cancel=job.stop,
    )
    job.is_saving = True
    description = "Planned" if previous is None else "Re-planned with the fewest changes"
    save = partial(
        space.save,
        Version(view.version.record, view.cohort, Plan(result.plan), previous),
        description + ", stopped early" * (result.stopped == "interrupted"),
        aim=job.aim,
        seed=seed,
        from_period=from_period,
        search=as_stored(result),
    )
    job.save(save)


def advise(space: Workspace, job: Job, view: View, seats: int, seconds: int | None) -> None:
    task = partial(_advise, view.version, seats, seconds)
    space.advice = {space.versions.latest: run_stoppable(task, job.news.append, job.stop)}


def _advise(
    version: Version, seats: int, seconds: int | None, report: Callable[[int], None]
) -> cs.Advice:
    record = version.record
    draft = cs.Draft(version.cohort, version.plan or Plan(()), from_period=record.from_period)
    return cs.advise(
        version.cohort,
        previous=Plan(draft.settled),
        from_period=record.from_period,
        aim=record.aim,
        seats=seats,
        seconds=seconds,
        seed=record.seed,
        progress=report,
    )
