"""Bringing files: the app reads them as the command line does, and lays corrections over them."""

import pytest

import courseswarm as cs
from served import EXAMPLES

COURSES = "id,objectives,hours,level\nA,Art,1,2\nB,Music,1,3\n"


def cohort_of(user):
    review = user.space.review()
    assert review.problems == ()
    return review.cohort


def bring(user, folder):
    files = (path for path in sorted(folder.iterdir()) if path.suffix not in (".json", ".md"))
    user.space.uploads.add_copies(files)


def test_a_workbook_brings_its_sheets_and_settings(newcomer):
    page = newcomer.upload({"term.xlsx": (EXAMPLES / "academy.xlsx").read_bytes()})
    assert "60 students and 17 courses are ready. 4 periods of 14 days from 2027-03-01" in page
    assert cohort_of(newcomer) == cs.read(EXAMPLES / "academy")


@pytest.mark.parametrize("name", ["academy", "choices", "sections", "degrees"])
def test_each_example_is_read_and_survives_the_forms_unchanged(newcomer, name):
    newcomer.send("/files/example", name=name)
    tables = newcomer.space.review().tables
    menus = {f"{n}-{c.number}": c.fields for n, table in tables.items() for c in table.columns}
    newcomer.send("/files/columns", table=list(tables), **menus)
    assert [export.mapping for export in newcomer.space.uploads.reading.tables.values()] == [{}, {}]
    assert cohort_of(newcomer) == cs.read(EXAMPLES / name)
    assert "No problems and no warnings" in newcomer.see("/files/problems")


def test_files_as_people_type_them_mean_the_same_as_on_the_command_line(newcomer, shared):
    for case in filter(lambda path: path.is_dir(), (shared / "cases").iterdir()):
        bring(newcomer, case)
        try:
            expected = cs.read(case)
        except cs.InputError:
            expected = None
        assert newcomer.space.review().cohort == expected, case.name
        for table in newcomer.space.review().tables.values():  # menus that nobody has touched
            menus = {column.number: column.fields for column in table.columns}
            assert table.remapped(menus, {}) == table.export, case.name


def test_columns_are_read_as_ranks_or_ignored(newcomer):
    newcomer.upload({"a.csv": "Who,Best,Next\nx,Art,Music\ny,Music,\n", "b.csv": COURSES})
    assert "No column is read as “Student id”." in newcomer.see("/files/columns")
    menus = {"students-1": "id", "students-2": "choices", "students-3": "choices"}
    menus |= {"courses-1": "id", "courses-2": "objectives", "courses-3": "hours"}
    newcomer.send("/files/columns", table=["students", "courses"], **menus)
    cohort = cohort_of(newcomer)
    assert [student.goals for student in cohort.students] == [("Art > Music",), ("Music",)]
    assert ([course.difficulty for course in cohort.courses], cohort.warnings) == ([1, 1], ())

    newcomer.send("/files/columns", reset="courses")
    assert [course.difficulty for course in cohort_of(newcomer).courses] == [2, 3]


def test_columns_without_a_heading_of_their_own_are_joined_as_chosen(newcomer):
    newcomer.upload({"students.csv": "No,No,,Wants\n1,2,3,Art\n", "courses.csv": COURSES})
    menus = {f"students-{number}": "id" for number in (1, 2, 3)} | {"students-4": "goals"}
    newcomer.send("/files/columns", table="students", **menus)
    assert cohort_of(newcomer).students[0].id == "1-2-3"
    newcomer.send("/files/columns", table="students", **menus, **{"students-join-id": "nothing"})
    assert cohort_of(newcomer).students[0].id == "123"


def test_a_newer_export_is_read_by_the_same_mapping(user):
    user.upload({"october.csv": "Matric,Wish A,Wish B\n007,Chem,Art\n"})
    assert cohort_of(user).students == (cs.Student("007", ("Chem", "Art")),)


def test_a_cell_is_mended_in_all_rows_that_share_it_and_the_file_stays(newcomer):
    students = "Title\n\nid,goals,ability\nx,Art,9\ny,Art,4\nz,Art,9\n"
    newcomer.upload({"students.csv": students, "courses.csv": COURSES})
    assert 'Students, row 4 x "9" is out of range' in newcomer.see("/files/problems")
    newcomer.send("/files/use", 422)
    newcomer.send("/files/problems", table="students", row=4, alike="on", **{"cell-3": "2"})
    assert [student.ability for student in cohort_of(newcomer).students] == [2, 4, 2]
    assert (newcomer.folder / "uploads" / "1" / "students.csv").read_text() == students

    assert "Students, row 6 z" in newcomer.send("/files/unmend", table="students", row=6)
    newcomer.send("/files/problems", table="students", row=6, ignore="")
    assert [student.id for student in cohort_of(newcomer).students] == ["x", "y"]


def test_a_wrong_date_is_shown_at_its_field_and_kept(user):
    terms = {"term-name": "Fall", "term-start": "2027-09-06", "term-end": "2027-09-01"}
    page = user.send("/files/calendar", kind="terms", travel="soon", **terms)
    assert 'Last day "Fall" ends before it starts.' in page
    assert 'value="2027-09-01"' in user.client.get("/files/calendar").text


def test_a_file_that_cannot_be_opened_changes_nothing(user):
    revision = user.space.revision
    assert "plan.xlsx: is damaged" in user.upload({"plan.xlsx": b"PK\x03\x04?"}, 422)
    assert "No file was chosen." in user.upload({}, 422)
    assert (user.space.revision, user.space.folder.numbers("uploads")) == (revision, [1])


def test_newer_files_keep_the_plan_and_the_pins_that_still_apply(user):
    user.send("/pin", id="005", course="L1")
    user.send("/files/problems", table="students", row=6, ignore="")
    user.send("/files/use", keep="on")
    assert cs.read(user.latest).pins == (cs.Pin("004", "L3", rule="never"),)
    assert "005 is not among the students" in user.see("/overview")
    assert "Students: 0 added, 1 removed" in user.send("/plan")
    assert "4 of 4 students served" in user.see("/overview")
