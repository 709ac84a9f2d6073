"""An earlier plan, split into what is over and what may still change."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from courseswarm.model.cohort import Cohort, subject_key
from courseswarm.model.plan import TAUGHT_NOTHING, Enrolment, Plan

Seat = tuple[str, int, str]  # the student, period and course of a row


@dataclass(frozen=True)
class History:
    """A result counts in any period. The rows of `ahead` that have one are `ended` or `held`."""

    from_period: int = 1
    past: tuple[Enrolment, ...] = ()  # kept as they were, and bound by no rule
    ahead: tuple[Enrolment, ...] = ()
    learned: dict[str, list[str]] = field(default_factory=dict)  # objectives, by student
    passed: dict[str, list[str]] = field(default_factory=dict)  # courses, by student
    ended: tuple[Enrolment, ...] = ()  # as the past, though their period is not over
    held: tuple[Enrolment, ...] = ()  # passed: each keeps its seat, and teaches when it ends
    early_days: tuple[tuple[int, date], ...] = ()  # the first of each period before period 1

    @property
    def over(self) -> tuple[Enrolment, ...]:
        """The rows that the core does not see."""
        return self.past + self.ended

    @cached_property
    def ended_seats(self) -> frozenset[Seat]:
        return frozenset(row[:3] for row in self.ended)

    def last_periods(self) -> dict[str, int]:
        """Of those who took anything that is over."""
        rows = sorted(self.over, key=lambda row: row.period)
        return {row.student: row.period for row in rows if row.period > 0}


def split(
    cohort: Cohort, plan: Plan, from_period: int, unheld: Collection[Seat] = frozenset()
) -> History:
    """Rows that are over count for what they say they taught, or else the catalogue does.

    A course in parts is failed, and may be taken again whole, if any of its sections is. The
    passed rows that are `unheld` end with their whole course, instead of being held.
    """
    catalogue = {course.id: tuple(course.objectives) for course in cohort.courses}
    in_parts = {course.id: subject_key(course) for course in cohort.courses if course.part}

    def whole(student: str, period: int, course: str) -> tuple[object, ...]:
        return student, period, in_parts.get(course, course)

    def with_objectives(rows: Iterable[Enrolment]) -> tuple[Enrolment, ...]:
        return tuple(
            row._replace(objectives=row.objectives or catalogue.get(row.course, ())) for row in rows
        )

    failed = {whole(*row[:3]) for row in plan.enrolments if row.result in TAUGHT_NOTHING}
    ending = failed.union(whole(*seat) for seat in unheld)
    past = with_objectives(row for row in plan.enrolments if row.period < from_period)
    ahead = tuple(row for row in plan.enrolments if row.period >= from_period)
    running = [row for row in ahead if row.period <= cohort.settings.periods]
    ended = with_objectives(row for row in running if ending and whole(*row[:3]) in ending)
    held = tuple(row for row in running if row.result and whole(*row[:3]) not in ending)

    learned, passed = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for row in past + ended:
        if whole(*row[:3]) not in failed:
            learned[row.student] += row.objectives
            passed[row.student].append(row.course)
    early_days = tuple((period, day) for period, day in plan.first_days if period < 1)
    return History(from_period, past, ahead, dict(learned), dict(passed), ended, held, early_days)


def barred_by_results(cohort: Cohort, history: History) -> Iterator[tuple[Seat, Enrolment]]:
    """The seats that a failed or dropped course rules out, each with the row that does so.

    It can be taken again only in a later period. Someone who drops a whole course may still join
    another that teaches the same.
    """
    if not (lost := [row for row in history.ended if row.result in TAUGHT_NOTHING]):
        return
    courses = {course.id: course for course in cohort.courses}
    sections = defaultdict[frozenset[str], list[str]](list)
    for course in cohort.courses:
        sections[subject_key(course)].append(course.id)
    for row in lost:
        if (taken := courses.get(row.course)) is None:
            continue
        alone = row.result == "dropped" and not taken.part
        for id in [taken.id] if alone else sections[subject_key(taken)]:
            for period in range(history.from_period, row.period + 1):
                yield (row.student, period, id), row
