"""Pickles one of each public object, with the release that is installed.

    python tests/release/write_pickles.py tests/data/pickles-1.1

facts.json holds what each object's attributes were, for test_pickles.py to compare.
"""

import json
import os
import pickle
import sys
import tempfile
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import numpy as np

import courseswarm as cs

DATA = Path(__file__).absolute().parents[1] / "data"


def facts(value):
    """The public attributes of a value, and theirs in turn, as JSON holds them."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Path):
        return value.name
    if type(value).__module__.startswith("courseswarm"):
        names = (name for name in dir(value) if not name.startswith("_"))
        return {name: facts(v) for name in names if not callable(v := getattr(value, name))}
    if isinstance(value, Mapping):
        return {key: facts(item) for key, item in value.items()}
    return list(map(facts, value)) if isinstance(value, tuple | list) else value


def objects_of_every_release():
    cohort = cs.read(DATA / "format-1" / "cohort")
    plan = DATA / "format-1" / "plan" / "plan.csv"
    first = cs.check(cohort, plan).plan
    failed = [row._replace(result="failed") if row.student == "002" else row for row in first]
    replanned = cs.solve(cohort, previous=failed[:-1], from_period=2)
    strays = [cs.Enrolment("nobody", 1, "PY1"), cs.Enrolment("002", 2, "ML")]
    broken = cs.check(cohort, [*first, *strays])
    students = [cs.Student(id, ["a"]) for id in "xyz"]
    course = cs.Course("A", ["a"], capacity=1, meets="Mon 9:00-10:00")
    crowded = cs.Cohort(students, [course], start="2027-03-01", periods=1)
    try:
        cs.Cohort([cs.Student("x", ["a"], ability=9)], [course])
    except cs.InputError as raised:
        error = raised
    small = {"runs": 2, "evaluations": 40, "swarm_size": 10, "methods": ["hpso-ga"]}
    return {
        "student": cohort.students[3],
        "course": cohort.courses[4],
        "pin": cohort.pins[0],
        "settings": cohort.settings,
        "cohort": cohort,
        "solved": cs.solve(cohort),
        "unweighted": cs.solve(crowded),
        "fair": cs.solve(cohort, aim="fair"),
        "replanned": replanned,
        "checked": cs.check(cohort, plan),
        "broken": broken,
        "paper": cs.solve(cohort, method="hpso-ga", swarm_size=10, iterations=5),
        "rows": [first[0], broken.unmet[0], replanned.changes[0], broken.violations[0]],
        "advice": cs.advise(crowded),
        "error": error,
        "minimum": cs.minimize(sum, [(0, 1)] * 2, evaluations=200, seed=1),
        "function": cs.cec2013.function(2, dim=2),
        "cec2013": cs.studies.reproduce_cec2013("cec2013", functions=[1], dim=2, **small),
        "curriculum": cs.studies.reproduce_curriculum("curriculum", cohort, goal_runs=0, **small),
    }


def objects_since_1_1():
    folder = DATA / "programmes-1"
    choices = cs.solve(cs.read(folder / "choices"), aim="fair")
    earlier = folder / "degrees" / "plan" / "plan-before-1.csv"
    degrees = cs.solve(cs.read(folder / "degrees"), aim="soonest", previous=earlier, from_period=2)
    sections = cs.solve(cs.read(folder / "sections"))
    courses = [
        cs.Course("A", ["a"], hours=1, pool="Room", pool_capacity=0),
        cs.Course("B", ["b"], hours=1, capacity=1, reserved=["CS=1"]),
    ]
    shared = cs.Cohort([cs.Student(g, [g]) for g in "ab"], courses, start="2027-03-01", periods=1)
    return {
        "choices": choices,
        "degrees": degrees,
        "sections": sections,
        "more-rows": [choices.passed_over[0], sections.waitlist[0], degrees.delays[0]],
        "alternatives": cs.advise(shared),
    }


class Pickler(pickle.Pickler):
    def reducer_override(self, value):
        """A path keeps only its last part, so that it names no machine and loads on any."""
        return (Path, (value.name,)) if isinstance(value, Path) else NotImplemented


def main(folder):
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        objects = objects_of_every_release()
        os.chdir(folder)
    if cs.__version__ != "1.0.0":
        objects |= objects_since_1_1()
    for name, value in objects.items():
        with Path(f"{name}.pickle").open("wb") as file:
            Pickler(file).dump(value)
    with Path("oldest-protocol.pickle").open("wb") as file:
        Pickler(file, 0).dump(objects["replanned"])
    objects["oldest-protocol"] = objects["replanned"]
    lines = (f"{json.dumps(name)}: {json.dumps(facts(value))}" for name, value in objects.items())
    Path("facts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
