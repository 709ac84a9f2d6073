"""Cohorts that release 1.0 read, in which some column, cell or setting has gained a meaning."""

import json
import shutil
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path

import pytest

import courseswarm as cs
from courseswarm.cli.main import main

FOLDER = Path(__file__).parents[1] / "data" / "faults" / "read-by-1-0"
OLD_FIGURES = json.loads((FOLDER / "figures.json").read_text())
OLD_COLUMNS = {"id", "goals", "knows", "objectives", "meets", "capacity", "hours", "requires"}
FORMULAS = {"n-goal-arrow": '"ML -> Python"', "n-or-untaught": '"Python or R"'}
CELLS = {"n-goal-mixed": "Python or", "n-req-mixed": "R or SAS", "n-req-openbracket": "1) Python"}
SETTINGS = {"set-goals": "holidays", "set-unknown": "travel"}
# guess = false leaves these on, as their headers are the documented ones.
DOCUMENTED = {
    "c-coreq": "courses.corequisites",
    "c-min-above": "courses.minimum",
    "c-part-1-2": "courses.part",
    "c-part-morning": "courses.part",
    "c-weeks-lower": "courses.weeks",
}
# Served, goals, goals met and minutes under release 1.1, where those differ from 1.0's.
LATER_FIGURES = {
    (3, 4, 4, 720): "c-activity c-format-lecture-seminar c-part-1-2 c-part-morning c-section "
    "c-type-lecture-workshop",
    (1, 4, 2, 240): "c-coreq c-end-date-past s-mon c-min-above",  # 1.1 refused the last
    (3, 4, 4, 360): "c-dates",
    (0, 4, 0, 0): "c-takenwith",
    (3, 4, 4, 240): "c-week c-weeks-lower",
    (2, 2, 2, 240): "n-goal-arrow n-or-untaught",
    (3, 6, 6, 720): "s-choice",
    (0, 7, 4, 480): "s-choice12",
    (2, 7, 6, 720): "s-pretest s-score s-selfrating",
    (3, 3, 3, 360): "s-row-per-goal-submitted",
}
TIMED = "id,objectives,meets,{}\nX,python,Mon 09:00-10:00,{}\nY,python,Tue 09:00-10:00,{}\n"
TIMED += "Z,python,Wed 09:00-10:00,{}\n"


def with_settings(name, more, tmp_path):
    folder = shutil.copytree(FOLDER / name, tmp_path / "cohort")
    with (folder / "settings.toml").open("a") as file:
        file.write(more)
    return cs.read(folder)


def figures(cohort):
    result = cs.solve(cohort, threads=1)
    return {name: getattr(result, name) for name in OLD_FIGURES["c-only"]}


@pytest.mark.parametrize("name", OLD_FIGURES)
def test_it_is_planned_and_the_output_names_what_is_new(name, tmp_path, capsys):
    assert main(["plan", str(FOLDER / name), "--out", str(tmp_path), "--threads", "1"]) == 0
    said = " ".join("".join(capsys.readouterr()).split())
    headers = {
        header
        for file in (FOLDER / name).glob("*.csv")
        for header in file.read_text().splitlines()[0].split(",")
    }
    new = [f'"{header}"' for header in headers - OLD_COLUMNS - {"student", "course"}]
    for words in new or [(FORMULAS | CELLS | SETTINGS)[name]]:
        assert words in said
    summary, old = json.loads((tmp_path / "summary.json").read_text()), OLD_FIGURES[name]
    later = (values for values, names in LATER_FIGURES.items() if name in names.split())
    assert tuple(summary[figure] for figure in old) == next(later, tuple(old.values()))


@pytest.mark.parametrize("name", [name for name in OLD_FIGURES if name not in FORMULAS])
def test_settings_alone_give_it_its_old_meaning(name, tmp_path):
    off = f'columns.{DOCUMENTED[name]} = ""\n' if name in DOCUMENTED else ""
    assert figures(with_settings(name, f"guess = false\n{off}", tmp_path)) == OLD_FIGURES[name]


@pytest.mark.parametrize(
    ("name", "off"),
    [
        ("s-score", "students.choices"),
        ("s-choice12", "students.choices"),
        ("s-mon", "students.available"),
        ("c-section", "courses.part"),
        ("c-dates", "courses.dates"),
        ("c-dates", "courses.end_date"),
    ],
)
def test_one_guess_can_be_turned_off_alone(name, off, tmp_path):
    assert figures(with_settings(name, f'columns.{off} = ""\n', tmp_path)) == OLD_FIGURES[name]


def test_without_guessing_documented_headers_are_still_read(read):
    students = "Student ID,Choice 1,Choice 2,Major\nA,python,sql,CS\n"
    courses = "id,objectives,hours,Seats,Credits,Min Enrl\nX,python,1,9,3,2\nY,sql,1,,,\n"
    cohort = read(students, courses, "guess = false")
    assert cohort.students == (cs.Student("A", ("python > sql",)),)
    assert cohort.courses[0] == cs.Course("X", ("python",), hours=1, capacity=9, credits=3)


def test_guessing_can_be_turned_off_in_python():
    courses = [{"id": "X", "objectives": "a", "hours": 1, "Min Enrl": 2}]
    students = [cs.Student("A", ["a"])]
    assert [cs.Cohort(students, courses, guess=g).courses[0].minimum for g in (1, 0)] == [2, 0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Min Enrl", ("1", "1", "few")),
        ("Max Enrl", ("9", "9", "#REF!")),
        ("ECTS", ("5", "5", "-5")),
        ("Start date", ("2027-03-01", "2027-03-01", "2027-02-30")),
        ("Quota", ("CS=1", "CS=1", "CS=1")),  # but there is no capacity
        ("Taken with", ("", "", "python and python or sql")),
    ],
)
def test_a_guessed_column_that_would_be_refused_is_ignored(read, header, cells):
    cohort = read(courses=TIMED.format(f"{header},Campus", *(f"{c},North" for c in cells)))
    assert cohort.courses == read(courses=TIMED.format("site", *["North"] * 3)).courses
    (warning,) = cohort.warnings
    assert warning.message.startswith(f'ignored the column "{header}", since row')


def test_a_guessed_column_of_days_gives_way_to_the_times_alone(read):
    courses = "id,objectives,Weekday,Time\nX,python,{},{}\n"
    for cells in (("Mon", "09:00-10:00"), ("yes", "Mon 09:00-10:00")):
        assert read(courses=courses.format(*cells)).courses[0].meets == "Mon 09:00-10:00"
    cohort = read(courses=courses.format("Tue", "Mon 09:00-10:00"), settings="guess = false")
    assert cohort.courses[0].meets == "Mon 09:00-10:00"


def test_a_guess_that_the_cohort_depends_on_keeps_its_error(problems):
    courses = TIMED.replace("meets", "Timetable").format("credits", 3, 3, 3)
    (problem,) = problems(courses=courses.replace("Wed 09:00-10:00", "Wed 9"))
    assert problem.startswith('courses.csv, row 4, column "Timetable"')


@pytest.mark.parametrize("word", ["tbc", "TBA", "Variable", "ongoing", "?"])
def test_a_word_for_not_known_is_a_blank(read, word):
    cohort = read(courses=TIMED.format("credits", word, word, 3))
    assert [course.credits for course in cohort.courses] == [0, 0, 3]
    assert [(w.row, "read as a blank" in w.message) for w in cohort.warnings] == [(2, True)]


def test_another_bad_cell_under_a_documented_header_says_how_to_turn_it_off(problems, read):
    courses = TIMED.format("Minimum", 1, 1, "few")
    (problem,) = problems(courses=courses)
    assert problem.endswith('put minimum = "" under [columns.courses] in the settings.')
    assert read(courses=courses, settings='[columns.courses]\nminimum = ""').courses[0].minimum == 0


@pytest.mark.parametrize(
    "note",
    [
        'holidays = "see the 2027 calendar"',
        "holidays = 25",
        "lessons = 12",
        'choose = "wisely"',
        'guess = "who"',
        'terms = ["Fall", "Spring"]',
        '[terms]\npayment = "30 days"',
        "[budget]\ntravel = 500",
    ],
)
def test_a_note_under_the_name_of_a_setting_is_ignored(read, note):
    cohort = read(settings=f"start = 2027-03-01\n{note}")
    assert cohort == read()
    assert [warning.message.startswith("ignored") for warning in cohort.warnings] == [True]


@pytest.mark.parametrize(
    "settings",
    [
        "",
        'start = 2027-03-01\nperiods = 6\ntimezone = "UTC+8"\ntravel = 5',
        "holidays = [2027-03-02, 2027-03-09]\n"
        'terms = [{name = "Fall", start = 2027-03-01, end = 2027-04-01}]',
    ],
)
def test_the_fields_of_the_settings_make_the_same_cohort(read, settings):
    cohort = read(settings=settings)
    again = cs.Cohort(cohort.students, cohort.courses, **asdict(cohort.settings))
    assert (asdict(again.settings), again.warnings) == (asdict(cohort.settings), ())


def test_a_changed_setting_is_no_longer_the_default(read):
    cohort = read(settings="")
    changed = replace(cohort.settings, start=date(2020, 3, 2), periods=2)
    again = cs.Cohort(cohort.students, cohort.courses, **asdict(changed)).settings
    assert asdict(again) == asdict(
        replace(changed, start_is_default=False, periods_is_default=False)
    )
