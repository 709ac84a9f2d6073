"""The paper's four methods on its integer genome. They seek overall satisfaction, not the rules."""

import math
from typing import Any

from courseswarm._curriculum import paper as native
from courseswarm.model.errors import InputError
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.instance import Instance
from courseswarm.planning.search.found import Found, Limits, Progress, Snapshot, Stopped
from courseswarm.planning.wording import series

METHODS = ("hpso-ga", "ga", "swarmrw", "swarmrw-rnd")

# The paper's settings.
SWARM_SIZE = 200
EVALUATIONS = 3_000_000
_CROSSOVER_RATE = 1.0
MUTATION_RATES = {"hpso-ga": 0.05, "ga": 0.001}  # the random walks have no rates

_LATER_COLUMNS = ("minimum", "part", "pool", "only", "reserved", "corequisites", "credits")
LARGEST_SWARM = 1_000_000
_ENDLESS = 2**63 - 1


def search(
    instance: Instance,
    *,
    method: str,
    limits: Limits,
    seed: int,
    threads: int,
    swarm_size: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    blind: bool = False,
    progress: Progress | None = None,
) -> Found:
    """Without a limit, it spends the paper's 3,000,000 evaluations.

    `mutation_rate` is HPSO-GA's maximum rate, or the GA's rate for each slot. With `blind`, genes
    range over offerings whatever the student's ability and time. `threads` of 0 means as
    many as pay for this cohort.
    """
    refuse_additions(instance)
    if limits == Limits():
        limits = Limits(evaluations=EVALUATIONS)

    def report(*fields: Any) -> None:
        if progress:
            progress(Snapshot(*fields))

    try:
        outcome = native.search(
            instance.native,
            method=method,
            swarm_size=swarm_size or SWARM_SIZE,
            crossover_rate=_CROSSOVER_RATE if crossover_rate is None else crossover_rate,
            mutation_rate=MUTATION_RATES.get(method, 0) if mutation_rate is None else mutation_rate,
            blind=blind,
            seconds=math.inf if limits.seconds is None else limits.seconds,
            iterations=_or_endless(limits.iterations),
            evaluations=_or_endless(limits.evaluations),
            seed=seed,
            threads=threads,
            progress=report,
        )
    except native.TooLarge as error:
        raise InputError(
            f"The cohort is too large for {method}. {error} The default method needs far less."
        ) from None
    trace = tuple(Snapshot(*fields) for fields in outcome.trace)
    return Found(
        plan=Ragged(*outcome.plan),
        stopped=_why_stopped(outcome, trace[-1], limits),
        seconds=outcome.seconds,
        iterations=outcome.iterations,
        evaluations=outcome.evaluations,
        trace=trace,
        rank=(trace[-1].overall,),
    )


def refuse_additions(instance: Instance) -> None:
    cohort = instance.cohort
    clauses = (clause for course in cohort.courses for clause in course.requires)
    used = {
        'choices in "goals"': instance.has_choices,
        '"or" in "requires"': any(len(instance.vocabulary.alternatives(c)) > 1 for c in clauses),
        '"prefers"': instance.has_preferences,
        '"max_credits"': any(student.max_credits is not None for student in cohort.students),
        '"travel"': cohort.settings.travel > 0,
        **{f'"{name}"': any(getattr(c, name) for c in cohort.courses) for name in _LATER_COLUMNS},
    }
    if names := [name for name, is_used in used.items() if is_used]:
        raise InputError(
            f"The paper's model does not have {series(names)}. "
            'Plan this cohort with the default method and an aim other than "paper".'
        )


def _or_endless(limit: int | None) -> int:
    return _ENDLESS if limit is None else limit


def _why_stopped(outcome: native.Searched, best: Snapshot, limits: Limits) -> Stopped:
    if outcome.interrupted:
        return "interrupted"
    if best.overall == 100:
        return "optimal"
    if outcome.evaluations >= _or_endless(limits.evaluations):
        return "evaluations"
    return "iterations" if outcome.iterations >= _or_endless(limits.iterations) else "seconds"
