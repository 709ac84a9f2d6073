"""The planner's core. Each class is documented where cpp/curriculum defines it."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum.evidence import Evidence

_Ints = NDArray[np.int32]
_Longs = NDArray[np.int64]
_Ragged = tuple[_Longs, NDArray[Any]]  # where each row starts, and all the items
_Tier = tuple[str, float, bool, int, int]  # figure, level, weighted, total, bound

ATTEMPTS: int
ENDLESS: int
HAS_OPENMP: bool
NEVER: int
NONE: int
UNLIMITED: int

def thread_count(wanted: int = 0) -> int: ...

class Rule:
    name: str
    broken: str

class SharedRule:
    name: str
    broken: str
    obstacle: str

class Cost:
    name: str
    label: str
    steps: int

RULES: list[Rule]
SHARED_RULES: list[SharedRule]
COSTS: list[Cost]

def figures_of(aim: str) -> list[str]:
    """In order of importance. Raises ValueError, with a message for the user."""

class Satisfaction:
    time_total: float
    time_slots: float
    seats: float
    difficulty: float
    goals: float
    overall: float

class Score:
    served: int
    goals_met: int
    costs: dict[str, int]
    satisfaction: Satisfaction
    broken: list[tuple[str, int]]

class RowBreach:
    rule: str
    row: int
    seated: int

class Limit:
    rule: int
    seats: int
    offerings: list[int]
    groups: list[int]

class Review:
    broken: _Ints
    goals: _Ints
    finish: _Longs
    requests: _Ragged
    objectives: _Ragged
    ranks: _Ragged
    starts: _Longs
    ends: _Longs

class Catalogue:
    def __init__(
        self,
        *,
        objective_count: int,
        periods: _Longs,
        patterns: _Ragged,
        sites: _Ints,
        travel: int,
        courses: _Ints,
        teaches: _Ragged,
        prerequisites: _Ragged,
        corequisites: _Ragged,
        only: _Ragged,
        reserves: _Ragged,
        pool_seats: _Ints,
        offerings: _Ints,
    ) -> None: ...

class ProblemData:
    offerings: _Ints
    limits: list[Limit]
    def __init__(
        self,
        catalogue: Catalogue,
        *,
        windows: _Ragged,
        memberships: _Ragged,
        request_needs: _Ints,
        request_alternatives: _Ragged,
        students: _Ints,
        requests: _Ragged,
        knows: _Ragged,
        passed: _Ragged,
        pins: _Ragged,
        previous: _Ragged,
    ) -> None: ...
    def score(self, plan: _Ragged) -> Score: ...
    def seated(self, plan: _Ragged) -> _Ints:
        """In each offering, and then under each limit."""
    def row_breaches(self, plan: _Ragged) -> list[RowBreach]: ...
    def clash(self, offering: int, other: int, /) -> bool: ...
    def review(self, plan: _Ragged) -> Review: ...

class RowJoiner:
    def __init__(self, columns: Iterable[tuple[str, Iterable[str]]]) -> None: ...
    def join(self, codes: _Ints, end: str) -> bytes: ...

class Progress:
    seconds: float
    score: Score
    bound: int
    tiers: list[_Tier]
    knows_shares: bool

class Planned:
    plan: _Ragged
    tiers: list[_Tier]
    phases: list[tuple[str, float, int, list[_Tier]]]
    bound: int
    knows_shares: bool
    prices: NDArray[np.float64]
    interrupted: bool
    out_of_time: bool
    seconds: float
    iterations: int
    evaluations: int
    evidence: list[Evidence]
    head_count: Evidence
    kinds: _Ints

def draw_lots(tickets: NDArray[np.uint64], seed: int) -> _Ints: ...
def plan(
    problem: ProblemData,
    *,
    lots: _Ints,
    aim: str,
    seconds: float,
    iterations: int,
    seed: int,
    threads: int,
    served_only: bool,
    local_search: bool,
    prices: bool,
    regrouping: bool,
    branching: bool,
    with_evidence: bool,
    on_progress: Callable[[Progress], None],
) -> Planned: ...
