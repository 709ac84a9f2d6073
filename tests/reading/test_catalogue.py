"""Sections that contradict each other, or that nobody could take."""

import pytest

import courseswarm as cs

STUDENTS = "id,goals,groups\nA,python,CS\n"
NINE_GROUPS = ";".join(f"G{n}=1" for n in range(9))


def sections(header, *rows):
    lines = "".join(f"{id},python,{row}\n" for id, row in zip("ABCD", rows, strict=False))
    return f"id,objectives,{header}\n{lines}"


@pytest.mark.parametrize(
    ("courses", "place", "cause"),
    [
        (sections("part,parent", "Lecture,", "Lab,Z"), (3, "parent"), "not the id of a section"),
        (sections("part,parent", "Lecture,B", "Lab,A"), (2, "parent"), "circular"),
        (sections("part,parent", "Lecture,", "Lab,B"), (3, "parent"), "circular"),
        (sections("part,parent", "Lab,", "Lab,A"), (3, "parent"), "nobody takes two"),
        (sections("part,parent", "Lab,X") + "X,sql,Lecture,", (2, "parent"), "another course"),
        (sections("hours,seats,reserved", "1,3,CS=2;EE=2"), (2, "reserved"), "4 seats are res"),
        (sections("hours,reserved", "1,CS=2"), (2, "reserved"), 'Give a "capacity"'),
        (sections("hours,seats,reserved", f"1,20,{NINE_GROUPS}"), (2, "reserved"), "8 groups"),
        (sections("hours,seats,reserved", "1,9,CS=1;cs=2"), (2, "reserved"), "twice"),
        (sections("hours,pool,pool_capacity", "1,X,5", "1,x,6"), (3, "pool_capacity"), "one size"),
        (sections("hours,pool,pool_capacity", "1,X,5", "1,,6"), (3, "pool_capacity"), "no pool"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_mistake_has_its_place(problems, courses, place, cause):
    problem = problems(STUDENTS, courses)[0]
    assert problem.startswith('courses.csv, row {}, column "{}": '.format(*place))
    assert cause in problem


NINE, TEN = "Mon 09:00-10:00", "Mon 10:00-11:00"


@pytest.mark.parametrize(
    ("header", "lecture", "bad_lab", "good_lab"),
    [
        ("meets", NINE, NINE, TEN),
        ("periods", "1", "2", "1"),
        ("meets,weeks", f"{NINE},1", f"{NINE},1", f"{NINE},2"),
        ("meets,site", f"{NINE},North", f"{TEN},South", f"{TEN},North"),
    ],
)
def test_a_course_that_nobody_could_take_whole(warnings, header, lecture, bad_lab, good_lab):
    settings = "start = 2027-03-01\nperiod_days = 14\ntravel = 15"
    rows = f"part,{header}", f"Lecture,{lecture}", f"Lab,{bad_lab}"
    (warning,) = warnings(STUDENTS, sections(*rows), settings)
    assert warning.startswith('courses.csv, row 2, column "part": nobody can take "python" whole')
    assert warnings(STUDENTS, sections(*rows, f"Lab,{good_lab}"), settings) == []


def test_a_lab_counts_only_with_its_own_lecture(warnings):
    rows = "part,parent,meets", f"Lecture,,{NINE}", f"Lecture,,{TEN}"
    assert "whole" in warnings(STUDENTS, sections(*rows, f"Lab,A,{NINE}"))[0]
    assert warnings(STUDENTS, sections(*rows, f"Lab,B,{NINE}")) == []


@pytest.mark.parametrize(
    ("courses", "doubt"),
    [
        (sections("part,link", "Lecture,A1", "Lab,B1"), "has a single part"),
        (sections("hours,pool", "1,X", "1,X"), "share no seats"),
        (sections("hours,only", "1,EE"), 'nobody can attend: no student is in "EE"'),
        (sections("hours,seats,reserved", "1,5,EE=2"), "those seats stay empty"),
        (sections("hours,minimum", "1,2"), "fewer students than this"),
    ],
    ids=lambda text: text[-16:],
)
def test_a_likely_slip_is_remarked_on(warnings, courses, doubt):
    assert [doubt in warning for warning in warnings(STUDENTS, courses)] == [True]


@pytest.mark.parametrize("limit", ["seats,minimum\n1,3", "pool,pool_capacity,minimum\nX,1,3"])
def test_a_course_whose_minimum_is_above_its_seats_never_runs(read, limit):
    header, cells = limit.split("\n")
    cohort = read(
        "id,goals\nA,python\nB,python\nC,python\n", sections(f"hours,{header}", f"1,{cells}")
    )
    (warning,) = cohort.warnings
    assert warning.message.startswith("nobody can attend: the minimum of 3 is above the capacity")
    result = cs.solve(cohort)
    assert (result.served, result.bound) == (0, 0)
