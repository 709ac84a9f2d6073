"""A student with many goals and little room in each period, against an integer program."""

import random

import numpy as np
import pytest

import courseswarm as cs
import reference

optimize = pytest.importorskip("scipy.optimize")
PERIODS = 4


def tight_student(seed):
    """Returns the cohort, each course's size and the limit on their sum in a period."""
    rng = random.Random(seed)
    subjects = [[f"{subject}{n}" for n in range(7)] for subject in "abc"]
    limit, courses, sizes = ("hours", "hours", "credits", "courses")[seed % 4], [], []
    for n in range(90):
        topics = rng.choice(subjects)[rng.randrange(6) :][:4]
        taught = rng.sample(topics, rng.randint(1, len(topics)))
        size = len(taught) + rng.choice([2, 4]) + (seed % 4 == 1) * rng.randrange(60) / 60
        sizes.append(1 if limit == "courses" else size)
        periods = [rng.randint(1, PERIODS)]
        courses.append(cs.Course(f"c{n}", taught, hours=size, credits=int(size), periods=periods))
    room = 2 if limit == "courses" else rng.randint(8, 12)
    goals = rng.sample([goal for subject in subjects for goal in subject], rng.randint(16, 21))
    student = cs.Student("s", goals, **{limit if limit == "hours" else f"max_{limit}": room})
    return cs.Cohort([student], courses, periods=PERIODS), sizes, room


def most_goals(cohort, sizes, room):
    goals, courses = cohort.students[0].goals, cohort.courses
    teaches = np.array([[goal in course.objectives for course in courses] for goal in goals])
    runs = np.array([[p + 1 in course.periods for course in courses] for p in range(PERIODS)])
    rows = np.block(
        [[-1.0 * teaches, np.eye(len(goals))], [runs * sizes, np.zeros((PERIODS, len(goals)))]]
    )
    limits = optimize.LinearConstraint(rows, ub=[0] * len(goals) + [room + 1e-6] * PERIODS)
    gains = [0] * len(courses) + [-1] * len(goals)
    return round(-optimize.milp(gains, constraints=limits, integrality=1, bounds=(0, 1)).fun)


@pytest.mark.parametrize("seed", reference.seeds(8))
def test_the_most_goals_lie_between_the_plan_and_a_tight_bound(seed):
    cohort, sizes, room = tight_student(seed)
    result = cs.solve(cohort, iterations=0, threads=1)
    assert reference.figures(cohort, result.plan)["broken"] == {}
    best = most_goals(cohort, sizes, room)
    assert result.goals_met <= best <= result.bounds["goals_met"] <= best + 1
    assert result.bound >= (best == len(cohort.students[0].goals))
