"""Degrees over named terms: a core of courses in chains, and electives that build on it."""

from collections.abc import Iterator
from math import ceil
from random import Random

from courseswarm.api.cohort import Cohort
from courseswarm.api.synthetic import common
from courseswarm.model.cohort import Course, Student

MOST_GOALS = 12
_LEVELS, _WIDTH, _SPARE_ELECTIVES = 5, 4, 3
_CORE = _LEVELS * _WIDTH
_STUDENTS_PER_DEGREE = 200
_TERMS = 10
_SEATS_PER_STUDENT = 0.35  # in each term, so that a course takes three terms to reach everyone
_SHARE_SEASONAL, _SHARE_WITH_ALTERNATIVE, _SHARE_WITH_COREQUISITE = 0.25, 0.4, 0.15


def least_courses(goals: int) -> int:
    return _CORE + goals + _SPARE_ELECTIVES


def cohort(random: Random, students: int, goals: int, courses: int | None) -> Cohort:
    courses = courses or least_courses(goals) * ceil(students / _STUDENTS_PER_DEGREE)
    count = courses // least_courses(goals)
    degrees = [
        [f"D{d + 1}.{n + 1}" for n in range(len(range(d, courses, count)))] for d in range(count)
    ]
    seats = ceil(_SEATS_PER_STUDENT * students / count)
    catalogue = [course for names in degrees for course in _courses(random, names, seats)]
    learners = [_student(random, f"L{n + 1}", degrees[n % count], goals) for n in range(students)]
    return Cohort(learners, catalogue, terms=common.terms(_TERMS), timezone=common.ZONE)


def _courses(random: Random, names: list[str], seats: int) -> Iterator[Course]:
    for number, name in enumerate(names):
        level = number // _WIDTH if number < _CORE else random.randrange(2, _LEVELS)
        bases = random.sample(names[(level - 1) * _WIDTH : level * _WIDTH], 3) if level else []
        has_alternative = bases and random.random() < _SHARE_WITH_ALTERNATIVE
        follows_in_level = number < _CORE and number % _WIDTH
        has_partner = follows_in_level and random.random() < _SHARE_WITH_COREQUISITE
        is_seasonal = random.random() < _SHARE_SEASONAL
        yield Course(
            name,
            [name],
            credits=random.choice((3, 3, 4)),
            requires=[bases[0], " or ".join(bases[1:])] if has_alternative else bases[:1],
            corequisites=[names[number - 1]] if has_partner else (),
            periods=list(range(1 + level % 2, _TERMS + 1, 2)) if is_seasonal else (),
            capacity=seats * (1 + is_seasonal),
        )


def _student(random: Random, id: str, names: list[str], electives: int) -> Student:
    ranked = common.favourites(random, names[_CORE:], electives + _SPARE_ELECTIVES - 1)
    return Student(
        id,
        [*names[:_CORE], common.request(electives, ranked)],
        knows=names[: _WIDTH * random.choice((0, 0, 1, 2, 3))],
        max_credits=random.choice((12, 15, 15, 18)),
    )
