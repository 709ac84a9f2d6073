"""Calls the user's function on a batch of points: in turn, all at once, or on workers."""

import inspect
import os
import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from courseswarm.model.arguments import whole
from courseswarm.optimize.arrays import Numbers, numbers

Evaluate = Callable[[Numbers], Numbers]


@dataclass(frozen=True)
class Objective:
    """A function with its extra arguments. Unlike a closure, it can be sent to a process."""

    fun: Callable[..., Any]
    args: tuple[Any, ...]

    def __call__(self, x: Numbers) -> float:
        try:
            value = self.fun(x, *self.args)
        except StopIteration as error:  # a map would take it for the end of the points
            raise RuntimeError("fun raised StopIteration.") from error
        if isinstance(value, float):
            return value
        array = numbers("What fun returns", value)
        if array.size != 1:
            raise ValueError(f"fun must return one number for a point, not shape {array.shape}.")
        return float(array.item())

    def of_rows(self, points: Numbers) -> Numbers:
        values = numbers("What fun returns", self.fun(points, *self.args))
        if values.size != len(points) or values.squeeze().ndim > 1:
            raise ValueError(
                f"fun returned shape {values.shape} for {len(points)} points. With "
                "vectorized=True it takes one point per row and returns one value for each. "
                "If it takes one per column, as in scipy, pass lambda x: fun(x.T)."
            )
        return values.ravel()

    def in_turn(self, points: Numbers, deadline: float) -> Numbers:
        """At the deadline, gives the values of only the first few points."""
        values = []
        for x in points:
            values.append(self(x))
            if time.monotonic() >= deadline:
                break
        return np.array(values)


def further_arguments(fun: Callable[..., Any], args: object) -> tuple[Any, ...]:
    """scipy's `differential_evolution` unpacks a list. Its `minimize` passes it whole, and so did
    release 1.0, whose calls must keep their meaning."""
    if isinstance(args, list):
        try:
            inspect.signature(fun).bind("x", args)
        except TypeError:
            return tuple(args)
        except ValueError:  # some built-in functions do not tell
            pass
    return args if isinstance(args, tuple) else (args,)


@contextmanager
def evaluator(
    objective: Objective, *, vectorized: bool, workers: Any, deadline: float
) -> Iterator[Evaluate]:
    """Closes a pool that it started, and leaves the caller's own open."""
    owner = getattr(workers, "__self__", None)
    if type(owner).__module__.startswith("distributed."):  # Dask's map would merge equal points
        workers = owner
    if getattr(workers, "__name__", "").endswith("unordered"):
        raise ValueError("workers must give the values in the order of the points. Pass the pool.")
    if vectorized:
        if workers != 1:
            raise ValueError("Use either vectorized=True or workers, not both.")
        yield objective.of_rows
    elif hasattr(workers, "submit"):  # not its map: that of a Dask client gives futures
        yield partial(_mapped, partial(_submit_all, workers), objective)
    elif hasattr(workers, "map") or callable(workers):
        yield partial(_mapped, getattr(workers, "map", workers), objective)
    elif workers == 1:
        yield partial(objective.in_turn, deadline=deadline)
    else:
        from courseswarm.cluster import standard_pool, usable_cores

        count = usable_cores() if workers == -1 else whole("workers", workers, 1)
        _check_picklable(objective)
        with standard_pool(count) as pool:

            def spread(fun: Objective, points: list[Numbers]) -> Iterable[float]:
                return pool.map(fun, points, chunksize=max(1, len(points) // (4 * count)))

            yield partial(_mapped, spread, objective)


def _mapped(map_: Callable[..., Iterable[float]], objective: Objective, points: Numbers) -> Numbers:
    values = numbers("What workers returns", list(map_(objective, list(points))))
    if values.shape != (len(points),):
        raise ValueError(f"workers returned {values.size} values for {len(points)} points.")
    return values


def _submit_all(executor: Any, objective: Objective, points: list[Numbers]) -> list[float]:
    futures = [executor.submit(partial(_sample, objective, os.urandom(16)), x) for x in points]
    try:
        return [future.result() for future in futures]
    except BaseException:
        for future in futures:
            future.cancel()
        raise


def _sample(objective: Objective, _nonce: bytes, x: Numbers) -> float:
    """Dask runs equal calls only once, but a noisy function must be sampled each time."""
    return objective(x)


def _check_picklable(objective: Objective) -> None:
    try:
        pickle.dumps(objective)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise ValueError(
            f"fun and args cannot be sent to worker processes ({error}). Define fun at the top "
            "level of a module, or pass a ThreadPoolExecutor as workers."
        ) from error
