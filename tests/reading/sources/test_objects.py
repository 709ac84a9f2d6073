from dataclasses import asdict

import numpy as np
import pytest

import courseswarm as cs

COURSES = [cs.Course("PY", ["python"], hours=2)]


@pytest.mark.parametrize("library", ["dicts", "pandas", "polars"])
def test_frames_and_dicts_give_the_same_cohort(tiny, library):
    cohort = cs.read(tiny)

    def table(records):
        rows = [
            {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(r).items()}
            for r in records
        ]
        return rows if library == "dicts" else pytest.importorskip(library).DataFrame(rows)

    settings = {"start": "2027-03-08", "period_days": 7, "periods": 2, "timezone": "Europe/Berlin"}
    assert cs.Cohort(table(cohort.students), table(cohort.courses), **settings) == cohort


def test_pandas_index_missing_values_and_arrays():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(
        {
            "Student ID": [1, 2],
            "goals": [np.array(["python", "sql"]), {"python"}],
            "ability": pd.array([3, None], dtype="Int64"),
            "hours": pd.to_timedelta(["90min", None]),
            "max_courses": [np.nan, 2.0],
        }
    ).set_index("Student ID")
    assert cs.Cohort(frame, COURSES).students == (
        cs.Student("1", ("python", "sql"), ability=3, hours=1.5),
        cs.Student("2", ("python",), max_courses=2),
    )


def test_objects_are_checked_like_files():
    students = [cs.Student("a", "python", ability=7), {"id": "b", "goals": "x", "hours": True}]
    with pytest.raises(cs.InputError) as error:
        cs.Cohort(students, [cs.Course("c", ["python"], meets="soon")], periods=0)
    assert [(p.file, p.row, p.column) for p in error.value.problems] == [
        ("", None, ""),
        ("students", 1, "ability"),
        ("students", 2, "hours"),
        ("courses", 1, "meets"),
    ]


@pytest.mark.parametrize(
    "students", [7, [7], {"id": "a"}, [], None, [{"id": "\ud800", "goals": "a"}]]
)
def test_what_is_no_table_is_refused(students):
    with pytest.raises(cs.InputError, match="students"):
        cs.Cohort(students, COURSES)


def test_an_item_of_a_list_is_never_split_at_a_comma():
    cohort = cs.Cohort([cs.Student("a", ["python, advanced"])], COURSES)
    assert cohort.students[0].goals == ("python, advanced",)


@pytest.mark.parametrize("key", ["Seats", "Enrl Capacity", "Max Enrl", "capacity"])
def test_objects_and_dicts_in_one_list_keep_their_seats(key):
    courses = [
        cs.Course("A", ["python"], hours=2, capacity=1),
        {"Course ID": "B", "Teaches": "python", "Duration": 3, key: 2},
        cs.Course("C", ["python"], hours=4),
    ]
    cohort = cs.Cohort([cs.Student("a", ["python"])], courses)
    found = [(course.id, course.hours, course.capacity) for course in cohort.courses]
    assert (found, cohort.warnings) == ([("A", 2, 1), ("B", 3, 2), ("C", 4, None)], ())


def test_a_field_of_an_object_is_never_ignored_for_not_fitting():
    with pytest.raises(cs.InputError, match='column "minimum"'):
        cs.Cohort([cs.Student("a", ["x"])], [cs.Course("A", ["x"], hours=1, minimum="few")])
