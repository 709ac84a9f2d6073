"""Which of a student's goals each of their courses serves."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from courseswarm._curriculum.paths import goals_served
from courseswarm.model.cohort import Student
from courseswarm.planning.arrays.columns import Column, Indices, Runs
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.arrays.ragged import Ragged


class Purposes:
    """A course serves the goals that it teaches, unless the student knows them already.

    `taught` and `owners` have a row for each enrolment. `goals` and `students` go by student.
    """

    def __init__(
        self,
        taught: Column[Sequence[str]],
        owners: Indices,
        goals: Runs[str],
        students: Sequence[Student],
    ) -> None:
        self._rows, self._goals = len(taught), goals.column
        numbers = Numbering[str]()
        wanted = Ragged(goals.starts, goals.column.map(numbers.__getitem__).toarray(np.int32))
        teaches = numbers.ragged(taught.values).take(taught.codes)
        knows = numbers.ragged([student.knows for student in students])
        self._served = Ragged(*goals_served(teaches, owners.astype(np.int32), wanted, knows))

    @cached_property
    def goals(self) -> Column[tuple[str, ...]]:
        """For each enrolment, in the order of the student's goals."""
        counts = np.diff(self._served.starts)
        served = Runs(self._goals.take(self._served.items), self._served.starts)
        values = [(), *((goal,) for goal in self._goals.values)]
        codes = np.zeros(self._rows, np.int32)
        codes[self._served.owners()] = served.column.codes + 1
        rows = np.flatnonzero(counts > 1)
        several = Column.of(map(tuple, served.lists(rows)))
        codes[rows] = several.codes + len(values)
        return Column([*values, *several.values], codes).trimmed()

    def best(self, ranks: Indices) -> Column[int | None]:
        """For each enrolment, the least rank of the goals that it serves. `ranks` go by goal."""
        none = int(ranks.max(initial=0)) + 1
        least = np.full(self._rows, none, ranks.dtype)
        np.minimum.at(least, self._served.owners(), ranks[self._served.items])
        return Column([*range(none), None], least)
