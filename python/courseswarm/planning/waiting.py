"""Waiting lists: for each offering without a seat for them, who could use one that is freed."""

from collections.abc import Iterator
from itertools import count, repeat
from typing import NamedTuple

import numpy as np

from courseswarm._curriculum import reasons
from courseswarm.planning.instance import Instance
from courseswarm.planning.ragged import Ragged

# A list is cut where all together could pass a million rows, but keeps at least this many.
_MOST_ROWS, _SHORTEST_CUT = 1_000_000, 50


class Waiting(NamedTuple):
    course: str
    period: int
    position: int
    student: str


def waiting_lists(instance: Instance, plan: Ragged, seed: int) -> Iterator[Waiting]:
    """Those who lack only that seat for another goal or a better rank, by priority and then lot."""
    lots, cohort = instance.lots(seed), instance.cohort
    order = lots[np.argsort(-np.array(instance.priorities, np.int64)[lots], kind="stable")]
    most = max(_SHORTEST_CUT, _MOST_ROWS // max(1, len(instance.offerings)))
    lists = Ragged(*reasons.waiting_lists(instance.native, plan, order, most))
    for index in np.flatnonzero(np.diff(lists.starts)).tolist():
        offering = instance.offerings[index]
        course, period = cohort.courses[offering.course].id, offering.period + 1
        ids = [cohort.students[student].id for student in lists.row(index).tolist()]
        yield from map(Waiting._make, zip(repeat(course), repeat(period), count(1), ids))
