"""Tiny cohorts as people really type them, each with its right answer in `expect.json`.

exit     the status of `plan`, if it is not 0
flags    for `plan`
summary  values that summary.json must have
takes    for some students, exactly their courses and periods
says     what the output must contain, in lower case
"""

import csv
import json
from pathlib import Path

import pytest

from courseswarm.cli.main import main
from courseswarm.model.times import zone_rules

CASES = sorted(path.parent for path in Path(__file__).parents[1].glob("data/cases/*/expect.json"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case, tmp_path, monkeypatch, capsys):
    if case.name == "stale-zone-rules" and zone_rules() < "2026f":
        pytest.skip("neither the system nor tzdata has the rules of 2026f")
    expect = json.loads((case / "expect.json").read_text("utf-8"))
    monkeypatch.chdir(case)  # so that printing its name cannot satisfy "says"
    status = main(["plan", ".", "--out", str(tmp_path), *expect.get("flags", [])])
    said = " ".join("".join(capsys.readouterr()).lower().split())
    assert status == expect.get("exit", 0), said
    assert [words for words in expect.get("says", []) if words not in said] == []
    if status == 0:
        summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
        assert {key: summary[key] for key in expect["summary"]} == expect["summary"]
        plan = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
        for student, wanted in expect.get("takes", {}).items():
            taken = [[r["course"], int(r["period"])] for r in plan if r["student"] == student]
            assert sorted(taken) == sorted(wanted)
