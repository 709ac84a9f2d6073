"""Which pins are named when they cannot all hold."""

import pytest

import courseswarm as cs

NINE = "Mon 09:00-10:00"


def refusal(courses, pins):
    students = [cs.Student(id, ["A"]) for id in "xyz"]
    cohort = cs.Cohort(students, courses, pins=[cs.Pin(*pin) for pin in pins], periods=1)
    with pytest.raises(cs.InputError) as error:
        cs.solve(cohort, threads=1)
    (problem,) = error.value.problems
    return problem.message


def test_only_the_pins_that_conflict_are_named():
    courses = [cs.Course(id, [id], meets=NINE) for id in "AC"] + [cs.Course("B", ["B"], hours=1)]
    message = refusal(courses, ["xA", "xB", "xC"])
    assert message.startswith("these pins cannot all hold")
    assert message.endswith(': "x" must take "A"; "x" must take "C".')


def test_a_pin_to_a_course_that_cannot_reach_its_minimum():
    courses = [cs.Course("A", ["A"], hours=1), cs.Course("B", ["B"], hours=1, minimum=2)]
    assert refusal(courses, ["xA", "xB"]) == (
        'too few others can join for its minimum size to let this hold: "x" must take "B".'
    )


def test_pins_that_want_the_last_seat_of_a_pool():
    courses = [cs.Course(id, [id], hours=1, pool="p", pool_capacity=1) for id in "AB"]
    courses.append(cs.Course("C", ["C"], hours=1))
    assert refusal(courses, ["xA", "yB", "zC"]) == (
        'there are too few seats for all of these pins: "x" must take "A"; "y" must take "B".'
    )
