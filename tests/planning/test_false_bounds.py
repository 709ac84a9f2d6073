"""What release 1.1 proved though it was false, and what happens should a bound ever be false."""

from pathlib import Path
from types import SimpleNamespace

import pytest

import courseswarm as cs
from courseswarm import _curriculum

FAULTS = Path(__file__).parents[1] / "data" / "faults"


@pytest.mark.parametrize(
    ("name", "figure", "best"), [("false-bound-1", "served", 4), ("false-bound-2", "rank_sum", 5)]
)
def test_twins_get_the_best_plan_and_a_true_bound(name, figure, best):
    cohort = cs.read(FAULTS / name)
    better = cs.check(cohort, FAULTS / name / "better.csv")
    assert (getattr(better, figure), better.broken) == (best, {})
    for seed in range(10):
        result = cs.solve(cohort, seed=seed, threads=1)
        assert (getattr(result, figure), result.bounds[figure]) == (best, best)
        assert result.stopped == "optimal"


def test_nobody_fills_a_minimum_with_a_course_that_leads_nowhere():
    """Basics would prepare Ana for Advanced, but it ends too late for that."""
    students = [cs.Student("Ana", ["advanced"]), cs.Student("Ben", ["basics"])]
    courses = [
        cs.Course("Advanced", ["advanced"], meets="Mon 9:00-10:00", requires=["basics"]),
        cs.Course("Basics", ["basics"], meets="Tue 9:00-10:00", minimum=2),
    ]
    result = cs.solve(cs.Cohort(students, courses, start="2027-09-06", period_days=7, periods=1))
    assert (result.plan, result.broken, result.bound) == ((), {}, 0)


@pytest.mark.parametrize("beaten", ["head count", "last tier"])
def test_a_bound_that_the_plan_beats_is_never_shown(beaten, monkeypatch, tmp_path):
    def faulty(*arguments, plan=_curriculum.plan, **keywords):
        true = plan(*arguments, **keywords)
        found = SimpleNamespace(
            **{name: getattr(true, name) for name in dir(true) if name[0] != "_"}
        )
        if beaten == "head count":
            found.bound -= 1
        else:
            *name, total, _ = found.tiers.pop()
            found.tiers.append((*name, total, total - 1))
        return found

    monkeypatch.setattr(_curriculum, "plan", faulty)
    with pytest.warns(RuntimeWarning, match="Internal error"):
        result = cs.solve(cs.read(FAULTS / "false-bound-1"), certificate=True)
    assert (result.served, result.broken) == (4, {})
    assert (result.bound, result.bounds, result.stopped) == (None, {}, "stalled")
    assert "Internal error" in result.summary()
    result.write(tmp_path)
    assert not (tmp_path / "certificate.json").exists()
    for text in result.summary(), (tmp_path / "summary.json").read_text():
        assert "optimal" not in text and "Proved" not in text
