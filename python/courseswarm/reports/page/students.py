"""The data from which report.js lists the students."""

import json
from collections import defaultdict
from functools import cache

from markupsafe import Markup

from courseswarm.planning.numbering import Numbering
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths import Step
from courseswarm.planning.wording import label
from courseswarm.reports.explanation import when


def students_json(outcome: Outcome) -> Markup:
    """Whatever repeats is stored once, and named by its index."""
    texts, steps = Numbering[str](), list[list[int]]()

    @cache
    def step_index(step: Step, zone: str) -> int:
        note = step.result or ("" if step.teaches else "too early")
        taught = step.course.objectives if step.teaches else ()
        words = label(step.course), when(step, zone), note, *taught
        steps.append([step.period, *(texts[text] for text in words)])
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

    data = {"texts": list(texts), "steps": steps, "students": students}
    compact = json.dumps(data, ensure_ascii=False, separators=(",", ":"), check_circular=False)
    return Markup(compact.replace("<", "\\u003c"))  # so that no text can end the script element
