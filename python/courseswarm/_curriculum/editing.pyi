"""As in cpp/curriculum/live/moves.hpp, cancelling.hpp and pin_conflicts.hpp."""

from collections.abc import Sequence

from courseswarm._curriculum import ProblemData, RowBreach
from courseswarm._curriculum.live import Model
from courseswarm._curriculum.reasons import Breach

class Move:
    offering: int
    joins: list[int]
    leaves: list[int]
    breaches: list[Breach]
    row_breaches: list[RowBreach]
    goals_gained: int
    rank_sum_change: int

class Pin:
    course: int
    period: int  # from 0, or NONE for any
    must: int

class PinConflict:
    impossible: list[Pin]
    below_minimum: list[Pin]
    rivals: list[int]

def other_choices(model: Model, student: int, objectives: Sequence[int]) -> list[int]: ...
def moves_instead_of(
    model: Model, student: int, offering: int, objectives: Sequence[int]
) -> list[Move]: ...
def moves_toward(model: Model, student: int, request: int) -> list[Move]: ...
def offerings_asked_for(model: Model, student: int) -> list[int]: ...
def with_dependants(problem: ProblemData, course: int) -> list[int]: ...
def find_pin_conflict(model: Model, student: int) -> PinConflict: ...
