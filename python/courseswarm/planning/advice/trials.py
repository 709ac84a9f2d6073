"""Starts the core's trials, and answers what they ask."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from courseswarm._curriculum import advice
from courseswarm.model.cohort import Cohort
from courseswarm.model.times import to_minutes
from courseswarm.planning.advice.changes import changed_cohort
from courseswarm.planning.advice.meeting_times import MeetingTimes, length
from courseswarm.planning.arrays.ragged import table
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.history import History, barred_by_results
from courseswarm.planning.search import planner
from courseswarm.planning.search.found import Found, Limits
from courseswarm.planning.search.options import Options

if TYPE_CHECKING:
    from concurrent.futures import Executor


def start_trials(
    instance: Instance,
    options: Options,
    executor: "Executor | None",
    on_planned: Callable[[], None],
    counts_served_only: bool,
) -> tuple[advice.Trials, advice.Trial, Found]:
    """With today's trial, and the search that it came from."""
    aim, history = str(options.aim), instance.history
    is_short = counts_served_only and advice.first_tier_settles_served(instance.native, aim)

    def plan(cohorts: list[Cohort]) -> Iterator[Found]:
        task = partial(_plan, history=history, options=options, served_only=is_short)
        for found in (executor.map if executor else map)(task, cohorts):
            on_planned()
            yield found

    def plan_on_workers(changes: list[advice.Change]) -> list[advice.Searched]:
        return list(map(_for_core, plan([changed_cohort(instance, c) for c in changes])))

    [found] = plan([instance.cohort])
    trials = advice.Trials(
        instance.native,
        lots=instance.lots(options.seed),
        aim=aim,
        seconds=inf if options.seconds is None else options.seconds,
        seed=options.seed,
        threads=options.threads,
        counts_served_only=counts_served_only,
        meeting_times=partial(_meeting_times, instance, MeetingTimes(instance)),
        barred=partial(_barred, instance),
        plan_on_workers=plan_on_workers if executor else None,
        on_planned=on_planned,
    )
    return trials, trials.today(_for_core(found)), found


def _plan(cohort: Cohort, history: History, options: Options, served_only: bool) -> Found:
    found = planner.search(
        Instance(cohort, history),
        aim=str(options.aim),
        limits=Limits(options.seconds),
        seed=options.seed,
        threads=options.threads,
        served_only=served_only,
    )
    if found.stopped == "interrupted":
        raise KeyboardInterrupt
    return found


def _for_core(found: Found) -> advice.Searched:
    return advice.Searched(found.plan, np.asarray(found.prices))


def _meeting_times(
    instance: Instance, times: MeetingTimes, offering: int, period: int
) -> list[advice.MeetingTime]:
    found = []
    for copy in times.retimed(offering, period):
        meetings = instance.calendar.meetings(copy, period + 1)
        minutes = length(meetings) if copy.hours is None else to_minutes(copy.hours)
        found.append(advice.MeetingTime(minutes, table(meetings, 2, np.int64)))
    return found


def _barred(instance: Instance, offering: int, period: int) -> list[int]:
    courses = instance.cohort.courses
    copy = replace(courses[instance.offerings[offering].course], id="")  # no course has this id
    seats = barred_by_results(instance.cohort._with(courses=(*courses, copy)), instance.history)
    names = {student for (student, *place), _ in seats if place == [period + 1, copy.id]}
    return sorted(instance.student_index[name] for name in names if name in instance.student_index)
