from datetime import date

import pytest

import courseswarm as cs

TERMS = "".join(
    f'[[terms]]\nname = "{name}"\nstart = {start}\nend = {end}\n'
    for name, start, end in (
        ("Fall 2027", "2027-09-06", "2027-12-10"),
        ("Spring 2028", "2028-01-24", "2028-04-28"),
        ("Fall 2028", "2028-09-04", "2028-12-08"),
    )
)


def offered(header, *cells):
    rows = "".join(f'{n},python,3,"{cell}"\n' for n, cell in enumerate(cells))
    return f"id,objectives,credits,{header}\n{rows}"


@pytest.mark.parametrize("header", ["periods", "Term", "Semester"])
@pytest.mark.parametrize(
    ("typed", "periods"),
    [
        ("Fall", (1, 3)),
        ("autumn only", (1, 3)),
        ("2028 Spring Semester", (2,)),
        ("FA27", (1,)),
        ("Spring; 3", (2, 3)),
        ("Fall 2027 and Spring", (1, 2)),
        ("2028", (2, 3)),
    ],
)
def test_periods_by_name(read, header, typed, periods):
    cohort = read(courses=offered(header, typed), settings=TERMS)
    assert (cohort.courses[0].periods, cohort.warnings) == (periods, ())


def test_a_catalogue_may_have_terms_that_are_not_planned(read, problems):
    cohort = read(
        courses=offered("Term", "Summer 2028", "Fall 2026", "Spring, Summer"), settings=TERMS
    )
    assert [(course.id, course.periods) for course in cohort.courses] == [("2", (2,))]
    skipped, partly = (warning.message for warning in cohort.warnings)
    assert skipped == "skipped this row, which runs in none of the terms. Also in row 3."
    assert '"Summer", which is not among the terms' in partly
    assert "is not a term" in problems(courses=offered("periods", "Sprnig"), settings=TERMS)[0]


def test_a_pin_may_name_its_term(read, problems):
    pins = "student,course,term\nA,PY,Spring\n"
    assert read(settings=TERMS, pins=pins).pins == (cs.Pin("A", "PY", period=2),)
    pins = "student,course,period\nA,PY,Fall\n"
    assert 'could be "Fall 2027", "Fall 2028"' in problems(settings=TERMS, pins=pins)[0]


@pytest.mark.parametrize(
    "settings",
    [
        'holidays = [2027-11-25, "2028-03-13 to 2028-03-14"]\n' + TERMS,
        'holidays = "25/11/2027, 13/03/2028 - 14/03/2028"\n' + TERMS,
        TERMS + 'holidays = [2027-11-25, ["2028-03-13", "2028-03-14"]]\n',
        TERMS + "[[holidays]]\ndate = 2027-11-25\n[[holidays]]\nstart=2028-03-13\nend=2028-03-14",
    ],
)
def test_holidays(read, settings):
    cohort = read(settings=settings)
    assert cohort.settings.holidays == (date(2027, 11, 25), date(2028, 3, 13), date(2028, 3, 14))
    assert (cohort.settings.periods, cohort.warnings) == (3, ())


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (TERMS + 'timezone = "Asia/Tokyo"', "Move it to the top of the file"),
        (TERMS.replace("2028-01-24", "2027-12-10"), 'starts before "Fall 2027" is over'),
        (TERMS.replace("2027-12-10", "2027-01-10"), "ends before it starts"),
        (TERMS.replace("Fall 2028", "fall 2027"), "two terms are called"),
        (TERMS.replace("2028-12-08", "2038-12-08"), "more than 3,660 days"),
        ('holidays = ["2027-02-30"]', "a date that does not exist"),
        ("travel = -1", "minutes from 0 to 1,440"),
    ],
    ids=lambda text: text[-20:],
)
def test_refusals_name_the_cause(problems, settings, cause):
    assert [cause in problem for problem in problems(settings=settings)] == [True]


@pytest.mark.parametrize(
    ("settings", "doubt"),
    [
        ("periods = 2\n" + TERMS, "was ignored, since the terms say when the periods are"),
        ("holidays = [2026-11-25]\n" + TERMS, "all lie outside the 3 terms"),
    ],
    ids=["periods", "holidays"],
)
def test_settings_that_do_nothing_are_remarked_on(warnings, settings, doubt):
    assert [doubt in warning for warning in warnings(settings=settings)] == [True]


def test_a_course_that_lacks_its_credits_is_told_so(read, problems):
    courses = "id,objectives,credits\nA,python,3\nB,sql,"
    assert 'With "credits", even 0' in problems(courses=courses, settings=TERMS)[0]
    assert read(courses=courses + "0", settings=TERMS).courses[1].hours is None
