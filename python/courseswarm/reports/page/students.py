"""The data from which the page lists the students. Whatever repeats is stored once."""

from collections import defaultdict
from functools import cache
from typing import Any

from courseswarm.model.cohort import Course
from courseswarm.planning import wording
from courseswarm.planning.chains import describe_chain
from courseswarm.planning.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths import Step
from courseswarm.reports.explanation import when
from courseswarm.reports.page.week import weekly_blocks


def students_data(outcome: Outcome, texts: Numbering[str]) -> dict[str, Any]:
    """Texts, steps and weeks are named by their index. students.js unpacks the rows."""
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
    for id, goal, reason, detail in outcome.unmet:
        unmet[id].append((texts[goal], texts[reason], texts[detail]))
    students = []
    for student, path, _ in outcome.paths[: len(outcome.cohort.students)]:
        zone = outcome.zone_of(student)
        goals = [texts[goal] for goal in student.goals]
        taken = [step_index(step, zone) for step in path]
        who = student.id, student.name, texts[zone], student.ability
        students.append((*who, goals, taken, unmet.get(student.id, ())))
    return {
        "steps": steps,
        "weeks": weeks,
        "students": students,
        "choices": _choices(outcome, texts) if outcome.instance.has_choices else None,
        "chains": _chains(outcome, texts) if outcome.spans_terms else None,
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


def _choices(outcome: Outcome, texts: Numbering[str]) -> dict[str, Any]:
    """How many each request needs; and for each student what they got and what they did not."""
    requests, students = outcome.instance.requests, outcome.cohort.students
    passed_over = defaultdict[str, list[tuple[int, ...]]](list)
    for id, goal, choice, rank, reason, detail in outcome.passed_over:
        passed_over[id].append((texts[goal], texts[choice], rank, texts[reason], texts[detail]))
    row = cache(lambda goal: (goal.request, texts[goal.objective], goal.rank))
    return {
        "needs": {texts[text]: r.need for text, r in requests.items() if len(r.ranks) > 1},
        "got": [list(map(row, met)) for met in outcome.goals_met],
        "passedOver": [passed_over.get(student.id, ()) for student in students],
    }


def _chains(outcome: Outcome, texts: Numbering[str]) -> list[Any]:
    """For each student: the chain in words, and then the names of its courses."""

    @cache
    def row(chain: Any) -> list[int]:
        names = (wording.short_name(link.step.course) for link in chain.links)
        return [texts[text] for text in (describe_chain(outcome.instance, chain), *names)]

    return [row(chain) if chain else () for chain in outcome.chains]
