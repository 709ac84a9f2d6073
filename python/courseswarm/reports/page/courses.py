"""The data from which the page shows each course's sections side by side."""

from collections import defaultdict
from functools import cache
from typing import Any

from courseswarm.model.cohort import Course, reserved_seats, subject_key
from courseswarm.planning import wording
from courseswarm.planning.arrays.numbering import Numbering
from courseswarm.planning.outcome import Outcome


def courses_data(outcome: Outcome, texts: Numbering[str]) -> list[Any]:
    """Courses with several sections in a period, the most waited for first. See courses.js."""
    courses, offerings = outcome.cohort.courses, outcome.instance.offerings
    seated, waiting = outcome.seated.tolist(), outcome.waiting
    sections_of = defaultdict[tuple[frozenset[str], int], list[int]](list)
    for index, offering in enumerate(offerings):
        sections_of[subject_key(courses[offering.course]), offering.period].append(index)

    @cache
    def describe(index: int) -> tuple[Any, ...]:
        course = courses[index]
        return course.id, texts[course.part], texts[facts_of(course)], course.capacity

    def row(indices: list[int]) -> tuple[Any, ...]:
        first = offerings[indices[0]]
        names = wording.subject(courses[first.course]), courses[first.course].title
        sections = [(*describe(offerings[i].course), seated[i], waiting[i]) for i in indices]
        return *(texts[name] for name in names), first.period + 1, sections

    several = [indices for indices in sections_of.values() if len(indices) > 1]
    several.sort(key=lambda indices: -sum(waiting[index] for index in indices))
    return list(map(row, several))


def facts_of(course: Course) -> str:
    reserved = (
        f"{seats:,} reserved for {group}" for group, seats in reserved_seats(course).items()
    )
    facts = (
        f"{course.meets} ({course.timezone})" if course.meets and course.timezone else course.meets,
        wording.weeks(course.weeks),
        course.site and f"at {course.site}",
        course.link and f"link {course.link}",
        course.parent and f"with {course.parent}",
        course.pool and f"pool {course.pool}",
        course.only and f"only {' or '.join(course.only)}",
        course.minimum and f"minimum {course.minimum:,}",
        *reserved,
    )
    return " · ".join(str(fact) for fact in facts if fact)
