"""A plan, as we wrote it or as someone edited it."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort
from courseswarm.model.errors import InputError, Problem
from courseswarm.model.plan import Enrolment, Plan
from courseswarm.model.requests import Vocabulary
from courseswarm.model.times import items
from courseswarm.reading import limits
from courseswarm.reading.cells import labels, numbers
from courseswarm.reading.cells.text import spelling_key
from courseswarm.reading.cells.times import dates
from courseswarm.reading.checks.timetable import overlaps
from courseswarm.reading.findings import Findings
from courseswarm.reading.sources.opening import is_path
from courseswarm.reading.sources.plan_sheets import plan_grids
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.loading import load_table
from courseswarm.reading.tables.table import Table

AnyCohort = TypeVar("AnyCohort", bound=Cohort)

_RESULTS = {
    **dict.fromkeys(("passed", "pass", "completed"), "passed"),
    **dict.fromkeys(("failed", "fail"), "failed"),
    **dict.fromkeys(("dropped", "drop", "withdrawn", "withdrew"), "dropped"),
}
_TOO_EARLY = (
    "only a course taken before the start has a period under 1. Use 1 or more, or delete the row."
)


@dataclass(frozen=True, slots=True)
class _PlanWithUnreadableDates(Plan):
    """A spreadsheet may respell `period_start`. That matters only to a cohort without a start."""

    problems: tuple[Problem, ...] = ()


def read_plan(source: Any) -> Plan:
    """Read a file, a folder's plan.csv, a data frame, dicts or Enrolments."""
    if isinstance(source, Plan):
        return source
    if is_path(source) and Path(source).is_dir():
        source = Path(source, "plan.csv")
    first, *more = map(_read_grid, plan_grids(source))
    rows = sum((part.enrolments for part in more), first.enrolments)
    return replace(first, enrolments=rows)  # a full sheet is enough to give the dates


def _read_grid(grid: Grid) -> Plan:
    findings = Findings()
    table = load_table(grid, layouts.PLAN, findings)
    remedy = 'Use "passed", "failed" or "dropped", or leave it blank.'
    columns: list[list[Any]] = [
        table.required("student", labels.identifier),
        periods := _periods(table),
        table.required("course", labels.identifier),
        [r or "" for r in table.column("result", lambda t: labels.choice(t, _RESULTS, remedy))],
        [names or () for names in table.column("objectives", lambda text: tuple(items(text)))],
    ]
    findings.raise_if_any()
    enrolments = tuple(map(Enrolment, *columns))

    day_first = dates.day_comes_first(table.cells.get("period_start", ()))
    starts = table.column("period_start", partial(dates.single_date, day_first=day_first))
    # A row that was moved to another period may keep its old date, so most rows decide.
    pairs = Counter(zip(periods, starts, strict=True)).most_common()
    if dated := tuple((period, day) for (period, day), _ in pairs if period is not None and day):
        _refuse_false_history(table, periods, starts, dated)
        return Plan(enrolments, dated[0], dated)
    if findings.problems:
        return _PlanWithUnreadableDates(enrolments, problems=tuple(findings.problems))
    return Plan(enrolments)


def _periods(table: Table) -> list[int | None]:
    """A plan keeps the rows from before its cohort's start, in periods 0, -1 and so on."""

    def period(text: str) -> int | None:
        is_early = re.fullmatch(r"0|-[1-9][0-9]{0,4}", text)
        return int(text) if is_early else numbers.period(text, last=limits.PERIODS)

    periods = table.required("period", period)
    evidence = [table.cells[name] for name in ("objectives", "period_start") if name in table.cells]
    early = (n for n, number in enumerate(periods) if number is not None and number < 1)
    if bare := [n for n in early if not any(cells[n].strip() for cells in evidence)]:
        table.refuse(bare[0], "period", _TOO_EARLY + table.also(bare))
    return periods


def _refuse_false_history(
    table: Table,
    periods: list[int | None],
    starts: list[date | None],
    dated: tuple[tuple[int, date], ...],
) -> None:
    """A row whose period was typed over with 0 would otherwise count as passed."""
    opens = min((day for period, day in dated if period >= 1), default=date.max)
    for period, day in dated:
        if period < 1 and day >= opens:
            index = list(zip(periods, starts, strict=True)).index((period, day))
            raise InputError(table.place(index, "period", _TOO_EARLY))


def anchored(cohort: AnyCohort, plan: Plan) -> AnyCohort:
    """The cohort, with the plan's start if it had none of its own."""
    settings = cohort.settings
    if settings.start_is_default and isinstance(plan, _PlanWithUnreadableDates):
        raise InputError(*plan.problems, 'Or set "start" in the settings of the cohort.')
    if not settings.start_is_default or plan.anchor is None:
        return cohort
    period, first_day = plan.anchor
    start = first_day.fromordinal(
        max(1, first_day.toordinal() - (period - 1) * settings.period_days)
    )
    if not limits.FIRST_YEAR <= start.year <= limits.LAST_YEAR:
        raise InputError(f'The plan would start on {start}. Correct its "period_start".')
    settings = replace(settings, start=start, start_is_default=False)
    if faults := list(overlaps(cohort.courses, Calendar(settings))):
        raise InputError(*(f'course "{cohort.courses[i].id}": {message}' for i, message in faults))
    return cohort._with(settings=settings)


def respelled(plan: Plan, cohort: Cohort) -> Plan:
    """The plan, with its objectives spelled as today's files first spell them."""
    vocabulary = Vocabulary(cohort)
    names = set(vocabulary.objectives(set().union(*(s.goals for s in cohort.students))))
    for course in cohort.courses:
        clauses = (*course.requires, *course.corequisites)
        names.update(course.objectives, *map(vocabulary.alternatives, clauses))
    spelling = {spelling_key(name): name for name in names}
    renamed = {
        names: tuple(spelling.get(spelling_key(name), name) for name in names)
        for names in {row.objectives for row in plan.enrolments}
    }
    if all(old == new for old, new in renamed.items()):
        return plan
    rows = (row._replace(objectives=renamed[row.objectives]) for row in plan.enrolments)
    return replace(plan, enrolments=tuple(rows))
