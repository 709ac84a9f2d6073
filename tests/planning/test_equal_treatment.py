"""What no figure decides: which of equal students get a seat, and in which section."""

import random
from collections import Counter
from dataclasses import replace
from math import sqrt
from pathlib import Path

import pytest

import courseswarm as cs
import reference

DRAWS = 200


def enrolments(result):
    return sorted((row.student, row.period, row.course) for row in result.plan)


@pytest.mark.parametrize("aim", ["served", "fair"])
@pytest.mark.parametrize(
    ("goal", "seats"),
    [("a", {"a1": 2}), ("a", {"a1": 2, "a2": 2}), ("a > b", {"a1": 2, "b1": 3})],
)
def test_equal_students_win_each_seat_equally_often(goal, seats, aim):
    students = [cs.Student(f"S{n}", [goal], name=f"Student {n}") for n in range(6)]
    courses = [cs.Course(id, [id[0]], hours=1, capacity=n) for id, n in seats.items()]
    cohort = cs.Cohort(students, courses, periods=1)
    draws = reference.seeds(DRAWS)
    plans = [enrolments(cs.solve(cohort, aim=aim, seed=seed, threads=1)) for seed in draws]
    wins = Counter(row for plan in plans for row in plan)
    for course in courses:
        chance = course.capacity / len(students)
        spread = 4 * sqrt(len(draws) * chance * (1 - chance))  # four standard deviations
        found = [wins[student.id, 1, course.id] for student in students]
        assert found == pytest.approx([chance * len(draws)] * len(students), abs=spread)
    # Turning a fixed order round would be fair to each, but always favour neighbours together.
    first = {frozenset(s for s, _, course in plan if course == "a1") for plan in plans}
    assert len(first) >= 13  # of the 15 pairs


@pytest.mark.parametrize("seed", reference.seeds(22))
def test_the_order_of_the_students_changes_nobodys_schedule(seed):
    cohort = reference.varied_cohort(5 * seed, students=6)._with(pins=())
    twins = [replace(student, id=f"T{n}") for n, student in enumerate(cohort.students[:4])]
    students, aim = [*cohort.students, *twins], list(reference.AIMS)[seed % 4]

    def planned(order):
        reordered = cohort._with(students=tuple(order))
        return enrolments(cs.solve(reordered, aim=aim, seed=seed, iterations=2, threads=1))

    assert planned(students) == planned(random.Random(seed).sample(students, len(students)))


def assert_about_half(wins, draws):
    assert wins == pytest.approx(draws / 2, abs=4 * sqrt(draws / 4))  # four standard deviations


def test_naming_one_more_fallback_does_not_cost_a_tie():
    cohort = cs.read(Path(__file__).parents[1] / "data" / "faults" / "unfair-tie")
    plans = [enrolments(cs.solve(cohort, seed=seed, threads=1)) for seed in range(DRAWS)]
    assert_about_half(sum(("Short", 1, "X") in plan for plan in plans), DRAWS)


@pytest.mark.parametrize("aim", ["served", "fair"])
@pytest.mark.parametrize(
    ("one", "other"),
    [
        (["x > y"], ["x > y > z > w"]),
        (["x > y > z"], ["x > y > w"]),
        (["x"], ["x > shut"]),
        (["x > y"], ["x > y or shut"]),
        (["shut > x > y"], ["tiny > x > y > z"]),
        (["w", "x > y"], ["w > z", "x > y > z"]),
    ],
)
def test_choices_that_neither_gets_do_not_decide_a_contested_seat(one, other, aim):
    """The two others want what only a search can give them, so the first plan is not the last."""
    students = [cs.Student("A", one), cs.Student("B", other)]
    students += [cs.Student("C", ["u > v"]), cs.Student("D", ["u", "w"])]
    seats = {"x": 1, "y": 5, "z": 5, "w": 5, "u": 1, "v": 1, "shut": 0}
    courses = [cs.Course(name.upper(), [name], hours=1, capacity=n) for name, n in seats.items()]
    courses.append(cs.Course("TINY", ["tiny"], hours=1, minimum=3))
    cohort = cs.Cohort(students, courses, periods=1)
    plans = [enrolments(cs.solve(cohort, aim=aim, seed=seed, threads=1)) for seed in range(DRAWS)]
    winners = Counter(student for plan in plans for student, _, course in plan if course == "X")
    assert winners["A"] + winners["B"] == DRAWS
    assert_about_half(winners["A"], DRAWS)


def test_in_a_crowd_the_seats_go_by_lot_whatever_the_length_of_the_lists():
    """The same students win, whichever of them name the further fallbacks."""

    def winners(has_long_list):
        goals = (["x > y > z > w"] if has_long_list(n) else ["x > y"] for n in range(60))
        students = [cs.Student(f"S{n}", own) for n, own in enumerate(goals)]
        seats = {"X1": 10, "X2": 11, "Y1": 20, "Y2": 25, "Z": 9, "W": 9}
        courses = [cs.Course(id, [id[0].lower()], hours=1, capacity=n) for id, n in seats.items()]
        plan = enrolments(cs.solve(cs.Cohort(students, courses, periods=1), threads=1))
        return {student for student, _, course in plan if course[0] == "X"}

    by_lot = winners(lambda n: False)
    assert len(by_lot) == 21
    assert winners(lambda n: n % 2) == winners(lambda n: n < 40) == by_lot


@pytest.mark.parametrize(
    ("capacities", "heads"),
    [
        ([50, 50, 50, 50], [22, 22, 23, 23]),
        ([None, None, None], [30, 30, 30]),
        ([20, 40, 120], [10, 20, 60]),
    ],
)
def test_ninety_students_spread_over_the_sections(capacities, heads):
    courses = [cs.Course(f"C{n}", ["a"], hours=1, capacity=c) for n, c in enumerate(capacities)]
    cohort = cs.Cohort([cs.Student(f"S{n}", ["a"]) for n in range(90)], courses, periods=1)
    plan = cs.solve(cohort, threads=1).plan
    assert reference.uneven_moves(cohort, plan) == []
    assert sorted(Counter(row.course for row in plan).values()) == heads


@pytest.mark.parametrize("seed", reference.seeds(30))
def test_sister_sections_are_even_under_any_rules(seed):
    rng = random.Random(seed)
    others = rng.sample([f for f in reference.FEATURES if f != "pins"], seed % 5)
    cohort = reference.random_cohort(seed, students=12, features=["sisters", *others])
    roomy = (replace(c, capacity=c.capacity and 3 * c.capacity) for c in cohort.courses)
    cohort = cohort._with(courses=tuple(roomy))
    plan = cs.solve(cohort, aim=rng.choice(list(reference.AIMS)), iterations=1, threads=1).plan
    assert reference.figures(cohort, plan)["broken"] == {}
    assert reference.uneven_moves(cohort, plan) == []


@pytest.mark.parametrize("days", ["Mon Tue Wed Thu Fri", "Mon Mon Mon Mon Mon"])
def test_a_course_of_five_parts_with_ten_sections_each_fills_every_seat(days):
    """On one day, the parts also compete for the same ten hours."""
    parts = ["Lecture", "Lab", "Seminar", "Tutorial", "Workshop"]
    courses = [
        cs.Course(f"{part}{h}", ["a"], part=part, meets=f"{day} {h:02}:00-{h:02}:50", capacity=3)
        for part, day in zip(parts, days.split(), strict=True)
        for h in range(8, 18)
    ]
    students = [cs.Student(f"S{n}", ["a"]) for n in range(32)]
    cohort = cs.Cohort(students, courses, start="2027-09-06", period_days=7, periods=1)
    result = cs.solve(cohort, threads=1)
    assert reference.figures(cohort, result.plan)["broken"] == {}
    assert (result.served, result.bound, len(result.plan)) == (30, 30, 150)
