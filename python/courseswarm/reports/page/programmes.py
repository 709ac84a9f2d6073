"""The parts of the report that only choices, sections or degrees have. Each may be empty."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from markupsafe import Markup

from courseswarm.planning import wording
from courseswarm.planning.outcome import Outcome
from courseswarm.reports.page.markup import measure, section, table
from courseswarm.reports.page.sections import reason_table
from courseswarm.reports.summary import share

_ROWS_SHOWN, _RANKS_SHOWN = 10, 12


def ranks(outcome: Outcome) -> Markup:
    """Of the requests that rank their choices. Every other goal has rank 1."""
    if not outcome.instance.has_ranks:
        return Markup()
    requests, texts = outcome.instance.requests.values(), outcome.instance.asked
    ranked_needs = np.array([r.need * (r.worst_rank > 1) for r in requests])[texts.items]
    met = outcome.review.requests
    is_ranked = ranked_needs[texts.starts[met.owners()] + met.items] > 0
    given = Counter(np.minimum(outcome.review.ranks.items[is_ranked], _RANKS_SHOWN).tolist())
    asked = int(ranked_needs.sum())
    rows = [
        (f"{wording.ordinal(rank)} {'or lower' if rank == _RANKS_SHOWN else 'choice'}", given[rank])
        for rank in range(1, max(given, default=0) + 1)
    ]
    others = outcome.figures.goals_met - given.total()
    note = f"Left out: {wording.count(others, 'goal')} met without a ranking." if others else ""
    body = _shares("Rank", "Goals", rows, ("None", asked - given.total()))
    return section("ranks", "Choices given", body, note)


def passed_over(outcome: Outcome) -> Markup:
    if not outcome.misses.passed_over:
        return Markup()
    body = reason_table("Choices", outcome.misses.passed_over.count_reasons())
    note = "Each choice that a student would rather have had. Their own entry gives the details."
    return section("passed", "Why not a better choice", body, note)


def clashes(outcome: Outcome) -> Markup:
    instance = outcome.instance
    if not (found := outcome.clashes):
        return Markup()

    def cell(index: int) -> Markup:
        offering = instance.offerings[index]
        course, zone = outcome.cohort.courses[offering.course], outcome.cohort.settings.timezone
        meets = wording.schedule(instance.timetables[offering.timetable], zone)
        site = f", at {course.site}" if course.site else ""
        name = wording.subject(course)
        return Markup("<bdi>{}</bdi> <small><bdi>{}</bdi>: {}</small>").format(
            name, wording.label(course), meets + site
        )

    rows = ((*map(cell, pair), goal, choice) for pair, goal, choice in found[:_ROWS_SHOWN])
    header = '<th>Course</th><th>Clashes with</th><th class="number">Lose a goal</th>'
    template = '<td>{}</td><td>{}</td><td class="number">{:,}</td>'
    if instance.has_ranks:
        header += '<th class="number">Get a worse choice</th>'
        template += '<td class="number">{:,}</td>'
    note = (
        f"Of {wording.count(len(found), 'pair')}. It counts the students whose nearest way to a "
        "course is stopped by the clash, and shows the two sections that do so most often."
    )
    body = table(header, template, rows)
    return section("clashes", "Clashes that cost the most students", body, note, wide=True)


def finishing(outcome: Outcome) -> Markup:
    if not outcome.spans_terms:
        return Markup()
    counts, calendar = outcome.finishing, outcome.instance.calendar
    periods = range(min(filter(None, counts), default=1), max(counts, default=0) + 1)
    rows = [("Need no course", counts[0])] if 0 in counts else []
    rows += ((wording.heading(calendar, period), counts.get(period, 0)) for period in periods)
    unserved = "Not served", outcome.figures.students - outcome.figures.served
    aim = outcome.run.options.aim if outcome.run else "soonest"
    note = "" if aim == "soonest" else f'The aim was "{aim}". Only "soonest" tries to finish early.'
    return section(
        "finishing", "Who finishes when", _shares("Last period", "Students", rows, unserved), note
    )


def holding_back(outcome: Outcome) -> Markup:
    if not outcome.spans_terms:
        return Markup()
    in_chain, full, not_run = Counter[str](), Counter[str](), Counter[str]()
    for chain, students in Counter(outcome.chains).items():
        for link in chain.links:
            name = wording.short_name(link.step.course)
            in_chain[name] += students
            full[name] += students * bool(link.full)
            not_run[name] += students * bool(link.not_run)
    if not in_chain:
        return Markup()
    titles = {wording.short_name(course): course.title for course in outcome.cohort.courses}
    worst = sorted(in_chain, key=lambda name: (-full[name] - not_run[name], -in_chain[name]))
    body = table(
        '<th>Course</th><th class="number">In their chain</th>'
        '<th class="number">Wait for a seat</th><th class="number">Wait for it to run</th>',
        '<th scope="row"><bdi>{}</bdi> <small><bdi>{}</bdi></small></th>'
        + '<td class="number">{:,}</td>' * 3,
        ((n, titles[n], in_chain[n], full[n], not_run[n]) for n in worst[:_ROWS_SHOWN]),
    )
    note = (
        "Served students, by the longest chain of courses that leads to their last one. They wait "
        "if they were ready for a course earlier, but it was always full or did not run. A wait "
        "that their own limits cause is not counted."
    )
    return section("holding", "Courses that hold students back", body, note, wide=True)


def _shares(what: str, unit: str, rows: Iterable[tuple[str, int]], rest: tuple[str, int]) -> Markup:
    """`rest` is those who got nothing, if there are any."""
    every = [*((name, n, False) for name, n in rows), *[(*rest, True)] * bool(rest[1])]
    whole = sum(n for _, n, _ in every)
    return table(
        f'<th>{what}</th><th class="number">{unit}</th><th>Share</th>',
        '<th scope="row">{}</th><td class="number">{:,}</td>{}',
        ((name, n, measure(share(n, whole), n, whole, warm=warm)) for name, n, warm in every),
    )
