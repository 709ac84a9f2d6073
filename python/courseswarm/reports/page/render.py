"""Fills report.html, and makes the short form that a notebook shows."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from markupsafe import Markup

from courseswarm.model.times import zone_rules
from courseswarm.planning.arrays.columns import Indices
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.reasons.misses import REASONS
from courseswarm.planning.wording import amount, count, heading
from courseswarm.reports import summary
from courseswarm.reports.page import programmes, sections
from courseswarm.reports.page.courses import courses_data
from courseswarm.reports.page.markup import each, table
from courseswarm.reports.page.students import listed_students, listing_notes, students_data
from courseswarm.reports.proofs import proof_lines

_SCRIPTS = ("common", "week", "path", "student", "courses", "students")


def render_report(outcome: Outcome) -> str:
    return report_and_notes(outcome)[0]


def report_and_notes(outcome: Outcome) -> tuple[str, list[str]]:
    """The notes say whom its list of students leaves out."""
    cohort, listed = outcome.cohort, listed_students(outcome)
    notes = listing_notes(outcome, len(listed))
    page = _file("report.html").format(
        headline=summary.headline(outcome),
        verdict=" ".join([summary.verdict(outcome), *summary.priorities(outcome)]),
        mood="broken" if outcome.figures.broken else "",
        context=f"{count(len(cohort.courses), 'course')} · {outcome.instance.calendar.describe()}",
        figures=each("<div><dt>{}</dt><dd>{} <small>{}</small></dd></div>", key_figures(outcome)),
        sections=report_sections(outcome),
        filters=each('<option value="{}">{}</option>', filters(outcome)),
        omitted=each('<p class="note" id="omitted">{}</p>', zip(notes)),
        zone_rules=zone_rules(),
        data=_data(outcome, listed, with_courses=True),
        style=_file("parts.css") + _file("report.css"),
        script=Markup("\n").join(_file(f"scripts/{name}.js") for name in _SCRIPTS),
    )
    return page, notes


def report_sections(outcome: Outcome) -> Markup:
    """Those on the plan as a whole."""
    zones, abilities = (
        outcome.instance.zones,
        outcome.instance.profiles.map(lambda p: str(p.ability)),
    )
    parts = (
        sections.violations(outcome),
        sections.proofs(outcome),
        programmes.ranks(outcome),
        programmes.passed_over(outcome),
        programmes.finishing(outcome),
        sections.reasons(outcome),
        sections.terms(outcome),
        programmes.holding_back(outcome),
        programmes.clashes(outcome),
        sections.fullest(outcome),
        sections.groups(outcome, "zones", "Time zone", zones, by_size=True),
        sections.groups(outcome, "abilities", "Ability", abilities, by_size=False),
        sections.search(outcome),
    )
    return Markup("\n").join(parts)


def student_data(outcome: Outcome, student: int) -> Markup:
    """The report's data as if it listed only this student."""
    return _data(outcome, np.array([student]), with_courses=False)


def render_notebook(outcome: Outcome) -> str:
    rows = [(name, f"{value} {unit}") for name, value, unit in key_figures(outcome)]
    rows += ((f"Not met: {reason}", f"{n:,}") for reason, n in outcome.reason_counts.items())
    figures = table("<td></td><td></td>", "<th>{}</th><td>{}</td>", rows)
    verdict = " ".join([summary.verdict(outcome), *proof_lines(outcome)])
    return Markup("<div><p><strong>{}.</strong> {}</p>{}</div>").format(
        summary.headline(outcome), verdict, figures
    )


def key_figures(outcome: Outcome) -> Iterator[tuple[str, str, str]]:
    figures = outcome.figures
    if outcome.bound is not None:
        yield "Bound on served", f"{outcome.bound:,}", "at most, in any plan"
    yield "Goals met", f"{figures.goals_met:,}", f"of {figures.goals:,}"
    if outcome.instance.has_ranks:
        yield "Rank sum", f"{figures.rank_sum:,}", ""
    if figures.credits:
        yield "Credits", amount(figures.credits), ""
    if figures.study_minutes or not figures.credits:
        yield "Study time", f"{figures.study_minutes / 60:,.0f}", "hours"
    yield "Satisfaction", f"{figures.satisfaction.overall:.1f}", "of 100"


def filters(outcome: Outcome) -> Iterator[tuple[str, str]]:
    if outcome.misses.passed_over:
        yield "passed", "Would rather have had another choice"
    if outcome.delays:
        yield "delayed", "Finishes later, or no longer does"
    yield from ((reason, REASONS[reason]) for reason in outcome.reason_counts)


def _data(outcome: Outcome, listed: Indices, *, with_courses: bool) -> Markup:
    texts, calendar = Numbering[str](), outcome.instance.calendar
    data = students_data(outcome, listed, texts)
    data |= {
        "courses": courses_data(outcome, texts) if with_courses else [],
        "texts": list(texts),
        "periods": [heading(calendar, n + 1) for n in range(calendar.settings.periods)],
        "fromPeriod": outcome.instance.history.from_period,
    }
    compact = json.dumps(data, ensure_ascii=False, separators=(",", ":"), check_circular=False)
    return Markup(compact.replace("<", "\\u003c"))  # so that no text can end the script element


def _file(name: str) -> Markup:
    return Markup((Path(__file__).parent / name).read_text("utf-8"))
