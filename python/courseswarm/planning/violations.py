"""Where a plan breaks the rules, so that whoever edited it can put it right."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from courseswarm._curriculum import reasons
from courseswarm.model.plan import Enrolment
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.figures import Assessment
from courseswarm.planning.instance import Instance
from courseswarm.planning.wording import count, offering_label, series

_FAULTS = {
    "hours": "has too few hours for {}",
    "max_courses": "may not take as many courses at once as {}",
    "availability": "is not free for every meeting of {}",
    "clash": "has overlapping meetings in {}",
    "difficulty": "has too low an ability for {}",
    "prerequisites": "does not have the prerequisites in time for {}",
    "repeat": "repeats a course with {}",
    "pins": "is pinned never to take {}",
    "max_credits": "may not take as many credits at once as {}",
    "only": "is in none of the groups admitted to {}",
    "parts": "does not have one section of each part, all going together, in {}",
    "corequisites": "does not have the corequisites in time for {}",
    "needless": "gains nothing from {}",
}


class Violation(NamedTuple):
    """`student` is blank for the rules on seats, which no one student breaks."""

    rule: str
    student: str
    detail: str


def find_violations(assessed: Assessment) -> Iterator[Violation]:
    """One for each that `Figures.broken` counts."""
    instance = assessed.instance
    for row in assessed.unknown:
        yield Violation("unknown", row.student, f"{row.student} {_why_unknown(instance, row)}.")
    yield from of_seats(instance, enumerate(assessed.seated_in_rows.tolist()))
    yield from of_students(instance, assessed.plan)


def of_students(instance: Instance, plan: Ragged) -> Iterator[Violation]:
    for position, rule, blamed in reasons.breaches(instance.native, plan):
        student = instance.cohort.students[position].id
        names = series([offering_label(instance, index) for index in blamed])
        fault = _FAULTS[rule].format(names) if blamed else "lacks a course that is pinned as a must"
        if rule == "pins" and blamed and instance.barred.get(position, {}).keys() >= set(blamed):
            fault = f"failed or dropped a course, and takes it again too soon with {names}"
        if rule == "clash" and instance.cohort.settings.travel:
            fault += ", counting the time to travel between sites"
        yield Violation(rule, student, f"{student} {fault}.")


def of_seats(instance: Instance, seated: Iterable[tuple[int, int]]) -> Iterator[Violation]:
    """Given some rows of seats, numbered as the core does, and the students in each."""
    named, rows = set(), len(instance.offerings)
    for row, students in seated:
        if row < rows:
            yield from _of_offering(instance, row, students)
            continue
        limit = instance.limits[row - rows]
        if students <= limit.seats:
            continue
        names = series([offering_label(instance, index) for index in limit.offerings])
        taken, seats = count(students, "student"), count(limit.seats, "seat")
        if limit.pool:
            yield Violation(
                "seats", "", f'The pool "{limit.pool}" of {names} has {taken} and {seats}.'
            )
        elif names not in named:
            named.add(names)
            groups = series([f'"{group}"' for group in limit.exempt])
            yield Violation(
                "reserved", "", f"{names} has {taken} outside {groups}, and {seats} for them."
            )


def _of_offering(instance: Instance, index: int, students: int) -> Iterator[Violation]:
    offering = instance.offerings[index]
    if students > offering.capacity:
        sizes = f"{count(students, 'student')} and {count(offering.capacity, 'seat')}"
        yield Violation("seats", "", f"{offering_label(instance, index)} has {sizes}.")
    if 0 < students < offering.minimum:
        sizes = f"{count(students, 'student')} and a minimum of {offering.minimum:,}"
        yield Violation("minimum", "", f"{offering_label(instance, index)} has {sizes}.")


def _why_unknown(instance: Instance, row: Enrolment) -> str:
    if row.student not in instance.student_index:
        return "is not among the students"
    if row.course not in instance.course_index:
        return f"takes {row.course}, which is not among the courses"
    return f"takes {row.course} in period {row.period}, when it does not run"
