"""Small generated cohorts, one of each shape that takes its own paths through the code."""

from functools import cache

import pytest

import courseswarm as cs


def equal_students():
    students = [cs.Student(f"S{n}", ["a"]) for n in range(2000)]
    sections = [cs.Course(f"C{n}", ["a"], hours=1 + n % 3, capacity=4) for n in range(400)]
    return cs.Cohort(students, sections, start="2027-03-01", periods=1)


SHAPES = {
    "goals": lambda: cs.generate(students=500),
    "chains": lambda: cs.generate(students=200, goals=4, prerequisites=True),
    "choices": lambda: cs.generate(students=500, goals=2, kind="choices"),
    "sections": lambda: cs.generate(students=400, kind="sections"),
    "degrees": lambda: cs.generate(students=60, goals=2, kind="degrees"),
    "equal": equal_students,
}


@cache
def made(shape):
    return SHAPES[shape]()


@pytest.fixture(params=SHAPES)
def cohort(request):
    return made(request.param)
