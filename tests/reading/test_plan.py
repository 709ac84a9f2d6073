from datetime import date, datetime

import openpyxl
import pytest

import courseswarm as cs
from courseswarm.files import write_csv
from courseswarm.model.plan import Plan
from courseswarm.reading.plan import anchored, read_plan


@pytest.fixture
def plan(tmp_path):
    def of(text):
        (tmp_path / "plan.csv").write_text(text)
        return read_plan(tmp_path / "plan.csv")

    return of


def test_our_own_plan_reads_back_unchanged(tmp_path):
    ids = ["007", "=1+1", "+1", "-x", "@a", "'=b", "'c", "A;B,C\nD", "Total", "student", "Zoë"]
    write_csv(tmp_path / "plan.csv", ["student", "period", "course"], [(id, 1, id) for id in ids])
    assert read_plan(tmp_path) == Plan(tuple(cs.Enrolment(id, 1, id) for id in ids))


def test_a_plan_edited_by_hand(plan):
    text = "Student;Step;Course;Period;Result;objectives;goals\n"
    text += 'A;1;PY;1,0;Failed;"a;b, c";x\n\nB;;PY;2\n'
    assert plan(text).enrolments == (
        cs.Enrolment("A", 1, "PY", "failed", ("a", "b, c")),
        cs.Enrolment("B", 2, "PY"),
    )


def test_a_plan_from_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["student", "period", "course"])
    sheet = book.create_sheet("Plan")
    sheet.append(["Student", "Period", "Course", "Period start"])
    sheet.append([7, 2, "PY", datetime(2027, 3, 11)])
    book.save(tmp_path / "plan.xlsx")
    expected = Plan((cs.Enrolment("7", 2, "PY"),), (2, date(2027, 3, 11)))
    assert read_plan(tmp_path / "plan.xlsx") == expected


def test_a_plan_from_objects():
    rows = [
        cs.Enrolment("A", 1, "PY", "passed", ("a",)),
        {"student": "B", "period": 2, "course": "C"},
    ]
    assert read_plan(rows).enrolments == (rows[0], cs.Enrolment("B", 2, "C"))


def test_an_empty_plan_is_valid(plan):
    assert plan("student,period,course\n") == read_plan([]) == Plan(())


def test_faults_are_refused_by_row(plan):
    with pytest.raises(cs.InputError) as error:
        plan("student,period,course,result\nA,0,PY,\nB,1,,maybe\n")
    places = [(problem.row, problem.column) for problem in error.value.problems]
    assert places == [(2, "period"), (3, "course"), (3, "result")]


def test_a_period_of_0_that_was_typed_over_a_later_row_is_refused(plan):
    with pytest.raises(cs.InputError, match="before the start has a period under 1") as error:
        plan("student,period,course,period_start\nA,1,X,2025-01-06\nB,0,X,2025-01-06\n")
    assert error.value.problems[0].row == 3


def test_a_default_start_gives_way_to_the_plans(plan, read):
    moved = plan(
        "student,period,course,period_start\nA,1,X,2025-01-16\nB,2,X,2025-01-16\nC,2,X,2025-01-16\n"
    )
    settings = anchored(read(settings=None), moved).settings
    assert (settings.start, settings.start_is_default) == (date(2025, 1, 6), False)
    assert anchored(read(), moved).settings.start == date(2027, 3, 1)


def test_a_respelled_start_matters_only_where_it_is_needed(plan, read):
    resaved = plan("student,period,course,period_start\nA,1,PY,01/03/2027\n")
    with pytest.raises(cs.InputError, match="2027-01-03 or 2027-03-01"):
        anchored(read(settings=None), resaved)
    assert anchored(read(), resaved).settings.start == date(2027, 3, 1)
