"""The examples read cleanly, show what they are there to show, and use the columns."""

import json
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import courseswarm as cs

EXAMPLES = Path(__file__).parents[1] / "examples"
KINDS = ("choices", "sections", "degrees")


@pytest.fixture(scope="module")
def results():
    return {kind: cs.solve(cs.read(EXAMPLES / kind), iterations=5) for kind in KINDS}


def test_between_them_they_use_nearly_every_column_without_a_warning():
    cohorts = [cs.read(EXAMPLES / name) for name in ("academy", *KINDS)]
    assert [cohort.warnings for cohort in cohorts] == [()] * 4
    records = [record for cohort in cohorts for record in (*cohort.students, *cohort.courses)]
    unused = {"max_courses", "priority"}
    used = {f.name for r in records for f in fields(r) if getattr(r, f.name) != f.default}
    assert {f.name for kind in (cs.Student, cs.Course) for f in fields(kind)} - used == unused


def test_each_shows_its_kind_of_problem(results):
    choices, sections, degrees = results.values()
    assert (choices.served, choices.rank_sum) == (60, 92)
    assert {"full", "minimum"} <= {row.reason for row in choices.passed_over}
    assert {row.reason for row in sections.unmet} >= {"full", "reserved", "clash"}
    assert degrees.served == 24


@pytest.mark.parametrize("kind", KINDS)
def test_the_independent_checker_agrees(kind, results, shared, tmp_path):
    cs.read(EXAMPLES / kind).write(tmp_path / "clean")
    results[kind].write(tmp_path)
    checker = shared / "tools" / "check_plan.py"
    command = [sys.executable, checker, tmp_path / "clean", tmp_path / "plan.csv"]
    figures = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert figures.items() <= json.loads((tmp_path / "summary.json").read_text()).items()
