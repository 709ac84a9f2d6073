"""Changes to a cohort, with what must follow from each."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from courseswarm._curriculum.editing import with_dependants
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, Course, Pin
from courseswarm.planning.instance import Instance

AnyCohort = TypeVar("AnyCohort", bound=Cohort)


def pinned(cohort: AnyCohort, pins: Iterable[Pin]) -> AnyCohort:
    """Each pin replaces the student's earlier ones on that course."""
    pins = tuple(pins)
    return cohort._with(pins=(*unpinned(cohort, pins).pins, *pins))


def unpinned(cohort: AnyCohort, pins: Iterable[Pin]) -> AnyCohort:
    """Without any pin on the student and course of these, whatever its rule and period."""
    named = {(pin.student, pin.course) for pin in pins}
    return cohort._with(pins=tuple(p for p in cohort.pins if (p.student, p.course) not in named))


def with_courses(cohort: AnyCohort, changed: Iterable[Course]) -> AnyCohort:
    """Each replaces the course that has its id."""
    by_id = {course.id: course for course in changed}
    return cohort._with(courses=tuple(by_id.get(course.id, course) for course in cohort.courses))


def cancelled(cohort: AnyCohort, course: Course, period: int | None = None) -> AnyCohort:
    """Without the course in one period or in all, and without the pins that ask for it there."""
    others = tuple(p for p in Calendar(cohort.settings).periods_of(course) if p != period)
    if period and others:
        courses = (replace(c, periods=others) if c.id == course.id else c for c in cohort.courses)
        pins = (p for p in cohort.pins if (p.course, p.period) != (course.id, period))
        return cohort._with(courses=tuple(courses), pins=tuple(pins))
    instance = Instance(cohort._with(students=(), pins=()))
    needing = with_dependants(instance.native, instance.course_index[course.id])
    gone = {cohort.courses[index].id for index in needing}
    pools = {
        c.pool: c.pool_capacity
        for c in cohort.courses
        if c.id in gone and c.pool_capacity is not None
    }
    courses = (
        replace(c, pool_capacity=pools[c.pool]) if c.pool in pools else c
        for c in cohort.courses
        if c.id not in gone
    )
    pins = (pin for pin in cohort.pins if pin.course not in gone)
    return cohort._with(courses=tuple(courses), pins=tuple(pins))
