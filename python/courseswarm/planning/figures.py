"""What a plan achieves and which rules it breaks, as the core judges it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import COSTS
from courseswarm.model.plan import Enrolment
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.instance import Instance


@dataclass(frozen=True)
class Satisfaction:
    """The paper's five terms as percentages, and their mean."""

    time_total: float
    time_slots: float
    difficulty: float
    seats: float
    goals: float
    overall: float


@dataclass(frozen=True)
class Figures:
    students: int
    served: int
    goals: int
    goals_met: int
    study_minutes: int
    satisfaction: Satisfaction
    # By rule: students; or offerings and pools for the rules on seats; or rows for "unknown".
    broken: dict[str, int]
    rank_sum: int
    outside: int
    credits: float
    finish: int
    ranks: list[int]  # the goals met at rank 1, 2 and so on


class Review(NamedTuple):
    broken: NDArray[np.int32]  # per student, a bit for each of the core's RULES
    goals: NDArray[np.int32]  # per student
    finish: NDArray[np.int64]  # per student: their last period, or 0
    # A row per student and an item per goal met: the position of its request among theirs, the
    # objective that meets it, and its rank.
    requests: Ragged
    objectives: Ragged
    ranks: Ragged
    starts: NDArray[np.int64]  # per item of the plan
    ends: NDArray[np.int64]  # the core's NEVER if the course teaches nothing

    @property
    def goals_missed(self) -> NDArray[np.int64]:
        """By each student. Those who miss none are served."""
        return self.goals.astype(np.int64) - np.diff(self.ranks.starts)


class Assessment:
    """One plan. The core is asked each question about it once, when the answer is first needed.

    `unknown` are the rows of a given plan that name no student or no offering.
    """

    def __init__(self, instance: Instance, plan: Ragged, unknown: Sequence[Enrolment] = ()) -> None:
        self.instance, self.plan, self.unknown = instance, plan, unknown

    @cached_property
    def review(self) -> Review:
        return review(self.instance, self.plan)

    @cached_property
    def goals_missed(self) -> NDArray[np.int64]:
        return self.review.goals_missed

    @cached_property
    def seated_in_rows(self) -> NDArray[np.int32]:
        """Students in each open offering, and then under each of the instance's limits."""
        return self.instance.native.seated(self.plan)

    @property
    def seated(self) -> NDArray[np.int32]:
        return self.seated_in_rows[: len(self.instance.offerings)]

    @property
    def seated_in_limits(self) -> NDArray[np.int32]:
        return self.seated_in_rows[len(self.instance.offerings) :]

    @cached_property
    def figures(self) -> Figures:
        instance = self.instance
        native = instance.native.score(self.plan)
        costs = in_units(native.costs)
        for name, amount in instance.past_totals.items():
            costs[name] = round(costs[name] + amount, 2)
        if costs["rank_sum"] > native.goals_met:
            ranks = np.bincount(self.review.ranks.items)[1:].tolist()
        else:
            ranks = [native.goals_met] if native.goals_met else []
        terms = (round(getattr(native.satisfaction, f.name), 4) for f in fields(Satisfaction))
        return Figures(
            students=len(instance.cohort.students),
            served=native.served,
            goals=instance.goal_count,
            goals_met=native.goals_met,
            satisfaction=Satisfaction(*terms),
            broken=dict(native.broken) | ({"unknown": len(self.unknown)} if self.unknown else {}),
            ranks=ranks,
            **{f.name: costs[f.name] for f in fields(Figures) if f.name in costs},
        )


def in_units(costs: dict[str, int]) -> dict[str, Any]:
    """The core counts some costs in parts of their unit, as it does credits in hundredths."""
    return {c.name: costs[c.name] / c.steps if c.steps > 1 else costs[c.name] for c in COSTS}


def score(instance: Instance, plan: Ragged) -> Figures:
    return Assessment(instance, plan).figures


def review(instance: Instance, plan: Ragged) -> Review:
    own = instance.native.review(plan)
    goals_met = Ragged(*own.requests), Ragged(*own.objectives), Ragged(*own.ranks)
    return Review(own.broken, own.goals, own.finish, *goals_met, own.starts, own.ends)
