"""The planner against optima that HiGHS proved. bench/agreement.py makes them, and tries all."""

import importlib
import json
from pathlib import Path

import pytest

import courseswarm as cs
import reference

pytestmark = pytest.mark.parametrize("aim", ["served", "goals", "soonest"])


@pytest.fixture
def agreement(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "bench")
    return importlib.import_module("agreement")


@pytest.fixture
def solved(agreement, aim, tmp_path):
    """Gives a cohort with its optimum."""

    def solved(kind, seed):
        optima = json.loads((agreement.OPTIMA / f"{kind}.json").read_text())[str(seed)]
        assert agreement.write(kind, seed, tmp_path) == optima["cohort"], "remake the optima"
        return cs.read(tmp_path), optima[aim]

    return solved


# Without branching, the plan falls short on the next four, and the head count on the last.
@pytest.mark.parametrize("seed", [*range(12), 19, 21, 25, 30, 35])
def test_under_every_rule_at_once_each_figure_is_the_optimum(seed, aim, solved, agreement):
    cohort, optimum = solved("mixed", seed)
    result = cs.solve(cohort, aim=aim, threads=1)
    assert reference.figures(cohort, result.plan)["broken"] == {}
    assert agreement.faults(result, optimum) == []
    assert aim == "goals" or result.bound == optimum["served"]


@pytest.mark.parametrize("seed", range(8))
def test_on_long_chains_no_bound_is_false(seed, aim, solved, agreement):
    cohort, optimum = solved("chained", seed)
    assert agreement.false_claims(cohort, aim, optimum, threads=1) == []
