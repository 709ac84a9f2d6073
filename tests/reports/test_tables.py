"""plan.csv and plan.xlsx."""

import csv
import io
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import courseswarm as cs
from courseswarm.files import write_csv
from courseswarm.reports import xlsx
from courseswarm.reports.table import Table


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_plan_rows_are_in_order_and_on_the_students_clock(tiny, tmp_path):
    rows = [("004", 2, "ML"), ("001", 2, "ML"), ("001", 1, "PY1")]
    cs.check(cs.read(tiny), [cs.Enrolment(*row) for row in rows]).write(tmp_path)
    assert [",".join(row) for row in read_csv(tmp_path / "plan.csv")] == [
        "student,period,step,course,name,title,starts,ends,timezone,goals,"
        "objectives,period_start,result",
        "001,1,1,PY1,Student Å,Python basics,2027-03-08 18:00,2027-03-10 19:30,Europe/Berlin,,"
        "python,2027-03-08,",
        "001,2,2,ML,Student Å,Machine learning,2027-03-16 14:00,2027-03-18 15:30,Europe/Berlin,ml,"
        "ml;statistics,2027-03-15,",
        # New York has changed its clocks and Berlin has not, so they are five hours apart.
        "004,2,1,ML,Student D,Machine learning,2027-03-16 09:00,2027-03-18 10:30,America/New_York,"
        "ml,ml;statistics,2027-03-15,",
    ]


def test_self_paced_study_follows_its_prerequisite():
    courses = [cs.Course("A", ["a"], hours=1, requires=["z"]), cs.Course("Z", ["z"], hours=2)]
    result = cs.solve(cs.Cohort([cs.Student("s", ["a"])], courses, periods=1))
    assert [row.course for row in result.plan] == ["Z", "A"]


def test_the_workbook_holds_the_same_as_the_csv_files(result, tmp_path):
    result.write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Plan", "Unmet", "Rosters", "Offerings", "Waitlist"]
    for name in ("Plan", "Unmet", "Waitlist"):
        cells = [["" if cell is None else str(cell) for cell in row] for row in book[name].values]
        assert cells == read_csv(tmp_path / f"{name.lower()}.csv")
    assert dict(book["Summary"].values)["served"] == 5
    assert [row[3] for row in book["Rosters"].values if row[0] == "ML"] == ["001", "004"]


def test_names_stay_text(hostile, names, tmp_path):
    hostile.write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    plan = CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("Plan").to_python()
    assert [row[4] for row in plan[1:]] == names
    assert "'=1+1" in [row[0] for row in read_csv(tmp_path / "unmet.csv")]
    for name in ("plan.csv", "plan.xlsx"):
        assert cs.check(hostile._outcome.cohort, tmp_path / name).plan == hostile.plan


@pytest.mark.parametrize("addressed", [0, 10])
def test_cells_are_the_same_with_and_without_addresses(monkeypatch, addressed):
    monkeypatch.setattr(xlsx, "_MOST_ADDRESSED_ROWS", addressed)
    file, rows = io.BytesIO(), [(None, 1, "k"), ("x", 2.5, "k"), ("<&>", 3, "k")]
    xlsx.write_xlsx(file, {"Plan": Table.of("abc", rows)})
    assert list(openpyxl.load_workbook(file)["Plan"].values) == [("a", "b", "c"), *rows]


def test_the_frames_of_the_first_release_come_first_and_in_its_order(result):
    names = ["plan", "unmet", "changes", "rosters", "offerings", "waitlist"]
    assert list(result.to_frames()) == names


cells = st.none() | st.integers(0, 2) | st.text("=-'\", \n\0a", max_size=3)


@given(st.lists(st.tuples(cells, cells, cells), max_size=4))
def test_a_table_by_columns_gives_the_same_csv_as_its_rows(rows):
    by_columns, by_rows = io.BytesIO(), io.StringIO(newline="")
    Table.of("abc", rows).write_csv(by_columns)
    write_csv(by_rows, "abc", rows)
    assert by_columns.getvalue() == by_rows.getvalue().encode()


def test_text_that_a_cell_cannot_hold_is_escaped_or_cut():
    file = io.BytesIO()
    rows = [("a\x1bb",), ("_x0041_",), ("😀" * 20_000,)]
    xlsx.write_xlsx(file, {"Plan": Table.of("a", rows)})
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(file.getvalue())).get_sheet_by_index(0)
    assert sheet.to_python()[1:] == [["a\x1bb"], ["_x0041_"], ["😀" * 16_383]]


def test_each_filter_has_the_name_that_libreoffice_needs():
    file = io.BytesIO()
    xlsx.write_xlsx(file, {"Plan 1": Table.of("ab", [(1, 2)] * 2), "Unmet": Table.of("a", [])})
    book = ElementTree.fromstring(ZipFile(file).read("xl/workbook.xml"))
    names = book.findall("{*}definedNames/{*}definedName[@name='_xlnm._FilterDatabase']")
    assert [(name.get("localSheetId"), name.text) for name in names] == [
        ("0", "'Plan 1'!$A$1:$B$3"),
        ("1", "'Unmet'!$A$1:$A$1"),
    ]


def test_the_waiting_list_goes_by_priority_and_then_by_the_seeds_lot(tmp_path):
    def queue(seed):
        ranks = {"first": 3, "next": 2, "x": 1, "y": 1}
        students = [cs.Student(id, ["a"], name=id.title(), priority=p) for id, p in ranks.items()]
        students.append(cs.Student("busy", ["a"], available="Tue 09:00-10:00"))
        course = cs.Course("A", ["a"], title="Art", capacity=1, meets="Mon 09:00-10:00")
        cs.solve(cs.Cohort(students, [course], periods=1), seed=seed).write(tmp_path)
        header, first, *rest = read_csv(tmp_path / "waitlist.csv")
        assert header == ["course", "period", "position", "student", "name", "title"]
        assert first == ["A", "1", "1", "next", "Next", "Art"]
        return "".join(row[3] for row in rest)

    assert set(map(queue, range(12))) == {"xy", "yx"}


def test_terms_parts_credits_and_ranks_have_columns_where_they_are_used(tmp_path):
    courses = [
        cs.Course("L", ["b"], part="Lecture", credits=4, meets="Mon 09:00-10:00"),
        cs.Course("X", ["b"], part="Lab", credits=1, meets="Tue 09:00-10:00"),
        cs.Course("A", ["a"], credits=1.5, capacity=0),
    ]
    terms = [("Fall", "2027-09-06", "2027-12-10")]
    cohort = cs.Cohort([cs.Student("s", ["a > b"])], courses, terms=terms)
    cs.solve(cohort).write(tmp_path)
    assert [row[12:] for row in read_csv(tmp_path / "plan.csv")] == [
        ["result", "term", "part", "credits", "rank"],
        ["", "Fall", "Lecture", "4", "2"],
        ["", "Fall", "Lab", "0", "2"],
    ]
    plan = (tmp_path / "plan.csv").read_text("utf-8").replace(",,Fall", ",failed,Fall")
    (tmp_path / "plan.csv").write_text(plan, "utf-8")
    cs.solve(cohort).write(tmp_path)
    assert (tmp_path / "plan-before-1.csv").read_text("utf-8") == plan
