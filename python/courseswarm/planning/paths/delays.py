"""Who finishes later than their previous plan said."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from courseswarm._curriculum.paths import would_be_served
from courseswarm.model.plan import Enrolment
from courseswarm.planning.arrays.ragged import ragged
from courseswarm.planning.figures import Review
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
    numbers, delays, taught = instance.objectives, [], []
    states = now.finish.tolist(), now.goals_missed.tolist()
    for id, finish, missed in zip(instance.ids, *states, strict=True):
        rows = earlier.get(id, ())
        before = max((row.period for row in rows), default=0)
        if rows and (missed or finish > max(before, 0)):
            delays.append(Delay(id, None if missed else finish, before))
            names = (name for r in rows for name in r.objectives or catalogue.get(r.course, ()))
            taught.append([numbers[name] for name in names if name in numbers])
    students = [instance.student_index[delay.student] for delay in delays]
    return compress(delays, would_be_served(instance.native, students, ragged(taught)))
