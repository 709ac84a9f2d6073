"""The parts of the report that depend on the plan."""

from collections.abc import Iterable
from dataclasses import asdict
from heapq import nlargest

import numpy as np
from markupsafe import Markup, escape

from courseswarm.planning.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.reasons import REASONS
from courseswarm.planning.wording import count
from courseswarm.reports.page.chart import convergence
from courseswarm.reports.page.markup import each, measure, table
from courseswarm.reports.summary import search_lines, share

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
    note = Markup('<p class="note"><code>courseswarm check --json</code> lists them all.</p>')
    return _wide("Broken rules", Markup("<ul>{}</ul>").format(items) + note)


def reasons(outcome: Outcome) -> Markup:
    counts = sorted(outcome.reason_counts.items(), key=lambda item: -item[1])
    if not counts:
        return Markup("<p>Every goal is met.</p>")
    rows = ((REASONS[r], r, measure(f"{n:,}", n, counts[0][1], warm=True)) for r, n in counts)
    return table("<th>Reason</th><th>Goals</th>", '<th scope="row">{} <code>{}</code></th>{}', rows)


def terms(outcome: Outcome) -> Markup:
    percents = asdict(outcome.figures.satisfaction)
    rows = (
        (*words, measure(f"{percents[term]:.1f}%", percents[term], 100))
        for term, words in _TERMS.items()
    )
    return table("<th>Term</th><th>Share</th>", '<th scope="row">{} <small>{}</small></th>{}', rows)


def fullest(outcome: Outcome) -> Markup:
    offerings, waiting = outcome.instance.offerings, outcome.waiting
    seated = outcome.seated.tolist()

    def pressure(index: int) -> tuple[float, int, int]:
        capacity = offerings[index].capacity
        return seated[index] / capacity if capacity else 1, waiting[index], seated[index]

    def row(index: int) -> tuple[object, ...]:
        offering, taken = offerings[index], seated[index]
        course = outcome.cohort.courses[offering.course]
        limit = ", no limit" if course.capacity is None else f" of {course.capacity:,}"
        short = waiting[index] > 0 or taken > offering.capacity
        seats = measure(f"{taken:,}{limit}", taken, offering.capacity, warm=short)
        names = (course.title, course.id) if course.title else (course.id, "")
        return *names, offering.period + 1, seats, waiting[index]

    wanted = (index for index, students in enumerate(seated) if students or waiting[index])
    if not (shown := nlargest(_ROWS_SHOWN, wanted, key=pressure)):
        return Markup("<p>Nobody takes a course.</p>")
    return table(
        '<th>Course</th><th class="number">Period</th><th>Seats taken</th>'
        '<th class="number">Waiting</th>',
        '<th scope="row"><bdi>{}</bdi> <small><bdi>{}</bdi></small></th>'
        '<td class="number">{}</td>{}<td class="number">{:,}</td>',
        map(row, shown),
    )


def groups(outcome: Outcome, heading: str, names: Iterable[str], *, by_size: bool) -> Markup:
    """How the students who share a name fare, given a name for each."""
    numbers = Numbering[str]()
    group = np.fromiter(map(numbers.__getitem__, names), np.int64)
    missed, goals = outcome.goals_missed, outcome.review.goals
    counted = np.ones(len(group)), missed == 0, goals, goals - missed
    sums = np.array([np.bincount(group, weights) for weights in counted], np.int64).T
    rows = sorted(zip(numbers, sums, strict=True), key=lambda g: (-g[1][0] * by_size, g[0]))
    if rest := rows[_GROUPS_SHOWN:]:
        rows[_GROUPS_SHOWN:] = [(count(len(rest), "other"), sum(figures for _, figures in rest))]

    def row(name: str, students: int, served: int, goals: int, met: int) -> tuple[object, ...]:
        breakable = escape(name).replace("/", Markup("/<wbr>"))
        fared = measure(share(served, students), served, students)
        return breakable, students, fared, share(met, goals)

    return table(
        f'<th>{heading}</th><th class="number">Students</th><th>Served</th>'
        '<th class="number">Goals met</th>',
        '<th scope="row">{}</th><td class="number">{:,}</td>{}<td class="number">{}</td>',
        (row(name, *figures.tolist()) for name, figures in rows),
    )


def search(outcome: Outcome) -> Markup:
    if outcome.run is None:
        return Markup()
    charts = each(_FIGURE, zip(convergence(outcome.run)))
    body = Markup('<p>{}</p><div class="charts">{}</div>')
    return _wide("How the search went", body.format(" ".join(search_lines(outcome)), charts))


def _wide(heading: str, body: Markup) -> Markup:
    return Markup('<section class="wide"><h2>{}</h2>{}</section>').format(heading, body)
