"""What the app shows of a search: as it runs, and later from the record in version.json.

The names in that record are released, so they are spelled out.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple, Protocol

from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.search.found import Found, Snapshot, Stopped
from courseswarm.planning.search.options import Options
from courseswarm.planning.search.run import Run
from courseswarm.reports.page.chart import convergence, thinned
from courseswarm.reports.page.sections import bound_rows
from courseswarm.reports.proofs import _NAMES, bounds_in_play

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


class Searched(NamedTuple):
    search: Search
    aim: str
    seed: int


class HasOutcome(Protocol):
    """A Result, whose class lies above the reports."""

    _outcome: Outcome


class _Progress(Protocol):
    _snapshot: Snapshot

    @property
    def figures(self) -> dict[str, float]: ...
    @property
    def bounds(self) -> dict[str, float]: ...


def progress_data(
    before: HasOutcome, news: Sequence[_Progress], aim: str, seconds: float
) -> dict[str, Any]:
    """The table of bounds and the charts. `before` is any result for the same cohort."""
    outcome, best = before._outcome, news[-1]
    bounds = [Bound(name, value, best.bounds[name]) for name, value in best.figures.items()]
    trace, in_terms = [one._snapshot for one in news], bool(outcome.cohort.settings.terms)
    return {
        "bounds": bound_rows(outcome, bounds and bounds_in_play(outcome, bounds)),
        "charts": convergence(trace, aim, seconds, None, in_terms),
    }


def as_stored(solved: HasOutcome) -> Search:
    assert solved._outcome.run
    found = solved._outcome.run.found
    moments = thinned(found.trace)
    return Search(
        bounds=[Proof(bound.figure, bound.value, bound.best) for bound in found.bounds],
        trace=Trace(**{f.name: [getattr(m, f.name) for m in moments] for f in fields(Trace)}),
        **{name: getattr(found, name) for name in _FOUND},
    )


def as_run(searched: Searched, plan: Ragged) -> Run:
    search, aim, seed = searched
    trace = asdict(search.trace)
    moments = (dict(zip(trace, row, strict=True)) for row in zip(*trace.values(), strict=True))
    found = Found(
        plan=plan,
        rank=(),
        bounds=tuple(Bound(**asdict(proof)) for proof in search.bounds),
        trace=tuple(Snapshot(**moment) for moment in moments),
        **{name: getattr(search, name) for name in _FOUND},
    )
    return Run(Options(aim=aim, seed=seed), found)
