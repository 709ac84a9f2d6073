"""As in cpp/curriculum/model/evidence.hpp and cpp/curriculum/verifier/verifier.hpp."""

from collections.abc import Sequence
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import ProblemData, _Ragged

class Prices:
    weight: int
    held: list[tuple[int, int]]
    seats: list[tuple[int, int]]
    linking: list[tuple[int, int, int]]
    def __init__(
        self,
        weight: int,
        held: Sequence[tuple[int, int]],
        seats: Sequence[tuple[int, int]],
        linking: Sequence[tuple[int, int, int]],
    ) -> None: ...

class Case:
    prices: Prices
    is_divided: bool
    student: int
    offering: int
    yes: int
    no: int
    @overload
    def __init__(self, prices: Prices) -> None: ...
    @overload
    def __init__(self, student: int, offering: int, yes: int, no: int) -> None: ...

class Evidence:
    bound: int
    held: list[int]
    cases: list[Case]
    def __init__(self, bound: int, held: Sequence[int], cases: Sequence[Case]) -> None: ...

class Finding:
    status: Literal["verified", "too_hard", "rejected"]
    student: int
    reason: str

class Verifier:
    tiers: list[tuple[str, float, bool, int, int]]
    unknown_ceiling: int
    def __init__(self, problem: ProblemData, aim: str, plan: _Ragged, threads: int) -> None: ...
    def check(self, tier: int, evidence: Evidence, kinds: NDArray[np.int32]) -> Finding: ...
