"""The core's search as its caller sees it: the points that particles stand for, and the best."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm import _optimize
from courseswarm.optimize.arrays import Numbers
from courseswarm.optimize.constraints import Constraint, project, violations
from courseswarm.optimize.domain import Domain

INFEASIBLE = 1e300  # the core sees the violation of an infeasible point as a value above this


class Best(NamedTuple):
    x: Numbers
    fun: float = math.nan
    maxcv: float = math.nan


class BoundedSearch:
    """With bounds alone, every point is evaluated."""

    def __init__(self, core: _optimize.Search, domain: Domain) -> None:
        self.core, self.domain = core, domain
        self._history, self._improvements = np.empty((0, 2)), 0

    def ask(self) -> Numbers:
        return self.domain.snap(self.core.ask())

    def tell(self, values: Numbers) -> None:
        """Given the values of only the first few points, it asks for the rest."""
        self.core.tell(values)

    @property
    def evaluations(self) -> int:
        return self.core.evaluations

    def best(self) -> Best:
        history = self.history()
        if not len(history):
            return Best(np.full(self.domain.dim, math.nan))
        return Best(self.domain.snap(self.core.best_point()), float(history[-1, 1]), 0.0)

    def history(self) -> Numbers:
        """Fetches only the new rows, so that a result for every generation stays cheap."""
        self._record(self._new_improvements())
        history = self._history[: self._improvements]
        history.flags.writeable = False  # results share it
        return history

    def _new_improvements(self) -> Numbers:
        return self.core.history(self._improvements)

    def _record(self, new: Numbers) -> None:
        count = self._improvements + len(new)
        if count > len(self._history):
            self._history = np.concatenate([self._history, np.empty((count, 2))])
        self._history[self._improvements : count] = new
        self._improvements = count


class _Batch(NamedTuple):
    points: Numbers
    violation: Numbers
    maxcv: Numbers
    feasible: NDArray[np.intp]


class ConstrainedSearch(BoundedSearch):
    """Asks only for feasible points. Any of them beats any other point, and of two others the one
    with less violation wins (Deb, 2000). So every method can take constraints."""

    def __init__(self, core: _optimize.Search, domain: Domain, constraints: list[Constraint]):
        super().__init__(core, domain)
        self._constraints = constraints
        self._batch: _Batch | None = None
        self._evaluations, self._records = 0, 0
        self._best = Best(np.full(domain.dim, math.nan))
        self._unrecorded: list[tuple[int, float]] = []

    def ask(self) -> Numbers:
        if self.core.ending:
            return super().ask()
        batch = self._waiting()
        return batch.points[batch.feasible]

    def tell(self, values: Numbers) -> None:
        batch, before = self._waiting(), self.core.evaluations
        told, untold = np.split(batch.feasible, [len(values)])
        with np.errstate(divide="ignore"):  # the logarithm of a double lies within ±750
            scores = INFEASIBLE * (1000 + np.log(batch.violation))
        scores[told] = np.where(values < INFEASIBLE, values, math.nan)
        self.core.tell(scores[: untold[0]] if len(untold) else scores)

        for tried, score in self.core.history(self._records):
            i = int(tried) - before - 1
            self._records += 1
            fun = float(score) if score < INFEASIBLE else math.nan
            self._best = Best(batch.points[i], fun, float(batch.maxcv[i]))
            if score < INFEASIBLE:
                self._unrecorded.append((self._evaluations + int(np.sum(told <= i)), fun))
        self._evaluations += len(told)
        self._batch = None

    @property
    def evaluations(self) -> int:
        return self._evaluations

    def best(self) -> Best:
        """While no point was feasible, the one that came nearest."""
        if self._evaluations and math.isnan(self._best.fun):
            return Best(np.full(self.domain.dim, math.nan))
        return self._best._replace(x=self._best.x.copy())

    def _new_improvements(self) -> Numbers:
        new, self._unrecorded = self._unrecorded, []
        return np.reshape(new, (-1, 2))

    def _waiting(self) -> _Batch:
        if self._batch is None:
            points = project(self._constraints, super().ask(), self.domain)
            violation, maxcv = violations(self._constraints, points)
            self._batch = _Batch(points, violation, maxcv, np.flatnonzero(violation == 0))
        return self._batch
