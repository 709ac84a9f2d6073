"""One term on two sites: lectures with labs, and plain courses with reserved or shared seats."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from random import Random

from courseswarm.api.cohort import Cohort
from courseswarm.api.synthetic import common
from courseswarm.model.cohort import Course, Student

MOST_GOALS = 8
_DEPARTMENT, _MOST_COURSES = 10, 2000  # courses in one, and by default in all
_STUDENTS_PER_COURSE, _STUDENTS_PER_LECTURE, _MOST_LECTURES = 120, 60, 6
_LABS_PER_LECTURE = 3
_SEATS_PER_REQUEST = 0.9, 1.25
_SHARE_OUTSIDE = 0.3  # of the students, who take one course of another department
_SITES, _TRAVEL = ("North", "South"), 10
_LAB_TIMES = tuple(
    f"{day} {hour:02}:00-{hour + 1:02}:50"
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri")
    for hour in (8, 10, 13, 15, 17)
)
_ALTERNATE_WEEKS = range(1, 15, 2), range(2, 15, 2)


def least_courses(goals: int) -> int:
    return _DEPARTMENT


def cohort(random: Random, students: int, goals: int, courses: int | None) -> Cohort:
    wanted = ceil(students * goals / _STUDENTS_PER_COURSE)
    courses = courses or min(max(wanted, _DEPARTMENT), _MOST_COURSES)
    count = courses // _DEPARTMENT
    departments = {
        f"D{d + 1}": [f"D{d + 1}.{n + 1}" for n in range(len(range(d, courses, count)))]
        for d in range(count)
    }
    groups = list(departments)
    everything = [name for names in departments.values() for name in names]
    learners = []
    for number in range(students):
        group = random.choice(groups)
        wishes = common.favourites(random, departments[group], goals)
        if random.random() < _SHARE_OUTSIDE and (other := random.choice(everything)) not in wishes:
            wishes[-1] = other
        prefers = common.preference(random)
        learners.append(Student(f"L{number + 1}", wishes, groups=[group], prefers=prefers))
    demand = Counter(goal for student in learners for goal in student.goals)
    catalogue = [
        section
        for group, names in departments.items()
        for number, name in enumerate(names)
        for section in _sections(random, name, number, group, demand[name])
    ]
    return Cohort(
        learners,
        catalogue,
        terms=common.terms(1),
        timezone=common.ZONE,
        travel=_TRAVEL,
        holidays=["2027-11-25 to 2027-11-26"],
    )


def _sections(random: Random, name: str, number: int, group: str, demand: int) -> Iterator[Course]:
    """The shape of a course goes by its number in its department."""
    count = min(max(1, round(demand / _STUDENTS_PER_LECTURE)), _MOST_LECTURES)
    seats = max(1, ceil(demand * random.uniform(*_SEATS_PER_REQUEST) / count))
    site = random.choice(_SITES)
    for letter, meets in zip("ABCDEF", random.sample(common.CLASS_TIMES, count), strict=False):
        first = Course(f"{name}-{letter}", [name], meets=meets, capacity=seats, site=site)
        match number % 5:
            case 0:
                yield from _with_labs(random, replace(first, link=letter))
            case 1:
                yield replace(first, reserved=[f"{group}={ceil(0.8 * seats)}"])
            case 2:
                yield from _with_labs(random, first, parent=first.id, alternate=True)
            case 3:
                yield replace(first, pool=name, pool_capacity=ceil(0.95 * seats * count))
            case _:
                yield first


def _with_labs(
    random: Random, lecture: Course, parent: str = "", alternate: bool = False
) -> Iterator[Course]:
    yield replace(lecture, part="Lecture")
    days = lecture.meets.split()[:-1]
    free = [meets for meets in _LAB_TIMES if meets.split()[0] not in days]
    for number, meets in enumerate(random.sample(free, _LABS_PER_LECTURE)):
        yield replace(
            lecture,
            id=f"{lecture.id}{number + 1}",
            part="Lab",
            parent=parent,
            meets=meets,
            capacity=ceil((lecture.capacity or 0) / _LABS_PER_LECTURE),
            weeks=list(_ALTERNATE_WEEKS[number % 2]) if alternate else (),
        )
