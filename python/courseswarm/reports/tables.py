"""The tables that the CSV files, the workbook and the data frames share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, repeat
from operator import add, itemgetter
from typing import Any, NamedTuple

from courseswarm.planning import wording
from courseswarm.planning.changes import Change
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths import Step
from courseswarm.planning.reasons import Unmet
from courseswarm.planning.waiting import Waiting

PLAN_COLUMNS = (
    *("student", "period", "step", "course"),
    *("name", "title", "starts", "ends", "timezone", "goals"),
    *("objectives", "period_start", "result"),  # what re-planning reads
)
WAITLIST_COLUMNS = (*Waiting._fields, "name", "title")


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]


def file_tables(outcome: Outcome) -> dict[str, Table]:
    """By the stem of their CSV file."""
    tables = {"plan": _plan_table(outcome), "unmet": Table(Unmet._fields, outcome.unmet)}
    if outcome.replanned:
        tables["changes"] = changes_table(outcome)
    return tables | {"waitlist": _waitlist_table(outcome)}


def changes_table(outcome: Outcome) -> Table:
    return _with_names(outcome, Table(Change._fields, outcome.changes))


def roster_table(outcome: Outcome) -> Table:
    """Who is in each offering that is not over."""
    cohort, plan = outcome.cohort, outcome.plan
    offerings = [(cohort.courses[o.course], o.period + 1) for o in outcome.instance.offerings]
    what = [(course.id, course.title, period) for course, period in offerings]
    who = [(student.id, student.name) for student in cohort.students]
    order = plan.items.argsort(kind="stable")
    seats = zip(plan.items[order].tolist(), plan.owners()[order].tolist(), strict=True)
    rows = [what[offering] + who[student] for offering, student in seats]
    return _with_names(outcome, Table(("course", "title", "period", "student", "name"), rows))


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
    return _with_names(outcome, Table(header, rows))


def _waitlist_table(outcome: Outcome) -> Table:
    if not outcome.waitlist:
        return _with_names(outcome, Table(WAITLIST_COLUMNS, ()))
    titles = {course.id: course.title for course in outcome.cohort.courses}
    names = {student.id: student.name for student in outcome.cohort.students}
    rows = [(c, period, n, s, names[s], titles[c]) for c, period, n, s in outcome.waitlist]
    return _with_names(outcome, Table(WAITLIST_COLUMNS, rows))


def _name_columns(outcome: Outcome) -> list[tuple[str, str, dict[Any, str]]]:
    """Those that the cohort has a use for: from which column, to which, and by what names."""
    terms = dict(enumerate((term.name for term in outcome.cohort.settings.terms), 1))
    parts = {course.id: course.part for course in outcome.cohort.courses if course.part}
    columns: list[tuple[str, str, dict[Any, str]]] = [
        ("period", "term", terms),
        ("previous_period", "previous_term", terms),
        ("course", "part", parts),
    ]
    return [column for column in columns if column[2]]


def _with_names(outcome: Outcome, table: Table) -> Table:
    header, rows = table
    added = {
        new: map(names.get, map(itemgetter(header.index(old)), rows), repeat(""))
        for old, new, names in _name_columns(outcome)
        if old in header
    }
    return _with_columns(table, added)


def _with_columns(table: Table, columns: Mapping[str, Iterable[Any]]) -> Table:
    if not columns:
        return table
    rows = map(add, table.rows, zip(*columns.values(), strict=True))
    return Table((*table.header, *columns), list(rows))


def _plan_table(outcome: Outcome) -> Table:
    table = _with_names(outcome, Table(PLAN_COLUMNS, list(_plan_rows(outcome))))
    added: dict[str, Iterable[Any]] = {}
    if any(course.credits for course in outcome.cohort.courses):
        credits = (path.credits_of(step) for path in outcome.paths for step in path.steps)
        added["credits"] = map(cache(lambda n: int(n) if n % 1 == 0 else n), credits)
    if outcome.instance.has_ranks:
        added["rank"] = _ranks(outcome)
    return _with_columns(table, added)


def _plan_rows(outcome: Outcome) -> Iterator[tuple[Any, ...]]:
    @cache
    def shared(step: Step, zone: str) -> tuple[str, ...]:
        starts, ends = (wording.clock(at, zone) for at in step.span) if step.span else ("", "")
        course, first_day = step.course, outcome.cohort.settings.first_day(step.period)
        return course.id, course.title, starts, ends, ";".join(course.objectives), str(first_day)

    for path in outcome.paths:
        id, name, zone = path.student.id, path.student.name, outcome.zone_of(path.student)
        for number, (step, goals) in enumerate(zip(path.steps, path.purposes(), strict=True), 1):
            course, title, starts, ends, objectives, first_day = shared(step, zone)
            yield (
                id, step.period, number, course,
                name, title, starts, ends, zone, ";".join(goals),
                objectives, first_day, step.result,
            )  # fmt: skip


def _ranks(outcome: Outcome) -> Iterator[int | None]:
    """For each row of the plan, the best rank among the goals that it serves."""
    for path, met in zip(outcome.paths, chain(outcome.goals_met, repeat(())), strict=False):
        rank_of = {goal.objective: goal.rank for goal in met}.__getitem__
        yield from (min(map(rank_of, goals)) if goals else None for goals in path.purposes())
