"""What a student's path blames for the time that they take."""

import pytest

import courseswarm as cs

TERMS = [
    {"name": f"Term {n}", "start": f"2027-0{n}-01", "end": f"2027-0{n}-20"} for n in range(1, 7)
]


def told(courses_by_term, last_runs_in, **limit):
    """Z is their last course. Every course has 3 credits and 10 hours."""
    plan = [cs.Enrolment("x", n, id) for n, ids in enumerate(courses_by_term, 1) for id in ids]
    courses = [
        cs.Course(id, [id], credits=3, hours=10, periods=last_runs_in if id == "Z" else ())
        for _, _, id, *_ in plan
    ]
    student = cs.Student("x", [course.id for course in courses], **limit)
    return cs.check(cs.Cohort([student], courses, terms=TERMS), plan).explain("x").split("\n")[1]


@pytest.mark.parametrize("last_runs_in", [[2, 4, 6], [6]])
@pytest.mark.parametrize(
    ("limit", "load"),
    [
        ({"max_credits": 3}, "18 credits"),
        ({"hours": 10}, "60 hours"),
        ({"max_courses": 1}, "6 courses"),
    ],
)
def test_a_part_timer_is_held_back_by_their_limit_and_no_course(limit, load, last_runs_in):
    line = told("ABCDEZ", last_runs_in, **limit)
    assert f"Under their limit, {load} take no fewer terms." in line
    assert "waits" not in line


def test_a_limit_is_named_where_it_kept_them_from_each_earlier_seat():
    line = told(["", "A", "", "B", "", "Z"], [2, 4, 6], max_credits=3)
    assert line.endswith("Z (waits 5 terms for room under their limit on credits).")


def test_a_course_that_they_could_have_taken_earlier_is_not_blamed():
    assert "waits" not in told(["", "A", "", "B", "", "Z"], [2, 4, 6])


def test_a_course_that_runs_late_is_blamed():
    assert told(["A", "", "Z"], [3], max_credits=3).endswith("Z (waits 2 terms for it to run).")


def test_a_free_lecture_and_a_free_lab_are_no_seat_unless_they_go_together():
    def section(id, part, link, **more):
        return cs.Course(id, ["Z"], part=part, link=link, credits=3, capacity=1, **more)

    courses = [
        section("A", "Lecture", "a"),
        section("A1", "Lab", "a", periods=[2]),
        section("A2", "Lab", "a", periods=[1], reserved=["staff=1"]),
        section("B", "Lecture", "b", reserved=["staff=1"]),
        section("B1", "Lab", "b"),
    ]
    cohort = cs.Cohort([cs.Student("x", ["Z"])], courses, terms=TERMS)
    plan = [cs.Enrolment("x", 2, "A"), cs.Enrolment("x", 2, "A1")]
    line = cs.check(cohort, plan).explain("x").split("\n")[1]
    assert line.endswith("Z (waits 1 term for a seat).")


def test_a_chain_runs_through_prerequisites_and_corequisites_that_need_each_other():
    courses = [
        cs.Course("A", ["A"], credits=3),
        cs.Course("B", ["B"], credits=3, requires=["A or Z"], corequisites=["C"]),
        cs.Course("C", ["C"], credits=3, corequisites=["B"]),
        cs.Course("Z", ["Z"], credits=3, requires=["B"]),
    ]
    cohort = cs.Cohort([cs.Student("x", ["Z"])], courses, terms=TERMS)
    plan = [cs.Enrolment("x", n, id) for n, id in zip([1, 2, 2, 3], "ABCZ", strict=True)]
    line = cs.check(cohort, plan).explain("x").split("\n")[1]
    assert line == "They finish in Term 3. The chain that decides it: A, then B, then Z."
