"""Looking at a plan, changing it, and taking it away. Student 001 finds no seat in the lecture."""

import zipfile
from io import BytesIO

import pytest

import courseswarm as cs

PAGES = ("overview", "students", "courses", "pins", "advice", "plan", "downloads")


def taken(user, student):
    plan = cs.check(cs.read(user.latest), user.latest).plan
    return sorted(row.course for row in plan if row.student == student)


@pytest.mark.parametrize("page", PAGES)
def test_an_empty_page_says_what_to_do_first(newcomer, page):
    assert "Bring files" in newcomer.see(f"/{page}")


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=STUDENT choir", "1 student. Student Courses Goals Student Å 001"),
        ("q=lab l2", "2 students."),
        ("show=unserved", "1 student."),
        ("show=full&q=002", "No student matches."),
        ("show=passed", "1 student."),
        ("show=pinned&page=7", "1 student. Student Courses Goals Student D 004"),
    ],
)
def test_students_are_found(user, query, found):
    assert found in user.see(f"/students?{query}")


def test_reasons_rosters_and_waiting_lists_are_shown(user):
    student = user.see("/student?id=001")
    assert "Chem . Its courses are full." in student
    assert "Art , their 1st choice." in student
    course = user.see("/course?id=ART")
    assert "2 of 2 Student B 002 Student C 003 Waiting list" in course
    assert "by lot. Student Å 001" in course
    assert 'There is no course "Z".' in user.see("/course?id=Z", 404)


def test_only_a_move_that_fits_is_made_and_it_is_pinned(user):
    page = user.see("/move?id=002&course=L2&period=1")
    assert "No section would fit" in page
    assert "Full Chemistry Lab (L1) has 3 students and 2 seats." in page
    assert "Clash 002 has overlapping meetings in" in page
    user.send("/move", 422, id="002", course="L2", period=1, offering=3)

    assert "A lower choice" in user.see("/move?id=002&course=ART&period=1")
    user.send("/move", id="002", course="ART", period=1, offering=5)
    user.send("/move", id="002", course="L2", period=1, offering=3)
    user.send("/move", id="002", course="L3", period=1, offering=2)
    assert taken(user, "002") == ["L2", "LEC", "MUS"]
    assert [pin.course for pin in cs.read(user.latest).pins] == ["L3", "MUS", "L2"]


def test_more_seats_and_a_replan_serve_one_more_and_move_nobody_else(user):
    assert "Changed since the last search." in user.send("/course/seats", id="LEC", seats=5)
    compared = user.send("/plan")
    assert "1 student is affected From version 4 to version 6." in compared
    assert "Students served 4 5 +1" in compared
    assert "Chemistry Lecture (LEC): capacity from 4 to 5." in compared


def test_a_change_that_the_library_refuses_is_not_saved(user):
    assert "minimum" in user.send("/course/seats", id="LEC", seats=1)
    assert 'seats is "-1". Use a whole number' in user.send(
        "/course/seats", 422, id="LEC", seats=-1
    )
    assert user.latest.name == "4"


def test_cancelling_the_lecture_cancels_its_labs(user):
    assert "L1, L2 and L3" in user.see("/course?id=LEC")
    page = user.send("/course/cancel", id="LEC")
    assert "and 3 sections that went with it" in page
    assert "needs re-planning" in page
    assert [course.id for course in cs.read(user.latest).courses] == ["ART", "MUS"]


def test_pins_that_cannot_hold_are_named(user):
    user.send("/pin", id="002", course="L3")
    user.send("/pin", id="002", course="ART")
    assert '"002" must take "ART"; "002" must take "L3"' in user.send("/plan")
    assert "Lifted the pin of Student B" in user.send("/pin", id="002", course="L3", rule="none")


def test_undo_goes_back_step_by_step_and_loses_nothing(user):
    for restored in "321":
        user.send("/versions/restore")
        for file in (user.folder / "versions" / restored).glob("*.csv"):
            assert (user.latest / file.name).read_bytes() == file.read_bytes()
    assert "There is no plan yet" in user.see("/overview")
    user.send("/versions/restore", 404)
    assert "That is optimal" in user.send("/versions/restore", number=4)
    assert user.latest.name == "8"


def test_advice_is_accepted(user):
    page = user.send("/advice", seats=3)
    assert "Today 4 of " in page and "1 more seat would serve 1 more student, 5 in all" in page
    user.send("/advice/accept", number=1)
    assert cs.read(user.latest).courses[0].capacity == 5
    user.send("/advice/accept", 404, number=1)


def test_periods_that_are_over_stay_as_they_were(newcomer):
    newcomer.send("/files/example", name="degrees")
    newcomer.send("/files/use")
    newcomer.send("/plan", aim="soonest", seconds=1)
    first = [
        row for row in cs.check(cs.read(newcomer.latest), newcomer.latest).plan if row.period == 1
    ]
    newcomer.send("/pin", id=first[0].student, course=first[0].course, rule="never")
    newcomer.send("/plan", from_period=2, seconds=1)
    after = cs.check(cs.read(newcomer.latest), newcomer.latest, from_period=2)
    assert (after.broken, {row for row in after.plan if row.period == 1}) == ({}, set(first))
    assert "Over" in newcomer.see(f"/student?id={first[0].student}")
    assert "Terms to finish" in newcomer.see("/overview")


def test_a_failed_course_is_taken_again_and_what_needs_it_waits(newcomer):
    newcomer.upload(
        {
            "students.csv": "id,goals\nAnn,B\nBo,B\n",
            "courses.csv": "id,objectives,meets,requires\n"
            "A 1,A,day 1 9:00-10:00,\nB 1,B,day 1 9:00-10:00,A\n",
            "settings.toml": "start = 2027-03-01\nperiods = 3\n",
        }
    )
    newcomer.send("/files/use")
    newcomer.send("/plan", aim="soonest")
    assert "Period 1: A 1 Period 2: B 1" in newcomer.see("/student?id=Ann")
    newcomer.send("/result", 404, id="Ann", step="2 A 1", result="failed")
    newcomer.send("/result", 422, id="Ann", step="1 A 1", result="excellent")

    page = newcomer.send("/result", id="Ann", step="1 A 1", result="failed")
    assert "Ann failed A 1 in period 1, which is now over" in page
    assert "needs re-planning" in page
    assert "in period 1, so it is over" in newcomer.send("/plan", 422, from_period=1)
    assert "1 student is affected" in newcomer.send("/plan")
    plan = cs.check(cs.read(newcomer.latest), newcomer.latest, from_period=2).plan
    assert [row[:4] for row in plan] == [
        ("Ann", 1, "A 1", "failed"),
        ("Ann", 2, "A 1", ""),
        ("Ann", 3, "B 1", ""),
        ("Bo", 1, "A 1", ""),
        ("Bo", 2, "B 1", ""),
    ]
    newcomer.send("/result", 404, id="Ann", step="3 B 1", result="failed")


def test_every_form_that_changes_anything_is_refused_from_an_outdated_page(user):
    outdated = user.space.revision
    user.send("/pin", id="002", course="ART")
    rules = user.client.application.url_map.iter_rules()
    forms = [rule.rule for rule in rules if "POST" in rule.methods and rule.rule != "/job/stop"]
    assert len(forms) > 10
    for form in forms:
        assert "another tab" in user.send(form, 409, revision=outdated)


def test_newer_calendars_cancel_the_events_of_the_earlier_ones(user):
    def calendar(version):
        archive = zipfile.ZipFile(
            BytesIO(user.client.get(f"/downloads/calendars-{version}.zip").data)
        )
        assert sorted(archive.namelist()) == [*(f"00{n}.ics" for n in range(1, 6)), "index.csv"]
        return archive.read("004.ics").decode()

    assert "CANCELLED" not in calendar(4)
    user.send("/move", id="004", course="L1", period=1, offering=2)
    assert calendar(5).count("STATUS:CANCELLED") == 4


def test_the_report_is_sent_as_a_file(user):
    answer = user.client.get("/downloads/report-4.html")
    assert answer.headers["Content-Disposition"] == "attachment; filename=report-4.html"
    assert "<h1>4 of 5 students served (80.0%)</h1>" in answer.text
    user.see("/downloads/report-1.html", 404)


def test_closing_the_app_ends_a_search_and_saves_its_best_plan(newcomer, tmp_path):
    cs.generate(students=900, goals=30, prerequisites=True).write(tmp_path / "hard")
    newcomer.space.uploads.add_copies((tmp_path / "hard").iterdir())
    newcomer.send("/files/use")
    newcomer.client.post("/plan", data={"revision": newcomer.space.revision})
    while "Students served" not in newcomer.client.get("/job/progress").text:
        assert not newcomer.space.job.ended.wait(0.05)
    newcomer.space.close()
    checked = cs.check(cs.read(newcomer.latest), newcomer.latest)
    assert (newcomer.latest.name, checked.broken) == ("2", {})
    assert checked.goals_met > 0
