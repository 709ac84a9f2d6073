"""Which figures of the aim are the best possible, and how far the others can be from it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from courseswarm._curriculum import COSTS
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.wording import amount, duration, series

if TYPE_CHECKING:
    from courseswarm.planning.verification import Claim

_NAMES = {
    "least_share": "the smallest share",
    "worst_rank": "the worst rank",
    "at_worst_rank": "students at the worst rank",
    "served": "students served",
    "goals_met": "goals met",
} | {cost.name: cost.label for cost in COSTS}
_WEIGHED = "priority_"
_STATUSES = {"verified": "Verified", "too_hard": "Not checked", "rejected": "REJECTED"}


def bounds_in_play(outcome: Outcome, others: Sequence[Bound] = ()) -> list[Bound]:
    """Its own, or these `others`, without the figures that the cohort makes no use of."""
    instance = outcome.instance
    used = dict.fromkeys(("worst_rank", "rank_sum"), instance.has_ranks) | {
        "at_worst_rank": len(outcome.figures.ranks) > 1,
        "outside": instance.has_preferences,
        "credits": instance.has_credits,
        "study_minutes": any(offering.minutes for offering in instance.offerings),
    }
    bounds = others or outcome.bounds
    return [b for b in bounds if used.get(b.figure.removeprefix(_WEIGHED), True)]


def name_of(bound: Bound, outcome: Outcome) -> str:
    name = _NAMES[bound.figure.removeprefix(_WEIGHED)]
    if bound.figure == "finish" and outcome.cohort.settings.terms:
        name = "terms to finish"
    return f"{name} by priority" if bound.figure.startswith(_WEIGHED) else name


def in_units(bound: Bound, number: float) -> str:
    if bound.figure == "study_minutes":
        return duration(round(number))
    return f"{amount(round(100 * number, 1))}%" if bound.figure == "least_share" else amount(number)


def at_best(bound: Bound) -> str:
    """A search that never came to a figure knows only that it cannot fall below nothing."""
    return f"at best {in_units(bound, bound.best)}" if bound.best else "no bound found"


def proof_lines(outcome: Outcome) -> list[str]:
    bounds = bounds_in_play(outcome)
    proved = [name_of(bound, outcome) for bound in bounds if bound.is_proved]
    open_ = [
        f"{name_of(b, outcome)} ({in_units(b, b.value)}, {at_best(b)})"
        for b in bounds
        if not b.is_proved
    ]
    if larger_shares_are_open(outcome):
        open_.insert(0, "the larger shares")
    order = ", in order of importance" * (len(proved) > 1)
    lines = [f"Proved best{order}: {series(proved)}."] if proved else []
    if any(b.is_proved and not a.is_proved for a, b in pairwise(bounds)):
        lines = [f"Proved best, given the figures that count more: {series(proved)}."]
    return lines + [f"May not be the best: {series(open_)}."] * bool(open_)


def claim_lines(claims: Sequence["Claim"], outcome: Outcome) -> Iterator[str]:
    """What `verify` found. A figure that the cohort does not use is shown only if it is amiss."""
    bounds = [Bound(c.figure.replace("bound", "served"), c.value, c.bound) for c in claims]
    in_play = bounds_in_play(outcome, bounds)
    for claim, bound in zip(claims, bounds, strict=True):
        if bound not in in_play and claim.status == "verified":
            continue
        name = name_of(bound, outcome) + ", among all plans" * (claim.figure == "bound")
        limit = "the best possible" if bound.is_proved else f"at best {in_units(bound, bound.best)}"
        status = _STATUSES[claim.status] + f", as {claim.reason}" * bool(claim.reason)
        yield f"{name[0].upper()}{name[1:]}: {in_units(bound, bound.value)}, {limit}. {status}."


def most_to_win(outcome: Outcome) -> list[str]:
    """In the first figure that is open, as the bounds after it would move with it."""
    first = next((bound for bound in bounds_in_play(outcome) if not bound.is_proved), None)
    if first is None or not first.best or larger_shares_are_open(outcome):
        return []
    gap = in_units(first, round(abs(first.best - first.value), 3))
    return [f"More time could improve {name_of(first, outcome)} by {gap} at most."]


def larger_shares_are_open(outcome: Outcome) -> bool:
    """The aim "fair" counts every share, but only the smallest is a figure."""
    run = outcome.run
    return run is not None and run.options.aim == "fair" and not run.found.shares_proved
