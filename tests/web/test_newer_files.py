"""What was changed in the app outlasts newer files, unless they changed the same thing."""

import shutil

import pytest

import courseswarm as cs

STUDENTS = "id,goals\nAnn,Art\nBo,Art\nCy,Chem\n"
COURSES = """id,objectives,capacity,minimum,part,meets,pool,pool_capacity
Art1,Art,1,,,Mon 9:00-10:00,,
Art2,Art,4,,,Tue 9:00-10:00,,
Lec,Chem,5,,Lecture,Wed 9:00-10:00,,
Lab1,Chem,5,,Lab,Thu 9:00-10:00,Room,8
Lab2,Chem,5,,Lab,Fri 9:00-10:00,Room,
"""
SETTINGS = "start = 2027-03-01\nperiod_days = 7\nperiods = 2\n"


@pytest.fixture
def user(newcomer):
    newcomer.upload({"students.csv": STUDENTS, "courses.csv": COURSES, "settings.toml": SETTINGS})
    newcomer.send("/files/use")
    newcomer.send("/plan")
    return newcomer


def renew(user, files, **form):
    """Gives the courses that are then in use."""
    user.upload(files)
    assert "Saved as version" in user.send("/files/use", keep="on", **form)
    return {course.id: course for course in cs.read(user.latest).courses}


def test_seats_and_cancellations_outlast_every_upload_and_the_deletion_of_versions(user, visit):
    user.send("/course/seats", id="Art1", seats=3)
    user.send("/course/seats", id="Lab2", seats=5, pool=6)
    user.send("/course/cancel", id="Art2")
    user.send("/course/cancel", id="Lab1", period=2)
    for _ in range(2):
        courses = renew(user, {"courses.csv": COURSES, "students.csv": STUDENTS + "Di,Art\n"})
        assert list(courses) == ["Art1", "Lec", "Lab1", "Lab2"]
        assert (courses["Art1"].capacity, courses["Lab1"].periods) == (3, (1,))
        assert courses["Lab1"].pool_capacity == 6
        for version in set(user.latest.parent.iterdir()) - {user.latest}:
            shutil.rmtree(version)
        user = visit(user.folder)
    courses = renew(user, {"courses.csv": COURSES}, reset_courses="on")
    assert (len(courses), courses["Art1"].capacity, courses["Lab1"].periods) == (5, 1, ())


@pytest.mark.parametrize(
    ("row", "seats", "verdict"),
    [
        ("Art2,Art,4,2,", 2, "that stay"),
        ("Art2,Art,6,,", 6, "that the files overrule"),
        ("Art2,Art,4,3,", 4, "that the files overrule"),  # two seats would be under the minimum
    ],
)
def test_the_files_overrule_only_what_they_changed_and_the_page_says_so(user, row, seats, verdict):
    user.send("/course/seats", id="Art2", seats=2)
    newer = {"courses.csv": COURSES.replace("Art2,Art,4,,", row)}
    assert f"Your changes {verdict}: 2 seats in Art2" in user.upload(newer)
    assert renew(user, newer)["Art2"].capacity == seats


@pytest.mark.parametrize(
    ("newer", "left"),
    [
        (COURSES + "Lab3,Chem,5,,Lab,Fri 11:00-12:00,,\n", []),
        (COURSES.replace("Wed 9", "Wed 8"), ["Lec", "Lab1", "Lab2"]),
        (COURSES.replace("Fri 9", "Fri 8"), ["Lec", "Lab1", "Lab2"]),
    ],
    ids=["another lab", "the lecture changed", "a lab changed"],
)
def test_a_cancelled_course_stays_away_whole_or_comes_back_whole(user, newer, left):
    user.send("/course/cancel", id="Lec")
    user.send("/course/cancel", id="Art2")
    assert list(renew(user, {"courses.csv": newer})) == ["Art1", *left]


def test_a_section_from_the_advice_is_kept(newcomer):
    files = {
        "students.csv": "id,goals\nAnn,Art\nBo,Art\n",
        "courses.csv": "id,objectives,capacity,meets,timezone\nArt1,Art,1,Mon 9:00-10:00,UTC+8\n",
        "settings.toml": SETTINGS.replace("periods = 2", "periods = 1"),
    }
    renew(newcomer, files)
    newcomer.send("/advice", seats=0)
    newcomer.send("/advice/accept", number=1)
    assert list(renew(newcomer, files)) == ["Art1", "Art1-extra"]
    newcomer.send("/plan")
    newcomer.send("/course/cancel", id="Art1")
    assert list(renew(newcomer, files)) == ["Art1-extra"]


def test_pins_follow_whoever_changed_them(user):
    header = "student,course,rule\n"
    renew(user, {"pins.csv": header + "Ann,Art1,must\nBo,Art1,never\nCy,Lab1,must\n"})
    user.send("/pin", id="Ann", course="Art1", rule="none")
    user.send("/pin", id="Cy", course="Lab2", rule="never")
    renew(user, {"pins.csv": header + "Ann,Art1,must\nCy,Lab1,never\n"})
    pins = {(pin.student, pin.course, pin.rule) for pin in cs.read(user.latest).pins}
    assert pins == {("Cy", "Lab1", "never"), ("Cy", "Lab2", "never")}


def test_the_calendar_keeps_what_the_newer_settings_left_alone(user):
    form = {"start": "2027-03-08", "period_days": "7", "periods": "3", "timezone": "Asia/Tokyo"}
    user.send("/files/calendar", **form)
    renew(user, {"settings.toml": SETTINGS.replace("periods = 2", "periods = 4")})
    settings = cs.read(user.latest).settings
    assert (str(settings.start), settings.timezone) == ("2027-03-08", "Asia/Tokyo")
    assert settings.periods == 4


def test_corrections_follow_their_rows_and_columns(newcomer):
    students = "id,goals,ability\nx,Art,9\ny,Art,9\ntest,Art,1\n"
    newcomer.upload({"students.csv": students, "courses.csv": COURSES})
    newcomer.send("/files/problems", table="students", row=2, alike="on", **{"cell-3": "2"})
    newcomer.send("/files/problems", table="students", row=4, ignore="")
    newer = "ability,id,goals\n1,test,Art\n5,w,Art\n4,y,Art\n9,x,Chem\n"
    assert "2 of 3 still apply" in newcomer.upload({"students.csv": newer})
    abilities = {s.id: s.ability for s in newcomer.space.review().cohort.students}
    assert abilities == {"w": 5, "y": 4, "x": 2}


def test_a_row_left_out_as_a_repeat_returns_when_it_is_the_only_one(newcomer):
    newcomer.upload({"students.csv": "id,goals\nx,Art\nx,Chem\n", "courses.csv": COURSES})
    newcomer.send("/files/problems", table="students", row=2, ignore="")
    newcomer.upload({"students.csv": "id,goals\nx,Art\ny,Art\n"})
    assert [student.id for student in newcomer.space.review().cohort.students] == ["x", "y"]


def test_the_edits_in_a_folder_of_release_1_1_are_kept(midway, visit):
    user = visit(midway)
    user.send("/files/calendar", start="2027-03-01", periods="4")
    files = {path.name: path.read_bytes() for path in (midway / "uploads" / "1").iterdir()}
    courses = renew(user, files)
    assert (list(courses), courses["B1"].capacity) == (["A1", "B1", "Art1", "Art2"], 5)
    cohort = cs.read(user.latest)
    assert (cohort.pins, cohort.settings.periods) == ((cs.Pin("Cy", "Art2", period=1),), 4)
    assert "Ann,1,A1,failed" in (user.latest / "plan.csv").read_text("utf-8")
