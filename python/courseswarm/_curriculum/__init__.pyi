from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Ragged = tuple[NDArray[np.int64], NDArray[Any]]  # where each row starts, and all the items

ENDLESS: int
HAS_OPENMP: bool
NEVER: int
NONE: int
OFFSPRING: int
UNLIMITED: int
RULES: tuple[str, ...]

def thread_count(wanted: int = 0) -> int: ...

class Problem:
    def __init__(self, objective_count: int, **arrays: Any) -> None:
        """The arrays are those that `make_problem` reads, in cpp/bindings/curriculum/model.cpp."""
    def score(self, plan: _Ragged) -> dict[str, Any]: ...
    def seated(self, plan: _Ragged) -> NDArray[np.int32]:
        """In each offering, and then under each limit."""
    def clash(self, offering: int, other: int, /) -> bool: ...
    def review(self, plan: _Ragged) -> dict[str, Any]: ...

class RowJoiner:
    def __init__(self, columns: Iterable[tuple[str, Iterable[str]]]) -> None: ...
    def join(self, codes: NDArray[np.int32], end: str) -> bytes: ...

def draw_lots(tickets: NDArray[np.uint64], seed: int) -> NDArray[np.int32]: ...
def candidates(problem: Problem, student: int) -> list[int]: ...
def pins_can_hold(problem: Problem, student: int) -> bool: ...
def plan(
    problem: Problem,
    *,
    lots: NDArray[np.int32],
    aim: str,
    seconds: float,
    iterations: int,
    seed: int,
    threads: int,
    served_only: bool,
    local_search: bool,
    prices: bool,
    swarm: bool,
    branching: bool,
    with_evidence: bool,
    on_milestone: Callable[..., None],
) -> dict[str, Any]: ...
