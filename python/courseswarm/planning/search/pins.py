"""Names the pins that cannot all hold. The planner puts holding them above all else."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from courseswarm._curriculum import RULES, candidates, pins_can_hold
from courseswarm.model.cohort import Pin
from courseswarm.model.errors import InputError, Problem
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.figures import review
from courseswarm.planning.instance import Instance
from courseswarm.planning.search.found import Stopped

_MOST_NAMED = 12


def refuse_broken_pins(instance: Instance, plan: Ragged, stopped: Stopped) -> None:
    if not instance.cohort.pins:
        return
    failing = np.flatnonzero(
        review(instance, plan).broken >> [rule.name for rule in RULES].index("pins") & 1
    )
    if failing.size == 0:
        return
    if stopped == "interrupted":
        raise KeyboardInterrupt  # there is no valid plan to keep yet
    causes = dict.fromkeys(_conflict(instance, plan, int(s)) for s in failing[:_MOST_NAMED])
    remedy = "Allow a longer search, or remove one." if stopped in ("seconds", "iterations") else ""
    raise InputError(*(Problem(f"{cause} {remedy}".strip(), "pins") for cause in causes))


def _conflict(instance: Instance, plan: Ragged, student: int) -> str:
    cohort = instance.cohort
    own = [pin for pin in cohort.pins if pin.student == cohort.students[student].id]
    if not _hold_alone(instance, student, own):
        for pin in list(own):  # leave out each pin that is not needed for the conflict
            fewer = [other for other in own if other != pin]
            if not _hold_alone(instance, student, fewer):
                own = fewer
        subject = "this pin cannot hold" if len(own) == 1 else "these pins cannot all hold"
        return (
            f"{subject} within the student's ability, groups, free time, limits and "
            f"prerequisites, and the course's parts, periods and seats: {_listed(own)}."
        )
    if sized := [pin for pin in own if _minimum(instance, plan, pin)]:
        return f"too few others can join for its minimum size to let this hold: {_listed(sized)}."
    rivals = [pin for pin in cohort.pins if pin.rule == "must" and pin not in own]
    full = set(_rivals_for_seats(instance, plan, student))
    rivals = [pin for pin in rivals if pin.student in full]
    courses = {pin.course for pin in own}
    direct = [pin for pin in rivals if pin.course in courses]
    return f"there are too few seats for all of these pins: {_listed(own + (direct or rivals))}."


def _minimum(instance: Instance, plan: Ragged, pin: Pin) -> bool:
    """Whether a pin asks for a course that has a minimum, and that the plan does not run."""
    course = instance.course_index[pin.course]
    runs = any(instance.offerings[offering].course == course for offering in set(plan.items))
    return pin.rule == "must" and instance.cohort.courses[course].minimum > 1 and not runs


def _hold_alone(instance: Instance, student: int, pins: Sequence[Pin]) -> bool:
    alone = instance.cohort._with(students=(instance.cohort.students[student],), pins=tuple(pins))
    return pins_can_hold(Instance(alone, instance.history).native, 0)


def _rivals_for_seats(instance: Instance, plan: Ragged, student: int) -> Iterator[str]:
    """The students who sit in a full offering that this one could use."""
    seated, rows = instance.native.seated(plan), len(instance.offerings)
    wanted = set(candidates(instance.native, student))
    full = [o for o in wanted if seated[o] >= instance.offerings[o].capacity]
    for limit, students in zip(instance.limits, seated[rows:], strict=True):
        if students >= limit.seats and wanted.intersection(limit.offerings):
            full += limit.offerings
    for other in plan.owners()[np.isin(plan.items, full)]:
        yield instance.cohort.students[other].id


def _listed(pins: Iterable[Pin]) -> str:
    words = sorted(
        f'"{pin.student}" {"must take" if pin.rule == "must" else "never takes"} "{pin.course}"'
        + (f" in period {pin.period}" if pin.period else "")
        for pin in pins
    )
    more = f"; and {len(words) - _MOST_NAMED} more" if len(words) > _MOST_NAMED else ""
    return "; ".join(words[:_MOST_NAMED]) + more
