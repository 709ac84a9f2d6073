"""Ranked choices among seminars, each with a least and a most number of students."""

from math import ceil
from random import Random

from courseswarm.api.cohort import Cohort
from courseswarm.api.synthetic import common
from courseswarm.model.cohort import Course, Student
from courseswarm.reading import limits

MOST_GOALS = len(common.CLASS_TIMES)
_SPARE_CHOICES = 4
_SEATS, _SEATS_PER_GOAL = 16, 1.15


def least_courses(goals: int) -> int:
    return goals + _SPARE_CHOICES


def cohort(random: Random, students: int, goals: int, courses: int | None) -> Cohort:
    wanted = students * goals * _SEATS_PER_GOAL
    courses = courses or min(max(ceil(wanted / _SEATS), least_courses(goals)), limits.COURSES)
    seats, hours = ceil(wanted / courses), common.CLASS_TIMES
    names = [f"SEM{number + 1}" for number in range(courses)]
    catalogue = [
        Course(name, [name], meets=hours[n % len(hours)], capacity=seats, minimum=seats // 3)
        for n, name in enumerate(names)
    ]
    learners = [
        Student(
            f"L{number + 1}",
            [common.request(goals, common.favourites(random, names, least_courses(goals)))],
            prefers=common.preference(random),
        )
        for number in range(students)
    ]
    return Cohort(learners, catalogue, terms=common.terms(1), timezone=common.ZONE)
