"""One student's path, and why any goal is not met or a better choice not given."""

from collections.abc import Iterator
from itertools import groupby

from courseswarm.model.errors import InputError
from courseswarm.planning import wording
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.chains import describe_chain
from courseswarm.planning.paths.steps import Path, Step
from courseswarm.planning.reasons.misses import Misses, describe_passed_over, describe_unmet

_SUGGESTIONS = 5


def explanation(outcome: Outcome, student_id: str) -> list[str]:
    index = _find(outcome, student_id)
    path = outcome.paths[index]
    student, zone = path.student, outcome.zone_of(path.student)
    goals, missed = int(outcome.review.goals[index]), int(outcome.goals_missed[index])
    name = f"{student.name} ({student.id})" if student.name else student.id
    met = f"{goals - missed} of {wording.count(goals, 'goal')} met"
    lines = [f"{name} is {'not served' if missed else 'served'}: {met}. Times are in {zone}."]
    if known := [goal for goal in path.goals if goal in student.knows]:
        lines.append(f"Known already: {', '.join(known)}.")
    if outcome.spans_terms and (chain := outcome.chains[index]):
        lines.append(describe_chain(outcome.instance, chain))
    lines += _periods(outcome, path) or ["", "The plan gives them no courses."]
    misses = outcome.misses.of_students([index])
    unmet = describe_unmet(misses)
    broken = [row for row in outcome.violations if row.student == student.id]
    sections = {
        "Choices": list(_choices(outcome, index, misses)),
        "Not met": [t for r in unmet for t in (f"  {r.goal}: {r.reason}", f"    {r.detail}")],
        "Broken rules": [f"  {row.rule}: {row.detail}" for row in broken],
    }
    return lines + [t for head, body in sections.items() if body for t in ("", head, *body)]


def when(step: Step, zone: str) -> str:
    """When a step is studied, on the clocks of a zone."""
    if step.meetings:
        site = f", at {step.course.site}" if step.course.site else ""
        return wording.schedule(step.meetings, zone) + site
    if step.span is None:
        return "No longer on offer" if step.period >= 1 else "Before the calendar starts"
    length = wording.duration(step.minutes)
    if step.self_paced:
        return f"Self-paced, {length}, from {wording.moment(step.span[0], zone)}"
    return f"No set times, {length}" if step.minutes else "No set times"


def _periods(outcome: Outcome, path: Path) -> list[str]:
    lines, zone, calendar = [], outcome.zone_of(path.student), outcome.instance.calendar
    for period, group in groupby(path.steps, lambda step: step.period):
        steps = list(group)
        first_day = outcome.instance.first_day(period)
        heading = wording.heading(calendar, period) + (f", from {first_day}" if first_day else "")
        credits = round(sum(map(path.credits_of, steps)), 2)
        lines += ["", f"{heading}: {wording.count(credits, 'credit')}" if credits else heading]
        for step in steps:
            lines.append(f"  {wording.label(step.course)}{_purpose(path, step)}")
            if step.meetings or step.minutes or step.span is None:
                lines.append(f"    {when(step, zone)}")
    return lines


def _choices(outcome: Outcome, index: int, misses: Misses) -> Iterator[str]:
    """For each request with alternatives: what they got, and why they got nothing better."""
    student = outcome.cohort.students[index]
    passed_over = list(describe_passed_over(misses))
    for position, request in enumerate(student.goals):
        if len(outcome.instance.requests[request].ranks) == 1:
            continue
        met = (goal for goal in outcome.goals_met[index] if goal.request == position)
        got = [f"{goal.objective} ({wording.ordinal(goal.rank)} choice)" for goal in met]
        yield f"  {request}: got {wording.series(got) or 'none'}"
        for row in passed_over:
            if row.goal == request:
                yield f"    Not {row.choice} ({wording.ordinal(row.rank)} choice): {row.reason}"
                yield f"      {row.detail}"


def _purpose(path: Path, step: Step) -> str:
    if step.fault:
        return f": {step.fault}"
    if goals := path.purposes()[path.steps.index(step)]:
        return f", for {', '.join(goals)}"
    if later := path.building_on(step):
        return f", to prepare for {', '.join(other.course.id for other in later)}"
    if others := path.alongside(step):
        return f", as a corequisite of {', '.join(other.course.id for other in others)}"
    return ""


def _find(outcome: Outcome, student_id: str) -> int:
    index = outcome.instance.student_index
    if not isinstance(student_id, str):
        raise InputError(f'Ids are text, so write "{student_id}", with any leading zeros.')
    if student_id in index:
        return index[student_id]
    sought = student_id.casefold()
    alike = [s.id for s in outcome.cohort.students if sought in f"{s.id} {s.name}".casefold()]
    ids = " or ".join(f'"{id}"' for id in alike[:_SUGGESTIONS])
    remedy = f"Did you mean {ids}?" if alike else "Use an id from the cohort's students."
    raise InputError(f'There is no student "{student_id}". {remedy}')
