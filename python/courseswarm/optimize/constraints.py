"""Constraints in scipy's forms: by how much a point breaks them, and how to meet equalities."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from courseswarm.optimize.arrays import Numbers, numbers
from courseswarm.optimize.domain import Domain

_TOLERANCE = 1e-8  # of an equality, times its right side where that exceeds 1
_NEWTON_STEPS = 20  # one that converges needs far fewer
_DIFFERENCE = 1e-8  # as a share of a variable's range


@dataclass(frozen=True)
class Constraint:
    """lower <= fun(x) <= upper"""

    name: str
    fun: Callable[[Numbers], Any]
    lower: Numbers
    upper: Numbers
    matrix: Numbers | None = None  # if it is linear

    @property
    def has_equality(self) -> bool:
        return bool((self.lower == self.upper).any())

    def values(self, points: Numbers) -> Numbers:
        """A row for each point."""
        # Copies, as `fun` may change its argument, or use its array again.
        found = numbers(f"What {self.name} returns", [np.array(self.fun(x)) for x in points.copy()])
        found = found.reshape(len(points), -1)
        if self.lower.size not in (1, found.shape[1]):
            raise ValueError(
                f"{self.name} has {self.lower.size} pairs of limits, "
                f"but returns {found.shape[1]} numbers for a point."
            )
        return found

    def excess(self, points: Numbers) -> Numbers:
        """How far each value lies outside its limits. NaN lies infinitely far."""
        values = self.values(points)
        with np.errstate(invalid="ignore", over="ignore"):
            gap = np.fmax(np.fmax(self.lower - values, values - self.upper), 0)
        return np.where(np.isnan(values), np.inf, gap)

    @property
    def tolerance(self) -> Numbers:
        return np.where(self.lower == self.upper, _TOLERANCE * np.maximum(1, abs(self.lower)), 0)

    def residuals(self, points: Numbers) -> Numbers:
        """The errors of the equalities, in units of their tolerance."""
        values = self.values(points)
        with np.errstate(all="ignore"):
            return np.where(self.lower == self.upper, (values - self.lower) / self.tolerance, 0)

    def slopes(self, points: Numbers, residuals: Numbers, domain: Domain) -> Numbers:
        """Of the residuals over each variable's whole range: (points, residuals, variables)."""
        ranges = domain.real_ranges
        slopes = np.zeros((*residuals.shape, domain.dim))
        if self.matrix is not None:
            unit = np.where(self.lower == self.upper, self.tolerance, np.inf)
            return slopes + self.matrix * ranges / unit[:, None]
        for i in np.flatnonzero(ranges):
            inward = np.where(points[:, i] < domain.lower[i] + ranges[i] / 2, 1, -1) * _DIFFERENCE
            moved = points.copy()
            moved[:, i] += inward * ranges[i]
            changed = self.residuals(moved)
            with np.errstate(invalid="ignore", over="ignore"):
                slopes[:, :, i] = (changed - residuals) / inward[:, None]
        return slopes


def constraints_from(given: Any, dim: int) -> list[Constraint]:
    if given is None:
        return []
    if isinstance(given, Mapping | str) or not isinstance(given, Iterable):
        return [_constraint("constraints", given, dim)]
    return [_constraint(f"constraints[{i}]", one, dim) for i, one in enumerate(given)]


def violations(constraints: list[Constraint], points: Numbers) -> tuple[Numbers, Numbers]:
    """For each point, the sum of what exceeds the tolerances, and the largest excess."""
    total, largest = np.zeros(len(points)), np.zeros(len(points))
    for constraint in constraints:
        excess = constraint.excess(points)
        with np.errstate(over="ignore"):
            total += np.where(excess > constraint.tolerance, excess, 0).sum(axis=1)
        largest = np.maximum(largest, excess.max(axis=1, initial=0))
    return total, largest


def project(constraints: list[Constraint], points: Numbers, domain: Domain) -> Numbers:
    """Moves points onto the equalities, which no search would hit by chance, by Newton's method.

    A variable that reaches a bound stays there. A point may fail to arrive.
    """
    equalities = [constraint for constraint in constraints if constraint.has_equality]
    if not equalities:
        return points
    points, rows = points.copy(), np.arange(len(points))
    free: NDArray[np.bool_] = np.ones(points.shape, dtype=bool)
    for _ in range(_NEWTON_STEPS):
        residuals = [equality.residuals(points[rows]) for equality in equalities]
        error = abs(np.hstack(residuals)).max(axis=1, initial=0)
        off = (error > 1) & np.isfinite(error) & free[rows].any(axis=1)
        rows, residuals = rows[off], [part[off] for part in residuals]
        if not len(rows):
            break
        parts = zip(equalities, residuals, strict=True)
        slopes = np.hstack([equality.slopes(points[rows], r, domain) for equality, r in parts])
        slopes = np.where(free[rows, None, :] & np.isfinite(slopes), slopes, 0)
        with np.errstate(all="ignore"):
            shares = (np.linalg.pinv(slopes) @ np.hstack(residuals)[:, :, None])[:, :, 0]
            aim = points[rows] - np.nan_to_num(shares) * free[rows] * domain.real_ranges
        points[rows] = np.clip(aim, domain.lower, domain.upper)
        free[rows] &= points[rows] == aim
    return points


def _constraint(name: str, given: Any, dim: int) -> Constraint:
    if isinstance(given, Mapping):
        kind, fun = str(given.get("type")).lower(), given.get("fun")
        args = given.get("args", ())
        if kind not in ("eq", "ineq") or not callable(fun):
            raise ValueError(f'{name} needs a "type" of "eq" or "ineq", and a function as "fun".')
        upper = 0 if kind == "eq" else np.inf
        return Constraint(name, lambda x: fun(x, *args), *_limits(name, 0, upper))
    if not (hasattr(given, "lb") and hasattr(given, "ub")):
        raise ValueError(
            f"{name} is {given!r:.80}. Use scipy's LinearConstraint, NonlinearConstraint or "
            'Bounds, or a dictionary such as {"type": "ineq", "fun": g}.'
        )
    limits = _limits(name, given.lb, given.ub)
    if hasattr(given, "fun"):
        if not callable(given.fun):
            raise ValueError(f"{name}.fun must be callable, not {given.fun!r:.80}.")
        return Constraint(name, given.fun, *limits)
    entries = given.A if hasattr(given, "A") else np.eye(dim)
    matrix = numbers(f"{name}.A", entries.toarray() if hasattr(entries, "toarray") else entries)
    if matrix.ndim != 2 or matrix.shape[1] != dim or not np.isfinite(matrix).all():
        raise ValueError(f"{name}.A needs rows of {dim} finite numbers, one for each variable.")
    return Constraint(name, matrix.dot, *limits, matrix)


def _limits(name: str, lb: object, ub: object) -> tuple[Numbers, Numbers]:
    lower, upper = numbers(f"{name}.lb", lb).ravel(), numbers(f"{name}.ub", ub).ravel()
    if lower.size != upper.size and 1 not in (lower.size, upper.size):
        raise ValueError(f"{name} has {lower.size} lower limits and {upper.size} upper ones.")
    lower, upper = np.broadcast_arrays(lower, upper)
    for i in np.flatnonzero(~((lower <= upper) & (lower < np.inf) & (upper > -np.inf))):
        raise ValueError(
            f"{name} has the limits ({lower[i]:g}, {upper[i]:g}), which nothing meets."
        )
    return lower, upper
