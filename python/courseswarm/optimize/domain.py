"""Where a search may go: the bounds, and which variables are whole numbers."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from courseswarm.optimize.arrays import Numbers, numbers

_LARGEST_BOUND = 1e300  # leaves room for ranges and velocities


class LowerAndUpper(Protocol):
    """Such as `scipy.optimize.Bounds`."""

    lb: Any
    ub: Any


Bounds = LowerAndUpper | Sequence[Sequence[float]] | NDArray[Any]


class Domain:
    def __init__(self, bounds: Bounds, integrality: ArrayLike | None, x0: ArrayLike | None) -> None:
        start = None if x0 is None else np.atleast_2d(numbers("x0", x0))
        self.lower, self.upper = _limits(bounds, 1 if start is None else start.shape[-1])
        self.dim = len(self.lower)
        self._refuse(~(np.isfinite(self.lower) & np.isfinite(self.upper)), "must be finite")
        self._refuse(np.maximum(-self.lower, self.upper) > _LARGEST_BOUND, "must lie within ±1e300")
        self._refuse(self.lower > self.upper, "are reversed. Put the lower one first")

        self.whole = self._flags(integrality)
        self.has_integers = bool(self.whole.any())
        self.real_ranges = np.where(self.whole, 0, self.upper - self.lower)
        self._least, self._most = np.ceil(self.lower), np.floor(self.upper)
        self._refuse(self.whole & (self._least > self._most), "hold no whole number")
        self.starts = np.empty((0, self.dim)) if start is None else self._checked(start)

    def search_box(self) -> tuple[Numbers, Numbers]:
        """The bounds of the particles, in which every whole number gets an equal share."""
        return (
            np.where(self.whole, self._least - 0.5, self.lower),
            np.where(self.whole, self._most + 0.5, self.upper),
        )

    def snap(self, positions: Numbers) -> Numbers:
        """The points that particles stand for."""
        if not self.has_integers:
            return positions
        rounded = np.clip(np.rint(positions), self._least, self._most) + 0.0  # no negative zero
        return np.where(self.whole, rounded, positions)

    def _refuse(self, wrong: NDArray[np.bool_], reason: str) -> None:
        if wrong.any():
            i = int(wrong.argmax())
            raise ValueError(f"bounds[{i}] = ({self.lower[i]:g}, {self.upper[i]:g}) {reason}.")

    def _flags(self, integrality: ArrayLike | None) -> NDArray[np.bool_]:
        flags = numbers("integrality", False if integrality is None else integrality)
        if flags.shape not in ((), (1,), (self.dim,)) or not np.isin(flags, (0, 1)).all():
            raise ValueError(f"integrality needs True or False for each of {self.dim} variables.")
        return np.broadcast_to(flags != 0, self.dim)

    def _checked(self, starts: Numbers) -> Numbers:
        if starts.ndim != 2 or starts.shape[1] != self.dim:
            raise ValueError(
                f"x0 has {starts.shape[-1]} numbers a point, but bounds has {self.dim} variables. "
                "Give one point, or one point per row."
            )
        for row, i in np.argwhere(~((self.lower <= starts) & (starts <= self.upper))):
            raise ValueError(
                f"x0 has {starts[row, i]:g} outside "
                f"bounds[{i}] = ({self.lower[i]:g}, {self.upper[i]:g})."
            )
        return self.snap(starts)


def clipped(x0: ArrayLike, bounds: Bounds) -> Numbers:
    """The nearest point within the bounds. One of the wrong length is left for Domain to refuse."""
    point = numbers("x0", x0)
    lower, upper = _limits(bounds, point.size)
    return np.clip(point, lower, upper) if point.shape == lower.shape else point


def _limits(bounds: Any, dim_of_x0: int) -> tuple[Numbers, Numbers]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        lower, upper = numbers("bounds.lb", bounds.lb), numbers("bounds.ub", bounds.ub)
        if lower.size != upper.size and 1 not in (lower.size, upper.size):
            raise ValueError(f"bounds has {lower.size} lower limits and {upper.size} upper ones.")
        pairs = np.column_stack(np.broadcast_arrays(lower.ravel(), upper.ravel()))
        if len(pairs) == 1:  # as in scipy, a single pair of limits holds for all of x0
            pairs = pairs.repeat(dim_of_x0, axis=0)
    else:
        pairs = numbers("bounds", list(bounds) if isinstance(bounds, zip) else bounds)
    if pairs.size == 0:
        raise ValueError("bounds is empty. Give a (lower, upper) pair for each variable.")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(
            f"bounds has shape {pairs.shape}. Give a (lower, upper) pair for each variable, "
            "such as [(-5, 5), (0, 1)]."
        )
    return pairs[:, 0].copy(), pairs[:, 1].copy()
