"""`verify` confirms what is true, and rejects what was tampered with."""

import json
import pickle
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import courseswarm as cs
from courseswarm.cli.main import main

TWINS = Path(__file__).parents[1] / "data" / "faults" / "false-bound-1"


def triangle():
    """Each wants two of three single seats. Half of each could be served, so it takes branching."""
    students = [cs.Student(goals, list(goals)) for goals in ("ab", "bc", "ca")]
    students += [cs.Student(goals, list(goals)) for goals in ("de", "ef", "fd")]
    courses = [cs.Course(name.upper(), [name], hours=1, capacity=1) for name in "abcdef"]
    return cs.Cohort(students, courses, start="2027-09-06", periods=1)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("triangle")
    cs.solve(triangle(), certificate=True).write(folder)
    return folder


@pytest.fixture
def out(written, tmp_path):
    return shutil.copytree(written, tmp_path / "out")


def edit(file, change):
    data = json.loads(file.read_text("utf-8"))
    change(data)
    file.write_text(json.dumps(data), "utf-8")


def served_evidence(certificate):
    return certificate["tiers"][0]


def test_a_bound_that_took_branching_is_verified(out):
    cases = served_evidence(json.loads((out / "certificate.json").read_text()))["cases"]
    assert any("question" in case for case in cases)
    found = cs.verify(triangle(), out)
    assert (found.verified, found.rejected, found.problems) == (True, False, ())
    assert found.claims[:2] == (
        ("served", 2, 2, "verified", ""),
        ("goals_met", 6, 6, "verified", ""),
    )
    assert pickle.loads(pickle.dumps(found)).summary() == found.summary()


def without_branching(evidence):
    evidence["cases"] = evidence["cases"][-1:]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda e: e.update(bound=1), "do not prove so tight a bound"),
        (without_branching, "do not prove so tight a bound"),
        (lambda e: e["cases"].pop(), "a branch is missing"),
        (lambda e: e["cases"][0].pop("no"), "a branch is missing"),
        (lambda e: e["cases"][0].update(no=e["cases"][0]["yes"]), "two branches lead to one"),
        (lambda e: e["cases"][0].update(no=0), "two branches lead to one"),
        (lambda e: e["cases"].clear(), "a branch is missing"),
        (lambda e: e["cases"][-1].update(weight=0), "weight is not above zero"),
        (lambda e: e["cases"][-1].update(weight=2**61), "too large to add up"),
        (lambda e: e["cases"][-1].update(weight=0.5), "not a whole number"),
        (lambda e: e["cases"][0]["question"].update(student="x"), 'no student "x"'),
        (lambda e: e["cases"][0]["question"].update(period=2), "the cohort has no"),
        (lambda e: e.update(held=[{"figure": "served", "total": 2}]), "does not come before it"),
    ],
)
def test_tampered_evidence_is_rejected(out, change, reason):
    edit(out / "certificate.json", lambda data: change(served_evidence(data)))
    found = cs.verify(triangle(), out)
    assert found.rejected and not found.verified
    assert found.claims[0].status == "rejected" and reason in found.claims[0].reason


def test_a_summary_that_claims_more_than_the_certificate_is_rejected(tmp_path):
    """Without branching, the certificate shows only that at most 3 can be served."""
    cs.solve(triangle(), iterations=0, certificate=True).write(tmp_path)
    assert cs.verify(triangle(), tmp_path).claims[0] == ("served", 2, 3, "verified", "")
    original = (tmp_path / "summary.json").read_text()
    for change in (
        lambda summary: summary["bounds"].update(served=2),
        lambda summary: summary.update(bound=2),
        lambda summary: summary.update(served=3),
        lambda summary: summary["proved"].append("served"),
        lambda summary: summary.update(stopped="optimal"),
    ):
        (tmp_path / "summary.json").write_text(original)
        edit(tmp_path / "summary.json", change)
        assert cs.verify(triangle(), tmp_path).rejected


def test_a_bound_that_is_tightened_in_both_files_is_rejected(tmp_path):
    """The bound of 2 is true, but these prices do not prove it."""
    cs.solve(triangle(), iterations=0, certificate=True).write(tmp_path)
    edit(tmp_path / "certificate.json", lambda data: served_evidence(data).update(bound=2))
    edit(tmp_path / "summary.json", lambda data: data.update(bound=2, bounds={"served": 2}))
    assert cs.verify(triangle(), tmp_path).claims[0].status == "rejected"


def test_a_certificate_for_another_cohort_is_rejected(out):
    cohort = triangle()
    roomier = cs.Cohort(
        cohort.students,
        [replace(c, capacity=2) for c in cohort.courses],
        start="2027-09-06",
        periods=1,
    )
    assert cs.verify(roomier, out).problems == ("The certificate is for another cohort.",)

    # Even with that cohort's fingerprint, the prices give it away.
    cs.solve(roomier, certificate=True).write(out / "other")
    fingerprint = json.loads((out / "other" / "certificate.json").read_text())["cohort"]
    edit(out / "certificate.json", lambda data: data.update(cohort=fingerprint))
    assert cs.verify(roomier, out).claims[0].status == "rejected"


def test_names_and_the_order_of_rows_are_no_part_of_the_cohort(out):
    cohort = triangle()
    students = [replace(student, name="Someone") for student in reversed(cohort.students)]
    same = cs.Cohort(students, cohort.courses[::-1], start="2027-09-06", periods=1)
    assert cs.verify(same, out).verified


def test_a_plan_that_was_edited_is_rejected(out):
    rows = (out / "plan.csv").read_text("utf-8-sig").splitlines()
    for edited, problem in [(rows[:1], "but the plan has 0"), (rows + rows[1:], "breaks rules")]:
        (out / "plan.csv").write_text("\n".join(edited))
        found = cs.verify(triangle(), out)
        assert found.rejected and problem in found.summary()


def test_no_change_to_a_certificate_crashes_or_proves_what_is_false(tmp_path):
    """Four can be served, so no evidence at all may verify a bound of three."""
    cohort, rng = cs.read(TWINS), random.Random(1)
    cs.solve(cohort, certificate=True).write(tmp_path)
    original = (tmp_path / "certificate.json").read_text()

    def places(value):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        for key, item in items:
            yield value, key
            if isinstance(item, dict | list):
                yield from places(item)

    for _ in range(150):
        data = json.loads(original)
        evidence = served_evidence(data)
        for _ in range(rng.randint(1, 3)):
            holder, key = rng.choice(list(places(evidence)))
            numbers = [0, -1, 1, rng.randint(-(2**29), 2**29), 2**61, -(2**70)]
            holder[key] = rng.choice([*numbers, *numbers, None, "Art", [], {}, [[]], 1.5])
        evidence["bound"] = 3
        (tmp_path / "certificate.json").write_text(json.dumps(data))
        found = cs.verify(cohort, tmp_path, threads=1)
        assert found.rejected and not any(c.status == "verified" for c in found.claims[:1])


def test_a_student_with_too_many_schedules_is_named(tmp_path):
    """Fourteen goals and thirteen hours in which to meet them. Only counting shows it quickly."""
    courses = [
        cs.Course(f"G{goal}-{hour}", [f"g{goal}"], meets=f"Mon {hour}:00-{hour}:50")
        for goal in range(14)
        for hour in range(8, 21)
    ]
    student = cs.Student("busy", [f"g{goal}" for goal in range(14)], max_courses=13)
    cohort = cs.Cohort([student], courses, start="2027-09-06", period_days=7, periods=1)
    result = cs.solve(cohort, iterations=0, certificate=True)
    assert (result.served, result.bound) == (0, 0)
    result.write(tmp_path)
    edit(tmp_path / "certificate.json", lambda data: data.update(tiers=data["tiers"][:1]))
    edit(tmp_path / "summary.json", lambda s: s.update(bounds={}, proved=[], stopped="stalled"))
    found = cs.verify(cohort, tmp_path)
    assert (found.verified, found.rejected) == (False, False)
    assert found.claims[0][3:] == ("too_hard", 'student "busy" has too many schedules to try')


@pytest.mark.parametrize("aim", ["served", "goals", "fair"])
def test_the_bounds_of_several_workers_come_with_their_evidence(aim, tmp_path):
    with ThreadPoolExecutor(3) as executor:
        cs.solve(triangle(), aim=aim, executor=executor, certificate=True).write(tmp_path)
    assert cs.verify(triangle(), tmp_path).verified


def test_the_command_says_what_it_found(tmp_path, capsys):
    out = str(tmp_path)
    assert main(["plan", str(TWINS), "--out", out, "--certificate"]) == 0
    capsys.readouterr()
    assert main(["verify", str(TWINS), out]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "This plan keeps every rule.",
        "Students served: 4, the best possible. Verified.",
        "Goals met: 4, the best possible. Verified.",
        "Rank sum: 6, the best possible. Verified.",
        "Study time: 4 h, the best possible. Verified.",
        "Every bound is verified.",
    ]
    assert main(["verify", str(TWINS.with_name("false-bound-2")), out, "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["rejected"]

    (tmp_path / "certificate.json").write_text('{"format": 1, "cohort": "cut sh')
    assert main(["verify", str(TWINS), out]) == 2
    assert "certificate.json: this is not JSON" in capsys.readouterr().err

    assert main(["plan", str(TWINS), "--out", out]) == 0  # it removes the stale certificate
    assert main(["verify", str(TWINS), out]) == 2
    assert "Plan again with --certificate" in capsys.readouterr().err


def test_the_methods_of_the_paper_have_no_certificate(tiny):
    with pytest.raises(cs.InputError, match="prove nothing"):
        cs.solve(cs.read(tiny), method="ga", certificate=True)


@pytest.mark.parametrize(
    ("name", "served"),
    [("seminars", 2886), ("seminars-minimum", 2886), ("itc-yach", 416), ("ukzn-labs", 1810)],
)
def test_students_served_is_verified_on_real_cohorts(shared, name, served, tmp_path):
    cohort = cs.read(shared / "cohorts" / name)
    cs.solve(cohort, certificate=True).write(tmp_path)
    assert cs.verify(cohort, tmp_path).claims[0] == ("served", served, served, "verified", "")
