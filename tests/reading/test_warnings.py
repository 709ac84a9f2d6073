import pytest

import courseswarm as cs


def test_an_untaught_goal_gets_a_suggestion(warnings):
    assert warnings("id,goals,knows\nA,pyhton,\nB,pyhton;PY,\nC,latin,latin\n") == [
        'students.csv, row 2, column "goals": no course teaches "pyhton". '
        'Did you mean "python"? Also in row 3.',
        'students.csv, row 3, column "goals": no course teaches "PY". '
        'That is the name of a course; it teaches "python".',
    ]


def test_circular_prerequisites(warnings):
    courses = "id,objectives,hours,requires\nA,python,1,b\nB,b,1,c\nC,c,1,b\n"
    (warning,) = warnings(courses=courses)
    assert (
        'row 3, column "requires": the prerequisites are circular: "b" needs "c", which needs "b"'
        in warning
    )
    assert warnings(courses=courses + "D,c,1,\n") == []


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("capacity", "0", "no seats"),
        ("difficulty", "4", "ability is above 3"),
        ("requires", "latin", 'no course teaches "latin"'),
        ("meets", "Mon 09:00-10:00", "free at these times"),
        ("meets", "2030-01-01 18:00-19:00", "no meeting in any"),
        ("meets", "day 1 11 18:00-19:00", "left out"),
    ],
)
def test_a_course_that_nobody_can_attend(warnings, column, cell, cause):
    students = "id,goals,ability,available\nA,python,3,Mon 17:00-20:00\n"
    (warning,) = warnings(students, f"id,objectives,hours,{column}\nPY,python,1,{cell}\n")
    assert warning.startswith(f'courses.csv, row 2, column "{column}"')
    assert cause in warning


def test_attendance_is_judged_across_time_zones(warnings):
    courses = "id,objectives,meets,timezone\nPY,python,Mon 20:00-22:00,Asia/Shanghai\n"
    students = "id,goals,available,timezone\nA,python,Mon {},America/La_Paz\n"
    assert warnings(students.format("08:00-10:00"), courses) == []
    assert len(warnings(students.format("20:00-22:00"), courses)) == 1


def test_likely_slips_in_students(warnings):
    same_but_case, no_goals = warnings("id,goals\ns1,python\nS1,python\nB,\n")
    assert "count as different ids" in same_but_case
    assert "counts as served" in no_goals


def test_warnings_come_along_with_the_problems(read):
    with pytest.raises(cs.InputError, match="self-paced but has no hours") as error:
        read("id,goals\nA,pyhton\n", "id,objectives,shedule\nPY,python,Mon 09:00-10:00\n")
    ignored, untaught = error.value.__notes__
    assert ignored.endswith('Did you mean "meets"?')
    assert untaught.endswith('Did you mean "python"?')


@pytest.mark.parametrize(
    ("columns", "cells", "warning"),
    [
        ("hours", "3", '"hours": nobody can attend: no student has over 2 hours a period.'),
        ("meets", "day 1 09:00-12:00", '"meets": nobody can attend: no student has over 2 hours'),
        ("hours,credits", "1,6", '"credits": nobody can attend: no student may take over 5.'),
    ],
)
def test_a_course_that_is_over_every_students_limit(warnings, columns, cells, warning):
    students = "id,goals,hours,max_credits\nA,python,1,5\nB,python,2,4\n"
    (found,) = warnings(students, f"id,objectives,{columns}\nPY,python,{cells}\n")
    assert found.startswith(f"courses.csv, row 2, column {warning}")


def test_a_self_paced_course_must_fit_a_period_in_which_it_runs():
    terms = [("Long", "2027-01-01", "2027-03-01"), ("Short", "2027-04-01", "2027-04-02")]

    def warned(periods):
        course = cs.Course("PY", ["python"], hours=100, periods=periods)
        cohort = cs.Cohort([cs.Student("A", ["python"])], [course], terms=terms)
        return [warning.message for warning in cohort.warnings]

    assert warned([1, 2]) == []
    assert warned([2]) == ["nobody can attend: it lasts longer than a period."]
