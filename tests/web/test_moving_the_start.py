"""When the calendar's start moves, the plan and the edits keep their dates."""

from datetime import date
from io import BytesIO

import pytest
from openpyxl import load_workbook

import courseswarm as cs
from courseswarm.web.comparison import Comparison

FILES = {
    "students.csv": "id,goals\nAnn,C\nBo,Art\n",
    "courses.csv": "id,objectives,requires,meets\nA1,A,,Mon 9:00-10:00\nB1,B,A,Mon 9:00-10:00\n"
    "C1,C,B,Mon 9:00-10:00\nArt1,Art,,Tue 9:00-10:00\n",
}
DAYS = "2027-03-01", "2027-03-08", "2027-03-15"


def weeks(days):
    return f"start = {days[0]}\nperiod_days = 7\nperiods = {len(days)}\n"


def terms(days):
    return "".join(
        f'[[terms]]\nname = "From {day}"\nstart = {day}\nend = {day[:8]}{int(day[8:]) + 4:02}\n'
        for day in days
    )


def planned(user, settings):
    user.upload(FILES | {"settings.toml": settings})
    user.send("/files/use")
    user.send("/pin", id="Bo", course="Art1", period=2)
    user.send("/pin", id="Ann", course="A1", period=1)
    user.send("/plan")
    user.send("/course/cancel", id="Art1", period=3)
    return user


def rows(user):
    lines = (user.latest / "plan.csv").read_text("utf-8-sig").splitlines()[1:]
    return {line.split(",")[2]: int(line.split(",")[1]) for line in lines}


def edits(user):
    cohort = cs.read(user.latest)
    return {pin.course: pin.period for pin in cohort.pins}, cohort.courses[-1].periods


@pytest.mark.parametrize("calendar", [weeks, terms])
def test_the_plan_and_the_edits_keep_their_dates(newcomer, visit, calendar):
    user = planned(newcomer, calendar(DAYS))
    user.send("/result", id="Ann", step="1 A1", result="passed")
    page = user.upload({"settings.toml": calendar((*DAYS[1:], "2027-03-22"))})
    assert "period 2 becomes period 1" in page
    user.send("/files/use", keep="on")
    user = visit(user.folder)
    assert (edits(user), user.space.record.from_period) == (({"Art1": 1}, (1, 3)), 1)
    for _ in range(2):
        assert rows(user) == {"A1": 0, "B1": 1, "C1": 2, "Art1": 1}
        assert "2 of 2 students" in user.see("/overview")
        assert "A1" in user.see("/student?id=Ann")
        number = user.space.versions.latest
        assert Comparison(user.space.view(5), user.space.view(number)).students() == []
        book = load_workbook(BytesIO(user.client.get(f"/downloads/plan-{number}.xlsx").data))
        assert list(book["Changes"].values)[1:] == []
        assert user.client.get(f"/downloads/calendars-{number}.zip").status_code == 200
        user.send("/plan")


@pytest.mark.parametrize(("form", "shift"), [({}, 1), ({"move_plan": "on"}, 0)])
def test_an_earlier_start_on_the_calendar_form(newcomer, form, shift):
    user = planned(newcomer, weeks(DAYS))
    user.send("/result", id="Ann", step="1 A1", result="passed")
    user.send("/files/calendar", start="2027-02-22", period_days="7", periods="4")
    user.send("/files/use", keep="on", **form)
    assert (rows(user)["A1"], user.space.record.from_period) == (1 + shift, 2 + shift)
    open_periods = tuple(period for period in range(1, 5) if period != 3 + shift)
    assert edits(user) == ({"Art1": 2 + shift, "A1": 1 + shift}, open_periods)


def test_a_pin_goes_if_the_files_no_longer_run_its_course_on_its_dates(newcomer):
    user = planned(newcomer, weeks(DAYS))
    courses = "id,objectives,hours,periods\nC1,C,1,\nArt1,Art,1,2\n"
    page = user.upload({"settings.toml": weeks(DAYS[1:]), "courses.csv": courses})
    assert "overrule: the pin of Bo on Art1" in page
    user.send("/files/use", keep="on")
    assert edits(user) == ({}, (2,))


def test_files_without_a_start_leave_the_plan_its_own(newcomer):
    user = planned(newcomer, weeks(DAYS))
    user.send("/files/calendar", period_days="7", periods="3")
    user.send("/files/use", keep="on")
    assert (cs.read(user.latest).settings.start, rows(user)["A1"]) == (date(2027, 3, 1), 1)


@pytest.mark.parametrize("start", ["afresh", "present"])
def test_a_result_counts_in_a_period_that_has_become_the_last(newcomer, start):
    user = planned(newcomer, weeks(DAYS))
    user.send("/result", id="Bo", step="2 Art1", result="failed")
    user.upload({"settings.toml": weeks(DAYS[:2])})
    user.send("/files/use", keep="on")
    assert "0 of 2 students" in user.see("/overview")
    assert "0 of 2 students" in user.send("/plan", start=start) + user.see("/overview")
    assert "Bo,2,Art1,failed" in (user.latest / "plan.csv").read_text("utf-8-sig")
    report = user.client.get(f"/downloads/report-{user.space.versions.latest}.html?since=5")
    assert "0 of 2 students" in report.text
