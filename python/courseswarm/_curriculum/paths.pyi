"""As in cpp/curriculum/reasons/chains.hpp, purposes.hpp, credits.hpp and attendance.hpp."""

from collections.abc import Sequence

from courseswarm._curriculum import ProblemData, _Ints, _Ragged

class ChainStep:
    offering: int
    full: int
    not_run: int
    over_limit: int
    limits: list[str]

class Chain:
    steps: list[ChainStep]
    periods: int
    forced: int
    deciding_limit: str
    total_load: int

class Chains:
    distinct: list[Chain]
    of_student: list[int]

class Attendance:
    is_offered: bool
    barring_rules: list[str]
    outlasts_period: bool
    has_able_and_free_student: bool
    can_be_taken_whole: bool

def find_chains(problem: ProblemData, plan: _Ragged, first_period: int) -> Chains: ...
def goals_served(taught: _Ragged, owners: _Ints, goals: _Ragged, known: _Ragged) -> _Ragged: ...
def would_be_served(
    problem: ProblemData, students: Sequence[int], taught: _Ragged
) -> list[bool]: ...
def counted_credits(courses: _Ints, credits: _Ints) -> _Ints: ...
def find_attendance(problem: ProblemData, unusable: Sequence[int]) -> list[Attendance]: ...
