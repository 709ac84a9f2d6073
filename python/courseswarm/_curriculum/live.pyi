"""As in cpp/curriculum/live/model.hpp and edits.hpp."""

from collections.abc import Sequence

from courseswarm._curriculum import ProblemData, RowBreach, Score, _Ints, _Ragged
from courseswarm._curriculum.reasons import Breach

class StudentRecord:
    """A copy. To change a list, assign to it."""

    ability: int
    minutes: int
    max_courses: int
    max_credits: int
    available: int
    prefers: int
    groups: int
    priority: int
    last_period: int
    requests: list[int]
    knows: list[int]
    passed: list[int]
    pins: list[tuple[int, int, int]]  # course, period or NONE, and 1 for must
    previous: list[int]

class SetSchedule:
    def __init__(self, student: int, offerings: Sequence[int]) -> None: ...

class SetPlan:
    def __init__(self, plan: _Ragged) -> None: ...

class SetStudent:
    def __init__(self, student: int, record: StudentRecord) -> None: ...

class AddStudent:
    def __init__(self, record: StudentRecord) -> None: ...

class SetCapacity:
    def __init__(self, course: int, seats: int) -> None: ...

class SetPoolSeats:
    def __init__(self, pool: int, seats: int) -> None: ...

class SetReserved:
    def __init__(self, course: int, reserved: Sequence[tuple[int, int]]) -> None:
        """Each is a group and its seats."""

class AddSection:
    def __init__(
        self,
        like: int,
        capacity: int,
        minimum: int,
        periods: Sequence[tuple[int, int, Sequence[tuple[int, int]]]],
    ) -> None:
        """Each of `periods` has its index, the minutes of study, and the meetings."""

_Edit = (
    SetSchedule
    | SetPlan
    | SetStudent
    | AddStudent
    | SetCapacity
    | SetPoolSeats
    | SetReserved
    | AddSection
)

class Evaluation:
    served: bool
    goals_met: int
    rank_sum: int
    breaches: list[Breach]
    row_breaches: list[RowBreach]

class BestSchedule:
    offerings: list[int] | None
    is_proved: bool

class Model:
    def __init__(self, problem: ProblemData, plan: _Ragged) -> None: ...
    def apply(self, edit: _Edit) -> None: ...
    def undo(self) -> bool: ...
    def forget_undo(self) -> None: ...
    def copy_problem(self) -> ProblemData: ...
    def plan(self) -> _Ragged: ...
    def seated(self) -> _Ints: ...
    def score(self) -> Score: ...
    def schedule_of(self, student: int) -> list[int]: ...
    def record_of(self, student: int) -> StudentRecord: ...
    def evaluate(self, student: int, schedule: Sequence[int]) -> Evaluation: ...
    def best_for(
        self, student: int, aim: str = "served", *, ignoring_seats: bool = False
    ) -> BestSchedule: ...
