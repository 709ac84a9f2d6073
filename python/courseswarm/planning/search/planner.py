"""The default planner, whose plans keep every rule."""

import warnings
from collections.abc import Collection
from dataclasses import replace
from math import inf
from typing import Any

from courseswarm import _curriculum
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.certificate.names import Json, tier_name
from courseswarm.planning.certificate.writing import EvidenceWriter, certificate
from courseswarm.planning.figures import in_units
from courseswarm.planning.instance import Instance
from courseswarm.planning.search.bounds import Phase, Standing, Tier
from courseswarm.planning.search.found import Found, Limits, Progress, Snapshot, Stopped
from courseswarm.planning.search.pins import refuse_broken_pins

PARTS = ("local_search", "prices", "regrouping", "branching")
FAULT = (
    "Internal error: this plan beats a bound that the search worked out, so no bound is given. The "
    "plan itself keeps every rule. Please report this, with the cohort if you can."
)


def search(
    instance: Instance,
    *,
    aim: str = "served",
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    seed: int = 1,
    threads: int = 0,
    served_only: bool = False,
    with_certificate: bool = False,
    progress: Progress | None = None,
    without: Collection[str] = (),
) -> Found:
    """The best plan found.

    `served_only` stops after the aim's first tier. `without` switches off PARTS, for the ablation.
    An iteration is one round of local searches, and an evaluation one of those.
    """
    trace: list[Snapshot] = []

    def on_progress(now: _curriculum.Progress) -> None:
        score = now.score
        standing = Standing([Tier(*tier) for tier in now.tiers], now.bound, now.knows_shares)
        is_sound = not standing.is_contradicted(score.served)
        costs = {name: n for name, n in in_units(score.costs).items() if name in Snapshot._fields}
        overall, bound = score.satisfaction.overall, now.bound if is_sound else None
        trace.append(
            Snapshot(
                now.seconds, score.served, score.goals_met, overall=overall, bound=bound, **costs
            )
        )
        if progress:
            progress(trace[-1]._replace(standing=standing if is_sound else None))

    native = _curriculum.plan(
        instance.native,
        lots=instance.lots(seed),
        aim=aim,
        seconds=inf if limits.seconds is None else limits.seconds,
        iterations=min(_rounds(limits).values(), default=_curriculum.ENDLESS),
        seed=seed,
        threads=threads,
        served_only=served_only,
        with_evidence=with_certificate,
        on_progress=on_progress,
        **{part: part not in without for part in PARTS},
    )
    plan, tiers = Ragged(*native.plan), [Tier(*tier) for tier in native.tiers]
    standing = Standing(tiers, native.bound, native.knows_shares)
    stopped = _why_stopped(native, not standing.unproved(), limits)
    refuse_broken_pins(instance, plan, stopped)
    found = Found(
        plan=plan,
        stopped=stopped,
        seconds=native.seconds,
        iterations=native.iterations,
        evaluations=native.evaluations,
        trace=tuple(trace),
        rank=tuple(tier.total for tier in tiers),
        prices=native.prices,
        phases=tuple(_read_phase(standing, *phase) for phase in native.phases),
        certificate=_certificate(instance, aim, standing, native) if with_certificate else None,
    )
    return with_bounds(found, standing, instance, aim)


def with_bounds(found: Found, standing: Standing, instance: Instance, aim: str) -> Found:
    """Every bound that is shown passes through here. If the plan has beaten any, none is shown."""
    was_contradicted = any(snapshot.bound is None for snapshot in found.trace)
    if was_contradicted or standing.is_contradicted(found.trace[-1].served):
        warnings.warn(FAULT, RuntimeWarning, stacklevel=2)
        return replace(
            found,
            stopped="stalled" if found.stopped == "optimal" else found.stopped,
            trace=tuple(snapshot._replace(bound=None) for snapshot in found.trace),
            bound=None,
            bounds=(),
            shares_proved=False,
            phases=(),
            standing=None,
            certificate=None,
            is_faulty=True,
        )
    return replace(
        found,
        bound=standing.served,
        bounds=standing.bounds(instance, aim),
        shares_proved=aim == "fair" and "share" not in standing.unproved(),
        standing=standing,
    )


def _certificate(
    instance: Instance, aim: str, standing: Standing, native: _curriculum.Planned
) -> Json:
    names = [tier_name(tier.figure, tier.level) for tier in standing.tiers]
    writer = EvidenceWriter(instance, names, native.kinds)
    # Without the ceilings that define the shares, no tier of the aim "fair" has a meaning.
    tiers = list(map(writer.write, names, native.evidence)) if standing.knows_shares else []
    head_count = None
    if standing.head_count_tier is None:
        head_count = writer.write(tier_name("served", 0), native.head_count)
    return certificate(instance, aim, tiers, head_count)


def _read_phase(last: Standing, step: str, seconds: float, index: int, rows: list[Any]) -> Phase:
    tiers = [Tier(*row) for row in rows]
    tier = None if index == _curriculum.NONE else tiers[index]
    return Phase(step, seconds, tier, last._replace(tiers=tiers))


def _rounds(limits: Limits) -> dict[Stopped, int]:
    """How many each limit allows."""
    allowed: dict[Stopped, int] = {}
    if limits.iterations is not None:
        allowed["iterations"] = limits.iterations
    if limits.evaluations is not None:
        allowed["evaluations"] = limits.evaluations // _curriculum.ATTEMPTS
    return allowed


def _why_stopped(native: _curriculum.Planned, proved: bool, limits: Limits) -> Stopped:
    if native.interrupted:
        return "interrupted"
    if proved:
        return "optimal"
    if native.out_of_time:
        return "seconds"
    spent = (name for name, most in _rounds(limits).items() if native.iterations >= most)
    return next(spent, "stalled")
