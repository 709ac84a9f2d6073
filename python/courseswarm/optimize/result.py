"""What a search found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from courseswarm.optimize.arrays import Numbers


@dataclass(frozen=True, eq=False, kw_only=True)
class OptimizeResult(Mapping[str, Any]):
    """The best point of a search. As in scipy, `result["x"]` is `result.x`."""

    x: Numbers
    """The best point. All NaN if no value was finite. If no point was feasible, the nearest."""
    fun: float
    """Its value. NaN if no value was finite, or no point feasible."""
    nfev: int
    """The points evaluated."""
    nit: int
    """The generations after the first swarm."""
    success: bool
    """False if `fun` is NaN, or if a target was set and not reached."""
    message: str
    """Why the search ended."""
    seed: int
    """The seed that repeats this search, also where none was given."""
    history: Numbers = field(repr=False)
    """A row for each improvement: the evaluations so far, and the new best value."""
    maxcv: float = 0.0
    """The most by which `x` breaks a constraint."""

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return (item.name for item in fields(self))

    def __len__(self) -> int:
        return len(fields(self))

    __eq__ = object.__eq__  # a mapping's own would compare arrays, which has no single answer
    __hash__ = object.__hash__
