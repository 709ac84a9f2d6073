"""Who finishes later than their previous plan said."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from courseswarm.model.cohort import Student
from courseswarm.model.plan import Enrolment
from courseswarm.planning.figures import Review, review
from courseswarm.planning.instance import Instance


class Delay(NamedTuple):
    """The student's last period, now and before. It is None if they are no longer served."""

    student: str
    period: int | None
    previous_period: int


def find_delays(instance: Instance, now: Review) -> Iterator[Delay]:
    """Among those whom the previous plan would have served, had they passed every course."""
    earlier = defaultdict[str, list[Enrolment]](list)
    for row in (*instance.history.past, *instance.history.ahead):
        earlier[row.student].append(row)
    catalogue = {course.id: course.objectives for course in instance.cohort.courses}
    delays, graduates = [], []
    states = now.finish.tolist(), now.goals_missed.tolist()
    for student, finish, missed in zip(instance.cohort.students, *states, strict=True):
        rows = earlier.get(student.id, ())
        before = max((row.period for row in rows), default=0)
        if rows and (missed or finish > max(before, 0)):
            delays.append(Delay(student.id, None if missed else finish, before))
            taught = (name for r in rows for name in r.objectives or catalogue.get(r.course, ()))
            graduates.append(replace(student, knows=tuple({*student.knows, *taught})))
    if delays:
        served = _know_their_goals(instance, graduates)
        yield from (delay for delay, was_served in zip(delays, served, strict=True) if was_served)


def _know_their_goals(instance: Instance, students: Sequence[Student]) -> list[bool]:
    alone = Instance(instance.cohort._with(students=tuple(students), pins=()))
    missed = review(alone, alone.encode(())[0]).goals_missed
    return [not goals for goals in missed.tolist()]
