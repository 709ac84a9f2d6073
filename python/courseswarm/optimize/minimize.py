"""Minimises a function within bounds, following the conventions of scipy.optimize."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from courseswarm.model.arguments import real, whole
from courseswarm.optimize.benchmark import Function
from courseswarm.optimize.domain import Bounds
from courseswarm.optimize.evaluation import Evaluate, Objective, evaluator, further_arguments
from courseswarm.optimize.optimizer import Optimizer, Seed
from courseswarm.optimize.result import OptimizeResult
from courseswarm.optimize.scipy_method import also_scipy_method
from courseswarm.optimize.searches import ConstrainedSearch

Callback = Callable[[OptimizeResult], object]


@also_scipy_method
def minimize(
    fun: Callable[..., Any],
    bounds: Bounds,
    *,
    method: str = "hpso-ga",
    evaluations: int | None = None,
    seed: Seed = None,
    args: tuple[Any, ...] | list[Any] = (),
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    constraints: Any = (),
    vectorized: bool = False,
    callback: Callback | None = None,
    swarm_size: int = 100,
    options: Mapping[str, bool | float] | None = None,
    seconds: float | None = None,
    target: float | None = None,
    stall: int | None = None,
    workers: Any = 1,
    threads: int = 0,
) -> OptimizeResult:
    """Find the least value of ``fun(x, *args)`` within `bounds`.

    It can also be the `method` of `scipy.optimize.minimize`, with these keywords as `options`.

    Args:
        fun: Returns a number. NaN and both infinities count as worse than any other.
        bounds: A (lower, upper) pair for each variable, or a `scipy.optimize.Bounds`.
        method: auto, which usually finds the best answer, or a swarm: hpso-ga, pso, cso, alcpso,
            hpso-tvac, lips or dllso.
        evaluations: The most points to evaluate; by default 5,000 for each variable.
        seed: The same seed gives the same result, whatever the threads or workers.
        args: Further arguments of `fun`. A list is unpacked too, unless `fun` can take it whole.
        x0: A point to start from, or several, one per row.
        integrality: True for each variable that must be a whole number.
        constraints: One or several of scipy's `LinearConstraint`, `NonlinearConstraint`, `Bounds`
            or dictionaries. They are called point by point, and `fun` sees only feasible points.
        vectorized: `fun` takes one point per row (scipy: per column) and returns their values.
        callback: Gets the result so far after each generation. It stops the search by returning
            True or raising StopIteration.
        swarm_size: The number of particles. For auto, the most points of its first sample.
        options: Settings of the method, such as ``{"crossover": False}``.
        seconds: Stop after this time.
        target: Stop at this value or below.
        stall: Stop after this many evaluations without a better value.
        workers: A number of processes (-1 for all cores), an executor, a pool or a map function.
        threads: For a CEC 2013 function, the most threads to use; 0 is all.
    """
    if not callable(fun):
        raise TypeError(f"fun must be callable, not {fun!r:.80}.")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {callback!r:.80}.")
    limit = math.inf if seconds is None or seconds == math.inf else real("seconds", seconds, 0)
    deadline = time.monotonic() + limit
    team = whole("threads", threads, 0, 2**31 - 1)
    objective = Objective(fun, further_arguments(fun, args))
    optimizer = Optimizer(
        bounds,
        method=method,
        evaluations=evaluations,
        seed=seed,
        x0=x0,
        integrality=integrality,
        constraints=constraints,
        swarm_size=swarm_size,
        options=options,
        target=target,
        stall=stall,
    )

    if isinstance(fun, Function) and workers == 1:
        vectorized, domain = True, optimizer._search.domain
        if domain.dim != fun.dim:
            raise ValueError(f"bounds has {domain.dim} variables, but {fun} has {fun.dim}.")
        restricted = domain.has_integers or isinstance(optimizer._search, ConstrainedSearch)
        if callback is None and not restricted and not objective.args:
            optimizer._core.run(fun._native, limit, team)
            return optimizer._result(optimizer._core.ending or "time")

    with evaluator(objective, vectorized=vectorized, workers=workers, deadline=deadline) as values:
        return optimizer._result(_drive(optimizer, values, callback, deadline))


def _drive(
    optimizer: Optimizer, evaluate: Evaluate, callback: Callback | None, deadline: float
) -> str:
    """Search on the calling thread, where exceptions and Ctrl-C pass as usual. Gives the ending."""
    search, core = optimizer._search, optimizer._core
    while True:
        points = search.ask()
        search.tell(evaluate(points) if len(points) else np.empty(0))
        ending = core.ending or ("time" if time.monotonic() >= deadline else "")
        due = callback is not None and (ending or core.between_generations)
        if due and callback is not None and _wants_stop(callback, optimizer._result(ending)):
            return ending or "callback"
        if ending:
            return ending


def _wants_stop(callback: Callback, so_far: OptimizeResult) -> bool:
    try:
        answer = callback(so_far)
    except StopIteration:
        return True
    # Only True stops: a callback that ends in `file.write(...)` returns a count by accident.
    return isinstance(answer, bool | np.bool_) and bool(answer)
