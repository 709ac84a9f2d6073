"""Lists whose items stand in several cells of a sheet of settings."""

from datetime import date

import pytest
import xlsxwriter

import courseswarm as cs

LISTS = {
    "holidays": (date(2027, 3, 8), "2027-03-15 to 2027-03-16"),
    "goals": ("Safety", "Travel"),
    "lessons": ("08:00-08:45", "08:55-09:40"),
}
HOLIDAYS = (date(2027, 3, 8), date(2027, 3, 15), date(2027, 3, 16))
START = ["start", date(2027, 3, 1)]
LAYOUTS = {
    "beside": lambda name, a, b: [[name, a, b]],
    "below": lambda name, a, b: [[name, a], ["", b]],
    "name again": lambda name, a, b: [[name, a], [name, b]],
    "below an empty cell": lambda name, a, b: [[name], ["", a], [], ["", b]],
}


@pytest.fixture
def book(tmp_path):
    def read(settings, students=(["id", "goals"], ["A", "Safety"]), courses=None, **others):
        courses = courses or [["id", "objectives", "hours"], ["X", "Safety", 1]]
        sheets = {"Students": students, "Courses": courses, "Settings": settings, **others}
        options = {"default_date_format": "yyyy-mm-dd"}
        with xlsxwriter.Workbook(tmp_path / "cohort.xlsx", options) as workbook:
            for name, rows in sheets.items():
                sheet = workbook.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return cs.read(tmp_path / "cohort.xlsx")

    return read


@pytest.mark.parametrize("is_turned", [False, True], ids=["names down", "names across"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_item_of_a_list_is_read(book, layout, is_turned):
    rows = [row for name, items in LISTS.items() for row in LAYOUTS[layout](name, *items)]
    rows.append(START)
    if is_turned:
        rows = list(zip(*([*row, "", "", ""][:3] for row in rows), strict=True))
    courses = [
        ["id", "objectives", "meets"],
        ["X", "Safety", "Mon lessons 1-2"],
        ["Y", "Travel", "Tue lesson 2"],
    ]
    cohort = book(rows, [["id"], ["A"]], courses)
    assert cohort.settings.holidays == HOLIDAYS
    assert cohort.students[0].goals == ("Safety", "Travel")
    assert (cohort.courses[0].meets, cohort.warnings) == ("Mon 08:00-09:40", ())


def test_holidays_may_stand_right_under_their_name(book):
    rows = [START, ["holidays"], *([day] for day in LISTS["holidays"])]
    assert book(rows).settings.holidays == HOLIDAYS


def test_a_column_of_hints_holds_no_items_unless_one_is_typed_over(book):
    first, second = LISTS["holidays"]
    rows = [["setting", "value", "meaning"], [*START, "The first day"]]
    hinted = book([*rows, ["holidays", first, "Such as 2027-11-25"]])
    assert (hinted.settings.holidays, hinted.warnings) == (HOLIDAYS[:1], ())
    assert book([*rows, ["holidays", first, second]]).settings.holidays == HOLIDAYS


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ([START, ["holidays", HOLIDAYS[0], "Easter"]], '"Easter", which is not a list of days'),
        ([[*START, "2027-01-04"], ["holidays", HOLIDAYS[0], "2027-01-05"]], "among remarks"),
    ],
)
def test_a_cell_that_is_left_out_is_named(book, rows, doubt):
    cohort = book(rows)
    assert cohort.settings.holidays == HOLIDAYS[:1]
    assert [(w.row, doubt in w.message) for w in cohort.warnings] == [(2, True)]


def test_a_sheet_of_terms_can_be_turned_off(book):
    terms = [["name", "start", "end"], ["Fall", "2027-09-06", "2027-12-10"]]
    assert book([START], Terms=terms).settings.periods == 1
    assert book([START, ["terms", False]], Terms=terms) == book([START])
