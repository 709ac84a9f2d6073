import csv
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

import courseswarm as cs
from courseswarm.reading import limits
from workbooks import ABOVE, WRITERS, write_xlsx

STUDENTS = [["id", "goals"], ["A", "python"]]
COURSES = [["id", "objectives", "hours"], ["PY", "python", 2]]


@pytest.fixture
def book(tmp_path):
    def write(suffix="xlsx", **sheets):
        options = {"change": sheets.pop("change")} if "change" in sheets else {}
        path = tmp_path / f"term.{suffix}"
        WRITERS[suffix](path, {"Students": STUDENTS, "Courses": COURSES} | sheets, **options)
        return path

    return write


@pytest.mark.parametrize("suffix", WRITERS)
def test_tiny_as_one_workbook(tiny, book, suffix):
    def rows(name):
        return list(csv.reader((tiny / name).read_text("utf-8").splitlines()))

    settings = [
        ["Start date", "8 March 2027"],
        ["Period days", 7],
        ["Periods", 2],
        ["Time zone", "Berlin"],
    ]
    path = book(
        suffix, Students=rows("students.csv"), Courses=rows("courses.csv"), Settings=settings
    )
    assert cs.read(path) == cs.read(tiny) == cs.read(path.parent)


@pytest.mark.parametrize("suffix", WRITERS)
def test_an_error_cell_is_not_a_blank(book, suffix):
    courses = [
        ["id", "objectives", "hours", "seats"],
        ["A", "python", 1, 3],
        ["B", "python", 1, "#DIV/0!"],
    ]
    with pytest.raises(cs.InputError, match=r'"Courses", row 3, column "seats".*spreadsheet error'):
        cs.read(book(suffix, Courses=courses))


@pytest.mark.parametrize("cell", ["#N/A", "=1+1"])
def test_a_faulty_cell_in_the_last_row_is_not_lost(book, cell):
    with pytest.raises(cs.InputError, match=r"row 3.*(formula with no result|spreadsheet error)"):
        cs.read(book(Students=[*STUDENTS, [cell, cell]]))


def test_typed_cells(book):
    cohort = cs.read(
        book(
            Students=[["id", "goals", "hours"], [1001.0, 101, timedelta(hours=25.5)]],
            Courses=[
                ["id", "objectives", "Duration", "Date", "Start time", "End time"],
                [7, "101", time(1, 30), date(2027, 3, 2), time(9), time(11, 15)],
            ],
            Settings=[["start", "periods"], [date(2027, 3, 1), 1]],
        )
    )
    assert cohort.students == (cs.Student("1001", ("101",), hours=25.5),)
    assert cohort.courses == (cs.Course("7", ("101",), hours=1.5, meets="2027-03-02 09:00-11:15"),)
    assert cohort.warnings == ()


def test_what_the_spreadsheet_mangled_is_refused_by_name(book):
    courses = [
        ["id", "objectives", "hours", "periods"],
        [1.2345678901234567e17, "a", 1, date(2027, 1, 2)],
    ]
    with pytest.raises(cs.InputError) as error:
        cs.read(book(Courses=courses))
    shortened, dated = error.value.problems
    assert (shortened.column, dated.column) == ("id", "periods")
    assert "shortened" in shortened.message
    assert "is a date" in dated.message


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_merged_cell_holds_for_all_its_rows(book, suffix):
    courses = [["id", "objectives", "hours", "seats"], ["A", "python", 1, 3]]
    courses += [["B", "python", ABOVE, ABOVE], ["C", "sql", 2, None]]
    cohort = cs.read(book(suffix, Students=[*STUDENTS, [ABOVE, "sql"]], Courses=courses))
    assert cohort.students == (cs.Student("A", ("python", "sql")),)
    assert [(c.hours, c.capacity) for c in cohort.courses] == [(1, 3), (1, 3), (2, None)]


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_guard_on_size_holds_in_every_format(book, suffix, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 99)
    with pytest.raises(cs.InputError, match="spans 10 rows and 10 columns"):
        cs.read(book(suffix, Courses=[*COURSES, *[[None]] * 7, [*[None] * 9, "stray"]]))


@pytest.mark.parametrize("suffix", WRITERS)
def test_text_is_kept_as_typed(book, suffix):
    names = ["R&D <1>", "Zoë 张", "two\nlines", '\'tis "so"', "1E5"]
    students = [["id", "goals", "name"], *([f"00{n}", "python", x] for n, x in enumerate(names))]
    found = cs.read(book(suffix, Students=students)).students
    assert [(s.id, s.name) for s in found] == [(row[0], row[2]) for row in students[1:]]


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}])
def test_cells_as_excel_stores_them(tmp_path, options):
    with xlsxwriter.Workbook(tmp_path / "cohort.xlsx", options) as book:
        students, courses = book.add_worksheet("Students"), book.add_worksheet("Courses")
        students.write_row(0, 0, ["id", "goals", "name"])
        students.write_row(1, 0, ["A", "python\r\nsql"])  # stored with _x000D_
        students.write_rich_string(1, 2, "Ann ", book.add_format({"bold": True}), "Lee")
        courses.write_row(0, 0, ["id", "objectives", "Date", "Start time", "End time", "hours"])
        courses.write_row(1, 0, ["PY", "python;sql"])
        typed = {
            "dd/mm/yyyy": datetime(2027, 3, 2),
            "h:mm": time(9, 10),
            "h:mm AM/PM": time(13, 40),
            "[h]:mm": timedelta(hours=25, minutes=30),
        }
        for column, (style, value) in enumerate(typed.items(), 2):
            courses.write_datetime(1, column, value, book.add_format({"num_format": style}))
    cohort = cs.read(tmp_path)
    assert cohort.students == (cs.Student("A", ("python", "sql"), name="Ann Lee"),)
    assert (cohort.courses[0].meets, cohort.courses[0].hours) == ("2027-03-02 09:10-13:40", 25.5)


def test_terms_and_holidays_on_sheets(book):
    terms = [
        ["Term", "First day", "Last day"],
        ["Fall 2027", date(2027, 9, 6), date(2027, 12, 10)],
        ["Spring 2028", "24 Jan 2028", "2028-04-28"],
    ]
    days = [["holidays", date(2027, 11, 25)], ["holidays", "2028-03-13 to 2028-03-14"]]
    cohort = cs.read(book(Terms=terms, Settings=days, Holidays=[["Easter"]]))
    assert cohort.settings.terms == (
        ("Fall 2027", date(2027, 9, 6), date(2027, 12, 10)),
        ("Spring 2028", date(2028, 1, 24), date(2028, 4, 28)),
    )
    assert list(map(str, cohort.settings.holidays)) == ["2027-11-25", "2028-03-13", "2028-03-14"]
    assert [w.message for w in cohort.warnings] == [
        'ignored "Holidays". Give the holidays in the settings.'
    ]


def test_a_glossary_called_terms_is_ignored(book):
    cohort = cs.read(book(Terms=[["term", "meaning"], ["CRN", "a section's number"]]))
    assert cohort.settings.terms == ()
    assert 'ignored the sheet "Terms"' in cohort.warnings[0].message


def test_sheets_with_other_names_are_known_by_their_columns(tmp_path):
    courses = [["Course ID", "Teaches", "hours"], COURSES[1]]
    write_xlsx(tmp_path / "a.xlsx", {"Notes": [["hello"]], "Sheet2": courses, "Sheet3": STUDENTS})
    with pytest.raises(cs.InputError, match="not clear which sheet has the courses"):
        cs.read(tmp_path / "a.xlsx")
    students = [["Student ID", "goals"], STUDENTS[1]]
    write_xlsx(tmp_path / "a.xlsx", {"Notes": [["hello"]], "Sheet2": courses, "Sheet3": students})
    assert [course.id for course in cs.read(tmp_path / "a.xlsx").courses] == ["PY"]


def test_a_stray_cell_far_away_is_refused_before_it_takes_the_memory(book):
    with pytest.raises(cs.InputError, match="1,048,576 rows and 16,384 columns"):
        cs.read(book(change=lambda b: b["Courses"].cell(1048576, 16384, "x")))
    with pytest.raises(cs.InputError, match="The limit is 20,000,000 cells"):
        cs.read(book("ods", Courses=[(10**9, ["a", "b"])]))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(book, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    with pytest.raises(cs.InputError, match="unpacks to more than"):
        cs.read(book())


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_damaged_workbook_is_refused(book, suffix):
    path = book(suffix)
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(cs.InputError, match="damaged"):
        cs.read(path)


def test_a_registrars_export_loads_untouched(shared, tmp_path):
    folder = shared / "cohorts" / "umass-survey"
    (tmp_path / "settings.toml").write_text(
        (folder / "settings.toml").read_text()
        + """
        [columns.courses]
        id = "{Subject}{Catalog}-{Section}"
        objectives = "{Subject}{Catalog}"
        meets = "{zc.days} {Mtg Time}"
        """
    )
    export = folder / "export" / "anonymized_courses.xlsx"
    cohort = cs.read(folder, courses=export, settings=tmp_path / "settings.toml")
    with (folder / "courses.csv").open() as file:
        expected = [(r["id"], int(r["capacity"]), r["meets"]) for r in csv.DictReader(file)]
    assert [(c.id, c.capacity, c.meets) for c in cohort.courses] == expected


def test_a_header_in_two_rows(book):
    rows = [["id", "goals", "Study"], [None, None, "hours", "ability"], ["A", "python", 2, 3]]

    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            book["Students"].merge_cells(cells)

    expected = cs.Student("A", ("python",), hours=2, ability=3)
    assert cs.read(book(Students=rows, change=merge)).students == (expected,)


def test_a_file_that_overrides_a_sheet_is_remarked_on(book, tmp_path):
    book(Settings=[["periods", 2]])
    (tmp_path / "settings.toml").write_text("periods = 3")
    cohort = cs.read(tmp_path)
    assert cohort.settings.periods == 3
    assert 'ignored the sheet "Settings"' in cohort.warnings[0].message
