"""One run of one method on one function."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from courseswarm.cec2013 import Function
from courseswarm.model.errors import InputError
from courseswarm.optimize.minimize import minimize
from courseswarm.studies.arguments import OwnMethod
from courseswarm.studies.run_log import Row
from courseswarm.studies.runner import Stopwatch

HPSO_GA = "hpso-ga"
RIVALS = ("alcpso", "cso", "hpso-tvac", "lips", "dllso")
ABLATIONS = {"no-crossover": {"crossover": False}, "no-mutation": {"mutation": False}}
METHODS = (*RIVALS, HPSO_GA, *ABLATIONS)

# The column of the least error so far, by the percentage of the evaluations spent.
CURVE = {percent: f"error_{percent}" for percent in (1, 2, 5, *range(10, 100, 10))}
RESULTS = dict.fromkeys(["error", "seconds", *CURVE.values()], float)


def run_built_in(
    function: Function, method: str, seed: int, swarm_size: int, evaluations: int
) -> Row:
    watch = Stopwatch()
    found = minimize(
        function,
        function.bounds,
        method=HPSO_GA if method in ABLATIONS else method,
        options=ABLATIONS.get(method),
        evaluations=evaluations,
        swarm_size=swarm_size,
        seed=seed,
        threads=1,
    )
    return _results(found.history, function.optimum, evaluations, watch)


def run_own(function: Function, method: OwnMethod, seed: int, evaluations: int) -> Row:
    watch, meter = Stopwatch(), _Meter(function, evaluations)
    with suppress(_Spent):
        method(meter, function.bounds, evaluations=evaluations, seed=seed)
    if not meter.history:
        raise InputError(f"The method {method!r} got no finite value from the function.")
    return _results(np.array(meter.history), function.optimum, evaluations, watch)


class _Spent(BaseException):
    """Ends a method that asks for more than its budget, even if it catches `Exception`."""


class _Meter:
    """The function as the user's method sees it. The study counts, so all have the same budget."""

    def __init__(self, function: Function, evaluations: int) -> None:
        self.history: list[tuple[int, float]] = []
        self._function = function
        self._budget = evaluations
        self._spent = 0
        self._best = np.inf

    def __call__(self, x: ArrayLike) -> Any:
        if self._spent == self._budget:
            raise _Spent
        values = self._function(x)
        for value in np.atleast_1d(values)[: self._budget - self._spent].tolist():
            self._spent += 1
            if value < self._best:
                self._best = value
                self.history.append((self._spent, value))
        return values


def _results(
    history: NDArray[np.float64], optimum: float, evaluations: int, watch: Stopwatch
) -> Row:
    """`history` has a row of (evaluations spent, least value) for each improvement."""
    spent, errors = history[:, 0], history[:, 1] - optimum
    row = {"error": f"{errors[-1]:.9g}", "seconds": watch.seconds()}
    for percent, column in CURVE.items():
        reached = int(np.searchsorted(spent, evaluations * percent / 100, side="right"))
        row[column] = f"{errors[max(0, reached - 1)]:.4g}"
    return row
