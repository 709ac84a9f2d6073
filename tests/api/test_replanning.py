"""Planning again from an earlier plan."""

import csv
from dataclasses import replace

import pytest

import courseswarm as cs
import reference


@pytest.fixture(scope="module")
def cohort():
    return cs.generate(students=120, seed=2)


@pytest.fixture(scope="module")
def first(cohort):
    return cs.solve(cohort, iterations=20)


def small(students=("s",), courses=("A", "B")):
    catalogue = {
        "A": cs.Course("A", ["a"], meets="Mon 09:00-10:00"),
        "B": cs.Course("B", ["b"], meets="Mon 11:00-12:00", requires=["a"], periods=[3]),
    }
    people = [cs.Student(id, ["b"]) for id in students]
    settings = {"start": "2027-03-01", "period_days": 7, "periods": 3}
    return cs.Cohort(people, [catalogue[id] for id in courses], **settings)


def rows(*triples):
    return [cs.Enrolment(*triple) for triple in triples]


@pytest.mark.parametrize("from_period", [1, 3])
def test_an_unchanged_cohort_keeps_its_plan(cohort, first, from_period):
    again = cs.solve(cohort, previous=first, from_period=from_period, seed=9, iterations=20)
    assert again.plan == first.plan
    assert again.changes == ()
    assert (again.served, again.study_minutes) == (first.served, first.study_minutes)


def test_a_cancelled_course_moves_few_others_and_leaves_the_past(cohort, first):
    ahead = [row.course for row in first.plan if row.period >= 3]
    cancelled = max(ahead, key=ahead.count)
    smaller = cohort._with(courses=tuple(c for c in cohort.courses if c.id != cancelled))
    again = cs.solve(smaller, previous=first, from_period=3, iterations=20)
    assert [r for r in again.plan if r.period < 3] == [r for r in first.plan if r.period < 3]
    hit = {row.student for row in first.plan if row.course == cancelled}
    assert {change.student for change in again.changes} >= hit
    assert len({change.student for change in again.changes} - hit) <= 2 * len(hit)
    assert cs.check(smaller, again, from_period=3).broken == {}


@pytest.mark.parametrize("result", ["failed", "dropped"])
def test_a_course_that_taught_nothing_is_taken_again(result):
    earlier = rows(("s", 1, "A", result), ("s", 3, "B"))
    again = cs.solve(small(), previous=earlier, from_period=2)
    assert [row[1:4] for row in again.plan][0::2] == [(1, "A", result), (3, "B", "")]
    assert [change[:3] for change in again.changes] == [("s", "A", "added")]
    assert again.served == 1


def test_history_outlives_its_course_and_its_student(tmp_path):
    earlier = rows(("s", 1, "A"), ("s", 3, "B"), ("gone", 1, "A"), ("gone", 3, "B"))
    cs.check(small(students=("s", "gone")), earlier).write(tmp_path / "first")
    today = small(courses=("B",))
    cs.solve(today, previous=tmp_path / "first", from_period=2).write(tmp_path / "second")
    third = cs.solve(today, previous=tmp_path / "second", from_period=3)
    assert [row[:3] for row in third.plan] == [("s", 1, "A"), ("s", 3, "B"), ("gone", 1, "A")]
    assert third.served == 1
    with (tmp_path / "second" / "changes.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file)) == [
            ["student", "course", "change", "period", "previous_period", "detail"],
            ["gone", "B", "removed", "", "3", "The student has left the cohort."],
        ]


def test_a_course_in_another_period_is_one_move():
    cohort = small()
    later = cohort._with(courses=(replace(cohort.courses[0], periods=(2,)), cohort.courses[1]))
    [change] = cs.solve(later, previous=rows(("s", 1, "A"), ("s", 3, "B"))).changes
    assert change == ("s", "A", "moved", 2, 1, "The course no longer runs in period 1.")


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_the_earlier_plan_is_kept_each_time(tmp_path, name):
    cs.solve(small()).write(tmp_path)
    for number, students in enumerate([("s", "t"), ("s", "t", "u")], 1):
        before = (tmp_path / name).read_bytes()
        cs.solve(small(students), previous=tmp_path / name).write(tmp_path)
        assert (tmp_path / name.replace(".", f"-before-{number}.")).read_bytes() == before


def test_a_fresh_plan_removes_our_changes_file_and_no_other(tmp_path):
    fresh = cs.solve(small())
    cs.solve(small(), previous=fresh).write(tmp_path)
    fresh.write(tmp_path)
    assert not (tmp_path / "changes.csv").exists()
    (tmp_path / "changes.csv").write_text("my notes")
    fresh.write(tmp_path)
    assert (tmp_path / "changes.csv").read_text() == "my notes"


@pytest.mark.parametrize(("result", "copies"), [("", 0), ("failed", 1)])
def test_a_fresh_plan_keeps_results_that_were_typed_in(tmp_path, result, copies):
    (tmp_path / "plan.csv").write_text(f"student,period,course,result\ns,1,A,{result}\n")
    cs.solve(small()).write(tmp_path)
    assert len(list(tmp_path.glob("plan-before-*"))) == copies


def test_the_past_counts_however_today_spells_its_objectives():
    cohort = cs.Cohort([cs.Student("s", ["machine learning"])], [cs.Course("x", ["x"], hours=1)])
    past = [cs.Enrolment("s", 1, "gone", objectives=("Machine  Learning",))]
    assert cs.check(cohort, past, from_period=2).served == 1


def in_parts(*pins):
    courses = [
        cs.Course("L", ["a"], part="Lecture", meets="Mon 09:00-10:00"),
        cs.Course("B1", ["a"], part="Lab", meets="Tue 09:00-10:00"),
        cs.Course("B2", ["a"], part="Lab", meets="Wed 09:00-11:00"),
        cs.Course("N", ["n"], requires=["a"], credits=3),
    ]
    settings = {"start": "2027-03-01", "period_days": 7, "periods": 3}
    return cs.Cohort([cs.Student("x", ["n"])], courses, pins=pins, **settings)


@pytest.mark.parametrize("lecture", ["", "passed"])
def test_a_lecture_whose_lab_was_failed_taught_nothing(lecture):
    results = {"L": lecture, "B1": "failed", "N": ""}
    first = cs.solve(in_parts(), aim="soonest")
    rows = [row._replace(result=results[row.course]) for row in first.plan]
    again = cs.solve(in_parts(), aim="soonest", previous=rows, from_period=2)
    assert [row[1:4] for row in again.plan[:2]] == [(1, "L", lecture), (1, "B1", "failed")]
    assert [row[1:3] for row in again.plan[2:]] == [(2, "L"), (2, "B1"), (3, "N")]
    assert "a Lecture (L): another part was failed" in again.explain("x")
    assert "The chain that decides it: a, then N." in again.explain("x")


def test_a_pin_to_another_lab_changes_only_the_lab():
    again = cs.solve(in_parts(cs.Pin("x", "B2")), previous=cs.solve(in_parts()))
    assert [(row.course, row.change, row.detail) for row in again.changes] == [
        ("B1", "removed", "They take B2 instead."),
        ("B2", "added", ""),
    ]


@pytest.mark.parametrize("seed", reference.seeds(40))
def test_under_any_rules_a_plan_stands_until_something_changes(seed):
    cohort = reference.varied_cohort(seed, students=6)
    cohort = cohort._with(pins=tuple(pin for pin in cohort.pins if pin.rule == "never"))
    first = cs.solve(cohort, threads=1)
    for from_period in range(1, cohort.settings.periods + 1):
        again = cs.solve(cohort, previous=first, from_period=from_period, seed=2, threads=1)
        assert (again.changes, again.delays, again.broken) == ((), (), {})
        for figure in ("served", "goals_met", "rank_sum", "credits", "finish", "study_minutes"):
            assert getattr(again, figure) == getattr(first, figure)
