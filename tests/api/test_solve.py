"""`solve`, `check` and the result."""

import json
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import courseswarm as cs
import reference
from courseswarm.planning.search import planner


@pytest.fixture(scope="module")
def cohort(tiny):
    return cs.read(tiny)


@pytest.fixture(scope="module")
def result(cohort):
    return cs.solve(cohort)


def test_tiny_is_solved_exactly(cohort, result):
    figures = result.served, result.bound, result.goals_met, result.study_minutes
    assert figures == (5, 5, 9, 1440)
    assert reference.figures(cohort, result.plan)["broken"] == result.broken == {}
    assert "optimal" in result.summary()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"aim": "best"}, "aim is 'best'"),
        ({"method": "pso"}, "method is 'pso'"),
        ({"aim": "fair", "method": "ga"}, 'only with the aim "paper"'),
        ({"seconds": -1}, "seconds is -1"),
        ({"seconds": float("nan")}, "seconds is nan"),
        ({"iterations": 2.5}, "iterations is 2.5"),
        ({"seed": None}, "seed is None"),
        ({"threads": -1}, "threads is -1"),
        ({"swarm_size": 50}, "swarm_size is for the paper's methods"),
        ({"blind": True}, "blind is for the paper's methods"),
        ({"method": "ga", "mutation_rate": 2}, "mutation_rate is 2"),
        ({"method": "ga", "crossover_rate": float("nan")}, "crossover_rate is nan"),
        ({"method": "ga", "swarm_size": 1}, "swarm_size is 1"),
        ({"method": "swarmrw", "mutation_rate": 0.1}, "swarmrw has no mutation_rate"),
        ({"seed": -1, "threads": True}, "seed is -1.*\nthreads is True"),
        ({"from_period": 2}, "name the previous plan"),
        ({"from_period": 3}, "from 1 to 2"),
    ],
)
def test_senseless_options_are_refused(cohort, options, words):
    with pytest.raises(cs.InputError, match=words):
        cs.solve(cohort, **options)


def test_counts_may_be_floats_and_numpy_numbers(cohort, tmp_path):
    result = cs.solve(cohort, method="ga", evaluations=1e3, swarm_size=np.int64(10), seed=2.0)
    result.write(tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    written = summary["settings"]["evaluations"], summary["settings"]["swarm_size"], summary["seed"]
    assert repr(written) == "(1000, 10, 2)"


def test_a_path_is_not_a_cohort(tiny):
    with pytest.raises(TypeError, match="read"):
        cs.solve(str(tiny))


def test_the_papers_aim_and_method_imply_each_other(cohort):
    by_aim = cs.solve(cohort, aim="paper", evaluations=2000)
    assert by_aim.plan == cs.solve(cohort, method="hpso-ga", evaluations=2000).plan
    assert by_aim.bound is None


def test_numpy_numbers_are_numbers(cohort, tmp_path):
    cs.solve(cohort, seed=np.int64(3), seconds=np.float32(2)).write(tmp_path)
    assert '"seed": 3,' in (tmp_path / "summary.json").read_text()


def test_priorities_have_a_bound_of_their_own(tmp_path):
    students = [cs.Student("s", ["a"], priority=2.5), cs.Student("t", ["a"])]
    course = cs.Course("A", ["a"], hours=1, capacity=1)
    result = cs.solve(cs.Cohort(students, [course], periods=1), evaluations=100)
    result.write(tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["bound"], summary["priority_served"], summary["priority_bound"]) == (
        1,
        2.5,
        2.5,
    )
    assert "Their priorities add up to 2.5, of at most 2.5." in result.summary()


def test_ctrl_c_is_raised(cohort, monkeypatch):
    search = planner.search
    stopped = lambda *a, **k: replace(search(*a, **k), stopped="interrupted")  # noqa: E731
    monkeypatch.setattr(planner, "search", stopped)
    with pytest.raises(KeyboardInterrupt):
        cs.solve(cohort)


def test_workers_search_with_their_own_seeds_and_the_best_wins():
    cohort, options = cs.generate(students=40), {"method": "hpso-ga", "evaluations": 300}
    alone = {seed: cs.solve(cohort, seed=seed, **options) for seed in (5, 6, 7)}
    best = max(alone.values(), key=lambda result: result.satisfaction.overall)
    with ThreadPoolExecutor(3) as executor:
        together = cs.solve(cohort, seed=5, executor=executor, **options)
    assert len({result.plan for result in alone.values()}) == 3
    assert (together.seed, together.plan) == (best.seed, best.plan)


def test_the_tightest_bound_of_any_worker_is_kept(cohort, monkeypatch):
    search = planner.search

    def loose(*args, seed, **options):
        found, bound = search(*args, seed=seed, **options), {1: 7, 2: 6}[seed]
        served, *later = found.standing.tiers
        standing = found.standing._replace(
            tiers=[served._replace(bound=bound), *later], served=bound
        )
        return replace(found, bound=bound, standing=standing)

    monkeypatch.setattr(planner, "search", loose)
    with ThreadPoolExecutor(2) as executor:
        result = cs.solve(cohort, executor=executor)
    assert (result.seed, result.bound) == (1, 6)
    assert "at most 1 more student could be served" in result.summary()


def test_a_result_survives_pickling(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.plan, copy.unmet, copy.summary()) == (result.plan, result.unmet, result.summary())


def test_frames_keep_ids_as_text_and_can_be_checked(cohort, result):
    frames = result.to_frames()
    assert frames["plan"].student[0] == "001"
    assert len(frames["rosters"]) == len(result.plan) == frames["offerings"].students.sum()
    assert (len(frames["unmet"]), len(frames["changes"])) == (2, 0)
    assert cs.check(cohort, frames["plan"]).plan == result.plan


def test_a_notebook_shows_the_headline(result):
    assert "<strong>5 of 7 students served (71.4%).</strong>" in result._repr_html_()


def test_there_is_a_violation_for_each_broken_rule():
    for seed in range(40):
        cohort, rng = reference.random_cohort(seed), random.Random(seed)
        offered = list(reference.offerings(cohort))
        rows = [
            cs.Enrolment(student.id, period, course)
            for student in cohort.students
            for course, period in rng.choices(offered, k=3)
        ]
        result = cs.check(cohort, rows)
        assert (
            Counter(v.rule for v in result.violations) == reference.figures(cohort, rows)["broken"]
        )
        assert all(" in period " in violation.detail for violation in result.violations)
        assert len(result.unmet) == result.goals - result.goals_met


def test_violations_name_only_the_courses_at_fault(cohort):
    rows = [("003", 1, "PY1"), ("003", 1, "SQL"), ("003", 2, "GIT"), ("003", 2, "SQL")]
    result = cs.check(cohort, [cs.Enrolment(*row) for row in rows])
    assert [violation.detail for violation in result.violations] == [
        "003 takes SQL in period 2, when it does not run.",
        "003 has overlapping meetings in Python basics (PY1) in period 1 and "
        "Données et SQL (SQL) in period 1.",
    ]


def test_pins_hold_or_are_refused_by_name(cohort):
    def pinned(*pins):
        return cohort._with(pins=pins)

    plan = cs.solve(pinned(cs.Pin("007", "GIT", period=2), cs.Pin("001", "ML", rule="never"))).plan
    assert ("007", 2, "GIT") in [row[:3] for row in plan]
    assert ("001", "ML") not in [(row.student, row.course) for row in plan]
    with pytest.raises(cs.InputError, match=r'"003" must take "PY1".*"003" must take "SQL"'):
        cs.solve(pinned(cs.Pin("003", "PY1"), cs.Pin("003", "SQL")))
