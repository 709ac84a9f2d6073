"""Names the pins that cannot all hold. The planner puts holding them above all else."""

from collections.abc import Iterable

import numpy as np

from courseswarm._curriculum import NONE, RULES, editing
from courseswarm._curriculum.live import Model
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
    model = Model(instance.native, plan)
    causes = dict.fromkeys(_conflict(instance, model, int(s)) for s in failing[:_MOST_NAMED])
    remedy = "Allow a longer search, or remove one." if stopped in ("seconds", "iterations") else ""
    raise InputError(*(Problem(f"{cause} {remedy}".strip(), "pins") for cause in causes))


def _conflict(instance: Instance, model: Model, student: int) -> str:
    conflict, pins = editing.find_pin_conflict(model, student), instance.cohort.pins
    own = [pin for pin in pins if pin.student == instance.ids[student]]
    if conflict.impossible:
        named = _among(instance, own, conflict.impossible)
        subject = "this pin cannot hold" if len(named) == 1 else "these pins cannot all hold"
        return (
            f"{subject} within the student's ability, groups, free time, limits and "
            f"prerequisites, and the course's parts, periods and seats: {_listed(named)}."
        )
    if named := _among(instance, own, conflict.below_minimum):
        return f"too few others can join for its minimum size to let this hold: {_listed(named)}."
    rivals = {instance.ids[rival] for rival in conflict.rivals}
    theirs = [pin for pin in pins if pin.rule == "must" and pin.student in rivals]
    courses = {pin.course for pin in own}
    direct = [pin for pin in theirs if pin.course in courses]
    return f"there are too few seats for all of these pins: {_listed(own + (direct or theirs))}."


def _among(instance: Instance, own: Iterable[Pin], found: Iterable[editing.Pin]) -> list[Pin]:
    """The user's pins among those that the core found. The core also has some for results."""
    courses = instance.cohort.courses
    keys = {
        (courses[pin.course].id, None if pin.period == NONE else pin.period + 1, bool(pin.must))
        for pin in found
    }
    return [pin for pin in own if (pin.course, pin.period, pin.rule == "must") in keys]


def _listed(pins: Iterable[Pin]) -> str:
    words = sorted(
        f'"{pin.student}" {"must take" if pin.rule == "must" else "never takes"} "{pin.course}"'
        + (f" in period {pin.period}" if pin.period else "")
        for pin in pins
    )
    more = f"; and {len(words) - _MOST_NAMED} more" if len(words) > _MOST_NAMED else ""
    return "; ".join(words[:_MOST_NAMED]) + more
