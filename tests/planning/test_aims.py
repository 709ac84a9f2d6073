"""What each aim puts first, and what the summary says of a plan made under it."""

import pytest

import courseswarm as cs
from courseswarm.cli.main import main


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


def evening_or_first_choice():
    student = cs.Student("s", ["a > b"], prefers="Mon 18:00-22:00")
    courses = [
        cs.Course("A", ["a"], meets="Mon 9:00-10:00"),
        cs.Course("B", ["b"], meets="Mon 19:00-20:00"),
    ]
    return cs.Cohort([student], courses, start="2027-09-06", period_days=7, periods=1)


@pytest.mark.parametrize("aim", ["served,goals_met,outside", ["served", "goals_met", " outside"]])
def test_an_aim_may_put_preferred_times_before_ranks(aim):
    usual, result = (cs.solve(evening_or_first_choice(), aim=one) for one in (None, aim))
    assert [(r.plan[0].course, r.rank_sum, r.outside) for r in (usual, result)] == [
        ("A", 1, 1),
        ("B", 2, 0),
    ]
    assert list(result.bounds) == [
        "served",
        "goals_met",
        "outside",
        "rank_sum",
        "credits",
        "study_minutes",
    ]
    assert result.stopped == "optimal"


def test_the_command_takes_figures_with_commas(tmp_path, capsys):
    evening_or_first_choice().write(tmp_path)
    words = ["plan", str(tmp_path), "--out", str(tmp_path / "out"), "--certificate", "--aim"]
    assert main([*words, "served, outside"]) == 0
    assert (
        "students served, enrolments outside preferred times, goals met" in capsys.readouterr().out
    )
    assert main(["verify", str(tmp_path), str(tmp_path / "out")]) == 0
    assert main([*words, "served,goals"]) == 2
    assert (
        'there is no figure "goals". The figures are served, goals_met' in capsys.readouterr().err
    )


@pytest.mark.parametrize("aim", ["served,served", "served,", "fair,served", "served,pins", [], 3])
def test_an_aim_that_makes_no_sense_is_refused(aim):
    with pytest.raises(cs.InputError, match=r"aim is .*, but"):
        cs.solve(evening_or_first_choice(), aim=aim)
