"""Planning a cohort again with another catalogue."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm.model.cohort import Cohort, Course
from courseswarm.planning.arrays.ragged import Ragged, ragged
from courseswarm.planning.figures import Assessment, Figures
from courseswarm.planning.instance import Instance
from courseswarm.planning.search import planner
from courseswarm.planning.search.found import Found
from courseswarm.planning.search.options import Options

if TYPE_CHECKING:
    from concurrent.futures import Executor

Catalogue = tuple[Course, ...]
SERVING_AIMS = ("served", "soonest")  # they put the students served first


class Trial(NamedTuple):
    courses: Catalogue
    found: Found
    figures: Figures
    score: tuple[int, ...]  # the figures that were searched for; the greater is better
    needed: Ragged  # the part of the plan that the score depends on

    @property
    def prices(self) -> NDArray[np.float64]:
        """Per offering: students served per extra seat."""
        assert self.found.prices is not None
        return self.found.prices.clip(0)


@dataclass
class Trials:
    """Each starts from nothing, so it finds what `plan` would find with the same aim and seed.

    With `served_only` only the students served count. That is far quicker, if the aim puts them
    first.
    """

    cohort: Cohort
    options: Options
    executor: "Executor | None" = None
    progress: Callable[[int], None] | None = None  # is told how many have ended
    served_only: bool = True
    ended: int = 0

    def instance(self, courses: Catalogue) -> Instance:
        return Instance(self.cohort._with(courses=courses))

    def run(self, catalogues: Sequence[Catalogue]) -> list[Trial]:
        cohorts = [self.cohort._with(courses=courses) for courses in catalogues]
        attempt = partial(_try, options=self.options, served_only=self.served_only)
        trials = []
        for trial in (self.executor.map if self.executor else map)(attempt, cohorts):
            trials.append(trial)
            self.ended += 1
            if self.progress:
                self.progress(self.ended)
        return trials

    def confirm(self, today: Trial, best: Trial, lean: Catalogue) -> Trial:
        """The trial of `lean`, which is what `best` made use of; or `today`, if it is no better."""
        if lean not in (best.courses, today.courses):
            [best] = self.run([lean])
        return best if best.courses == lean and best.score > today.score else today


def _try(cohort: Cohort, options: Options, served_only: bool) -> Trial:
    instance, aim = Instance(cohort), options.aim or "served"
    serves_first = aim in SERVING_AIMS
    found = planner.search(
        instance,
        aim=aim,
        limits=options.limits,
        seed=options.seed,
        threads=options.threads,
        # Plans that tie in priorities may differ in the students served, until later tiers decide.
        served_only=served_only and serves_first and len(set(instance.priorities)) == 1,
    )
    if found.stopped == "interrupted":
        raise KeyboardInterrupt
    assessed = Assessment(instance, found.plan)
    plan, totals = found.plan, assessed.figures
    if not served_only:
        served, goals = totals.served, totals.goals_met
        score = *((goals, served) if aim == "goals" else (served, goals)), -totals.rank_sum
        return Trial(cohort.courses, found, totals, score, plan)
    if not serves_first:  # the seats of those who are not served come first too
        return Trial(cohort.courses, found, totals, (totals.served,), plan)
    missed = assessed.goals_missed.tolist()
    needed = ragged([() if n else plan.row(student).tolist() for student, n in enumerate(missed)])
    return Trial(cohort.courses, found, totals, (totals.served,), needed)
