"""The data of the sections that any plan's report may have. sections.html shows it."""

from collections import Counter
from collections.abc import Iterable
from heapq import nlargest
from typing import Any

import numpy as np

from courseswarm.planning.arrays.columns import Column
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.wording import count
from courseswarm.reports.page.chart import convergence
from courseswarm.reports.proofs import (
    at_best,
    bounds_in_play,
    in_units,
    larger_shares_are_open,
    name_of,
)
from courseswarm.reports.summary import assumptions, remarks, search_lines

Data = dict[str, Any]  # a section or one of its rows, by the names that the template uses

ROWS_SHOWN = 10
_GROUPS_SHOWN = 30


def proofs(outcome: Outcome) -> Data:
    """How good the plan is, and all else that a reader should know of it as a whole."""
    return {
        "bounds": bound_rows(outcome, bounds_in_play(outcome)),
        "larger_shares_are_open": larger_shares_are_open(outcome),
        "notes": [*remarks(outcome), *assumptions(outcome)],
    }


def bound_rows(outcome: Outcome, bounds: Iterable[Bound]) -> list[Data]:
    return [
        {
            "name": name_of(bound, outcome),
            "value": in_units(bound, bound.value),
            "is_proved": bound.is_proved,
            "at_best": at_best(bound),
        }
        for bound in bounds
    ]


def reasons(outcome: Outcome) -> list[tuple[str, int]]:
    """How many goals are unmet for each reason, the commonest first."""
    return Counter(outcome.reason_counts).most_common()


def fullest(outcome: Outcome) -> Data:
    """The offerings that are fullest. One that students wait for counts as full."""
    offerings, waiting = outcome.instance.offerings, outcome.waiting
    seated, settings = outcome.seated.tolist(), outcome.cohort.settings
    limits = zip(outcome.instance.limits, outcome.seated_in_limits, strict=True)
    full_pools = (limit for limit, taken in limits if limit.pool and taken >= limit.seats)
    in_full_pool = {index for pool in full_pools for index in pool.offerings}

    def pressure(index: int) -> tuple[float, int, int]:
        capacity = offerings[index].capacity
        fill = seated[index] / capacity if capacity else 1
        return max(fill, waiting[index] > 0), waiting[index], seated[index]

    def row(index: int) -> Data:
        period = offerings[index].period
        return {
            "course": outcome.cohort.courses[offerings[index].course],
            "period": settings.terms[period].name if settings.terms else period + 1,
            "taken": seated[index],
            "seats": offerings[index].capacity,
            "is_pool_full": index in in_full_pool,
            "waiting": waiting[index],
        }

    wanted = (index for index, students in enumerate(seated) if students or waiting[index])
    return {
        "rows": [row(index) for index in nlargest(ROWS_SHOWN, wanted, key=pressure)],
        "has_periods": settings.periods > 1,
        "in_terms": bool(settings.terms),
    }


def groups(
    outcome: Outcome, group_of_student: Column[str], *, largest_first: bool
) -> list[tuple[Any, ...]]:
    """Each group's name, students, students served, goals and goals met. Empty for one group."""
    column = group_of_student.merged()
    if len(column.values) < 2:
        return []
    missed, goals = outcome.goals_missed, outcome.review.goals
    per_student = np.ones(len(column.codes)), missed == 0, goals, goals - missed
    totals = np.array([np.bincount(column.codes, each) for each in per_student], np.int64).T
    rows = sorted(zip(column.values, totals, strict=True), key=lambda row: row[0])
    if largest_first:
        rows.sort(key=lambda row: -row[1][0])
    if rest := rows[_GROUPS_SHOWN:]:
        rows[_GROUPS_SHOWN:] = [(count(len(rest), "other"), sum(figures for _, figures in rest))]
    return [(name, *figures.tolist()) for name, figures in rows]


def search(outcome: Outcome) -> Data | None:
    if outcome.run is None:
        return None
    options, found = outcome.run
    in_terms = bool(outcome.cohort.settings.terms)
    charts = convergence(found.trace, options.aim, found.seconds, found.bound, in_terms)
    return {"lines": search_lines(outcome), "charts": charts}
