"""The tables that the CSV files, the workbook and the data frames share."""

from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np

from courseswarm.planning import wording
from courseswarm.planning.arrays.columns import Column, combine
from courseswarm.planning.changes import Change
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.steps import Step
from courseswarm.planning.reasons.waiting import Waiting, as_waiting
from courseswarm.reports.table import Table

WAITLIST_COLUMNS = (*Waiting._fields, "name", "title")


def file_tables(outcome: Outcome) -> dict[str, Table]:
    """By the stem of their CSV file."""
    tables = {"plan": _plan_table(outcome), "unmet": Table(outcome.misses.unmet.unmet_columns)}
    if outcome.replanned:
        tables["changes"] = changes_table(outcome)
    return tables | {"waitlist": _waitlist_table(outcome)}


def changes_table(outcome: Outcome) -> Table:
    return _with_names(outcome, Table.of(Change._fields, outcome.changes).columns)


def roster_table(outcome: Outcome) -> Table:
    """Who is in each offering that is not over."""
    plan, count = outcome.plan, max(1, len(outcome.cohort.students))
    seats, students = np.divmod(np.sort(plan.items.astype(np.int64) * count + plan.owners()), count)
    offerings = Column(outcome.instance.offerings, seats)
    courses = offerings.map(lambda offering: outcome.cohort.courses[offering.course])
    columns: dict[str, Column[Any]] = {
        "course": courses.map(lambda course: course.id),
        "title": courses.map(lambda course: course.title),
        "period": offerings.map(lambda offering: offering.period + 1),
        "student": Column(outcome.instance.ids, students),
        "name": outcome.instance.names.take(students),
    }
    return _with_names(outcome, columns)


def offerings_table(outcome: Outcome) -> Table:
    rows = []
    seated = outcome.seated.tolist()
    for index, offering in enumerate(outcome.instance.offerings):
        course = outcome.cohort.courses[offering.course]
        untimed = "self-paced" if offering.self_paced else "no set times"
        meets = course.meets or untimed, course.timezone or outcome.cohort.settings.timezone
        seats = seated[index], course.capacity, outcome.waiting[index]
        rows.append((course.id, course.title, offering.period + 1, *meets, *seats))
    header = "course", "title", "period", "meets", "timezone", "students", "capacity", "waiting"
    return _with_names(outcome, Table.of(header, rows).columns)


def _waitlist_table(outcome: Outcome) -> Table:
    columns = as_waiting(outcome.instance, outcome.waiting_lists)
    titles = {course.id: course.title for course in outcome.cohort.courses}
    columns["name"] = outcome.instance.names.take(outcome.waiting_lists.items)
    return _with_names(outcome, columns | {"title": columns["course"].map(titles.get)})


def _with_names(outcome: Outcome, columns: dict[str, Column[Any]]) -> Table:
    """With the names of terms and parts, if the cohort has any."""
    terms = dict(enumerate((term.name for term in outcome.cohort.settings.terms), 1))
    parts = {course.id: course.part for course in outcome.cohort.courses if course.part}

    def named(column: str, names: dict[Any, str]) -> Column[str]:
        return columns[column].map(lambda value: names.get(value, ""))

    sources = (
        ("period", "term", terms),
        ("previous_period", "previous_term", terms),
        ("course", "part", parts),
    )
    added = {new: named(old, names) for old, new, names in sources if names and old in columns}
    return Table(columns | added)


def _plan_table(outcome: Outcome) -> Table:
    instance, paths, settings = outcome.instance, outcome.paths, outcome.cohort.settings
    steps, owners = paths.steps.column, paths.owners
    departed = len(paths) - len(instance.ids)
    zones = instance.zones.padded(departed, settings.timezone).take(owners)

    def clock(step: Step, zone: str) -> tuple[str, ...]:
        return tuple(wording.clock(at, zone) for at in step.span) if step.span else ("", "")

    clocks = combine(clock, steps, zones)
    first_day = cache(lambda period: str(instance.first_day(period) or ""))
    columns: dict[str, Column[Any]] = {
        "student": Column(paths.ids, owners),
        "period": steps.map(lambda step: step.period),
        "step": Column.counting(np.arange(len(owners)) - paths.steps.starts[owners] + 1),
        "course": steps.map(lambda step: step.course.id),
        "name": instance.names.padded(departed, "").take(owners),
        "title": steps.map(lambda step: step.course.title),
        "starts": clocks.map(itemgetter(0)),
        "ends": clocks.map(itemgetter(1)),
        "timezone": zones,
        "goals": paths.purposes.goals.map(";".join),
        # Re-planning reads these three.
        "objectives": steps.map(lambda step: ";".join(step.course.objectives)),
        "period_start": steps.map(lambda step: first_day(step.period)),
        "result": steps.map(lambda step: step.result),
    }
    columns = _with_names(outcome, columns).columns
    if instance.has_credits:
        columns["credits"] = paths.credits.column.map(lambda n: int(n) if n % 1 == 0 else n)
    if instance.has_ranks:
        columns["rank"] = paths.purposes.best(outcome.review.ranks.items)
    return Table(columns)
