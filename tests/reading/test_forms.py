"""Students as forms export them: ranked choices, repeated responses and grids of times."""

import pytest

CLUBS = "id,objectives,hours\nPOT,Pottery,1\nROB,Robots,1\nDRA,Drama,1\n"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Choice 1,Choice 2,Choice 3", "Drama,Robots,"),
        ("2nd choice,1st choice", "robots,DRAMA"),
        ("First preference,Second preference,Third preference", "Drama,No preference,Robots"),
        ("What is your first choice?,What is your second choice?", "Drama,Robots"),
        ("Erstwunsch,Zweitwunsch", "Drama,Robots"),
        ("1er choix,2ème choix", "Drama,Robots"),
        ("1st,2nd", "Drama,Robots"),
        ("Backup,First choice", "Robots,Drama"),
        ("第一志愿,第二志愿", "Drama,Robots"),
        ("Clubs [1st choice],Clubs [2nd choice]", "Drama,Robots"),
        ("Pottery,Robots,Drama", ",2,1"),
        ("Rank [Pottery],Rank [Robots],Rank [Drama]", ",Second choice,1st"),
        ("Rate (5 = best) [Pottery],Rate (5 = best) [Robots],Rate (5 = best) [Drama]", ",2,5"),
        ("Rank the clubs", "Drama;Robots;"),
    ],
)
def test_columns_that_make_one_ranked_request(read, header, cells):
    cohort = read(f"id,{header}\nA,{cells}\n", CLUBS)
    assert (cohort.students[0].goals, cohort.warnings) == (("Drama > Robots",), ())
    assert len(cohort.notes) == 1


def test_one_line_says_how_choices_were_read(read):
    cohort = read("id,Choice 1,Choice 2,Choice 3\nA,Drama,Robots,Pottery\n", CLUBS, "choose = 2")
    assert cohort.students[0].goals == ("2 of Drama > Robots > Pottery",)
    assert cohort.notes == (
        'Read "Choice 1" to "Choice 3" as one request of ranked choices (the first is best). '
        'Each student is to get 2 of them (set "choose" to change that).',
    )


def test_a_column_says_how_many_to_give(read):
    rows = "A,Drama,Robots,2\nB,Drama,Robots,\nC,Drama,,2\nD,Drama,Drama,\n"
    cohort = read(f"id,Choice 1,Choice 2,choose\n{rows}", CLUBS)
    goals = [student.goals[0] for student in cohort.students]
    assert goals == ["2 of Drama > Robots", "Drama > Robots", "Drama", "Drama"]
    fewer, twice = cohort.warnings
    assert (fewer.row, "fewer choices" in fewer.message) == (4, True)
    assert (twice.row, "named twice" in twice.message) == (5, True)


def test_each_question_is_a_request_and_reasons_are_none(read):
    header = "goals,AM choice 1,AM choice 2,PM choice 1,PM choice 2,Why choice 1,Why choice 2"
    cohort = read(f"id,{header}\nA,Drama,Pottery,Robots,Robots,Drama,fun,Drama\n", CLUBS)
    assert cohort.students[0].goals == ("Drama", "Pottery > Robots", "Robots > Drama")


def test_equal_ranks_are_alternatives_and_many_may_be_ratings(read):
    cohort = read("id,Pottery,Robots,Drama\nA,3,3,1\n", CLUBS)
    assert cohort.students[0].goals == ("Drama > Pottery or Robots",)
    assert "may hold ratings" in cohort.warnings[0].message


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Pottery,Robots", "71,88"),
        ("Pottery,Robots", "x,x"),
        ("Score [Pottery],Score [Robots]", "1,2"),
    ],
)
def test_marks_and_ticks_are_not_ranks(read, header, cells):
    cohort = read(f"id,goals,{header}\nA,Drama,{cells}\n", CLUBS)
    assert (cohort.students[0].goals, cohort.notes) == (("Drama",), ())


def test_a_bad_rank_among_good_ones_has_its_place(problems):
    (problem,) = problems("id,Pottery,Robots\nA,1,2\nB,2,1\nC,1,maybe\n", CLUBS)
    assert problem.startswith('students.csv, row 4, column "Robots": "maybe" is not a rank')


def test_the_setting_goals_is_for_a_file_without_any(read, warnings):
    assert read("id\nA\n", CLUBS, 'goals = ["Drama", "Pottery or Robots"]').students[0].goals == (
        "Drama",
        "Pottery or Robots",
    )
    assert "was ignored" in warnings("id,goals\nA,Drama\n", CLUBS, 'goals = "Robots"')[0]


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2027/08/16 1:00:00 PM GMT+2", "2027/08/16 11:00:00 AM GMT+2"),
        ("9/1/2027 10:00:00", "8/31/2027 10:00:00"),
        ("01.09.27 10:00:00", "31.08.27 10:00:00"),
        ("2027-08-16T09:00:01Z", "2027-08-16T09:00:00Z"),
        ("2027. 8. 16 오후 1:00:00", "2027. 8. 16 오전 11:00:00"),
    ],
)
def test_the_later_response_counts_wherever_it_stands(read, later, earlier):
    rows = f"{later},A@school.example,Drama\n{earlier},a@school.example,Robots\n"
    cohort = read(f"Timestamp,Email Address,goals\n{rows}", CLUBS)
    assert [student.goals for student in cohort.students] == [("Drama",)]
    assert "replaces that in row 3" in cohort.warnings[0].message


@pytest.mark.parametrize(
    "header",
    ["ID,Start time,Completion time,Email", "Id,Ora di inizio,Ora di completamento,Posta"],
)
def test_in_microsoft_forms_the_address_is_the_id(read, header):
    rows = "".join(
        f"{n},8/1{n}/27 9:00:10,8/1{n}/27 9:01:00,a@school.example,{club}\n"
        for n, club in ((3, "Drama"), (4, "Robots"))
    )
    (student,) = read(f"{header},goals\n{rows}", CLUBS).students
    assert (student.id, student.goals) == ("a@school.example", ("Robots",))


def test_a_form_may_ask_for_the_id(read, problems):
    rows = ",Choice 1,Choice 2\n7,Drama,Robots\n"
    assert read(f"What is your student ID?{rows}", CLUBS).students[0].id == "7"
    (problem,) = problems(f"Who{rows}", CLUBS)
    assert 'there is no column "id"' in problem


def test_an_id_beside_an_address_is_still_the_id(read):
    rows = "7,2027-08-16 09:00,a@school.example,Drama\n"
    assert read(f"ID,Enrolled,Email,goals\n{rows}", CLUBS).students[0].id == "7"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("When are you free? [9-10am],When are you free? [2-3pm]", '"Monday, Tuesday",Friday'),
        ("9:00-10:00,14:00-15:00", "Mon;Tue;,Fri"),
        ("Availability [Mon Tue 9-10am],Availability [Fri 2-3pm]", "x,yes"),
    ],
)
def test_a_grid_of_free_times(read, header, cells):
    cohort = read(f"id,goals,{header}\nA,Drama,{cells}\n", CLUBS)
    assert cohort.students[0].available == "Mon Tue 09:00-10:00; Fri 14:00-15:00"
    assert cohort.warnings == ()


def test_a_grid_with_a_column_for_each_day(read):
    students = 'id,goals,Free [Monday],Free [Tuesday]\nA,Drama,"9:00-10:00, 14:00-15:00",\n'
    assert read(students, CLUBS).students[0].available == "Mon 09:00-10:00; Mon 14:00-15:00"


def test_a_grid_is_read_whole_or_not_at_all(read):
    students = "id,goals,Free [9-10am],Free [1-2]\nA,Drama,Mon,Tue\n"
    cohort = read(students, CLUBS)
    assert cohort.students[0].available == ""
    assert "could mean 01:00-02:00 or 13:00-14:00" in cohort.warnings[0].message


@pytest.mark.parametrize(
    ("question", "available", "doubt"),
    [
        ("When are you busy?", "", "Its times are not kept free"),
        ("When do you work?", "Mon 09:00-10:00", "as times when students are free"),
    ],
)
def test_a_grid_that_may_not_be_of_free_times(read, question, available, doubt):
    cohort = read(f"id,goals,{question} [9-10am]\nA,Drama,Mon\n", CLUBS)
    assert cohort.students[0].available == available
    assert doubt in cohort.warnings[0].message
