"""Files with choices, sections and degrees open whole. Never write tests/data/programmes-1 again.

Each cohort has one best plan, and is small enough to work that out on paper.
"""

import json
import re
import shutil
from dataclasses import asdict
from datetime import date
from pathlib import Path

import pytest

import courseswarm as cs
from release.test_format_1 import holds, rows

RELEASED = Path(__file__).parents[1] / "data" / "programmes-1"
PLANS = {
    # Choir cannot reach its minimum, so P2 needs the one seat in Pottery more than P1 does.
    "choices": "P1 1 DRA, P2 1 POT, P3 1 CHE, P3 1 DRA",
    # The one seat in the lab serves only S1, who then cannot travel to ST1 in time.
    "sections": "S1 1 LEC, S1 1 LAB, S1 1 ST2, S3 1 ECO, S3 1 ETH, S4 1 COD",
    # D1 failed A, and takes it again. L runs only in spring, and not before B.
    "degrees": "D1 1 A, D1 2 A, D1 3 B, D1 4 L, D1 4 C, D2 1 B, D2 2 C",
}
FIGURES = {
    "choices": {"served": 3, "rank_sum": 2 + 1 + 2 + 2, "outside": 1, "study_minutes": 8 * 60},
    "sections": {"served": 3, "goals_met": 5, "study_minutes": (2 + 4 + 4 * 3) * 60},
    "degrees": {"served": 2, "finish": 4 + 2, "credits": 2 * (4 + 4.5 + 3) + 1.5},
}
OPEN_FROM = {"choices": 1, "sections": 1, "degrees": 2}
each_programme = pytest.mark.parametrize("name", PLANS)


def listed(plan):
    return ", ".join(f"{row.student} {row.period} {row.course}" for row in plan)


def as_cell(value):
    if isinstance(value, tuple):
        return ";".join(map(str, value))
    return f"{value:g}" if isinstance(value, float) else str(value or "")


@each_programme
def test_every_cell_of_a_cohort_is_read(name):
    cohort = cs.read(RELEASED / name)
    assert cohort.warnings == ()
    for file in (RELEASED / name).glob("*.csv"):
        read = [{k: as_cell(v) for k, v in asdict(r).items()} for r in getattr(cohort, file.stem)]
        assert holds(read, rows(file)), file.name


def test_terms_holidays_and_travel_are_read():
    settings = cs.read(RELEASED / "sections").settings
    assert list(settings.terms) == [("Fall 2027", date(2027, 8, 30), date(2027, 9, 17))]
    assert list(settings.holidays) == [date(2027, 9, day) for day in (4, 5, 6)]
    assert (settings.travel, settings.timezone) == (20, "America/Chicago")


@each_programme
@pytest.mark.parametrize("file", ["plan.csv", "plan.xlsx"])
def test_a_plan_keeps_its_rows_and_figures(name, file, tmp_path):
    stored = RELEASED / name / "plan"
    result = cs.check(cs.read(RELEASED / name), stored / file, from_period=OPEN_FROM[name])
    assert (listed(result.plan), result.broken) == (PLANS[name], {})
    assert {figure: getattr(result, figure) for figure in FIGURES[name]} == FIGURES[name]
    result.write(tmp_path)
    assert holds(rows(tmp_path / "plan.csv"), rows(stored / "plan.csv"))


@each_programme
def test_the_tables_and_the_summary_come_again_from_its_settings(name, tmp_path):
    stored = RELEASED / name / "plan"
    summary = json.loads((stored / "summary.json").read_text("utf-8"))
    options = {key: summary["settings"][key] for key in ("aim", "from_period")}
    previous = next(stored.glob("plan-before-1.csv"), None)
    cs.solve(cs.read(RELEASED / name), previous=previous, **options).write(tmp_path)

    del summary["seconds"], summary["settings"]["zone_rules"]
    again = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    # Under the aim "soonest", 1.1 wrongly put the changes before the finish.
    assert sorted(again.pop("proved")) == sorted(summary.pop("proved"))
    assert holds(again, summary)
    for file in set(stored.glob("*.csv")) - {previous}:
        unworded = [{k: v for k, v in row.items() if k != "detail"} for row in rows(file)]
        assert holds(rows(tmp_path / file.name), unworded), file.name


def test_an_export_is_read_by_its_mappings():
    cohort = cs.read(RELEASED / "export")
    assert [(s.id, s.goals) for s in cohort.students] == [("007", ("2 of ART 1 > MUS 2 > GYM 3",))]
    assert [(c.id, c.objectives, c.title, c.meets, c.difficulty) for c in cohort.courses] == [
        ("ART1-A", ("ART 1",), "Drawing", "Tue 08:00-09:40", 1),
        ("MUS2-A", ("MUS 2",), "Choir", "Wed 08:55-09:40", 1),
        ("GYM3-B", ("GYM 3",), "Climbing", "Thu 08:00-08:45", 1),
    ]
    assert list(cohort.pins) == [cs.Pin("007", "MUS2-A", rule="never")]


def test_the_template_is_planned_as_it_is():
    cohort = cs.read(RELEASED / "template")
    assert (cohort.warnings, cohort.settings.start) == ((), date(2026, 12, 28))
    taken = [(row.student, row.course) for row in cs.solve(cohort).plan]
    assert taken == [("001", "PY"), ("001", "SQL"), ("002", "SQL")]


def events(file):
    """The number of the revision, the status and the start of each, by its id."""
    text = file.read_text("utf-8").replace("\n ", "")
    found = (
        dict(re.findall("(?m)^([A-Z]+):(.*)", part)) for part in text.split("BEGIN:VEVENT")[1:]
    )
    return {e["UID"]: (int(e["SEQUENCE"]), e["STATUS"], e["DTSTART"]) for e in found}


def test_issued_calendars_are_revised_under_their_ids(tmp_path):
    """S1 goes back to ST1, which the stored file cancels, and leaves the others."""
    shutil.copytree(RELEASED / "sections" / "calendars", tmp_path, dirs_exist_ok=True)
    before = events(tmp_path / "S1.ics")
    cs.check(cs.read(RELEASED / "sections"), [cs.Enrolment("S1", 1, "ST1")]).write_calendars(
        tmp_path
    )
    after = events(tmp_path / "S1.ics")

    assert after.keys() == before.keys() and len(before) == 2 + 2 + 3 + 3
    assert all(after[id][0] > before[id][0] and after[id][1] != before[id][1] for id in before)
    confirmed = sorted(start for _, status, start in after.values() if status == "CONFIRMED")
    assert confirmed == [f"2027{day}T160000Z" for day in ("0831", "0907", "0914")]
