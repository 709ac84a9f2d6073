"""What any search takes and gives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.search.bounds import Bound, Phase, Standing

# "optimal" is a proof for the whole aim, every tier of it; "stalled" is the end of progress.
Stopped = Literal["optimal", "stalled", "seconds", "iterations", "evaluations", "interrupted"]


class Snapshot(NamedTuple):
    """The best plan at some moment of a search."""

    seconds: float
    served: int
    goals_met: int
    study_minutes: int
    overall: float
    bound: int | None = None
    rank_sum: int = 0
    finish: int = 0
    outside: int = 0
    credits: float = 0
    standing: Standing | None = None  # of the default planner, while it runs


Progress = Callable[[Snapshot], None]


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None
    iterations: int | None = None
    evaluations: int | None = None


@dataclass(frozen=True)
class Found:
    plan: Ragged  # the offerings of each student
    stopped: Stopped
    seconds: float
    iterations: int
    evaluations: int
    trace: tuple[Snapshot, ...]  # from the starting plan to the last improvement
    rank: tuple[float, ...]  # of two plans for one instance and aim, the greater is better
    bound: int | None = None  # no plan that keeps the rules serves more students
    bounds: tuple[Bound, ...] = ()  # in the order of the aim
    shares_proved: bool = False  # under the aim "fair": all of them, not only the least
    prices: NDArray[np.float64] | None = None  # per offering: students served per extra seat
    phases: tuple[Phase, ...] = ()  # of the default planner
    standing: Standing | None = None  # the tiers that the bounds come from
    certificate: dict[str, Any] | None = None  # as certificate.json holds it, if it was asked for
    is_faulty: bool = False  # the plan beat a bound, so none is given

    @property
    def priority_bound(self) -> float | None:
        """No plan serves a greater sum of priorities, where these differ and that counts most."""
        leads = self.bounds and self.bounds[0].figure == "priority_served"
        return self.bounds[0].best if leads else None
