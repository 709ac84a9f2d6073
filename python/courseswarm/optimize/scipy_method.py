"""Lets `minimize` be the `method=` of `scipy.optimize.minimize`."""

import inspect
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from courseswarm.optimize.domain import clipped
from courseswarm.optimize.result import OptimizeResult

P = ParamSpec("P")
R = TypeVar("R")

_DERIVATIVES = {"jac", "hess", "hessp"}  # scipy always passes these, and nobody else can
# What scipy's own methods report.
_HALTED = {"success": False, "status": 99, "message": "`callback` raised `StopIteration`."}


def also_scipy_method(minimize: Callable[P, R]) -> Callable[P, R]:
    @wraps(minimize)
    def either(*args: P.args, **keywords: P.kwargs) -> R:
        if keywords.keys() >= _DERIVATIVES:
            return _for_scipy(minimize, *args, **keywords)  # type: ignore[no-any-return]
        return minimize(*args, **keywords)

    return either


def _for_scipy(
    minimize: Callable[..., Any], fun: Any, x0: Any, bounds: Any, callback: Any, **given: Any
) -> Any:
    from scipy import optimize

    if bounds is None:
        raise ValueError("bounds is missing. Give a (lower, upper) pair for each variable.")
    if "maxfev" in given:
        given.setdefault("evaluations", given.pop("maxfev"))
    known = inspect.signature(minimize).parameters
    if unknown := sorted(given.keys() - known.keys() - _DERIVATIVES):
        message = f"Unknown solver options: {', '.join(unknown)}"
        warnings.warn(message, optimize.OptimizeWarning, stacklevel=4)

    halted = False

    def as_scipys(found: OptimizeResult) -> Any:
        return optimize.OptimizeResult(found, status=int(not found.success))

    def report(so_far: OptimizeResult) -> object:
        nonlocal halted
        try:
            if wants_result:
                return callback(intermediate_result=as_scipys(so_far))
            return callback(so_far.x)
        except StopIteration:
            halted = True
            raise

    wants_result = callable(callback) and _parameters(callback) == {"intermediate_result"}
    settings = {name: value for name, value in given.items() if name in known}
    settings["callback"] = report if callable(callback) else callback
    bounds = list(bounds) if isinstance(bounds, zip) else bounds  # they are read twice
    result = as_scipys(minimize(fun, bounds, x0=clipped(x0, bounds), **settings))
    if halted:
        result.update(_HALTED)
    return result


def _parameters(function: Callable[..., Any]) -> set[str]:
    try:
        return set(inspect.signature(function).parameters)
    except ValueError:  # some built-in functions do not tell
        return set()
