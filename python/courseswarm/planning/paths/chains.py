"""The chain of courses that decides when a student finishes, in words."""

from itertools import groupby

from courseswarm._curriculum import NONE, paths
from courseswarm._curriculum.paths import Chain, ChainStep
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.catalogue import CREDIT_STEPS
from courseswarm.planning.wording import count, course_of, series, short_name

# The unit in which people count each limit on a period, and how many of the core's units make one.
_UNITS = {
    "max_credits": ("credit", CREDIT_STEPS),
    "hours": ("hour", 60),
    "max_courses": ("course", 1),
}


def find_chains(instance: Instance, plan: Ragged) -> list[Chain | None]:
    """For each student. Those with equal chains share one object."""
    found = paths.find_chains(instance.native, plan, instance.history.from_period - 1)
    distinct = found.distinct
    return [None if place == NONE else distinct[place] for place in found.of_student]


def step_name(instance: Instance, step: ChainStep) -> str:
    return short_name(course_of(instance, step.offering))


def describe_chain(instance: Instance, chain: Chain) -> str:
    noun = "term" if instance.cohort.settings.terms else "period"

    def period_of(step: ChainStep) -> int:
        return instance.offerings[step.offering].period + 1

    def with_waits(step: ChainStep) -> str:
        waits = {"for a seat": step.full, "for it to run": step.not_run}
        limits = series([f"{_UNITS[rule][0]}s" for rule in step.limits])
        waits[f"for room under their limit on {limits}"] = step.over_limit
        waited = series([f"{count(n, noun)} {why}" for why, n in waits.items() if n])
        return step_name(instance, step) + (f" (waits {waited})" if waited else "")

    finish = f"They finish in {instance.calendar.name(period_of(chain.steps[-1]))}."
    by_period = groupby(chain.steps, period_of)
    names = ", then ".join(" with ".join(map(with_waits, steps)) for _, steps in by_period)
    if chain.deciding_limit:
        unit, size = _UNITS[chain.deciding_limit]
        load = count(round(chain.total_load / size, 2), unit)
        finish += f" Under their limit, {load} take no fewer {noun}s."
    if chain.forced == chain.periods:
        decides = "also decides" if chain.deciding_limit else "decides"
        return f"{finish} The chain that {decides} it: {names}."
    share = f"{chain.forced:,} of their {count(chain.periods, noun)}"
    return f"{finish} The longest chain that ends then accounts for {share}: {names}."
