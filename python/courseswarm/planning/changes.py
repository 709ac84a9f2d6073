"""How a plan differs from the one before it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from courseswarm.model.plan import Plan
from courseswarm.planning.instance import Instance
from courseswarm.planning.paths.delays import Delay
from courseswarm.planning.paths.steps import Paths


class Change(NamedTuple):
    """An enrolment that was "added", "removed" or "moved" to another period."""

    student: str
    course: str
    change: str
    period: int | None
    previous_period: int | None
    detail: str = ""


def find_changes(
    instance: Instance, paths: Paths, delays: Iterable[Delay], since: Plan | None = None
) -> Iterator[Change]:
    """By student, from the previous plan. Only `since` another one can the past differ too."""
    name = instance.calendar.name
    later = {
        (student, now): f"They now finish in {name(now)}, not {name(before)}."
        for student, now, before in delays
        if now
    }
    for change in _differences(instance, paths, since):
        delay = later.get((change.student, change.period or 0))
        yield change._replace(detail=f"{change.detail} {delay}".lstrip()) if delay else change


def _differences(instance: Instance, paths: Paths, since: Plan | None) -> Iterator[Change]:
    history = instance.history
    earlier = defaultdict[str, dict[tuple[str, int], None]](dict)
    for row in since.enrolments if since else history.ahead:
        earlier[row.student][row.course, row.period] = None
    later = {
        path.student.id: [
            (s.course.id, s.period) for s in path.steps if since or s.period >= history.from_period
        ]
        for path in paths
    }
    for student in later | earlier:
        before, now = earlier.get(student, {}), later.get(student, [])
        added = [taken for taken in now if taken not in before]
        for course, period in before:
            if (course, period) in now:
                continue
            cause = _cause(instance, student, course, period)
            if again := next((taken for taken in added if taken[0] == course), None):
                added.remove(again)
                yield Change(student, course, "moved", again[1], period, cause)
            else:
                cause = cause or _parallel_section(instance, course, period, added)
                yield Change(student, course, "removed", None, period, cause)
        yield from (Change(student, course, "added", period, None) for course, period in added)


def _cause(instance: Instance, student: str, course: str, period: int) -> str:
    if student not in instance.student_index:
        return "The student has left the cohort."
    if course not in instance.course_index:
        return "The course has left the catalogue."
    if (course, period) not in instance.offering_index and (course, period) not in instance.closed:
        return f"The course no longer runs in {instance.calendar.name(period)}."
    return ""


def _parallel_section(
    instance: Instance, course: str, period: int, added: list[tuple[str, int]]
) -> str:
    """Another section of the same course and part that takes its place, if one does."""
    offerings, index = instance.offerings, instance.offering_index
    if (course, period) not in index:  # its period is over
        return ""
    parallel_set = offerings[index[course, period]].parallel_set
    ahead = (taken for taken in added if taken in index)
    taken = (id for id, when in ahead if offerings[index[id, when]].parallel_set == parallel_set)
    return next((f"They take {id} instead." for id in taken), "")
