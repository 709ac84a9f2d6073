"""Plain goals, with the settings of Peng, Sun and He (2022)."""

from datetime import date
from itertools import accumulate
from random import Random

from courseswarm.api.cohort import Cohort
from courseswarm.model.cohort import Course, Student
from courseswarm.reading import limits

_START, _PERIOD_DAYS, _PERIODS = date(2027, 3, 1), 10, 6
_HOME, _ABROAD, _SHARE_ABROAD = "Asia/Shanghai", "America/La_Paz", 0.3  # twelve hours apart
_SEATS = 30
_TOPICS = 8  # objectives in a subject
_COURSES_PER_SUBJECT = 55  # enough for a choice of time and level in every topic
_START_HOURS = (8, 9, 10, 14, 15, 19, 20, 21)
_ROUTINES = (
    "Mon Tue Wed Thu Fri 07:00-17:00",
    "Mon Tue Wed Thu Fri 18:00-23:30; Sat Sun 07:00-23:30",
    "Mon Tue Wed Thu Fri Sat 14:00-23:30",
    "Mon Tue Wed Thu Fri Sat Sun 07:00-12:00; Mon Wed Fri 19:00-23:00",
    "Mon Tue Wed Thu Fri Sat Sun 07:00-23:30",
    "Tue Thu Sat 07:00-23:30; Sun 07:00-12:00",
)


def cohort(
    random: Random, students: int, goals: int, courses: int | None, prerequisites: bool
) -> Cohort:
    """Six periods of ten days, abilities from 1 to 5, and 30% of the students twelve hours away.

    Each course has 30 seats and runs in one period. Unless `courses` is given, a small cohort gets
    fewer seats in each course, not fewer courses to choose from.
    """
    least_subjects = 1 + _subjects_for(goals)
    seats = _SEATS
    if courses is None:
        wanted = students * (1.5 + 0.6 * goals + prerequisites)
        least = least_subjects * _COURSES_PER_SUBJECT
        courses = min(max(round(wanted / _SEATS), least), limits.COURSES)
        seats = max(1, round(wanted / courses))

    count = max(least_subjects, courses // _COURSES_PER_SUBJECT)
    subjects = [[f"S{s + 1}.{t + 1}" for t in range(_TOPICS)] for s in range(count)]
    catalogue = [
        _course(random, f"C{n + 1}", subjects[n % count], n // count, seats, prerequisites)
        for n in range(courses)
    ]
    popularity = list(accumulate(random.uniform(0.8, 1.2) for _ in subjects))
    learners = [
        _student(random, f"L{n + 1}", _interests(random, subjects, popularity, goals), goals)
        for n in range(students)
    ]
    return Cohort(
        learners,
        catalogue,
        start=_START,
        period_days=_PERIOD_DAYS,
        periods=_PERIODS,
        timezone=_HOME,
    )


def _subjects_for(goals: int) -> int:
    return -(-goals // _TOPICS)


def _course(
    random: Random, name: str, topics: list[str], rank: int, seats: int, prerequisites: bool
) -> Course:
    """The subject's course number `rank`. Topics lead in turn, so that each one is taught."""
    lead = rank % _TOPICS
    related = topics[lead + 1 : lead + 4]
    extras = random.sample(related, min(len(related), random.choice((0, 1, 1, 2, 3))))
    days = sorted(random.sample(range(1, _PERIOD_DAYS + 1), random.choice((1, 2, 2))))
    hour = random.choice(_START_HOURS)
    builds_on = prerequisites and lead >= 2 and random.random() < 0.6
    return Course(
        name,
        [topics[lead], *sorted(extras)],
        difficulty=random.choice((1, 1, 1, 2, 2, 3, 3, 4, 5)),
        hours=1 + len(extras) + 2 * len(days),
        capacity=seats,
        meets=f"day {' '.join(map(str, days))} {hour:02}:00-{hour + 2}:00",
        requires=[random.choice(topics[max(0, lead - 3) : lead])] if builds_on else [],
        periods=[random.randint(1, _PERIODS)],
    )


def _interests(
    random: Random, subjects: list[list[str]], popularity: list[float], goals: int
) -> list[str]:
    """The topics of a few subjects, of which some are in more demand than others."""
    chosen: set[int] = set()
    count = _subjects_for(goals) + random.randint(0, 1)
    while len(chosen) < count:
        chosen.update(random.choices(range(len(subjects)), cum_weights=popularity))
    return [topic for subject in sorted(chosen) for topic in subjects[subject]]


def _student(random: Random, name: str, interests: list[str], goals: int) -> Student:
    return Student(
        name,
        sorted(random.sample(interests, goals)),
        ability=random.choice((1, 2, 2, 3, 3, 3, 4, 4, 5, 5)),
        hours=random.choice((6, 8, 8, 10, 12, 16)) * _subjects_for(goals),
        available=random.choice(_ROUTINES),
        timezone=_ABROAD if random.random() < _SHARE_ABROAD else "",
    )
