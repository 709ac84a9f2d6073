"""As in cpp/curriculum/advice/."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import ProblemData, _Ints, _Longs, _Ragged

class MeetingTime:
    def __init__(self, minutes: int, meetings: _Longs) -> None: ...

class Searched:
    def __init__(self, plan: _Ragged, prices: NDArray[np.float64]) -> None: ...

class Section:
    like: int
    period: int
    capacity: int
    minimum: int
    time: int

class Change:
    course_seats: dict[int, int]
    pool_seats: dict[int, int]
    released: dict[tuple[int, int], int]
    section: Section | None

class Trial:
    change: Change
    first_choices: int
    def figure(self, name: str) -> int: ...

class Trials:
    """Use it from one thread at a time. The callbacks are the members of Host."""

    def __init__(
        self,
        problem: ProblemData,
        *,
        lots: _Ints,
        aim: str,
        seconds: float,
        seed: int,
        threads: int,
        counts_served_only: bool,
        meeting_times: Callable[[int, int], Sequence[MeetingTime]],
        barred: Callable[[int, int], Sequence[int]],
        plan_on_workers: Callable[[list[Change]], Sequence[Searched]] | None,
        on_planned: Callable[[], None],
    ) -> None: ...
    def today(self, searched: Searched) -> Trial: ...
    def place_seats(self, today: Trial, budget: int) -> Trial | None: ...
    def find_sections(self, today: Trial, first_open: int) -> list[Trial]: ...
    def release_seats(self, today: Trial) -> Trial | None: ...

def serves_first(aim: str) -> bool: ...
def first_tier_settles_served(problem: ProblemData, aim: str) -> bool: ...
