"""The data from which the page lists the students. Whatever repeats is stored once."""

from collections import defaultdict
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np

from courseswarm.model.cohort import Course
from courseswarm.planning import wording
from courseswarm.planning.arrays.columns import Column, Indices
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.chains import describe_chain, step_name
from courseswarm.planning.paths.steps import Step
from courseswarm.planning.reasons.misses import Misses, describe_passed_over, describe_unmet
from courseswarm.reports.explanation import when
from courseswarm.reports.page.week import weekly_blocks

# What a browser opens and searches at once. A line is an enrolment, or a goal or choice not given.
MOST_STUDENTS, MOST_LINES = 100_000, 1_000_000


def listed_students(outcome: Outcome) -> Indices:
    """In order. Where not all fit, those who are not served have the first claim."""
    everyone = len(outcome.cohort.students)
    lines = np.diff(outcome.paths.steps.starts[: everyone + 1])
    lines = lines + np.bincount(outcome.misses.students, minlength=everyone)
    claims = np.argsort(outcome.goals_missed == 0, kind="stable")[:MOST_STUDENTS]
    return np.sort(claims[np.cumsum(lines[claims]) <= MOST_LINES])


def listing_notes(outcome: Outcome, listed: int) -> list[str]:
    """A line if a list of so many leaves anyone out."""
    figures = outcome.figures
    if listed == figures.students:
        return []
    unserved = figures.students - figures.served
    if listed <= unserved:
        who = f"the first of the {unserved:,} who are not served"
    else:
        who = "all who are not served, and the first of the rest" if unserved else "the first ones"
    return [
        f"So that it opens, report.html lists only {listed:,} of {figures.students:,} students: "
        f'{who}. Its figures, the CSV files and "courseswarm explain" cover everyone.'
    ]


def students_data(outcome: Outcome, listed: Indices, texts: Numbering[str]) -> dict[str, Any]:
    """Texts, steps and weeks are named by their index. student.js unpacks the rows."""
    misses = outcome.misses.of_students(listed)
    steps, weeks = list[list[Any]](), list[list[Any]]()

    @cache
    def week_index(meetings: Any, zone: str, only_weeks: Any) -> int:
        blocks = weekly_blocks(meetings, zone, only_weeks)
        weeks.append([(day, start, end, texts[note]) for day, start, end, note in blocks])
        return len(weeks) - 1

    @cache
    def step_index(step: Step, zone: str) -> int:
        course, note = step.course, step.fault or step.result
        words = (texts[text] for text in (wording.label(course), when(step, zone), note))
        taught = [texts[name] for name in course.objectives if step.teaches]
        week = week_index(step.meetings, zone, course.weeks)
        steps.append([step.period, *words, taught, week, *_for_paths(outcome, course, texts)])
        return len(steps) - 1

    unmet = defaultdict[str, list[tuple[int, int, int]]](list)
    for id, goal, reason, detail in describe_unmet(misses):
        unmet[id].append((texts[goal], texts[reason], texts[detail]))
    students = []
    everyone, paths = outcome.cohort.students, outcome.paths.steps.lists(listed)
    for index, path in zip(listed.tolist(), paths, strict=True):
        zone = outcome.zone_of(student := everyone[index])
        goals = list(map(texts.__getitem__, student.goals))
        taken = list(map(step_index, path, repeat(zone)))
        who = student.id, student.name, texts[zone], student.ability
        students.append((*who, goals, taken, unmet.get(student.id, ())))
    return {
        "steps": steps,
        "weeks": weeks,
        "students": students,
        "choices": _choices(outcome, listed, misses, texts)
        if outcome.instance.has_choices
        else None,
        "chains": _chains(outcome, listed, texts) if outcome.spans_terms else None,
        "delayed": [delay.student for delay in outcome.delays],
    }


def _for_paths(outcome: Outcome, course: Course, texts: Numbering[str]) -> tuple[Any, ...]:
    """The whole course's name, its credits, its prerequisites and its corequisites."""
    if not outcome.spans_terms:
        return ()
    alternatives = outcome.instance.vocabulary.alternatives
    needs = (
        [[texts[name] for name in alternatives(clause)] for clause in clauses]
        for clauses in (course.requires, course.corequisites)
    )
    return texts[wording.short_name(course)], texts[course.title], course.credits, *needs


def _choices(
    outcome: Outcome, listed: Indices, misses: Misses, texts: Numbering[str]
) -> dict[str, Any]:
    """How many each request needs; and for each student what they got and what they did not."""
    requests, ids = outcome.instance.requests, Column(outcome.instance.ids, listed).tolist()
    passed_over = defaultdict[str, list[tuple[int, ...]]](list)
    for id, goal, choice, rank, reason, detail in describe_passed_over(misses):
        passed_over[id].append((texts[goal], texts[choice], rank, texts[reason], texts[detail]))
    row = cache(lambda goal: (goal.request, texts[goal.objective], goal.rank))
    return {
        "needs": {
            texts[text]: r.need
            for text, r in requests.items()
            if len(r.ranks) > 1 and text in texts
        },
        "got": [list(map(row, met)) for met in outcome.goals_met.lists(listed)],
        "passedOver": [passed_over.get(id, ()) for id in ids],
    }


def _chains(outcome: Outcome, listed: Indices, texts: Numbering[str]) -> list[Any]:
    """For each student: the chain in words, and then the names of its courses."""

    @cache
    def row(chain: Any) -> list[int]:
        names = (step_name(outcome.instance, step) for step in chain.steps)
        return [texts[text] for text in (describe_chain(outcome.instance, chain), *names)]

    return [row(chain) if chain else () for chain in Column(outcome.chains, listed).tolist()]
