from collections.abc import Callable

from courseswarm._curriculum import ProblemData, Score, _Ragged

class TooLarge(ValueError): ...

class Searched:
    plan: _Ragged
    score: Score
    iterations: int
    evaluations: int
    trace: list[tuple[float, int, int, int, float]]
    seconds: float
    interrupted: bool

def search(
    problem: ProblemData,
    *,
    method: str,
    swarm_size: int,
    crossover_rate: float,
    mutation_rate: float,
    blind: bool,
    seconds: float,
    iterations: int,
    evaluations: int,
    seed: int,
    threads: int,
    progress: Callable[[float, int, int, int, float], object],
) -> Searched: ...

class Operators:
    def __init__(self, problem: ProblemData, blind: bool, seed: int) -> None: ...
    def cross(self, times: int = 1) -> float: ...
    def move(self, times: int = 1) -> float: ...
    def mutate(self, times: int = 1) -> float: ...
    def plans(self) -> tuple[_Ragged, _Ragged, _Ragged, _Ragged]:
        """The offspring, the loser, the winner and the loser's own best."""
