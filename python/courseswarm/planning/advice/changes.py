"""A change that the core proposes, as a cohort."""

from dataclasses import replace
from itertools import count

from courseswarm._curriculum import NONE, UNLIMITED, advice
from courseswarm.model.cohort import Cohort, Course, reserved_seats
from courseswarm.planning.advice.meeting_times import MeetingTimes
from courseswarm.planning.instance import Instance


def changed_cohort(instance: Instance, change: advice.Change) -> Cohort:
    """A new section is its last course."""
    courses, groups = list(instance.cohort.courses), list(instance.groups)
    for index, seats in change.course_seats.items():
        courses[index] = replace(courses[index], capacity=(courses[index].capacity or 0) + seats)
    pools = {instance.pools[pool]: seats for pool, seats in change.pool_seats.items()}
    for index, course in enumerate(courses):
        if course.pool in pools and course.pool_capacity is not None:
            courses[index] = replace(
                course, pool_capacity=course.pool_capacity + pools[course.pool]
            )
    for (index, group), seats in change.released.items():
        kept = reserved_seats(courses[index])
        kept[groups[group]] -= seats
        reserved = tuple(f"{name}={left}" for name, left in kept.items() if left)
        courses[index] = replace(courses[index], reserved=reserved)
    if section := change.section:
        courses.append(_new_course(instance, section))
    return instance.cohort._with(courses=tuple(courses))


def _new_course(instance: Instance, section: advice.Section) -> Course:
    course = instance.cohort.courses[instance.offerings[section.like].course]
    if section.time != NONE:
        course = list(MeetingTimes(instance).retimed(section.like, section.period))[section.time]
    taken = {other.id.casefold() for other in instance.cohort.courses}
    ids = (f"{course.id}-extra{number if number > 1 else ''}" for number in count(1))
    return replace(
        course,
        id=next(id for id in ids if id.casefold() not in taken),
        periods=(section.period + 1,),
        capacity=None if section.capacity == UNLIMITED else section.capacity,
        minimum=section.minimum,
        pool="",
        pool_capacity=None,
        reserved=(),
    )
