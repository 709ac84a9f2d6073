from typing import Any

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import Problem, _Ragged

OBSTACLES: tuple[str, ...]

def misses(
    problem: Problem, plan: _Ragged, threads: int
) -> tuple[NDArray[np.int32], tuple[tuple[Any, ...], ...]]: ...
def waiting_lists(
    problem: Problem, plan: _Ragged, order: NDArray[np.int32], most: int, threads: int
) -> _Ragged: ...
def breaches(problem: Problem, plan: _Ragged) -> tuple[tuple[int, str, tuple[int, ...]], ...]: ...
def seats_for_waiting(
    problem: Problem, plan: _Ragged, prices: NDArray[np.float64], budget: int
) -> NDArray[np.int32]: ...
def appraise_sections(problem: Problem, prices: NDArray[np.float64]) -> NDArray[np.float64]: ...
