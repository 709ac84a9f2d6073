"""A plan's figures: as summary.json holds them, and as a coordinator reads them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import compress
from typing import Any

from courseswarm.model.times import zone_rules
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.planner import FAULT
from courseswarm.planning.wording import amount, count, duration, label, ordinal, seconds, series
from courseswarm.reports.proofs import most_to_win, proof_lines

FORMAT = 1
_STOPPED = {
    "optimal": "it had proved that no plan is better",
    "stalled": "it was gaining too little to go on",
    "seconds": "its time was up",
    "iterations": "it had done its iterations",
    "evaluations": "it had used its evaluations",
    "interrupted": "it was interrupted. This is the best plan so far",
}
# Every other rule counts students.
_COUNTED = dict.fromkeys(("seats", "minimum", "reserved"), "offering") | {"unknown": "row"}
_PUT_FIRST = {
    "goals_met": " without meeting fewer goals",
    "least_share": " in a plan that is as fair",
}
_MOST_NAMED, _MOST_RANKS = 5, 10


def summary_data(outcome: Outcome) -> dict[str, Any]:
    given = outcome.cohort.settings
    settings = {
        "start": given.start.isoformat(),
        "period_days": given.period_days,
        "periods": given.periods,
        "timezone": given.timezone,
        "terms": [{key: str(v) for key, v in term._asdict().items()} for term in given.terms],
        "holidays": [day.isoformat() for day in given.holidays],
        "travel": given.travel,
        "zone_rules": zone_rules(),
        "from_period": outcome.instance.history.from_period,
    }
    data = {"format": FORMAT, **asdict(outcome.figures), "bound": outcome.bound}
    data["bounds"] = {bound.figure: bound.best for bound in outcome.bounds}
    data |= {bound.figure: bound.value for bound in outcome.bounds if bound.figure not in data}
    data["proved"] = [bound.figure for bound in outcome.bounds if bound.is_proved]
    data["unmet"] = outcome.reason_counts
    data["notes"] = assumptions(outcome)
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
    if outcome.bound > outcome.figures.served:
        return f"It keeps every rule, and {_room_to_serve(outcome, outcome.bound)}."
    what = "That" if outcome.run and outcome.run.found.stopped == "optimal" else "That number"
    return f"{what} is optimal: no plan that keeps the rules serves more."


def _room_to_serve(outcome: Outcome, bound: int) -> str:
    """Where the aim puts something else first, only plans that are as good in that are rivals."""
    first = outcome.bounds[0] if outcome.bounds else None
    at_no_loss = next((round(b.best) for b in outcome.bounds if b.figure == "served"), None)
    condition = ""
    if first and first.figure != "served" and at_no_loss is not None:
        condition = _PUT_FIRST.get(first.figure, " without a loss in what the aim puts first")
    if room := min(bound, bound if at_no_loss is None else at_no_loss) - outcome.figures.served:
        return f"at most {count(room, 'more student')} could be served{condition}"
    return f"no more students could be served{condition}"


def assumptions(outcome: Outcome) -> list[str]:
    """How the input was taken, where it could have been meant otherwise."""
    held = compress(outcome.instance.offerings, outcome.seated)
    periods = outcome.instance.calendar.assumptions(offering.period for offering in held)
    return [*outcome.cohort.notes, *periods]


def search_lines(outcome: Outcome) -> list[str]:
    if outcome.run is None:
        return []
    options, found = outcome.run
    lot = f"Ties between students were drawn by lot, with seed {options.seed}."
    ended = f"The search ended after {seconds(found.seconds)}: {_STOPPED[found.stopped]}."
    if options.method != "auto":
        return [ended]
    return [lot, ended, *most_to_win(outcome), *[FAULT] * found.is_faulty]


def priorities(outcome: Outcome) -> list[str]:
    """Follows the verdict."""
    if outcome.run is None or (most := outcome.run.found.priority_bound) is None:
        return []
    served = amount(outcome.priority_served)
    return [f"Their priorities add up to {served}, of at most {amount(most)}."]


def remarks(outcome: Outcome) -> list[str]:
    """What only some plans have: minimum sizes and changes."""
    changes = [_changes(outcome), *_delays(outcome)] if outcome.replanned else []
    return _not_running(outcome) + changes


def summary_lines(outcome: Outcome) -> list[str]:
    figures = outcome.figures
    lines = [f"{headline(outcome)}.", verdict(outcome), *priorities(outcome), *_totals(outcome)]
    if counts := sorted(outcome.reason_counts.items(), key=lambda item: -item[1]):
        lines.append(f"Not met: {', '.join(f'{goals:,} {reason}' for reason, goals in counts)}.")
    if figures.broken or (outcome.run and outcome.run.options.aim == "paper"):
        terms = asdict(figures.satisfaction)
        overall = terms.pop("overall")
        each = ", ".join(f"{name} {percent:.1f}" for name, percent in terms.items())
        lines.append(f"Satisfaction {overall:.2f}: {each}.")
    parts = remarks, proof_lines, assumptions, search_lines
    return lines + [line for part in parts for line in part(outcome)]


def share(part: int, whole: int) -> str:
    """A percentage that is 0 or 100 only if it is exactly that."""
    if part in (0, whole):
        return "100%" if part == whole else "0%"
    return f"{min(max(100 * part / whole, 0.1), 99.9):.1f}%"


def _totals(outcome: Outcome) -> Iterator[str]:
    figures = outcome.figures
    costs = [count(figures.credits, "credit")] if figures.credits else []
    if figures.study_minutes or not costs:
        costs.append(f"{duration(figures.study_minutes)} of study")
    met = f"{figures.goals_met:,} of {count(figures.goals, 'goal')} met"
    yield f"{met}, with {series(costs)} in all."
    if outcome.instance.has_ranks and figures.ranks:
        given = [f"{ordinal(rank)} {n:,}" for rank, n in enumerate(figures.ranks, 1) if n]
        if len(given) > _MOST_RANKS:
            rest = [n for n in figures.ranks if n][_MOST_RANKS - 1 :]
            given[_MOST_RANKS - 1 :] = [f"lower {sum(rest):,}"]
        yield f"By rank of choice: {'; '.join(given)}. The rank sum is {figures.rank_sum:,}."
    if outcome.instance.has_preferences:
        yield f"{count(figures.outside, 'enrolment')} outside preferred times."
    if outcome.spans_terms and (finishing := outcome.finishing):
        name = outcome.instance.calendar.name
        groups = [f"{n:,} in {name(period)}" for period, n in finishing.items() if period]
        if groups:
            yield f"The served students finish: {series(groups)}."
        if any(bound.figure == "finish" for bound in outcome.bounds):
            unit = "term" if outcome.cohort.settings.terms else "period"
            yield f"Counted to each student's last, that is {count(figures.finish, unit)} in all."


def _not_running(outcome: Outcome) -> list[str]:
    courses, offerings = outcome.cohort.courses, outcome.instance.offerings
    running = {offering.course for offering in compress(offerings, outcome.seated)}
    idle = dict.fromkeys(o.course for o in offerings if o.minimum > 1 and o.course not in running)
    if not idle:
        return []
    names = series([label(courses[index]) for index in idle], _MOST_NAMED)
    verb = "does" if len(idle) == 1 else "do"
    return [f"{count(len(idle), 'course')} with a minimum size {verb} not run: {names}."]


def _delays(outcome: Outcome) -> Iterator[str]:
    name = outcome.instance.calendar.name
    later = [f"{id} ({name(now)}, was {name(was)})" for id, now, was in outcome.delays if now]
    if later:
        verb = "finishes" if len(later) == 1 else "finish"
        yield f"{count(len(later), 'student')} now {verb} later: {series(later, _MOST_NAMED)}."
    if never := [delay.student for delay in outcome.delays if delay.period is None]:
        verb = "finishes" if len(never) == 1 else "finish"
        yield f"{count(len(never), 'student')} no longer {verb}: {series(never, _MOST_NAMED)}."


def _changes(outcome: Outcome) -> str:
    changed = (p for c in outcome.changes for p in (c.period, c.previous_period) if p and p > 0)
    first = min([outcome.instance.history.from_period, *changed])  # a move by hand may be earlier
    since = f"From {outcome.instance.calendar.name(first)} on"
    if not outcome.changes:
        return f"{since}, nothing has changed."
    kinds = Counter(change.change for change in outcome.changes)
    students = count(len({change.student for change in outcome.changes}), "student")
    each = ", ".join(f"{number:,} {kind}" for kind, number in sorted(kinds.items()))
    return f"{since}, enrolments have changed for {students}: {each}."
