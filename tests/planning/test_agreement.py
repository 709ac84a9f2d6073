"""The planner against optima that HiGHS proved, on cohorts that use every rule at once.

To remake them, run `python bench/agreement.py ../shared/tools --seeds 12 --optima-only --out DIR`
with a new DIR, and copy DIR/optima.json to tests/data.
"""

import importlib
import json
from pathlib import Path

import pytest

import courseswarm as cs
import reference

ROOT = Path(__file__).parents[2]
OPTIMA = json.loads((ROOT / "tests" / "data" / "optima.json").read_text())


@pytest.fixture
def agreement(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "bench")
    return importlib.import_module("agreement")


@pytest.mark.parametrize("aim", ["served", "goals", "soonest"])
@pytest.mark.parametrize("seed", OPTIMA)
def test_every_figure_is_the_optimum_and_no_bound_is_false(seed, aim, agreement, tmp_path):
    assert agreement.digest(int(seed)) == OPTIMA[seed]["cohort"], "remake the optima"
    agreement.mixed_cohort.write(int(seed), tmp_path)
    cohort = cs.read(tmp_path)
    result = cs.solve(cohort, aim=aim, threads=1)
    assert reference.figures(cohort, result.plan)["broken"] == {}
    assert agreement.faults(result, OPTIMA[seed][aim]) == []
