"""Each kind of change, and what it gains, in words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from courseswarm._curriculum import COSTS, figures_of
from courseswarm._curriculum.advice import Change, Trial
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course, Settings
from courseswarm.planning.instance import Instance
from courseswarm.planning.search.found import Found
from courseswarm.planning.wording import amount, count, duration, heading, label, series, weeks

_OPEN = {"goals_met": "goals met", "rank_sum": "rank sum"}
_COSTS = {cost.name: cost for cost in COSTS if cost.name != "changes"}


def more_served(before: int, after: int) -> str:
    return f"serve {count(after - before, 'more student')}, {after:,} in all"


def seat_lines(extras: Sequence[tuple[Course, int]], pools: dict[str, int], gain: str) -> list[str]:
    """A seat in both a course and its pool counts once."""
    by_pool = sum((Counter({course.pool: n}) for course, n in extras), Counter[str]())
    return [
        f"{count((by_pool | Counter(pools)).total(), 'more seat')} would {gain}:",
        *(f"  {n:>+4} {label(c)}, to a capacity of {c.capacity:,}" for c, n in extras),
        *(f'  {n:>+4} in the pool "{pool}"' for pool, n in pools.items()),
    ]


def section_lines(section: Course, copy_of: str, settings: Settings, gain: str) -> list[str]:
    details = [
        heading(Calendar(settings), section.periods[0]),
        section.meets and f"{section.meets} ({section.timezone or settings.timezone})",
        weeks(section.weeks),
        section.site and f"at {section.site}",
        section.parent and f"with {section.parent}",
        section.link and f"under link {section.link}",
        "no limit" if section.capacity is None else count(section.capacity, "seat"),
    ]
    like = label(replace(section, id=copy_of))
    return [f"Another {like} would {gain}.", f"{', '.join(filter(None, details))}."]


def release_lines(instance: Instance, change: Change, gain: str) -> list[str]:
    courses, groups, released = instance.cohort.courses, list(instance.groups), change.released
    return [
        f"Releasing {count(sum(released.values()), 'reserved seat')} would {gain}:",
        *(
            f'  {n:>4} of those for "{groups[g]}" in {label(courses[c])}'
            for (c, g), n in released.items()
        ),
    ]


def describe_gain(today: Trial, trial: Trial, aim: str) -> str:
    """In the first figure that improves, as the others may have given way to it."""
    old, new = today.figure, trial.figure
    if new("served") > old("served"):
        return more_served(old("served"), new("served"))
    if (goals := new("goals_met") - old("goals_met")) > 0:
        return f"meet {count(goals, 'more goal')}, {new('goals_met'):,} in all"
    name = next(name for name in figures_of(aim) if name in _COSTS and new(name) < old(name))
    if name != "rank_sum":
        saved = old(name) - new(name)
        by = duration(saved) if name == "study_minutes" else amount(saved / _COSTS[name].steps)
        return f"lower the {_COSTS[name].label} by {by}"
    lower = f"lower the rank sum from {old(name):,} to {new(name):,}"
    first = trial.first_choices - today.first_choices
    return f"{lower}, with {count(first, 'more first choice')}" if first > 0 else lower


def doubts(today: Found) -> list[str]:
    """A longer search might have gained as much."""
    figures = [
        f"{name} ({amount(bound.value)}, at best {amount(bound.best)})"
        for bound in today.bounds
        if not bound.is_proved and (name := _OPEN.get(bound.figure.removeprefix("priority_")))
    ]
    line = "Some of a gain may need no change. Not proved today: {}."
    return [line.format(series(figures))] if figures else []
