"""The core as a guest in someone else's program."""

import os
import signal
import subprocess
import sys
import threading
from ctypes.util import find_library

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import courseswarm as cs
import reference
from courseswarm import _curriculum
from courseswarm.planning.figures import score
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance import instance as instance_module
from courseswarm.planning.search.found import Limits
from courseswarm.planning.search.planner import search


@pytest.fixture(scope="module")
def hard():
    return Instance(cs.generate(students=2000, goals=10))


def test_another_thread_runs_during_a_search_and_its_ctrl_c_keeps_the_best_plan(hard):
    under_way = threading.Event()
    thread = threading.Thread(
        target=lambda: under_way.wait() and signal.raise_signal(signal.SIGINT)
    )
    thread.start()
    found = search(hard, progress=lambda _: under_way.set())
    thread.join()
    figures = score(hard, found.plan)
    assert (found.stopped, figures.broken) == ("interrupted", {})
    assert figures.served >= found.trace[0].served > 0


@pytest.mark.skipif(sys.platform != "linux" or not find_library("omp"), reason="needs libomp")
def test_one_search_follows_another_on_llvms_openmp_runtime():
    """Conda puts it in the place of GCC's. A task in a second search would crash it."""
    program = """
import courseswarm as cs
cohort = cs.generate(students=1000)
for seed in range(12):
    cs.solve(cohort, seed=seed, threads=2, iterations=4)
"""
    loaded = f"{os.environ.get('LD_PRELOAD', '')} {find_library('omp')}"
    subprocess.run(
        [sys.executable, "-c", program], env=os.environ | {"LD_PRELOAD": loaded}, check=True
    )


def test_an_error_in_the_progress_callback_ends_the_search_and_reaches_the_caller(hard):
    with pytest.raises(ZeroDivisionError):
        search(hard, progress=lambda _: 1 / 0)


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
def test_a_forked_child_can_solve_after_its_parent_has():
    program = """
import os, sys, courseswarm as cs
cohort = cs.generate(students=300)
served = cs.solve(cohort, threads=2, iterations=2).served
if os.fork() == 0:
    os._exit(cs.solve(cohort, threads=2, iterations=2).served != served)
sys.exit(os.wait()[1] != 0)
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=300)


@pytest.fixture(scope="module")
def arguments():
    """What a real cohort hands to the core."""
    cohort, given = reference.random_cohort(5, features=["parents", "pools", "reserved"]), {}
    with pytest.MonkeyPatch.context() as patch:
        for module, name in (_curriculum, "Catalogue"), (instance_module, "ProblemData"):

            def recorded(*catalogue, real=getattr(module, name), name=name, **arrays):  # noqa: B008
                given[name] = arrays
                return real(*catalogue, **arrays)

            patch.setattr(module, name, recorded)
        instance = Instance(cohort._with(pins=(cs.Pin("S0", "C0", rule="never"),)))
    return instance, given["Catalogue"], given["ProblemData"]


@given(data=st.data())
def test_damaged_arrays_are_refused_or_planned_but_never_crash(arguments, data):
    instance, of_catalogue, of_students = arguments
    arrays = of_catalogue | of_students
    name = data.draw(st.sampled_from(sorted(set(arrays) - {"travel", "objective_count"})))
    parts = list(arrays[name]) if isinstance(arrays[name], tuple) else [arrays[name]]
    index = data.draw(st.integers(0, len(parts) - 1))
    damaged = parts[index].copy()
    if damaged.size and data.draw(st.integers(0, 4)):
        extremes = np.iinfo(damaged.dtype)
        value = data.draw(st.sampled_from([-2, -1, 0, 1, 3, 1000, extremes.min, extremes.max]))
        damaged.flat[data.draw(st.integers(0, damaged.size - 1))] = value
    else:
        damaged = data.draw(st.sampled_from([damaged[1:], damaged.T, damaged / 2, None, "text"]))
    parts[index] = damaged
    changed = arrays | {name: tuple(parts) if len(parts) == 2 else damaged}

    try:
        catalogue = _curriculum.Catalogue(**{name: changed[name] for name in of_catalogue})
        instance.native = _curriculum.ProblemData(catalogue, **{n: changed[n] for n in of_students})
    except ValueError:
        return
    found = search(instance, limits=Limits(iterations=2), threads=1)
    assert dict(instance.native.score(found.plan).broken).keys() <= {"pins"}


def test_a_plan_with_an_unknown_offering_is_refused():
    instance = Instance(reference.random_cohort(5))
    with pytest.raises(ValueError, match="invalid plan"):
        instance.native.score((np.array([0, 1, 1, 1, 1]), np.array([999], np.int32)))
