"""Planning a cohort again with another catalogue, as far as the students served."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm.model.cohort import Cohort, Course
from courseswarm.planning import figures, planner
from courseswarm.planning.instance import Instance
from courseswarm.planning.options import Options
from courseswarm.planning.ragged import Ragged

if TYPE_CHECKING:
    from concurrent.futures import Executor

Catalogue = tuple[Course, ...]


class Trial(NamedTuple):
    courses: Catalogue
    served: int
    bound: int | None
    plan: Ragged
    prices: NDArray[np.float64]  # per offering
    needed: NDArray[np.intp]  # per offering: the seats that served students take


@dataclass
class Trials:
    """Each starts from nothing, so it finds what `plan` would find with the same seed."""

    cohort: Cohort
    options: Options
    executor: "Executor | None" = None
    progress: Callable[[int], None] | None = None  # is told how many have ended
    ended: int = 0

    def instance(self, courses: Catalogue) -> Instance:
        return Instance(self.cohort._with(courses=courses))

    def run(self, catalogues: Sequence[Catalogue]) -> list[Trial]:
        cohorts = [self.cohort._with(courses=courses) for courses in catalogues]
        options = [self.options] * len(cohorts)
        trials = []
        for trial in (self.executor.map if self.executor else map)(_try, cohorts, options):
            trials.append(trial)
            self.ended += 1
            if self.progress:
                self.progress(self.ended)
        return trials


def _try(cohort: Cohort, options: Options) -> Trial:
    instance = Instance(cohort)
    found = planner.search(
        instance,
        limits=options.limits,
        seed=options.seed,
        threads=options.threads,
        served_only=True,
    )
    if found.stopped == "interrupted":
        raise KeyboardInterrupt
    plan, offerings = found.plan, len(instance.offerings)
    is_served = figures.review(instance, plan).goals_missed == 0
    needed = np.bincount(plan.items[is_served[plan.owners()]], minlength=offerings)
    prices = np.zeros(offerings) if found.prices is None else found.prices.clip(0)
    return Trial(cohort.courses, int(is_served.sum()), found.bound, plan, prices, needed)
