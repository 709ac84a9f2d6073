"""The parts of the report that depend on the plan."""

from collections import Counter
from dataclasses import asdict
from heapq import nlargest

import numpy as np
from markupsafe import Markup, escape

from courseswarm.planning.arrays.columns import Column
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.reasons.misses import REASONS
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.wording import count, title
from courseswarm.reports.page.chart import Chart, convergence
from courseswarm.reports.page.markup import each, measure, section, table
from courseswarm.reports.proofs import (
    at_best,
    bounds_in_play,
    in_units,
    larger_shares_are_open,
    name_of,
)
from courseswarm.reports.summary import assumptions, remarks, search_lines, share

_ROWS_SHOWN, _GROUPS_SHOWN = 10, 30
_TERMS = {
    "goals": ("Goals", "students who meet every goal"),
    "time_total": ("Hours", "students within their limits"),
    "time_slots": ("Times", "students free for every meeting"),
    "difficulty": ("Difficulty", "students with nothing too hard"),
    "seats": ("Seats", "offerings within their capacity"),
}
_FIGURE = """<figure>
<figcaption><strong>{0.title}.</strong> {0.caption}</figcaption>
<div class="plot" aria-hidden="true">
<div class="values"><span>{0.high}</span><span>{0.low}</span></div>
<svg viewBox="0 0 100 100" preserveAspectRatio="none">
<path class="bound" d="{0.bound}"/><path d="{0.line}"/></svg>
<div class="seconds"><span>0</span><span>{0.seconds}</span></div>
</div></figure>"""


def violations(outcome: Outcome) -> Markup:
    if not outcome.violations:
        return Markup()
    items = each("<li><code>{0}</code> {2}</li>", outcome.violations[:_ROWS_SHOWN])
    note = _for_terminal("courseswarm check --json", "lists them all.")
    return section("broken", "Broken rules", Markup("<ul>{}</ul>").format(items), note, wide=True)


def proofs(outcome: Outcome) -> Markup:
    """With all else that a reader should know of the plan as a whole."""
    lines = each("<p>{}</p>", zip([*remarks(outcome), *assumptions(outcome)]))
    if not (bounds := bounds_in_play(outcome)):
        return section("proofs", "Notes", lines, wide=True) if lines else lines
    note = "Each figure is compared with the plans that are at least as good in those above it."
    if larger_shares_are_open(outcome):
        note += " The larger shares, which count straight after the smallest, may not be the best."
    body = bounds_table(outcome, bounds) + Markup('<p class="note">{}</p>').format(note)
    return section("proofs", "How good it is", body + lines, wide=True)


def bounds_table(outcome: Outcome, bounds: list[Bound]) -> Markup:
    def row(bound: Bound) -> tuple[str, ...]:
        state = (
            ("proved", "Proved best") if bound.is_proved else ("open", at_best(bound).capitalize())
        )
        return name_of(bound, outcome).capitalize(), in_units(bound, bound.value), *state

    return table(
        '<th>In order of importance</th><th class="number">This plan</th><th>Standing</th>',
        '<th scope="row">{}</th><td class="number">{}</td><td class="{}">{}</td>',
        map(row, bounds),
    )


def reasons(outcome: Outcome) -> Markup:
    if not outcome.reason_counts:
        return Markup()
    aim = outcome.run.options.aim if outcome.run else "served"
    command = "courseswarm advise" + f" --aim {aim}" * (aim not in ("served", "paper"))
    note = "An unmet goal counts under the first obstacle in its way. " + _for_terminal(
        command, "says where seats or another section would help most."
    )
    body = reason_table("Goals", Counter(outcome.reason_counts))
    return section("reasons", "Why goals are not met", body, note)


def _for_terminal(command: str, words: str) -> Markup:
    """The app hides it."""
    return Markup('<span class="terminal"><code>{}</code> {}</span>').format(command, words)


def reason_table(unit: str, counts: Counter[str]) -> Markup:
    most = max(counts.values())
    rows = ((REASONS[r], r, measure(f"{n:,}", n, most, warm=True)) for r, n in counts.most_common())
    template = '<th scope="row">{} <code>{}</code></th>{}'
    return table(f"<th>Reason</th><th>{unit}</th>", template, rows)


def terms(outcome: Outcome) -> Markup:
    percents = asdict(outcome.figures.satisfaction)
    rows = (
        (*words, measure(f"{percents[term]:.1f}%", percents[term], 100))
        for term, words in _TERMS.items()
    )
    body = table("<th>Of</th><th>Share</th>", '<th scope="row">{} <small>{}</small></th>{}', rows)
    note = "Satisfaction is the mean of the five, so even an empty plan scores 80."
    return section("terms", "Satisfaction", body, note)


def fullest(outcome: Outcome) -> Markup:
    offerings, waiting = outcome.instance.offerings, outcome.waiting
    seated, terms = outcome.seated.tolist(), outcome.cohort.settings.terms
    limits = zip(outcome.instance.limits, outcome.seated_in_limits, strict=True)
    in_full_pool = {o for row, n in limits if row.pool and n >= row.seats for o in row.offerings}

    def pressure(index: int) -> tuple[float, int, int]:
        capacity = offerings[index].capacity
        fill = seated[index] / capacity if capacity else 1
        return max(fill, waiting[index] > 0), waiting[index], seated[index]

    def row(index: int) -> tuple[object, ...]:
        offering, taken = offerings[index], seated[index]
        course = outcome.cohort.courses[offering.course]
        limit = ", no limit" if course.capacity is None else f" of {course.capacity:,}"
        if waiting[index] and taken < offering.capacity:
            limit += ", pool full" if index in in_full_pool else ", rest reserved"
        short = waiting[index] > 0 or taken > offering.capacity
        seats = measure(f"{taken:,}{limit}", taken, offering.capacity, warm=short)
        names = (title(course), course.id) if title(course) else (course.id, "")
        period = terms[offering.period].name if terms else offering.period + 1
        return *names, period, seats, waiting[index]

    wanted = (index for index, students in enumerate(seated) if students or waiting[index])
    if not (shown := nlargest(_ROWS_SHOWN, wanted, key=pressure)):
        return section("fullest", "Fullest offerings", Markup("<p>Nobody takes a course.</p>"))
    several = outcome.cohort.settings.periods > 1
    body = table(
        "<th>Course</th>"
        + f'<th class="number">{"Term" if terms else "Period"}</th>' * several
        + '<th>Seats taken</th><th class="number">Waiting</th>',
        '<th scope="row"><bdi>{0}</bdi> <small><bdi>{1}</bdi></small></th>'
        + '<td class="number period">{2}</td>' * several
        + '{3}<td class="number">{4:,}</td>',
        map(row, shown),
    )
    note = (
        "Waiting: students whose nearest way to a goal or a better choice lacks only seats, one of "
        "them here. Its waiting list says who could use one freed seat."
    )
    return section("fullest", "Fullest offerings", body, note, wide=True)


def groups(outcome: Outcome, id: str, heading: str, names: Column[str], *, by_size: bool) -> Markup:
    """How the students who share a name fare, given a name for each, if these differ."""
    named = names.merged()
    group = named.codes
    if len(named.values) < 2:
        return Markup()
    missed, goals = outcome.goals_missed, outcome.review.goals
    counted = np.ones(len(group)), missed == 0, goals, goals - missed
    sums = np.array([np.bincount(group, weights) for weights in counted], np.int64).T
    rows = sorted(zip(named.values, sums, strict=True), key=lambda g: (-g[1][0] * by_size, g[0]))
    if rest := rows[_GROUPS_SHOWN:]:
        rows[_GROUPS_SHOWN:] = [(count(len(rest), "other"), sum(figures for _, figures in rest))]

    def row(name: str, students: int, served: int, goals: int, met: int) -> tuple[object, ...]:
        breakable = escape(name).replace("/", Markup("/<wbr>"))
        fared = measure(share(served, students), served, students)
        return breakable, students, fared, share(met, goals)

    body = table(
        f'<th>{heading}</th><th class="number">Students</th><th>Served</th>'
        '<th class="number">Goals met</th>',
        '<th scope="row">{}</th><td class="number">{:,}</td>{}<td class="number">{}</td>',
        (row(name, *figures.tolist()) for name, figures in rows),
    )
    return section(id, f"By {heading.lower()}", body)


def search(outcome: Outcome) -> Markup:
    if outcome.run is None:
        return Markup()
    options, found = outcome.run
    in_terms = bool(outcome.cohort.settings.terms)
    drawn = charts(convergence(found.trace, options.aim, found.seconds, found.bound, in_terms))
    body = Markup("<p>{}</p>{}").format(" ".join(search_lines(outcome)), drawn)
    return section("searching", "How the search went", body, wide=True)


def charts(shown: list[Chart]) -> Markup:
    return Markup('<div class="charts">{}</div>').format(each(_FIGURE, zip(shown)))
