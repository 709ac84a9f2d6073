"""Gathers the data of report.html and of a notebook's summary, and fills their templates."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from courseswarm.model.times import zone_rules
from courseswarm.planning.arrays.columns import Indices
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.reasons.misses import REASONS
from courseswarm.planning.wording import amount, heading
from courseswarm.reports.page import programmes, sections
from courseswarm.reports.page.courses import courses_data
from courseswarm.reports.page.environment import render_template
from courseswarm.reports.page.students import listed_students, listing_notes, students_data
from courseswarm.reports.proofs import proof_lines


def render_report(outcome: Outcome) -> str:
    return report_and_notes(outcome)[0]


def report_and_notes(outcome: Outcome) -> tuple[str, list[str]]:
    """The notes say whom its list of students leaves out."""
    listed = listed_students(outcome)
    notes = listing_notes(outcome, len(listed))
    page = render_template(
        "report.html",
        outcome=outcome,
        figures=key_figures(outcome),
        sections=report_sections(outcome),
        filters=filters(outcome),
        omitted=notes,
        zone_rules=zone_rules(),
        data=_script_data(outcome, listed, with_courses=True),
    )
    return page, notes


def render_notebook(outcome: Outcome) -> str:
    return render_template(
        "notebook.html", outcome=outcome, figures=key_figures(outcome), proofs=proof_lines(outcome)
    )


def report_sections(outcome: Outcome) -> dict[str, Any]:
    """What sections.html shows of the plan as a whole. It leaves out each part that is empty."""
    instance = outcome.instance
    abilities = instance.profiles.map(lambda profile: str(profile.ability))
    return {
        "violations": outcome.violations[: sections.ROWS_SHOWN],
        "proofs": sections.proofs(outcome),
        "ranks": programmes.ranks(outcome),
        "passed_over": programmes.passed_over(outcome),
        "finishing": programmes.finishing(outcome),
        "reasons": sections.reasons(outcome),
        "satisfaction": outcome.figures.satisfaction,
        "holding_back": programmes.holding_back(outcome),
        "clashes": programmes.clashes(outcome),
        "fullest": sections.fullest(outcome),
        "zones": sections.groups(outcome, instance.zones, largest_first=True),
        "abilities": sections.groups(outcome, abilities, largest_first=False),
        "search": sections.search(outcome),
        "aim": outcome.run.options.aim if outcome.run else None,
    }


def student_data(outcome: Outcome, student: int) -> dict[str, Any]:
    """The data of the report's scripts, as if it listed only this student."""
    return _script_data(outcome, np.array([student]), with_courses=False)


def key_figures(outcome: Outcome) -> Iterator[tuple[str, str, str]]:
    """Each has a name, a value and a unit."""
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
    """The ways to narrow this plan's list of students, each as a value and its label."""
    if outcome.misses.passed_over:
        yield "passed", "Would rather have had another choice"
    if outcome.delays:
        yield "delayed", "Finishes later, or no longer does"
    yield from ((reason, REASONS[reason]) for reason in outcome.reason_counts)


def _script_data(outcome: Outcome, listed: Indices, *, with_courses: bool) -> dict[str, Any]:
    texts, calendar = Numbering[str](), outcome.instance.calendar
    return students_data(outcome, listed, texts) | {
        "courses": courses_data(outcome, texts) if with_courses else [],
        "texts": list(texts),
        "periods": [heading(calendar, n + 1) for n in range(calendar.settings.periods)],
        "fromPeriod": outcome.instance.history.from_period,
    }
