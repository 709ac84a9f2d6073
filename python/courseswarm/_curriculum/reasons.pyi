import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import ProblemData, _Ragged

class Obstacle:
    name: str
    reason: str
    sentence: str
    quotes: str
    of_prerequisite: str

OBSTACLES: list[Obstacle]

class Breach:
    student: int
    rule: str
    offerings: list[int]

# The obstacle, offering, route, stuck, rivals, dropped, drops_more, excess, gaps and lacking.
_Indices = tuple[int, ...]
_Miss = tuple[
    str,
    int,
    _Indices,
    _Indices,
    _Indices,
    _Indices,
    bool,
    int,
    tuple[tuple[int, int], ...],
    tuple[tuple[int, str], ...],
]

def misses(
    problem: ProblemData, plan: _Ragged, threads: int, student: int = ...
) -> tuple[NDArray[np.int32], tuple[_Miss, ...]]: ...
def waiting_lists(
    problem: ProblemData, plan: _Ragged, order: NDArray[np.int32], most: int, threads: int
) -> _Ragged: ...
def breaches(problem: ProblemData, plan: _Ragged) -> list[Breach]: ...
