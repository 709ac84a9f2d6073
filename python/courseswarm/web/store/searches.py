"""A finished search as version.json holds it. The names are released, so they are spelled out."""

from dataclasses import asdict, dataclass, fields

from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.search.found import Found, Snapshot, Stopped
from courseswarm.reports.page.chart import thinned
from courseswarm.reports.proofs import _NAMES

_FOUND = ("stopped", "seconds", "iterations", "evaluations", "bound", "shares_proved")


@dataclass(frozen=True)
class Proof:
    figure: str
    value: float
    best: float

    def __post_init__(self) -> None:
        if self.figure.removeprefix("priority_") not in _NAMES:
            raise ValueError(f"There is no figure {self.figure}.")


@dataclass(frozen=True)
class Trace:
    """Each figure of the best plan, moment by moment."""

    seconds: list[float]
    served: list[int]
    bound: list[int | None]
    goals_met: list[int]
    rank_sum: list[int]
    finish: list[int]
    study_minutes: list[int]
    overall: list[float]

    def __post_init__(self) -> None:
        if len(set(map(len, vars(self).values()))) > 1:
            raise ValueError("Some moments lack a figure.")


@dataclass(frozen=True)
class Search:
    stopped: Stopped
    seconds: float
    iterations: int
    evaluations: int
    bound: int | None
    shares_proved: bool
    bounds: list[Proof]
    trace: Trace


def as_stored(found: Found) -> Search:
    moments = thinned(found.trace)
    return Search(
        bounds=[Proof(bound.figure, bound.value, bound.best) for bound in found.bounds],
        trace=Trace(**{f.name: [getattr(m, f.name) for m in moments] for f in fields(Trace)}),
        **{name: getattr(found, name) for name in _FOUND},
    )


def as_found(search: Search, plan: Ragged) -> Found:
    trace = asdict(search.trace)
    moments = (dict(zip(trace, row, strict=True)) for row in zip(*trace.values(), strict=True))
    return Found(
        plan=plan,
        rank=(),
        bounds=tuple(Bound(**asdict(proof)) for proof in search.bounds),
        trace=tuple(Snapshot(**moment) for moment in moments),
        **{name: getattr(search, name) for name in _FOUND},
    )
