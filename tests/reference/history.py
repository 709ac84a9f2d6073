"""What the periods that are over mean for the rest. `past` has their rows."""

from dataclasses import replace

import courseswarm as cs
from reference.rules import courses_of, credits_of
from reference.timetable import offerings


def past_courses(cohort, student, past):
    """Each course that the student took, and whether they passed all of it."""
    offered = offerings(cohort)
    results = {offered[r.course, r.period]: r.result for r in past if r.student == student.id}
    return {
        course: not any(results[o] in ("failed", "dropped") for o in course)
        for course in courses_of(results)
    }


def still_ahead(cohort, past, from_period):
    """The cohort that is left to plan. Pins rule out the past, and what each student passed."""
    students, pins = [], []
    for student in cohort.students:
        courses = past_courses(cohort, student, past)
        passed = [o.course for course in courses if courses[course] for o in course]
        learned = [x for course in passed for x in course.objectives]
        students.append(replace(student, knows=tuple(dict.fromkeys([*student.knows, *learned]))))
        pins += [cs.Pin(student.id, course.id, rule="never") for course in passed]
        pins += [
            cs.Pin(student.id, id, rule="never", period=period)
            for id, period in offerings(cohort)
            if period < from_period
        ]
        pins += [
            pin
            for pin in cohort.pins
            if pin.student == student.id and (pin.period or from_period) >= from_period
            if all(pin.course != course.id for course in passed)
        ]
    return cohort._with(students=tuple(students), pins=tuple(pins))


def with_past(cohort, student, past, verdict):
    """The past counts in every figure but `outside`, whether it was passed or not."""
    courses = past_courses(cohort, student, past)
    return verdict._replace(
        finish=max([verdict.finish, *(course[0].period for course in courses)]),
        credits=verdict.credits + sum(map(credits_of, courses)),
        study_minutes=verdict.study_minutes + sum(o.minutes for c in courses for o in c),
    )
