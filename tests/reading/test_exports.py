"""Courses as registrars' systems export them."""

import pytest

import courseswarm as cs

SEMESTER = "start = 2027-09-06\nperiods = 1\nperiod_days = 98\n"
LESSONS = 'lessons = ["08:00-08:45", "08:55-09:40", "10:00-10:45", "10:55-11:40"]\n'
MONDAYS = "2027-09-13 2027-09-20 2027-09-27 09:00-10:00"


@pytest.fixture
def export(read):
    """A cohort whose courses all teach the one goal. They have these further columns."""

    def of(header, *rows, settings=SEMESTER + LESSONS):
        lines = "".join(f"{n},python,{row}\n" for n, row in enumerate(rows))
        return read(courses=f"id,objectives,{header}\n{lines}", settings=settings)

    return of


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Days of Week,Start Time,End Time", "MW,08:00 AM,09:40 AM"),
        ("Mtg Days,Mtg Start,Mtg End", "-M-W---,0800,0940"),
        ("Mon,Tues,Wed,Begin,End", "Y,N,Y,08:00,09:40"),
        ("MONDAY_IND,TUESDAY_IND,WEDNESDAY_IND,BEGIN_TIME,END_TIME", "M,,W,0800,0940"),
        ("Wochentag,Uhrzeit", '"Mo, Mi",8:00-9:40'),
        ("Días,Hora inicio,Hora fin", "LX,08:00,09:40"),
        ("星期,节次", "周一、三,1-2"),
        ("曜日,時限", "月・水,1-2"),
        ("Meeting Patterns", "Room 5 | Mon Wed | 8:00 a.m. - 9:40 a.m. | Main Building"),
        ("Meeting Information", '"Lecture Monday, Wednesday 08:00AM - 09:40AM, Arts, Room 5"'),
    ],
)
def test_columns_of_days_and_times(export, header, cells):
    cohort = export(header, cells)
    assert (cohort.courses[0].meets, cohort.warnings) == ("Mon Wed 08:00-09:40", ())


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Days,Time", '"MW\nF","9:00-9:50\n13:00-14:00"'),
        ("Days,Start time,End time", '"MW\r\nF","9:00\r\n13:00","9:50\r\n14:00"'),
        ("Days,Time", "MW; F,9:00-9:50; 13:00-14:00"),
        ("Days,Time", '"MW, F","9:00-9:50, 13:00-14:00"'),
        ("Days,Time", "MW / F,9:00-9:50 / 13:00-14:00"),
        ("Days,Time,Days 2,Time 2", "MW,9:00-9:50,F,13:00-14:00"),
        ("Day 1,Time 1,Day 2,Time 2,Day 3,Time 3", "MW,9:00-9:50,F,13:00-14:00,,"),
    ],
)
def test_several_meetings_pair_their_days_and_times(export, header, cells):
    cohort = export(header, cells)
    assert cohort.courses[0].meets == "Mon Wed 09:00-09:50; Fri 13:00-14:00"


def test_days_and_times_that_may_not_pair(export):
    cohort = export("Days,Time", '"Mon, Wed","9:00-9:50, 13:00-14:00"')
    assert cohort.courses[0].meets == "Mon Wed 09:00-09:50; Mon Wed 13:00-14:00"
    assert "each day was read with each time" in cohort.warnings[0].message
    with pytest.raises(cs.InputError, match="more lines of days than of times"):
        export("Days,Time", '"M\nW\nF","9:00-9:50\n13:00-14:00"')


@pytest.mark.parametrize(
    ("typed", "meets", "weeks"),
    [
        ("Mon 9:00-10:00 odd weeks 1-6", "Mon 09:00-10:00", (1, 3, 5)),
        ("Mon (even weeks) 9:00-10:00", "Mon 09:00-10:00", (2, 4, 6, 8, 10, 12, 14)),
        ("Weeks 2-4: Mon 9:00-10:00", "Mon 09:00-10:00", (2, 3, 4)),
        ("Mon 9:00-10:00 wks 1-2, 7", "Mon 09:00-10:00", (1, 2, 7)),
        ("星期二第3-4节{1-6周(单)}", "Tue 10:00-11:40", (1, 3, 5)),
        ("周四 第三四节", "Thu 10:00-11:40", ()),
        ("화 3-4교시", "Tue 10:00-11:40", ()),
        ("2027-09-13 - 2027-09-27 | Mon | 9:00-10:00", MONDAYS, ()),
        ("9:00-10:00 | Mon | 2027-09-13 - 2027-09-27 | HALL 12", MONDAYS, ()),
        ("Mon 9:00-10:00 from 2027-09-13 to 2027-09-27", MONDAYS, ()),
        ("Mon 9:00-10:00 (9/13/2027 - 9/27/2027)", MONDAYS, ()),
        ("Sep 13 - Sep 27, 2027 Mon 9:00-10:00", MONDAYS, ()),
        ("Mon | 9:00-10:00 | Sep 13 - Sep 27", MONDAYS, ()),
        ("13 Sep to 27 Sep Mon 9:00-10:00", MONDAYS, ()),
        ("M 0900-1000 09/13-09/27", MONDAYS, ()),
        (
            "Mon 9:00-10:00 alternate weeks 2027-09-13 to 2027-10-04",
            "2027-09-13 2027-09-27 09:00-10:00",
            (),
        ),
        ("2027-09-07T09:00:00-04:00/2027-09-07T10:00:00-04:00", "2027-09-07 13:00-14:00", ()),
    ],
)
def test_weeks_dates_and_lessons_in_one_cell(export, typed, meets, weeks):
    cohort = export("meets", f'"{typed}"')
    assert (cohort.courses[0].meets, cohort.courses[0].weeks) == (meets, weeks)
    assert cohort.warnings == ()


@pytest.mark.parametrize(
    "field", ["Jan 13 - Feb 4", "9/7 - 12/10", "semaines paires", "first 7 sessions", "not 13th"]
)
def test_what_limits_a_meeting_is_not_dropped_as_a_place(export, field):
    with pytest.raises(cs.InputError, match='row 2, column "meets"'):
        export("meets", f"Mon | 9:00-10:00 | {field}")


def test_what_is_dropped_without_looking_like_a_place_is_told(export):
    assert 'without "a/b"' in export("meets", "Mon | 9:00-10:00 | A/B").warnings[0].message


def test_start_and_end_dates_bound_weekly_meetings(export):
    header = "meets,Start Date,End Date"
    rows = "Mon 09:00-10:00,09/13/2027,10/01/2027", "Mon 09:00-10:00,01/10/2028,03/01/2028"
    cohort = export(header, *rows)
    assert [(course.id, course.weeks) for course in cohort.courses] == [("0", (2, 3, 4))]
    assert "skipped this row, which runs outside all the periods" in cohort.warnings[0].message


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Date (MM/DD)", "09/07-10/10"),
        ("Date (DD/MM)", "07/09-10/10"),
        ("Dates", "Sep 7 - Oct 10"),
        ("Meeting Dates", "Sep 7 - Oct 10, 2027"),
        ("Meeting Dates", "2027-09-07 - 2027-10-10\n2027-09-07 - 2027-10-10"),
    ],
)
def test_a_column_of_ranges_bounds_weekly_meetings(export, header, cell):
    cohort = export(f"meets,{header}", f'Mon 09:00-10:00,"{cell}"')
    assert (cohort.courses[0].weeks, cohort.warnings) == ((2, 3, 4, 5), ())


def test_dates_without_a_year_may_span_the_new_year(export):
    settings = "start = 2028-01-01\nperiods = 1\nperiod_days = 60"
    cohort = export("meets", "Mon 9:00-10:00 12/27-01/04", settings=settings)
    assert cohort.courses[0].meets == "2027-12-27 2028-01-03 09:00-10:00"
    with pytest.raises(cs.InputError, match="12/27-01/04"):
        export("meets", "Mon 9:00-10:00 12/27-01/04", settings="periods = 1")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Weeks", '"1-2\n5"'),
        ("Meeting Dates", '"09/06/2027 - 09/15/2027\n10/04/2027 - 10/10/2027"'),
        ("Start Date,End Date", '"2027-09-06\n2027-10-04","2027-09-15\n2027-10-10"'),
    ],
)
def test_lines_of_weeks_or_dates_go_with_their_own_meetings(export, header, cells):
    cohort = export(f"Days,Time,{header}", f'"M\nW","9:00-10:00\n13:00-14:00",{cells}')
    assert cohort.courses[0].meets == "2027-09-06 2027-09-13 09:00-10:00; 2027-10-06 13:00-14:00"
    assert cohort.warnings == ()


def test_a_column_may_say_that_weeks_alternate(export):
    rows = (f"Mon 09:00-10:00,{cell},2027-09-13,2027-10-11" for cell in ("Biweekly", "Weekly"))
    cohort = export("meets,Frequency,Start Date,End Date", *rows)
    assert [course.weeks for course in cohort.courses] == [(2, 4, 6), (2, 3, 4, 5, 6)]


def test_a_site_has_one_spelling(export):
    cells = "North", "north.", '"North\nNorth"', '"North\nSouth"'
    cohort = export("hours,Campus", *(f"1,{cell}" for cell in cells))
    assert {course.site for course in cohort.courses} == {"North"}
    assert [(w.row, "several sites" in w.message) for w in cohort.warnings] == [(5, True)]


@pytest.mark.parametrize("days", ["Lu-Mi", "Ma-Ju", "M-J"])
def test_spanish_short_forms_that_may_be_a_pair_or_a_range(export, days):
    with pytest.raises(cs.InputError, match="two days or a range"):
        export("meets", f"{days} 09:00-10:00")
    assert export("meets", "Lu-Mi-Vi 09:00-10:00").courses[0].meets == "Mon Wed Fri 09:00-10:00"


def test_a_link_to_a_section_is_its_parent_unless_it_is_mutual(export):
    cohort = export("Type,Linked to", "LEC,", "LAB,0")
    assert [course.parent for course in cohort.courses] == ["", "0"]
    cohort = export("Type,Linked to", "LEC,1", "LAB,0")
    assert "its sections name each other" in cohort.warnings[0].message


def test_reserved_seats_and_their_group_in_two_columns(read):
    courses = "id,objectives,hours,Cap,Reserved seats,Reserved for\nA,python,1,5,2,CS\nB,b,1,5,0,\n"
    cohort = read("id,goals,Major\nA,python,CS\n", courses)
    assert [course.reserved for course in cohort.courses] == [("CS=2",), ()]


def test_reserved_seats_for_nobody_are_ignored(export):
    assert "not say for whom" in export("hours,Reserved", "1,0", "1,0", "1,2").warnings[0].message


def test_an_event_of_one_day(export):
    cohort = export("Start Date,Start Time,End Date,End Time", "2027-09-07,9:00,2027-09-07,10:00")
    assert cohort.courses[0].meets == "2027-09-07 09:00-10:00"


def test_a_row_for_each_meeting(read, problems):
    courses = "CRN,objectives,Days,Time,Section\n7,python,MW,9:00-9:50,A\n7,python,F,13:00-14:00,"
    (course,) = read(courses=courses + "A", settings=SEMESTER).courses
    assert course.meets == "Mon Wed 09:00-09:50; Fri 13:00-14:00"
    assert 'put id = "{CRN}-{Section}"' in problems(courses=courses + "B")[0]


@pytest.mark.parametrize("cell", ["TBA", "ARRANGED", "By Appt", "to be scheduled", "00:00-00:00"])
def test_rows_without_a_time_are_skipped_unless_someone_needs_them(read, problems, cell):
    courses = "id,objectives,Days,Time,requires\nA,python,MW,9:00-9:50,{}\n" + f"B,b,,{cell},\n"
    cohort = read(courses=courses.format(""))
    assert [course.id for course in cohort.courses] == ["A"]
    assert len(cohort.warnings) == 1
    assert "gives no time" in problems(courses=courses.format("b"))[0]


@pytest.mark.parametrize(
    ("header", "typed", "parts"),
    [
        ("Component", "LEC,DIS,Lecture", "LEC,DIS,LEC"),
        ("Schedule Type", "Lecture,Laboratory,Online", "Lecture,Laboratory,"),
        ("Type", "Lecture,Lab,Lecture/Lab", "Lecture,Lab,"),
        ("Section", "LEC 01,LEC 02,LAB 01", "LEC,LEC,LAB"),
        ("Type", "Online,In person,Hybrid", ",,"),
        ("Type", "Core,Elective,Elective", ",,"),
        ("part", "Morning,Online,Morning", "Morning,Online,Morning"),
    ],
)
def test_parts(export, header, typed, parts):
    rows = (f"{cell},Mon {10 + n}:00-{11 + n}:00" for n, cell in enumerate(typed.split(",")))
    assert ",".join(course.part for course in export(f"{header},meets", *rows).courses) == parts


def test_an_unusual_part_is_remarked_on(export):
    cohort = export("Type,meets", "Lecture,Mon 09:00-10:00", "Evening,Mon 19:00-20:00")
    assert '"Evening" was read as a part' in cohort.warnings[0].message


def test_the_usual_names_of_the_other_columns(read):
    header = "Max Enrl,Min Enrl,Cross List,XL Capacity,Campus,Open to,Reserved Seats,Credit Hours"
    cohort = read(
        "id,goals,Major,Credit limit,Preferred times\nA,python,cs,12,weekends\n",
        f"id,objectives,{header}\nPY,python,20,1,X7,25,North,CS only,5 for CS,3.000\n",
    )
    (student,), (course,) = cohort.students, cohort.courses
    assert (student.groups, student.max_credits) == (("cs",), 12)
    assert student.prefers == "Sat Sun 00:00-24:00"
    seats = {"capacity": 20, "minimum": 1, "pool": "X7", "pool_capacity": 25}
    rules = {"site": "North", "only": ("cs",), "reserved": ("cs=5",), "credits": 3}
    assert (course, cohort.warnings) == (cs.Course("PY", ("python",), **seats, **rules), ())


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Link", "https://school.example/py", "is a web address"),
        ("Minimum", "B+", "is not a number"),
        ("Reserved", "yes", "is not a list of groups"),
        ("Weeks", "14", "how long a course is"),
        ("Parent", "Science", 'no course has a "part"'),
        ("Location", "Room 5", 'no "travel" is set'),
        ("Term", "Fall 2027", "no [[terms]]"),
        ("Credits", "with thanks to all", "is not a number"),
        ("Restrictions", "Majors only", "names no group"),
    ],
)
def test_a_column_that_does_not_fit_its_name_is_ignored(export, header, cell, cause):
    cohort = export(f"hours,{header}", f"2,{cell}")
    assert cohort.courses == (cs.Course("0", ("python",), hours=2),)
    (warning,) = cohort.warnings
    assert warning.message.startswith(f'ignored the column "{header}", since')
    assert cause in warning.message


def test_a_bad_cell_among_good_ones_is_an_error(export):
    with pytest.raises(cs.InputError, match='row 4, column "Minimum": "few" is not a number'):
        export("hours,Minimum", "2,1", "2,1", "2,few")


@pytest.mark.parametrize(
    ("header", "cells", "effect", "remedy"),
    [
        ("Seats Available", ["5"], "unlimited seats", 'capacity = "Seats Available"'),
        ("Day", ["Mon"], "none can clash", 'meets = "Day"'),
        ("Xyz", ["MW 9:00-9:50"], "none can clash", 'meets = "Xyz"'),
        ("meets,Lab Time", ["Mon 09:00-10:00,F 13:00-14:00"], "can clash", "put meets like"),
        ("Xyz", ["Biweekly"], "in every week", 'weeks = "Xyz"'),
        ("Session", ["Fall"], "in every period", 'term = "Session"'),
        ("Spring", ["x"], "in every period", 'under "periods"'),
        ("Cross-listed with", ["7"], "no courses share their seats", 'Name their "pool"'),
        ("Seats reserved (CS)", ["7"], "no seats are reserved", "put reserved ="),
        ("Antirequisites", ["sql"], "exclude each other", "Antirequisites"),
        ("Xyz", ["Lecture", "Lab"], "a student takes only one", 'part = "Xyz"'),
        ("Status", ["Open", "Cancelled"], "cancelled sections are planned", "Delete their rows"),
    ],
)
def test_an_ignored_column_that_would_change_the_plan(export, header, cells, effect, remedy):
    (warning,) = export(f"hours,{header}", *(f"2,{cell}" for cell in cells)).warnings
    assert effect in warning.message
    assert remedy in warning.message


def test_harmless_columns_share_one_short_warning(export):
    (warning,) = export("hours,Instructor,Room", "2,A. Teacher,R5").warnings
    assert warning.message == 'ignored the columns "Instructor", "Room".'
