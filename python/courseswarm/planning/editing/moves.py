"""The sections to which one student could move, with the core's objections to each in words."""

from typing import NamedTuple

from courseswarm._curriculum import editing
from courseswarm._curriculum.live import Model
from courseswarm.model.cohort import Course
from courseswarm.planning.instance import Instance
from courseswarm.planning.violations import Violation, of_row, of_student
from courseswarm.planning.wording import course_of


class Move(NamedTuple):
    """The student joins `offering`, with any other parts that it needs, and leaves some others.

    `faults` are the rules that the plan keeps now, and would then break.
    """

    offering: int
    joins: tuple[int, ...]
    leaves: tuple[int, ...]
    faults: tuple[Violation, ...]
    goals_gained: int
    rank_sum_change: int


class Moves:
    """For the plan that the model holds now. Students and offerings are indices."""

    def __init__(self, instance: Instance, model: Model) -> None:
        self._instance, self._model = instance, model

    def instead_of(self, student: int, offering: int) -> list[Move]:
        """To another section of the course, or to another choice of the same request."""
        names = sorted(course_of(self._instance, offering).objectives)
        taught = [self._instance.objectives[name] for name in names]
        others = editing.other_choices(self._model, student, taught)
        others.sort(key=list(self._instance.objectives).__getitem__)  # by name
        found = editing.moves_instead_of(self._model, student, offering, taught + others)
        return list(map(self._worded, found))

    def toward(self, student: int, request: int) -> list[Move]:
        """Into a course for one of their requests, leaving nothing."""
        return list(map(self._worded, editing.moves_toward(self._model, student, request)))

    def courses_for(self, student: int) -> list[Course]:
        """Those that teach anything that the student asks for."""
        offerings = editing.offerings_asked_for(self._model, student)
        return list(dict.fromkeys(course_of(self._instance, index) for index in offerings))

    def _worded(self, move: editing.Move) -> Move:
        faults = (
            *(of_student(self._instance, breach) for breach in move.breaches),
            *(of_row(self._instance, breach) for breach in move.row_breaches),
        )
        joins, leaves = tuple(move.joins), tuple(move.leaves)
        return Move(move.offering, joins, leaves, faults, move.goals_gained, move.rank_sum_change)
