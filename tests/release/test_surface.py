"""What has been released stays: surface.txt has a line for each promise.

A release may add lines, and never removes or changes one. UPDATE_SURFACE=1 adds the new ones.
"""

import argparse
import contextlib
import csv
import inspect
import io
import json
import os
import re
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import courseswarm as cs
from courseswarm import _optimize
from courseswarm.cli.main import COMMANDS, command_parser, main

PROMISED = Path(__file__).with_name("surface.txt")
RELEASED = Path(__file__).parents[1] / "data" / "format-1"
# Shared between layers, not promised.
INTERNAL = {
    "Cohort.sources",
    "Cohort.columns",
    "Cohort.notes",
    "Settings.start_is_default",
    "Settings.periods_is_default",
}


def parameters(name, function):
    """A new argument may be added only with a default, and not ahead of a positional one."""
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    yield f"{name}() needs {[p.name for p in given if p.default is p.empty]}"
    for place, p in enumerate(given):
        default = "" if p.default is p.empty else f"={p.default!r}"
        yield f"{name}() {'keyword' if p.kind is p.KEYWORD_ONLY else place} {p.name}{default}"


def members(name, value):
    """The attributes and methods of a value that a public function returns."""
    fields = getattr(value, "_fields", ())
    yield from (f"{name}[{place}] {field}" for place, field in enumerate(fields))
    inherited = [kind for kind in type(value).__mro__ if "courseswarm" not in kind.__module__]
    for member in dir(value):
        if member[0] == "_" or member in fields or any(hasattr(k, member) for k in inherited):
            continue
        if inspect.ismethod(method := getattr(value, member)):
            yield from parameters(f"{name}.{member}", method)
        else:
            yield f"{name}.{member}"


def crowded():
    """A cohort that both a seat and a section would help."""
    students = [cs.Student(name, ["a"]) for name in "xy"]
    return cs.Cohort(
        students, [cs.Course("A", ["a"], capacity=1, meets="Mon 9:00-10:00")], periods=1
    )


def shared():
    """A cohort that both a larger pool and a released seat would help."""
    courses = [
        cs.Course("A", ["a"], hours=1, pool="Room", pool_capacity=0),
        cs.Course("B", ["b"], hours=1, capacity=1, reserved=["CS=1"]),
    ]
    return cs.Cohort([cs.Student(goal, [goal]) for goal in "ab"], courses, periods=1)


def ranked():
    courses = [cs.Course("A", ["a"], capacity=0, hours=1), cs.Course("B", ["b"], hours=1)]
    return cs.solve(cs.Cohort([cs.Student("x", ["a > b"])], courses, periods=1))


def verified(folder):
    cs.solve(crowded(), certificate=True).write(folder)
    crowded().write(folder / "cohort")
    found = cs.verify(crowded(), folder)
    yield from (
        line for value in (found, found.claims[0]) for line in members(type(value).__name__, value)
    )
    yield from printed_json("verify", folder / "cohort", folder)
    yield from keys("certificate.json", json.loads((folder / "certificate.json").read_text()))


def delayed():
    cohort = cs.Cohort([cs.Student("x", ["a"])], [cs.Course("A", ["a"], hours=1)], periods=2)
    return cs.solve(cohort, previous=[cs.Enrolment("x", 1, "A", "failed")], from_period=2)


def python_surface(cohort, result, report):
    made_by_users = (cs.Cohort, cs.Course, cs.Enrolment, cs.Optimizer, cs.Pin, cs.Student)
    made_by_users += (cs.Draft, cs.Move)
    for module in (cs, cs.cec2013, cs.studies):
        for short in module.__all__:
            value, name = getattr(module, short), f"{module.__name__}.{short}"
            yield name
            if inspect.isfunction(value) or value in made_by_users:
                yield from parameters(name, value)
    for method, (_, options) in _optimize.methods().items():
        yield f"minimize method {method}"
        yield from (f"minimize method {method} {key}={value}" for key, value in options.items())

    error = cs.InputError("example")
    violation = cs.check(cohort, [cs.Enrolment("nobody", 1, "nothing")]).violations[0]
    advice, draft, news = cs.advise(crowded()), cs.Draft(crowded()), []
    cs.solve(crowded(), progress=news.append)
    for value in (
        *(cohort, cohort.students[0], cohort.courses[0], cohort.pins[0], error, error.problems[0]),
        *(result, result.satisfaction, result.plan[0], result.unmet[0], result.changes[0]),
        *(cohort.settings, violation, advice, advice.seats[0], advice.sections[0]),
        *(*cs.solve(crowded()).waitlist, *ranked().passed_over, *delayed().delays),
        *cs.advise(shared()).alternatives,
        *(advice.proposals[0], draft, draft.best_move("x"), news[0]),
        *(cs.minimize(sum, [(0, 1)], evaluations=200), cs.Optimizer([(0, 1)])),
        *(cs.cec2013.function(1, dim=2), report, report.tables["summary"]),
    ):
        yield from members(type(value).__name__, value)
    for name, frame in result.to_frames().items():
        yield from columns(f"Result.to_frames() {name}", frame.columns)


def flags(name, parser):
    yield f"{name} needs {[action.dest for action in parser._actions if action.required]}"
    for place, action in enumerate(a for a in parser._actions if not a.option_strings):
        yield f"{name} {place} {action.dest}"
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for study, inner in action.choices.items():
                yield from flags(f"{name} {study}", inner)
        for flag in action.option_strings:
            has_default = action.nargs != 0 and action.default not in (None, argparse.SUPPRESS)
            yield f"{name} {flag}{f' default {action.default}' * has_default}"
            yield from (f"{name} {flag} {choice}" for choice in action.choices or ())


def columns(name, header):
    return (f"{name} column {place} {column}" for place, column in enumerate(header, 1))


def keys(name, data):
    if isinstance(data, list):
        for item in data:
            yield from keys(f"{name}[]", item)
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{name} {key}"
            if key not in ("broken", "unmet"):  # which of their keys appear depends on the plan
                yield from keys(f"{name} {key}", value)


def files(folder):
    for path in folder.rglob("*.*"):
        name = path.relative_to(folder).as_posix()
        if path.suffix != ".ics":
            yield name
        if path.suffix == ".csv":
            yield from columns(name, next(csv.reader(path.read_text("utf-8-sig").splitlines())))
        elif path.suffix == ".json":
            yield from keys(name, json.loads(path.read_text("utf-8")))
        elif path.suffix == ".xlsx":
            book = CalamineWorkbook.from_path(path)
            for sheet in book.sheet_names:
                yield f"{name} {sheet}"
                if sheet != "Summary":
                    header = book.get_sheet_by_name(sheet).to_python()[0]
                    yield from columns(f"{name} {sheet}", header)


def printed_json(command, *words):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        main([command, "--json", *map(str, words)])
    return keys(f"courseswarm {command} --json", json.loads(out.getvalue()))


def placeless(lines):
    return {re.sub(r"column \d+", "column", line) for line in lines}


def programme_surface(folder):
    """What only some cohorts have. The place of such a column depends on the others."""
    for name, aim in (("choices", "fair"), ("sections", "served"), ("degrees", "soonest")):
        cohort = cs.read(RELEASED.with_name("programmes-1") / name)
        cohort.write(folder / name / "cohort")
        cs.solve(cohort, aim=aim, previous=[]).write(folder / name / "out")
        yield from placeless(files(folder / name))
    yield from members("Term", cohort.settings.terms[0])
    main(["init", str(folder / "init" / "template")])
    yield from placeless(files(folder / "init"))


def settings_surface(folder):
    """The warning about an unknown setting names the known ones."""
    (folder / "settings.toml").write_text("unknown = 1")
    cohort = cs.read(RELEASED / "cohort", settings=folder / "settings.toml")
    [known] = re.findall("The settings are (.*)", "\n".join(map(str, cohort.warnings)))
    return (f"setting {name}" for name in re.findall(r'"(\w+)"', known))


@pytest.fixture(scope="module")
def surface(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surface")
    cohort = cs.read(RELEASED / "cohort")
    result = cs.solve(cohort, previous=cs.check(cohort, RELEASED / "plan").plan[1:])
    cohort.write(folder / "cohort")
    result.write(folder / "out")
    result.write_calendars(folder / "calendars")
    small = {"runs": 2, "evaluations": 40, "swarm_size": 10, "methods": ["hpso-ga"]}
    report = cs.studies.reproduce_cec2013(folder / "cec2013", functions=[1], dim=2, **small)
    cs.studies.reproduce_curriculum(folder / "curriculum", cohort, goal_runs=0, **small)
    lines = {*python_surface(cohort, result, report), *files(folder)} - INTERNAL

    for name in COMMANDS:
        lines.update(flags(f"courseswarm {name}", command_parser(name)))
    (folder / "stray.csv").write_text("student,period,course\nnobody,1,nothing\n")
    lines.update(printed_json("check", RELEASED / "cohort"))
    lines.update(printed_json("check", RELEASED / "cohort", folder / "stray.csv"))
    for example in (crowded, shared):
        example().write(folder / example.__name__)
        lines.update(printed_json("advise", folder / example.__name__))
    lines.update(set(programme_surface(folder)) - placeless(lines), settings_surface(folder))
    lines.update(verified(folder / "verified"))
    if os.environ.get("UPDATE_SURFACE"):
        PROMISED.write_text("".join(f"{line}\n" for line in sorted(lines | promised())), "utf-8")
    return lines


def promised():
    return set(PROMISED.read_text("utf-8").splitlines())


def test_nothing_promised_is_gone_or_changed(surface):
    assert sorted(promised() - surface) == []


def test_nothing_becomes_public_unnoticed(surface):
    assert sorted(surface - promised()) == []


@pytest.mark.parametrize(
    ("words", "functions", "only_in_a_shell"),
    [
        ("plan", (cs.read, cs.solve), {"out", "verbose"}),
        ("check", (cs.read, cs.check), {"json"}),
        ("verify", (cs.read, cs.verify), {"json"}),
        ("advise", (cs.read, cs.advise), {"out", "section", "json"}),
        ("generate", (cs.generate,), {"folder"}),
        ("reproduce cec2013", (cs.studies.reproduce_cec2013,), {"quick"}),
        ("reproduce curriculum", (cs.studies.reproduce_curriculum,), {"quick"}),
    ],
)
def test_flags_and_keywords_have_the_same_names(words, functions, only_in_a_shell):
    command, _, study = words.partition(" ")
    parser = command_parser(command)
    parser = parser._actions[-1].choices[study] if study else parser
    in_a_shell = {
        action.option_strings[-1][2:].replace("-", "_") if action.option_strings else action.dest
        for action in parser._actions
    }
    in_python = {name for f in functions for name in inspect.signature(f).parameters}
    assert in_a_shell - in_python - {"help", "scheduler"} == only_in_a_shell
    assert in_python - in_a_shell <= {"path", "executor", "own_methods", "progress", "cancel"}
