"""Where a plan breaks the rules, so that whoever edited it can put it right.

The core finds each breach, and each rule has its own sentence. This fills in the names.
"""

from collections.abc import Iterator
from typing import NamedTuple

from courseswarm._curriculum import RULES, RowBreach, reasons
from courseswarm.model.plan import Enrolment
from courseswarm.planning.figures import Assessment
from courseswarm.planning.instance import Instance
from courseswarm.planning.wording import count, offering_label, series

_SENTENCES = {rule.name: rule.broken for rule in RULES}


class Violation(NamedTuple):
    """`student` is blank for the rules on seats, which no one student breaks."""

    rule: str
    student: str
    detail: str


def find_violations(assessed: Assessment) -> Iterator[Violation]:
    """One for each that `Figures.broken` counts."""
    instance, plan = assessed.instance, assessed.plan
    for row in assessed.unknown:
        yield Violation("unknown", row.student, f"{row.student} {_why_unknown(instance, row)}.")
    yield from (of_row(instance, breach) for breach in instance.native.row_breaches(plan))
    yield from (of_student(instance, breach) for breach in reasons.breaches(instance.native, plan))


def of_student(instance: Instance, breach: reasons.Breach) -> Violation:
    student, blamed = instance.cohort.students[breach.student].id, breach.offerings
    names = series([offering_label(instance, index) for index in blamed])
    travel = ", counting the time to travel between sites" * bool(instance.cohort.settings.travel)
    fault = _SENTENCES[breach.rule].format(offerings=names, travel=travel)
    if breach.rule == "pins" and not blamed:
        fault = "lacks a course that is pinned as a must"
    elif breach.rule == "pins" and instance.barred.get(breach.student, {}).keys() >= set(blamed):
        fault = f"failed or dropped a course, and takes it again too soon with {names}"
    return Violation(breach.rule, student, f"{student} {fault}.")


def of_row(instance: Instance, breach: RowBreach) -> Violation:
    students = count(breach.seated, "student")
    if breach.row < len(instance.offerings):
        offering = instance.offerings[breach.row]
        size = count(offering.capacity, "seat")
        if breach.rule == "minimum":
            size = f"a minimum of {offering.minimum:,}"
        sentence = f"{offering_label(instance, breach.row)} has {students} and {size}."
    else:
        limit = instance.limits[breach.row - len(instance.offerings)]
        sentence = limit.rule.broken.format(
            offerings=series([offering_label(instance, index) for index in limit.offerings]),
            students=students,
            seats=count(limit.seats, "seat"),
            pool=limit.pool,
            groups=series([f'"{group}"' for group in limit.exempt]),
        )
    return Violation(breach.rule, "", sentence)


def _why_unknown(instance: Instance, row: Enrolment) -> str:
    if row.student not in instance.student_index:
        return "is not among the students"
    if row.course not in instance.course_index:
        return f"takes {row.course}, which is not among the courses"
    return f"takes {row.course} in period {row.period}, when it does not run"
