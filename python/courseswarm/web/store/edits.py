"""The edits that are small enough to store by themselves. Their fields' names are released."""

from dataclasses import dataclass
from typing import Literal

import courseswarm as cs


@dataclass(frozen=True)
class Moved:
    """It is pinned, or the next search might take it back. Each row is a period and a course."""

    student: str
    joins: tuple[tuple[int, str], ...]
    leaves: tuple[tuple[int, str], ...]

    def apply(self, draft: cs.Draft) -> None:
        joins, leaves = (
            tuple(cs.Enrolment(self.student, *row) for row in rows)
            for rows in (self.joins, self.leaves)
        )
        draft.move(cs.Move(self.student, joins, leaves), pin=True)


@dataclass(frozen=True)
class Pinned:
    """The student's pins on the `lifted` courses go, and any new `pin` comes."""

    student: str
    lifted: tuple[str, ...]
    pin: cs.Pin | None

    def apply(self, draft: cs.Draft) -> None:
        for course in self.lifted:
            draft.unpin(self.student, course)
        if self.pin:
            draft.pin(self.pin)


@dataclass(frozen=True)
class Resized:
    course: str
    seats: int | None
    pool: str  # blank if the course is in none
    pool_seats: int | None

    def apply(self, draft: cs.Draft) -> None:
        draft.set_seats(self.course, self.seats)
        if self.pool:
            draft.set_pool_seats(self.pool, self.pool_seats)


@dataclass(frozen=True)
class Recorded:
    student: str
    period: int
    course: str
    result: Literal["passed", "failed", "dropped"]

    def apply(self, draft: cs.Draft) -> None:
        draft.record(self.student, self.course, self.result, period=self.period)


Edit = Moved | Pinned | Resized | Recorded
