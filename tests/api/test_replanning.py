"""Planning again from an earlier plan."""

import csv
import random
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


def rows_of(result):
    return [row[1:4] for row in result.plan]


@pytest.mark.parametrize("result", ["failed", "dropped"])
def test_a_result_counts_in_the_period_that_is_running(result, tmp_path):
    again = cs.solve(small(), previous=rows(("s", 1, "A", result), ("s", 3, "B")))
    assert rows_of(again) == [(1, "A", result), (2, "A", ""), (3, "B", "")]
    assert [change[:4] for change in again.changes] == [("s", "A", "added", 2)]
    again.write(tmp_path)
    third = cs.solve(small(), previous=tmp_path)
    assert (third.plan, third.changes) == (again.plan, ())


@pytest.mark.parametrize("from_period", [1, 3])
@pytest.mark.parametrize("pins", [(), (cs.Pin("s", "B"),), (cs.Pin("s", "B", period=3),)])
def test_a_failure_in_the_last_period_is_not_served(from_period, pins):
    cohort, earlier = (
        small()._with(pins=pins),
        rows(("s", 1, "A", "passed"), ("s", 3, "B", "failed")),
    )
    checked = cs.check(cohort, earlier, from_period=from_period)
    again = cs.solve(cohort, previous=earlier, from_period=from_period)
    for result in checked, again:
        assert (result.served, result.broken, result.study_minutes) == (0, {}, 120)
        assert rows_of(result) == [(1, "A", "passed"), (3, "B", "failed")]
        assert result.unmet[0].detail.startswith('They failed their course for "b" in period 3')
    assert again.delays == (("s", None, 3),)


def two_sections(students="xy"):
    courses = [cs.Course(id, ["a"], hours=1, capacity=1) for id in ("A1", "A2")]
    return cs.Cohort([cs.Student(id, ["a"]) for id in students], courses, periods=1)


@pytest.mark.parametrize(("result", "served"), [("dropped", 2), ("failed", 1)])
def test_only_a_drop_leaves_another_section_open_and_both_free_the_seat(result, served):
    again = cs.solve(two_sections(), previous=rows(("x", 1, "A1", result)))
    assert (again.served, again.broken) == (served, {})


def test_taking_a_failed_course_again_too_soon_breaks_a_rule():
    checked = cs.check(two_sections(), rows(("x", 1, "A1", "failed"), ("x", 1, "A2")))
    assert checked.violations[0].detail.endswith("takes it again too soon with A2.")


def test_a_dropped_lab_ends_its_lecture_too():
    earlier = rows(("x", 1, "L"), ("x", 1, "B1", "dropped"), ("x", 2, "N"))
    again = cs.solve(in_parts(), previous=earlier)
    assert [(row.period, row.course[0]) for row in again.plan] == [
        *((1, "L"), (1, "B"), (2, "L"), (2, "B"), (3, "N"))
    ]


def test_a_pass_in_the_running_period_keeps_its_seat():
    students = [cs.Student("x", ["a"]), cs.Student("y", ["a"], priority=5)]
    cohort = cs.Cohort(students, [cs.Course("A", ["a"], hours=1, capacity=1)], periods=1)
    again = cs.solve(cohort, previous=rows(("x", 1, "A", "passed")))
    assert [row[:4] for row in again.plan] == [("x", 1, "A", "passed")]


@pytest.mark.parametrize(
    "change", [{"capacity": 0}, {"minimum": 2}, {"periods": (2,)}, {"difficulty": 5}]
)
def test_a_pass_counts_though_the_course_no_longer_fits(change):
    cohort = small()
    courses = replace(cohort.courses[0], **change), cohort.courses[1]
    cohort = cohort._with(courses=courses, students=(replace(cohort.students[0], ability=3),))
    again = cs.solve(cohort, previous=rows(("s", 1, "A", "passed"), ("s", 3, "B")))
    assert (rows_of(again), again.served) == ([(1, "A", "passed"), (3, "B", "")], 1)
    assert (again.broken, again.changes) == ({}, ())


@pytest.mark.parametrize("seed", reference.seeds(40))
def test_under_any_rules_no_result_is_lost_and_the_rest_keeps_the_rules(seed):
    cohort, rng = reference.varied_cohort(seed, students=6), random.Random(seed)
    cohort = cohort._with(pins=tuple(pin for pin in cohort.pins if pin.rule == "never"))
    results = ["", "", "passed", "failed", "dropped"]
    earlier = [row._replace(result=rng.choice(results)) for row in cs.solve(cohort, threads=1).plan]
    again = cs.solve(cohort, previous=earlier or None, threads=1)
    assert {row for row in earlier if row.result} <= set(again.plan)
    assert len({row[:3] for row in again.plan}) == len(again.plan)
    assert again.broken == {}
    assert not again.plan or cs.check(cohort, again).served == again.served


def starting(cohort, day, **settings):
    settings = {"start": day, "period_days": 7, "periods": 3} | settings
    return cs.Cohort(cohort.students, [replace(c, periods=()) for c in cohort.courses], **settings)


def dates_in(folder):
    with (folder / "plan.csv").open(encoding="utf-8-sig") as file:
        return [(row["course"], row["starts"], row["period_start"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_rows_keep_their_dates_as_the_start_moves_on(tmp_path, name):
    cs.check(small(), rows(("s", 1, "A"), ("s", 3, "B"))).write(tmp_path)
    dates = dates_in(tmp_path)
    for day, periods in ("2027-03-08", [0, 2]), ("2027-03-15", [-1, 1]), ("2027-03-01", [1, 3]):
        again = cs.solve(starting(small(), day), previous=tmp_path / name)
        again.write(tmp_path)
        assert [row.period for row in again.plan] == periods
        assert (dates_in(tmp_path), again.served, again.changes) == (dates, 1, ())
        assert "The plan's rows keep their dates" in again.summary()


def test_a_failure_from_before_the_start_is_taken_again():
    first = cs.check(small(), rows(("s", 1, "A", "failed"), ("s", 3, "B")), from_period=2)
    again = cs.solve(starting(small(), "2027-03-08"), previous=first)
    assert rows_of(again)[0] == (0, "A", "failed")
    assert (rows_of(again)[2], again.served) == ((2, "B", ""), 1)
    assert "An earlier period, from 2027-03-01\n  A: failed" in again.explain("s")


def test_rows_keep_their_terms_when_the_first_is_taken_off(tmp_path):
    terms = [(f"T{n}", f"2027-0{n}-01", f"2027-0{n}-20") for n in (3, 4, 5)]
    terms = [dict(zip(("name", "start", "end"), term, strict=True)) for term in terms]
    courses = [replace(course, periods=()) for course in small().courses]
    before, after = (cs.Cohort(small().students, courses, terms=t) for t in (terms, terms[1:]))
    cs.check(before, rows(("s", 1, "A"), ("s", 3, "B"))).write(tmp_path)
    for _ in range(2):
        again = cs.solve(after, previous=tmp_path)
        again.write(tmp_path)
        assert (rows_of(again), again.served) == ([(0, "A", ""), (2, "B", "")], 1)
        assert [row[2] for row in dates_in(tmp_path)] == ["2027-03-01", "2027-05-01"]


@pytest.mark.parametrize("day", ["2027-03-03", "2028-02-28"])
def test_a_programme_that_is_put_off_moves_whole_and_says_so(day):
    first = cs.check(small(), rows(("s", 1, "A"), ("s", 3, "B")))
    again = cs.solve(starting(small(), day), previous=first)
    assert again.plan == first.plan
    assert f"but that now starts on {day}. They keep their period" in again.summary()


def test_rows_that_were_moved_by_hand_do_not_move_the_others(tmp_path):
    text = "student,period,course,period_start\ns,2,A,2027-03-01\nt,2,A,2027-03-01\n"
    (tmp_path / "plan.csv").write_text(text + "s,3,B,2027-03-15\n")
    assert [row.period for row in cs.check(small(("s", "t")), tmp_path).plan] == [2, 3, 2]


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
