"""Pickles of every release load whole. write_pickles.py made the stored ones."""

import copy
import io
import json
import pickle
import pickletools
import re
import shutil
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path

import pytest

import courseswarm as cs
from release.test_format_1 import holds, rows
from release.write_pickles import facts

DATA = Path(__file__).parents[1] / "data"
STORED = {
    (release, name): said
    for release in ("1.0", "1.1")
    for name, said in json.loads((DATA / f"pickles-{release}/facts.json").read_bytes()).items()
}
each_pickle = pytest.mark.parametrize(("release", "name"), STORED)
each_release = pytest.mark.parametrize("release", ["1.0", "1.1"])
RESULTS = [key for key, said in STORED.items() if "plan" in said]


def stored(release, name):
    return pickle.loads((DATA / f"pickles-{release}" / f"{name}.pickle").read_bytes())


def comparable(said):
    """A Result words its reasons anew, and may list the broken rules in another order."""
    if isinstance(said, list):
        return list(map(comparable, said))
    if not isinstance(said, dict):
        return said
    kept = {key: comparable(value) for key, value in said.items() if key != "detail"}
    kept.get("violations", []).sort(key=str)
    return kept


def names_in(data):
    names = set()

    class Recording(pickle.Unpickler):
        def find_class(self, module, name):
            names.add(f"{module}.{name}")
            return super().find_class(module, name)

    Recording(io.BytesIO(data)).load()
    return {name for name in names if name.startswith("courseswarm")}


@each_pickle
def test_an_old_pickle_has_all_its_attributes(release, name):
    assert holds(comparable(facts(stored(release, name))), comparable(STORED[release, name]))


@each_pickle
def test_a_new_pickle_names_one_function_and_loses_nothing(release, name):
    value = stored(release, name)
    data = pickle.dumps(value)
    assert names_in(data) == {"courseswarm._pickles.load"}
    again = pickle.loads(data)
    assert (type(again), repr(again), facts(again)) == (type(value), repr(value), facts(value))


@pytest.mark.parametrize(("release", "name"), RESULTS)
def test_an_old_result_writes_every_output(release, name, tmp_path):
    result, said = stored(release, name), STORED[release, name]
    result.write(tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_bytes())
    assert all(summary.get(key) == said[key] for key in ("served", "bound", "stopped", "seed"))
    planned = [(row["student"], row["course"]) for row in said["plan"]]
    assert [(row["student"], row["course"]) for row in rows(tmp_path / "plan.csv")] == planned
    assert len(result.to_frames()["plan"]) == len(planned)
    assert len(result.write_calendars(tmp_path)) == said["students"]
    assert planned[0][1] in result.explain(planned[0][0])
    headline = f"{said['served']} of {said['students']} students served"
    assert headline in result.summary() and headline in result._repr_html_()


def test_the_bounds_of_the_first_release_are_among_todays():
    assert stored("1.0", "unweighted").bounds == {"served": 1}
    weighted = STORED["1.0", "solved"]["priority_bound"]
    assert stored("1.0", "solved").bounds == {"priority_served": weighted}
    assert stored("1.0", "paper").bounds == {}


@each_release
def test_an_old_cohort_is_the_one_that_is_read_today(release, tmp_path):
    old, new = stored(release, "cohort"), cs.read(DATA / "format-1" / "cohort")
    assert type(old) is cs.Cohort and old == new and vars(old).keys() == vars(new).keys()
    assert asdict(stored(release, "student")) == asdict(new.students[3])
    assert replace(stored(release, "course"), id="X") == replace(new.courses[4], id="X")
    assert hash(stored(release, "settings")) == hash(new.settings)
    old.write(tmp_path)
    assert cs.read(tmp_path) == new
    assert cs.solve(old, previous=stored(release, "solved")).changes == ()


@each_release
def test_old_advice_can_be_followed(release):
    advice = stored(release, "advice")
    assert "2 more seats" in advice.summary() and advice.pools == {}
    assert cs.solve(advice.cohort).served == 3
    assert cs.solve(advice.sections[0].cohort).served == 2


@each_release
def test_the_optimisers_and_the_studies_objects_work(release):
    assert dict(stored(release, "minimum"))["maxcv"] == 0
    function = stored(release, "function")
    assert function(function.solution) == -1300
    assert "| " in str(stored(release, "cec2013").tables["summary"])
    with pytest.raises(cs.InputError, match='column "ability"'):
        raise stored(release, "error")


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("options", [{}, {"aim": "fair"}, {"method": "ga", "iterations": 2}])
def test_a_result_of_today_is_pickled_plainly(tiny, options, protocol):
    """This fails if the search gains a field that _pickles/results.py must convert."""
    cohort = cs.read(tiny)
    result = cs.solve(cohort, previous=cs.solve(cohort), from_period=2, **options)
    result.label = "mine"
    data = pickle.dumps(result, protocol)
    assert names_in(data) == {"courseswarm._pickles.load"}
    again = pickle.loads(data)
    assert again.label == "mine"
    assert (facts(again), again.summary()) == (facts(result), result.summary())


def test_a_cohort_is_pickled_by_columns_and_copied_without_that():
    cohort = cs.generate(students=500)
    steps = [step.name for step, _, _ in pickletools.genops(pickle.dumps(cohort))]
    assert steps.count("REDUCE") + steps.count("BUILD") < 20  # each is a call of Python code
    assert copy.copy(cohort).students is cohort.students
    assert copy.deepcopy(cohort) == cohort


def test_an_error_keeps_its_notes_and_its_plain_state_beside_dask():
    pytest.importorskip("tblib.pickling_support").install(cs.InputError)  # as Dask does
    error = cs.InputError("wrong")
    error.add_note("in a worker")
    assert pickle.loads(pickle.dumps(error)).__notes__ == ["in a worker"]
    assert names_in(pickle.dumps(error)) == {"courseswarm._pickles.load"}


def test_a_state_that_lacks_a_field_gets_the_default_and_a_later_one_is_refused():
    load, (kind, version, state) = pickle.dispatch_table[cs.Cohort](stored("1.1", "cohort"))
    del state["students"]["max_courses"]
    assert {student.max_courses for student in load(kind, version, state).students} == {80}
    with pytest.raises(pickle.UnpicklingError, match="pickled by a later courseswarm"):
        load(kind, version + 1, state)


def test_old_pickles_load_in_a_new_process_after_the_planner_has_moved(tmp_path):
    package = Path(cs.__file__).parent
    moved = shutil.copytree(
        package, tmp_path / package.name, ignore=shutil.ignore_patterns("*.pyc")
    )
    (moved / "planning").rename(moved / "elsewhere")
    for file in moved.rglob("*.py"):
        text = file.read_text("utf-8").replace("courseswarm.planning", "courseswarm.elsewhere")
        file.write_text(re.sub(r'(?<=: ")planning\.', "elsewhere.", text), "utf-8")
    files = [DATA / f"pickles-{release}" / f"{name}.pickle" for release, name in RESULTS]
    program = (
        "import pickle, sys\n"
        "for file in sys.argv[1:]: print(pickle.load(open(file, 'rb')).served)\n"
        "assert 'courseswarm.elsewhere' in sys.modules"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, *files], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stderr == ""
    assert done.stdout.split() == [str(STORED[key]["served"]) for key in RESULTS]
