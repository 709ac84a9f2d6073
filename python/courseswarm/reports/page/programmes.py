"""The data of the sections that only ranked choices, timetables or degrees give a report."""

from collections import Counter

import numpy as np

from courseswarm.planning import wording
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.chains import step_name
from courseswarm.reports.page.sections import ROWS_SHOWN, Data

_RANKS_SHOWN = 12


def ranks(outcome: Outcome) -> Data | None:
    """How many goals were met at each rank. Only requests that rank their choices count."""
    if not outcome.instance.has_ranks:
        return None
    requests, asked = outcome.instance.requests.values(), outcome.instance.asked
    ranked_needs = np.array([r.need * (r.worst_rank > 1) for r in requests])[asked.items]
    met = outcome.review.requests
    is_ranked = ranked_needs[asked.starts[met.owners()] + met.items] > 0
    given = Counter(np.minimum(outcome.review.ranks.items[is_ranked], _RANKS_SHOWN).tolist())
    rows = [
        (f"{wording.ordinal(rank)} {'or lower' if rank == _RANKS_SHOWN else 'choice'}", given[rank])
        for rank in range(1, max(given, default=0) + 1)
    ]
    return {
        "rows": rows,
        "unmet": int(ranked_needs.sum()) - given.total(),
        "met_without_ranking": outcome.figures.goals_met - given.total(),
    }


def passed_over(outcome: Outcome) -> list[tuple[str, int]]:
    """How many better choices were not given for each reason, the commonest first."""
    choices = outcome.misses.passed_over
    return choices.count_reasons().most_common() if choices else []


def clashes(outcome: Outcome) -> Data | None:
    """The pairs of courses whose clash costs the most students a goal or a choice."""
    instance = outcome.instance
    if not outcome.clashes:
        return None

    def section(index: int) -> Data:
        offering, zone = instance.offerings[index], outcome.cohort.settings.timezone
        return {
            "course": outcome.cohort.courses[offering.course],
            "meets": wording.schedule(instance.patterns[offering.pattern], zone),
        }

    rows = [
        {"pair": list(map(section, pair)), "lose_goal": goal, "worse_choice": choice}
        for pair, goal, choice in outcome.clashes[:ROWS_SHOWN]
    ]
    return {"rows": rows, "pairs": len(outcome.clashes), "has_ranks": instance.has_ranks}


def finishing(outcome: Outcome) -> Data | None:
    """How many students finish in each period."""
    if not outcome.spans_terms:
        return None
    counts, calendar = outcome.finishing, outcome.instance.calendar
    periods = range(min(filter(None, counts), default=1), max(counts, default=0) + 1)
    rows = [("Need no course", counts[0])] if 0 in counts else []
    rows += ((wording.heading(calendar, period), counts.get(period, 0)) for period in periods)
    return {"rows": rows, "unserved": outcome.figures.students - outcome.figures.served}


def holding_back(outcome: Outcome) -> list[Data]:
    """The courses in students' longest chains of prerequisites, the most waited for first."""
    if not outcome.spans_terms:
        return []
    in_chain, full, not_run = Counter[str](), Counter[str](), Counter[str]()
    for chain, students in Counter(filter(None, outcome.chains)).items():
        for step in chain.steps:
            name = step_name(outcome.instance, step)
            in_chain[name] += students
            full[name] += students * bool(step.full)
            not_run[name] += students * bool(step.not_run)
    titles = {wording.short_name(course): course.title for course in outcome.cohort.courses}
    worst = sorted(in_chain, key=lambda name: (-full[name] - not_run[name], -in_chain[name]))
    return [
        {
            "name": name,
            "title": titles[name],
            "in_chain": in_chain[name],
            "wait_for_seat": full[name],
            "wait_to_run": not_run[name],
        }
        for name in worst[:ROWS_SHOWN]
    ]
