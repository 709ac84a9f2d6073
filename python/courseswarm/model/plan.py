"""A plan as its file holds it: one row per enrolment."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

TAUGHT_NOTHING = ("failed", "dropped")
CUT_SHORT = " (cut short)"  # ends the name of a sheet that holds only the first rows of its table


class Enrolment(NamedTuple):
    """A student takes a course in a period, counted from 1. Those before the start count down."""

    student: str
    period: int
    course: str
    result: str = ""  # "failed" or "dropped" if the course taught nothing, else "passed" or blank
    objectives: tuple[str, ...] = ()  # what it taught, kept in case it leaves the catalogue


@dataclass(frozen=True, slots=True)
class Plan:
    enrolments: tuple[Enrolment, ...]
    # A period and its first day, if the plan says. Gives the start to a cohort that has none.
    anchor: tuple[int, date] | None = None
    # Every such pair that its rows give, the commonest first.
    first_days: tuple[tuple[int, date], ...] = field(default=(), compare=False)
