import pytest

NAMES = ("Art", "Bio", "Chess", "Drama", "CS 101", "CS 102", "Health and safety")
COURSES = "id,objectives,hours,requires\n" + "".join(f"{name},{name},1,\n" for name in NAMES)


def requiring(text):
    return f'{COURSES}PY,python,1,"{text}"\n'


def clauses(cohort):
    """What the last course requires, and after `+` its corequisites."""
    course = cohort.courses[-1]
    return "; ".join([*course.requires, *(f"+{clause}" for clause in course.corequisites)])


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("Art AND Bio", "Art; Bio"),
        ("Art & Bio", "Art; Bio"),
        ("Art, Bio, and Chess", "Art; Bio; Chess"),
        ("Art, Bio, or Chess", "Art or Bio or Chess"),
        ("Art and/or Bio", "Art or Bio"),
        ("Art (or Bio)", "Art or Bio"),
        ("Art or Bio; Chess", "Art or Bio; Chess"),
        ("Art or Bio, and Chess", "Art or Bio; Chess"),
        ("[Art or Bio] and Chess", "Art or Bio; Chess"),
        ("(Art and Bio) or Chess", "Art or Chess; Bio or Chess"),
        ("Art and Bio; or Chess", "Art or Chess; Bio or Chess"),
        ("Art and (Art or Bio)", "Art"),
        ("Art and either Bio or Chess", "Art; Bio or Chess"),
        ("One of Art, Bio and one of Chess, Drama", "Art or Bio; Chess or Drama"),
        ("Two of Art, Bio, Chess", "Art or Bio; Art or Chess; Bio or Chess"),
        ("Either (a) Art or (b) all of Bio, Chess.", "Art or Bio; Art or Chess"),
        ("CS 101 or 102", "CS 101 or CS 102"),
        ("CS 101, 102", "CS 101; CS 102"),
        ("Health and safety and Art", "Health and safety; Art"),
        ("Prerequisites: Art and Bio.", "Art; Bio"),
        ("Prerequisite: Art. Corequisite: Bio.", "Art; +Bio"),
        ("Coreq: Art and Bio; Prereq: Chess", "Chess; +Art; +Bio"),
        ("Pre- or corequisite: Art", "+Art"),
        ("Art (may be taken concurrently) and Bio", "Bio; +Art"),
        ("Art; credit or concurrent registration in Bio", "Art; +Bio"),
        ("No prerequisites", ""),
    ],
)
def test_prerequisites_as_typed(read, typed, clean):
    cohort = read(courses=requiring(typed))
    assert (clauses(cohort), cohort.warnings) == (clean, ())


@pytest.mark.parametrize(
    ("typed", "clean", "doubt"),
    [
        ("Art | Bio", "Art; Bio", '"|" was read as "all of"'),
        ("Art, Bio or Chess", "Art or Bio or Chess", "any one of them"),
        ("one of Art, Bio and Chess", "Art or Bio or Chess", "any one of them"),
        ("Art, Bio, or consent", "Art or consent; Bio or consent", "all of its list"),
        ("Art, Bio or equivalent", "Art; Bio or equivalent", "all of its list"),
        ("Art (C- or better) and Bio", "Art; Bio", "asks for a grade"),
        ("Undergraduate level CS 101 Minimum Grade of C", "CS 101", "asks for a grade"),
        ("Art or Bio (may be taken concurrently)", "Art or Bio", "all must come first"),
    ],
)
def test_a_doubt_is_told(read, typed, clean, doubt):
    cohort = read(courses=requiring(typed))
    assert clauses(cohort) == clean
    assert any(doubt in warning.message for warning in cohort.warnings)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Art and Bio or Chess", '"(Art and Bio) or Chess" or "Art and (Bio or Chess)"'),
        ("Art or Bio and Chess", '"Art or (Bio and Chess)" or "(Art or Bio) and Chess"'),
        ("either Art or Bio and Chess", "Add the brackets"),
        ("(" * 9 + "Art" + ")" * 9, "more than 8 deep"),
        (" or ".join(f"(a{n} and b{n})" for n in range(40)), "more than 256 lists"),
        ("50 of " + ", ".join(f"n{n}" for n in range(100)), "more than 256 lists"),
        (" and ".join(f"n{n}" for n in range(257)), "257 objectives"),
        ("Art and " + "x" * 20_000, "longer than 20,000 characters"),
    ],
    ids=lambda text: text[:25],
)
def test_a_refusal_has_its_place_and_cause(problems, typed, cause):
    (problem,) = problems(courses=requiring(typed))
    assert problem.startswith('courses.csv, row 9, column "requires": ')
    assert cause in problem


@pytest.mark.parametrize(
    ("typed", "clean", "cause"),
    [
        ("(Art or Bio", ["(Art OR Bio"], "never closed"),
        ("Art or Bio; 2) Chess", ["Art or Bio", "2) Chess"], "never opened"),
        ("Art and", ["Art and"], "is not a formula"),
        ("three of Art, Bio", ["three of Art, Bio"], "asks for 3 of a list of 2"),
        ("Art and R or SAS", ["Art and R OR SAS"], '"(Art and R) or SAS" or "Art and (R or SAS)"'),
    ],
)
def test_a_faulty_formula_is_one_name_and_its_fault_is_told(read, typed, clean, cause):
    cohort = read(courses=requiring(typed))
    assert list(cohort.courses[-1].requires) == clean
    assert "was read as one name" in cohort.warnings[0].message
    assert cause in cohort.warnings[0].message


def test_one_warning_lists_the_conditions_and_says_how_to_meet_them(read, warnings):
    courses = requiring("Art or consent of instructor") + "X,x,1,junior standing and Bio\n"
    (warning,) = warnings(courses=courses)
    assert '"consent of instructor", "junior standing", so nobody can attend 1 course' in warning
    assert 'add its text to their "knows"' in warning
    cohort = read("id,goals,knows\nA,x,Consent of Instructor;Junior standing\n", courses)
    assert cohort.warnings == ()
    assert set(cohort.courses[-1].requires) == {"Bio", cohort.students[0].knows[1]}


def test_corequisites_have_the_same_form(read):
    courses = requiring("Art and (Bio or Chess)").replace("requires", "Co-requisites")
    assert clauses(read(courses=courses)) == "+Art; +Bio or Chess"


def test_a_word_of_a_known_name_does_not_split_another_at_its_comma(read):
    name = "Safety, law and ethics"
    cohort = read(courses=requiring("Art; HEALTH and safety") + f'X,"{name}",1,\n')
    assert cohort.courses[-1].objectives == (name,)
