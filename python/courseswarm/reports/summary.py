"""A plan's figures: as summary.json holds them, and as a coordinator reads them."""

from collections import Counter
from dataclasses import asdict
from itertools import compress
from typing import Any

from courseswarm.model.calendar import Calendar
from courseswarm.model.times import zone_rules
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.wording import count, duration, seconds, series

FORMAT = 1
_STOPPED = {
    "optimal": "it had proved that no plan is better",
    "stalled": "it was making no more progress",
    "seconds": "its time was up",
    "iterations": "it had done its iterations",
    "evaluations": "it had used its evaluations",
    "interrupted": "it was interrupted. This is the best plan so far",
}
_COUNTED = dict.fromkeys(("seats", "minimum", "reserved"), "offering") | {
    "unknown": "row"
}  # every other rule counts students


def summary_data(outcome: Outcome) -> dict[str, Any]:
    given = outcome.cohort.settings
    settings = {
        "start": given.start.isoformat(),
        "period_days": given.period_days,
        "periods": given.periods,
        "timezone": given.timezone,
        "zone_rules": zone_rules(),
        "from_period": outcome.instance.history.from_period,
    }
    data = {"format": FORMAT, **asdict(outcome.figures), "bound": outcome.bound}
    data["bounds"] = {bound.figure: bound.best for bound in outcome.bounds}
    data |= {bound.figure: bound.value for bound in outcome.bounds if bound.figure not in data}
    data["unmet"] = outcome.reason_counts
    if outcome.run:
        options, found = outcome.run
        if found.priority_bound is not None:
            data["priority_served"] = outcome.priority_served
            data["priority_bound"] = found.priority_bound
        data |= {"stopped": found.stopped, "seconds": round(found.seconds, 3), "seed": options.seed}
        settings |= {name: value for name, value in asdict(options).items() if name != "seed"}
    return data | {"settings": settings}


def headline(outcome: Outcome) -> str:
    served, students = outcome.figures.served, outcome.figures.students
    return f"{served:,} of {count(students, 'student')} served ({share(served, students)})"


def verdict(outcome: Outcome) -> str:
    """Whether the plan can be used, and how near it is to the best."""
    if broken := outcome.figures.broken:
        rules = [
            f"{rule} ({count(n, _COUNTED.get(rule, 'student'))})" for rule, n in broken.items()
        ]
        return f"This plan breaks rules, so it cannot be used as it is: {series(rules)}."
    if outcome.bound is None:
        return "This plan keeps every rule."
    if room := outcome.bound - outcome.figures.served:
        return f"It keeps every rule, and at most {count(room, 'more student')} could be served."
    return "That is optimal: no plan that keeps the rules serves more."


def remarks(outcome: Outcome) -> list[str]:
    """What only some plans have: priorities, changes, and a search."""
    held = compress(outcome.instance.offerings, outcome.seated)
    lines = Calendar(outcome.cohort.settings).assumptions(offering.period for offering in held)
    if outcome.run and (most := outcome.run.found.priority_bound) is not None:
        served = outcome.priority_served
        lines.append(f"Their priorities add up to {served:,.10g}, of at most {most:,.10g}.")
    if outcome.replanned:
        lines.append(_changes(outcome))
    if outcome.run:
        found = outcome.run.found
        lines.append(f"The search ended after {seconds(found.seconds)}: {_STOPPED[found.stopped]}.")
    return lines


def summary_lines(outcome: Outcome) -> list[str]:
    figures = outcome.figures
    met = f"{figures.goals_met:,} of {count(figures.goals, 'goal')} met"
    lines = [
        f"{headline(outcome)}.",
        verdict(outcome),
        f"{met}, with {duration(figures.study_minutes)} of study in all.",
    ]
    if counts := sorted(outcome.reason_counts.items(), key=lambda item: -item[1]):
        lines.append(f"Not met: {', '.join(f'{goals:,} {reason}' for reason, goals in counts)}.")
    if figures.broken or (outcome.run and outcome.run.options.aim == "paper"):
        terms = asdict(figures.satisfaction)
        overall = terms.pop("overall")
        each = ", ".join(f"{name} {percent:.1f}" for name, percent in terms.items())
        lines.append(f"Satisfaction {overall:.2f}: {each}.")
    return lines + remarks(outcome)


def share(part: int, whole: int) -> str:
    """A percentage that is 0 or 100 only if it is exactly that."""
    if part in (0, whole):
        return "100%" if part == whole else "0%"
    return f"{min(max(100 * part / whole, 0.1), 99.9):.1f}%"


def _changes(outcome: Outcome) -> str:
    since = f"From period {outcome.instance.history.from_period} on"
    if not outcome.changes:
        return f"{since}, nothing has changed."
    kinds = Counter(change.change for change in outcome.changes)
    students = count(len({change.student for change in outcome.changes}), "student")
    each = ", ".join(f"{number:,} {kind}" for kind, number in sorted(kinds.items()))
    return f"{since}, enrolments have changed for {students}: {each}."
