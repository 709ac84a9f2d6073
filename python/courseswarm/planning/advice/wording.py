"""Each kind of change, and what it gains, in words."""

from dataclasses import replace

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course, Settings
from courseswarm.planning.advice.releases import releases
from courseswarm.planning.advice.seats import ExtraSeats, extra_seats, seats_in_all
from courseswarm.planning.advice.trials import Trial
from courseswarm.planning.wording import amount, count, heading, label, series, weeks

_OPEN = {"goals_met": "goals met", "rank_sum": "rank sum"}


def more_served(before: int, after: int) -> str:
    return f"serve {count(after - before, 'more student')}, {after:,} in all"


def seat_lines(extras: list[ExtraSeats], pools: dict[str, int], gain: str) -> list[str]:
    return [
        f"{count(seats_in_all(extras, pools), 'more seat')} would {gain}:",
        *(
            f"  {n:>+4} {label(course)}, to a capacity of {course.capacity:,}"
            for course, n in extras
        ),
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


def describe_seats(today: Trial, trial: Trial) -> list[str]:
    return seat_lines(*extra_seats(today.courses, trial.courses), describe_gain(today, trial))


def describe_release(today: Trial, trial: Trial) -> list[str]:
    rows = list(releases(today.courses, trial.courses))
    total = count(sum(seats for *_, seats in rows), "reserved seat")
    return [
        f"Releasing {total} would {describe_gain(today, trial)}:",
        *(f'  {n:>4} of those for "{group}" in {label(course)}' for course, group, n in rows),
    ]


def describe_gain(today: Trial, trial: Trial) -> str:
    """In the first figure that improves, as the others may have given way to it."""
    old, new = today.figures, trial.figures
    if new.served > old.served:
        return more_served(old.served, new.served)
    if new.goals_met > old.goals_met:
        return f"meet {count(new.goals_met - old.goals_met, 'more goal')}, {new.goals_met:,} in all"
    lower = f"lower the rank sum from {old.rank_sum:,} to {new.rank_sum:,}"
    first = new.ranks[0] - old.ranks[0]
    return f"{lower}, with {count(first, 'more first choice')}" if first > 0 else lower


def doubts(today: Trial) -> list[str]:
    """A longer search might have gained as much."""
    figures = [
        f"{name} ({amount(bound.value)}, at best {amount(bound.best)})"
        for bound in today.found.bounds
        if not bound.is_proved and (name := _OPEN.get(bound.figure.removeprefix("priority_")))
    ]
    return [f"Some of a gain may need no change. Not proved today: {series(figures)}."] * bool(
        figures
    )
