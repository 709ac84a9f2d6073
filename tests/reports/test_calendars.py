"""Calendars, as an independent parser reads them."""

import shutil
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from icalendar import Calendar

import courseswarm as cs
from courseswarm.reports import calendars
from courseswarm.reports.calendars import file_names


def events(path):
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def written(cohort, folder, *rows):
    return cs.check(cohort, [cs.Enrolment(*row) for row in rows]).write_calendars(folder)


def test_each_meeting_is_an_event_at_its_instant(tiny, tmp_path):
    files = written(cs.read(tiny), tmp_path, ("004", 2, "ML"), ("005", 2, "GIT"))
    assert len(files) == 7
    assert [(e.start, e.end, e["SUMMARY"]) for e in events(files["004"])] == [
        (start := datetime(2027, 3, day, 13, tzinfo=UTC), start.replace(hour=14, minute=30), title)
        for day, title in ((16, "Machine learning"), (18, "Machine learning"))
    ]
    [self_paced] = events(files["005"])
    assert (self_paced.start, self_paced.end) == (date(2027, 3, 15), date(2027, 3, 22))
    assert events(files["001"]) == []


def test_a_moved_course_updates_its_events_and_a_dropped_one_cancels_them(tiny, tmp_path):
    cohort = cs.read(tiny)
    before = events(written(cohort, tmp_path, ("001", 1, "STAT"), ("001", 2, "GIT"))["001"])
    renamed = cohort._with(courses=tuple(replace(c, title="New") for c in cohort.courses))
    after = events(written(renamed, tmp_path, ("001", 2, "STAT"))["001"])
    assert [event["UID"] for event in after] == [event["UID"] for event in before]
    assert [event["STATUS"] for event in after] == ["CONFIRMED", "CANCELLED"]
    assert (after[0].start - before[0].start).days == 7
    assert after[0]["SEQUENCE"] > before[0]["SEQUENCE"]


@pytest.mark.parametrize(("result", "status"), [("dropped", "CANCELLED"), ("failed", "CONFIRMED")])
def test_a_course_dropped_in_a_running_period_loses_the_events_of_every_part(
    tmp_path, result, status
):
    courses = [
        cs.Course("Lec", ["Chem"], part="Lecture", meets="Mon 9:00-10:00"),
        cs.Course("Lab", ["Chem"], part="Lab", meets="Tue 9:00-10:00"),
    ]
    cohort = cs.Cohort(
        [cs.Student("001", ["Chem"])], courses, start=date(2027, 3, 1), period_days=7
    )
    first = statuses(cohort, tmp_path, ("001", 1, "Lec"), ("001", 1, "Lab"))
    rows = ("001", 1, "Lec"), ("001", 1, "Lab", result), ("001", 2, "Lec"), ("001", 2, "Lab")
    second = statuses(cohort, tmp_path, *rows)
    assert [second.pop(id) for id in first] == [status] * 2
    assert list(second.values()) == ["CONFIRMED"] * 2


ROWS = ("001", 1, "STAT"), ("001", 2, "GIT")


def later(cohort, days):
    start = cohort.settings.start + timedelta(days)
    return cohort._with(settings=replace(cohort.settings, start=start))


def statuses(cohort, folder, *rows):
    return {e["UID"]: e["STATUS"] for e in events(written(cohort, folder, *rows)["001"])}


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    """It starts two months before the cohorts do."""

    def set_clock(*day):
        now = datetime(*day, 12, tzinfo=UTC).timestamp()
        monkeypatch.setattr(calendars, "time", SimpleNamespace(time=lambda: now))

    set_clock(2027, 1, 4)
    return set_clock


@pytest.mark.parametrize(
    ("days", "folder"), [(84, "."), (182, "."), (-182, "."), (14, "fresh"), (-182, "fresh")]
)
def test_another_term_has_other_ids_and_cancels_nothing(tiny, tmp_path, days, folder):
    before = statuses(cs.read(tiny), tmp_path, *ROWS)
    after = statuses(later(cs.read(tiny), days), tmp_path / folder, ROWS[0])
    assert list(after.values()) == ["CONFIRMED"]
    assert not after.keys() & before.keys()


@pytest.mark.parametrize("today", [(2027, 3, 10), (2027, 3, 21)])
def test_a_programme_that_took_place_is_repeated_with_other_ids(tiny, tmp_path, set_clock, today):
    before = statuses(cs.read(tiny), tmp_path, *ROWS)
    set_clock(*today)
    after = statuses(later(cs.read(tiny), 14), tmp_path, ROWS[0])
    assert list(after.values()) == ["CONFIRMED"]
    assert not after.keys() & before.keys()


@pytest.mark.parametrize("days", [2, 7, -7, 14, -14, 77])
def test_a_term_whose_start_moves_keeps_its_ids(tiny, tmp_path, days):
    before = statuses(cs.read(tiny), tmp_path, *ROWS)
    assert statuses(later(cs.read(tiny), days), tmp_path, *ROWS) == before


def test_dates_that_were_wrongly_in_the_past_are_corrected(tiny, tmp_path, set_clock):
    set_clock(2027, 4, 1)
    before = statuses(cs.read(tiny), tmp_path, *ROWS)
    assert statuses(later(cs.read(tiny), 28), tmp_path, *ROWS) == before


@pytest.mark.parametrize("release", ["1.0", "1.1"])
@pytest.mark.parametrize("days", [0, 7, 21, -7])
def test_a_week_that_a_release_issued_is_moved_under_its_ids(tmp_path, release, days):
    stored = Path(__file__).parents[1] / "data" / f"written-{release}"
    shutil.copytree(stored / "week-calendars", tmp_path, dirs_exist_ok=True)
    before = {e["UID"]: (e.start, e["SEQUENCE"]) for e in events(tmp_path / "s.ics")}
    moved = later(cs.read(stored / "week"), days)
    after = events(written(moved, tmp_path, ("s", 1, "A"))["s"])
    assert [(e["STATUS"], (e.start - before[e["UID"]][0]).days) for e in after] == [
        ("CONFIRMED", days),
        ("CONFIRMED", days),
        ("CANCELLED", 0),  # the other course, which the new plan lacks
    ]
    assert all(e["SEQUENCE"] > before[e["UID"]][1] for e in after)


def test_what_is_over_is_not_cancelled_when_the_start_moves_on(tiny, tmp_path, set_clock):
    first, _ = statuses(cs.read(tiny), tmp_path, *ROWS)
    set_clock(2027, 3, 15)
    assert first not in statuses(later(cs.read(tiny), 7), tmp_path, ("001", 1, "GIT"))


@pytest.mark.parametrize("folder", [".", "fresh"])
@pytest.mark.parametrize(
    ("student", "settings"),
    [({"name": "Another"}, {}), ({"goals": ("ml", "git")}, {}), ({}, {"timezone": "Asia/Tokyo"})],
)
def test_ids_survive_a_revision_even_in_a_fresh_folder(tiny, tmp_path, folder, student, settings):
    cohort = cs.read(tiny)
    before = statuses(cohort, tmp_path, *ROWS)
    revised = cohort._with(
        students=(replace(cohort.students[0], **student),),
        settings=replace(cohort.settings, **settings),
    )
    assert statuses(revised, tmp_path / folder, *ROWS) == before


@pytest.fixture
def first_release(tmp_path):
    """Puts the calendar that release 1.0 wrote for ROWS in the folder, and gives its ids."""
    stored = Path(__file__).with_name("calendar-1.0.ics").read_text("utf-8")
    (tmp_path / "001.ics").write_text(stored, "utf-8", newline="\r\n")
    return [event["UID"] for event in events(tmp_path / "001.ics")]


def test_ids_of_the_first_release_are_updated_and_cancelled(tiny, tmp_path, first_release):
    stat, git = first_release
    for _ in range(2):
        after = statuses(cs.read(tiny), tmp_path, ("001", 2, "STAT"))
        assert after == {stat: "CONFIRMED", git: "CANCELLED"}


def test_ids_of_the_first_release_end_with_their_term(tiny, tmp_path, first_release):
    assert not statuses(later(cs.read(tiny), 182), tmp_path, *ROWS).keys() & set(first_release)


@pytest.mark.parametrize(
    "resave",
    [
        lambda raw: raw.replace(b"\r\n", b"\n"),
        lambda raw: raw.replace(b"\r\n", b"\r"),
        lambda raw: raw.replace(b"\n", b"\r\n"),
        lambda raw: b"\xef\xbb\xbf" + raw.replace(b"@", b"\r\n\t@"),
        lambda raw: Calendar.from_ical(raw).to_ical(),
    ],
    ids=["LF", "CR", "CR CR LF", "folded", "reordered"],
)
def test_a_file_that_another_program_saved_still_gives_cancellations(tiny, tmp_path, resave):
    file = written(cs.read(tiny), tmp_path, *ROWS)["001"]
    before = [(e["UID"], e.start, e.end, e["DESCRIPTION"], "CANCELLED") for e in events(file)]
    file.write_bytes(resave(file.read_bytes()))
    written(cs.read(tiny), tmp_path)
    after = [(e["UID"], e.start, e.end, e["DESCRIPTION"], e["STATUS"]) for e in events(file)]
    assert after == before
    assert file.read_bytes().count(b"\n") == file.read_bytes().count(b"\r\n")


def test_a_title_says_cancelled_once_and_only_while_it_is(tiny, tmp_path):
    plans = [("004", 2, "ML")], [], [], [("004", 2, "ML")]
    titles = [events(written(cs.read(tiny), tmp_path, *p)["004"])[0]["SUMMARY"] for p in plans]
    assert titles == ["Machine learning", *["Cancelled: Machine learning"] * 2, "Machine learning"]


def test_no_two_events_share_an_id(tiny, tmp_path):
    rows = [("001", 1, "STAT", "failed"), ("001", 2, "STAT"), ("006", 2, "STAT"), ("004", 2, "ML")]
    ids = [
        e["UID"] for path in written(cs.read(tiny), tmp_path, *rows).values() for e in events(path)
    ]
    assert len(set(ids)) == len(ids) == 5


def test_names_stay_text_and_files_stay_in_their_folder(hostile, names, tmp_path):
    files = hostile.write_calendars(tmp_path / "calendars")
    assert {path.parent for path in tmp_path.rglob("*.ics")} == {tmp_path / "calendars"}
    for name in names[:-1]:
        assert [event["SUMMARY"] for event in events(files[name])] == [name]
    raw = files[names[-1]].read_bytes()
    assert all(len(line) <= 75 and line.decode() for line in raw.split(b"\r\n")[:-1])
    escaped = names[-1].replace("\\", "\\\\")
    assert f"\r\nSUMMARY:{escaped}\r\n" in raw.decode().replace("\r\n ", "")


def test_file_names_are_safe_everywhere_and_differ_by_more_than_case():
    ids = ["007", "ab", "AB", "CON", "..", "a/b", "a\\b", "李", "王", "x" * 300, "x" * 301, "a\n"]
    names = file_names(ids)
    assert names[0] == "007.ics"
    assert len({name.lower() for name in names}) == len(ids)
    assert all("~" in name and len(name) < 80 and name[0].isalnum() for name in names[1:])
    assert not set("".join(names)) & set("/\\\n李")


TERMS = [("Fall", "2027-09-06", "2027-10-08"), ("Spring", "2028-01-24", "2028-02-25")]


def test_meetings_skip_holidays_and_keep_to_their_weeks(tmp_path):
    lab = {"part": "Lab", "meets": "Tue 09:00-10:00", "weeks": [1, 2, 4], "site": "North, 2"}
    courses = [cs.Course("L", ["a"], title="Optics", **lab)]
    cohort = cs.Cohort([cs.Student("s", ["a"])], courses, terms=TERMS, holidays=["2027-09-14"])
    found = events(written(cohort, tmp_path, ("s", 1, "L"))["s"])
    assert [event.start.date() for event in found] == [date(2027, 9, 7), date(2027, 9, 28)]
    assert (found[0]["SUMMARY"], found[0]["LOCATION"]) == ("Optics Lab", "North, 2")


def test_a_course_that_lasts_its_term_ends_with_it(tmp_path):
    cohort = cs.Cohort([cs.Student("s", ["a"])], [cs.Course("A", ["a"], credits=3)], terms=TERMS)
    [event] = events(written(cohort, tmp_path, ("s", 1, "A"))["s"])
    assert (event.start, event.end) == (date(2027, 9, 6), date(2027, 10, 9))
    assert event["DESCRIPTION"] == "A, Fall. Teaches a. No set times."


@pytest.mark.parametrize(
    ("weeks", "holidays", "words"),
    [
        ([], ["2027-09-21"], "Tue 09:00-10:00 from 7 Sep to 5 Oct, except 21 Sep"),
        ([1, 3, 5], [], "Tue 09:00-10:00 every other week from 7 Sep to 5 Oct"),
        ([1, 2, 5], [], "Tue 7 Sep, Tue 14 Sep and Tue 5 Oct 09:00-10:00"),
    ],
)
def test_explain_words_the_same_dates(weeks, holidays, words):
    courses = [cs.Course("A", ["a"], meets="Tue 09:00-10:00", weeks=weeks)]
    cohort = cs.Cohort([cs.Student("s", ["a"])], courses, terms=TERMS, holidays=holidays)
    assert cs.check(cohort, [cs.Enrolment("s", 1, "A")]).explain("s").endswith(f"    {words}")
