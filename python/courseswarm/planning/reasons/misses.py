"""Why a goal is not met, or a better choice not given. The core finds the nearest miss."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from courseswarm._curriculum import NONE, reasons
from courseswarm.planning.arrays.columns import Column, Indices, combine, distinct
from courseswarm.planning.arrays.ragged import Ragged, ragged
from courseswarm.planning.instance import Instance, Profile
from courseswarm.planning.reasons.obstacles import OBSTACLES, Case, Miss

# In the order in which they are tested, each with its meaning.
REASONS = {
    "not_taught": "No course teaches it",
    "counted": "What they have counts toward another request",
    "incomplete": "Its sections do not make a whole course",
    "too_difficult": "Its courses are above the student's ability",
    "not_available": "Its courses meet when the student is not free",
    "restricted": "Its courses are only for other groups",
    "barred": "A pin or an earlier result rules its courses out",
    "prerequisite": "A prerequisite cannot be had in time",
    "no_hours": "The student has no hours left for it",
    "no_credits": "The student has no credits left for it",
    "clash": "It clashes with the student's other courses",
    "minimum": "A course would be under its minimum size",
    "full": "Its courses are full",
    "reserved": "The seats that are left are reserved",
    "not_planned": "Nothing is in its way",
}
SEAT_REASONS = ("full", "reserved")  # only seats are lacking


class Unmet(NamedTuple):
    """`goal` is the request as it was written."""

    student: str
    goal: str
    reason: str
    detail: str


class PassedOver(NamedTuple):
    """An alternative of a request, which would have given another goal or a better rank."""

    student: str
    goal: str
    choice: str
    rank: int
    reason: str
    detail: str


class Wanting(NamedTuple):
    """As the core's struct."""

    student: int
    request: int
    objective: int
    rank: int
    displaced: int
    ranks_gained: int
    is_unmet: bool
    miss: Miss


class Misses:
    """A row for each Wanting, by student and then in the order of their requests."""

    def __init__(self, instance: Instance, table: Indices, distinct: Sequence[Miss]) -> None:
        self._instance, self._table = instance, table
        self.students, self._requests, self._objectives, self._ranks = table.T[:4]
        self._displaced, self._is_unmet = table.T[4], table.T[6] == 1
        self._misses = Column(distinct, table.T[7])

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[Wanting]:
        columns = *self._table.T[:6], self._is_unmet, self._misses
        return map(Wanting, *(column.tolist() for column in columns))

    def _where(self, chosen: Indices) -> "Misses":
        if chosen.all():
            return self
        return Misses(self._instance, self._table[chosen], self._misses.values)

    def of_students(self, students: Indices | Sequence[int]) -> "Misses":
        return self._where(np.isin(self.students, students))

    def for_reasons(self, *reasons: str) -> "Misses":
        return self._where(self._reasons.map(reasons.__contains__).toarray(bool))

    @cached_property
    def unmet(self) -> "Misses":
        """One for each goal that is not met. Of several alternatives, it is the nearest."""
        return self._where(self._is_unmet)

    @cached_property
    def passed_over(self) -> "Misses":
        """The other alternatives."""
        return self._where(~self._is_unmet)

    @cached_property
    def _choices(self) -> Column[str]:
        return Column(list(self._instance.objectives), self._objectives)

    @cached_property
    def _reasons(self) -> Column[str]:
        return self._misses.map(lambda miss: OBSTACLES[miss.obstacle].reason).merged()

    def count_reasons(self) -> Counter[str]:
        return Counter(self._reasons.tolist())

    def count_waiting(self) -> Counter[int]:
        """By offering: the students whose nearest miss lacks only seats, one of them in it."""
        full = self.for_reasons(*SEAT_REASONS)
        stuck = ragged([miss.stuck for miss in full._misses.values]).take(full._misses.codes)
        once, _ = distinct(full.students[stuck.owners()], stuck.items)
        return Counter(stuck.items[once].tolist())

    @cached_property
    def unmet_columns(self) -> dict[str, Column[Any]]:
        """With the fields of Unmet."""
        told = self.passed_over_columns()

        def detail(goal: str, choice: str, detail: str) -> str:
            return detail if choice == goal else f'Nearest is "{choice}". {detail}'

        told["detail"] = combine(detail, told["goal"], told["choice"], told["detail"])
        return {name: told[name] for name in Unmet._fields}

    def passed_over_columns(self) -> dict[str, Column[Any]]:
        """With the fields of PassedOver."""
        instance, asked = self._instance, self._instance.asked
        goals = asked.items[asked.starts[self.students] + self._requests]
        return {
            "student": Column(instance.ids, self.students),
            "goal": Column(list(instance.requests), goals),
            "choice": self._choices,
            "rank": Column.counting(self._ranks),
            "reason": self._reasons,
            "detail": self._details,
        }

    @cached_property
    def _details(self) -> Column[str]:
        instance, choices = self._instance, self._choices
        phrases: dict[tuple[int, str], str] = {}

        def words(*particulars: Any) -> str:
            return Case._make((instance, choices.values, *particulars, phrases)).detail()

        def bars(student: int) -> tuple[tuple[int, str, int], ...]:
            rows = instance.barred.get(student, {})
            return tuple((offering, row.result, row.period) for offering, row in rows.items())

        def limit(field: str, profile: Profile) -> Any:
            return getattr(profile, field) if field else None

        fields = self._misses.map(lambda miss: OBSTACLES[miss.obstacle].quotes).merged()
        limits = combine(limit, fields, instance.profiles.take(self.students)).merged()
        zones = instance.zones.take(self.students)
        students = self.students if instance.barred else np.zeros_like(self.students)
        barred = combine(bars, students).merged()
        return combine(words, self._misses, choices, self._displaced != NONE, zones, limits, barred)


def find_misses(instance: Instance, plan: Ragged, threads: int = 0, student: int = NONE) -> Misses:
    """Of everyone, or of this `student` alone."""
    table, misses = reasons.misses(instance.native, plan, threads, student)
    return Misses(instance, table, list(map(Miss._make, misses)))


def describe_unmet(misses: Misses) -> Iterator[Unmet]:
    return map(Unmet, *(column.tolist() for column in misses.unmet.unmet_columns.values()))


def describe_passed_over(misses: Misses) -> Iterator[PassedOver]:
    columns = misses.passed_over.passed_over_columns().values()
    return map(PassedOver, *(column.tolist() for column in columns))
