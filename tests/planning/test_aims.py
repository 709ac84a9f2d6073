"""What each aim puts first, and what the summary says of a plan made under it."""

import pytest

import courseswarm as cs


def test_after_a_failure_finishing_soonest_outranks_changing_little():
    """Taking A again puts B a period later. Moving C too keeps the finish at period 3."""
    courses = [
        cs.Course("A", ["a"], credits=3, periods=[1, 2]),
        cs.Course("B", ["b"], credits=3, requires=["a"], periods=[2, 3, 4]),
        cs.Course("C", ["c"], credits=3, periods=[2, 3, 4, 5]),
    ]
    cohort = cs.Cohort([cs.Student("s", ["b", "c"])], courses, periods=5)
    rows = [("A", 1, "failed"), ("B", 2, ""), ("C", 5, "")]
    previous = [cs.Enrolment("s", period, course, result) for course, period, result in rows]
    result = cs.solve(cohort, aim="soonest", previous=previous, from_period=2)
    assert (result.finish, result.bounds["finish"], result.stopped) == (3, 3, "optimal")
    assert list(result.bounds)[:5] == ["served", "goals_met", "rank_sum", "finish", "changes"]
    assert cs.solve(cohort, previous=previous, from_period=2).finish == 5


@pytest.mark.parametrize(
    ("aim", "students", "condition"),
    [
        ("fair", [["a", "b"], ["a", "b"]], "in a plan that is as fair"),
        ("goals", [["a", "b", "untaught"], ["c"]], "without meeting fewer goals"),
    ],
)
def test_the_summary_makes_one_statement_about_serving_more(aim, students, condition):
    """Another aim would serve one student, and this one serves nobody on purpose."""
    if aim == "fair":
        courses = [cs.Course(name, [name], hours=1, capacity=1) for name in "ab"]
    else:
        courses = [cs.Course("all", ["a", "b", "c"], hours=1, capacity=1)]
    cohort = cs.Cohort([cs.Student(f"S{n}", g) for n, g in enumerate(students)], courses, periods=1)
    result = cs.solve(cohort, aim=aim)
    assert (result.served, result.bound, result.bounds["served"]) == (0, 1, 0)
    about_more = [line for line in result.summary().splitlines() if "could be served" in line]
    assert about_more == [f"It keeps every rule, and no more students could be served {condition}."]


@pytest.mark.parametrize("method", ["auto", "hpso-ga"])
def test_no_time_at_all_still_gives_a_first_plan(tiny, method):
    result = cs.solve(cs.read(tiny), seconds=0, method=method)
    assert result.plan and result.stopped == "seconds"
    assert method != "auto" or (result.broken == {} and result.served > 0)
