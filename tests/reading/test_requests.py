import pytest

import courseswarm as cs
from courseswarm.model.requests import Vocabulary

NAMES = ("Art", "Bio", "Chess", "Drama", "CS 101", "CS 102", "Truth or Dare", "Health and safety")


@pytest.fixture(params=[NAMES, NAMES[:6]], ids=["names with operators", "plain names"])
def files(request):
    """Clean requests take a shorter way where no name has an operator in it."""
    courses = "".join(f"{n},{name},1\n" for n, name in enumerate(request.param))
    return lambda cell: (f'id,goals\nA,"{cell}"\n', f"id,objectives,hours\n{courses}")


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("Art or Bio", "Art or Bio"),
        ("art OR BIO.", "Art or Bio"),
        ("either Art or Bio", "Art or Bio"),
        ("Art或Bio", "Art or Bio"),
        ("Art, Bio, or Chess", "Art or Bio or Chess"),
        ("1 of Art or Bio", "Art or Bio"),
        ("Art>Bio  > Chess", "Art > Bio > Chess"),
        ("Art -> Bio → Chess", "Art > Bio > Chess"),
        ("(Art or Bio) > Chess", "Art or Bio > Chess"),
        ("2 of Art > Bio or Chess > Drama", "2 of Art > Bio or Chess > Drama"),
        ("two of (Art, Bio, Chess)", "2 of Art or Bio or Chess"),
        ("any 2 from Art, Bio and Chess", "2 of Art or Bio or Chess"),
        ("CS 101 or 102", "CS 101 or CS 102"),
        ("one of Art, Bio; Chess", "Art or Bio;Chess"),
        ("Art > Bio, Chess > Drama", "Art > Bio;Chess > Drama"),
        ("Art or Bio; Chess; Art or Bio", "Art or Bio;Chess"),
        ("Bio or Art; Art or Bio", "Art or Bio"),
    ],
)
def test_requests_as_typed(read, files, typed, clean):
    cohort = read(*files(typed))
    assert (";".join(cohort.students[0].goals), cohort.warnings) == (clean, ())


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Art or", "is not a request"),
        ("Art > > Bio", "is not a request"),
        ("(Art > Bio) or Chess", "is not a request"),
        ("(Art or Bio", "never closed"),
        ("3 of Art or Bio", "asks for 3 of a list of 2"),
        ("0 of Art or Bio", "asks for 0"),
        ("2 of Art; Bio; Chess", "asks for 2 of a list of 1"),
        ("Art > Bio > Art", '"Art" twice'),
        ("Art or or Bio", "is not a request"),
    ],
)
def test_a_faulty_request_is_one_name_and_its_fault_is_told(read, files, tmp_path, typed, cause):
    cohort = read(*files(typed))
    warning = cohort.warnings[0]
    assert (warning.row, warning.column) == (2, "goals")
    assert "was read as one name" in warning.message
    assert cause in warning.message
    cohort.write(tmp_path / "clean")
    assert cs.read(tmp_path / "clean") == cohort
    assert len(Vocabulary(cohort).request(cohort.students[0].goals[0]).ranks) == 1


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (" or ".join(map(str, range(1000, 1257))), "257 objectives. The limit is 256"),
        ("(" * 9 + "Art or Bio" + ")" * 9, "more than 8 deep"),
        ("Art or " + "x" * 20_000, "longer than 20,000 characters"),
    ],
    ids=lambda text: text[:25],
)
def test_a_refusal_has_its_place_and_cause(problems, files, typed, cause):
    (problem,) = problems(*files(typed))
    assert problem.startswith('students.csv, row 2, column "goals": ')
    assert cause in problem


@pytest.mark.parametrize(
    ("typed", "clean", "doubt"),
    [
        ("Art, Bio or Chess", "Art or Bio or Chess", "was read as a choice of one"),
        ("Art > Latin", "Art > Latin", 'no course teaches "Latin"'),
        ("2 of Hearts", "2 of Hearts", 'no course teaches "2 of Hearts"'),
        ("Art/Bio", "Art/Bio", '"Art; Bio" for all of them, or "Art or Bio" for one'),
        ("Art and Bio", "Art and Bio", '"Art; Bio" for all of them'),
    ],
)
def test_a_doubt_is_told(read, files, typed, clean, doubt):
    cohort = read(*files(typed))
    assert cohort.students[0].goals == (clean,)
    assert [doubt in warning.message for warning in cohort.warnings] == [True]


def test_a_name_with_an_operator_is_one_objective_however_it_is_spelled(read):
    courses = "id,objectives,hours\n1,Truth Or Dare,1\n2,Truth,1\n3,Dare,1\n"
    students = "id,goals\nA,Truth or Dare\nB,Dare or Truth\nC,Truth or Dare > Dare\n"
    assert [student.goals for student in read(students, courses).students] == [
        ("Truth Or Dare",),
        ("Dare or Truth",),
        ("Truth Or Dare > Dare",),
    ]


def test_a_request_for_k_counts_k_toward_the_limit_on_goals(problems):
    names = " or ".join(f"n{n}x" for n in range(200))
    (problem,) = problems(f"id,goals\nA,200 of {names};57 of {names}\n")
    assert "257 goals. The limit is 256" in problem
