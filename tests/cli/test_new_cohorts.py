"""The commands `init` and `generate`."""

from dataclasses import fields
from datetime import date

import openpyxl
import pytest

import courseswarm as cs
from courseswarm.cli.main import main


def test_generate_writes_what_the_function_returns(tmp_path):
    flags = [
        "--students",
        "30",
        "--goals",
        "2",
        "--courses",
        "40",
        "--prerequisites",
        "--seed",
        "3",
    ]
    assert main(["generate", str(tmp_path), *flags]) == 0
    expected = cs.generate(students=30, goals=2, courses=40, prerequisites=True, seed=3)
    assert cs.read(tmp_path) == expected


def test_init_writes_a_workbook_that_can_be_filled_in(tmp_path):
    assert main(["init", str(tmp_path / "new")]) == 0
    book = openpyxl.load_workbook(tmp_path / "new" / "cohort.xlsx")
    book["Students"].append(["003", "Example 3", "sql"])
    book["Pins"].append(["003", "PY"])
    book.save(tmp_path / "new" / "cohort.xlsx")
    cohort = cs.read(tmp_path / "new")
    assert cohort.students[2] == cs.Student("003", ("SQL",), name="Example 3")
    assert (cohort.pins, cohort.warnings) == ((cs.Pin("003", "PY"),), ())


@pytest.mark.parametrize("command", ["init", "generate"])
@pytest.mark.parametrize("name", ["students.csv", "Courses.xlsx", "cohort.xlsx"])
def test_an_existing_cohort_is_left_alone(tmp_path, capsys, command, name):
    (tmp_path / name).write_text("mine")
    assert main([command, str(tmp_path)]) == 2
    assert f'already holds "{name}"' in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_workbook_has_a_hint_for_every_field(tmp_path):
    main(["init", str(tmp_path)])
    book = openpyxl.load_workbook(tmp_path / "cohort.xlsx")
    for name, kind in (("Students", cs.Student), ("Courses", cs.Course), ("Pins", cs.Pin)):
        hinted = {hint.promptTitle for hint in book[name].data_validations.dataValidation}
        assert {cell.value for cell in book[name][1]} == hinted == {f.name for f in fields(kind)}


def test_terms_may_be_added_to_the_workbook(tmp_path):
    main(["init", str(tmp_path)])
    book = openpyxl.load_workbook(tmp_path / "cohort.xlsx")
    book["Terms"].append(["Fall", date(2027, 9, 6), date(2027, 12, 10)])
    book.save(tmp_path / "cohort.xlsx")
    assert cs.read(tmp_path).settings.terms == (("Fall", date(2027, 9, 6), date(2027, 12, 10)),)
