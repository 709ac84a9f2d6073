"""What the base install needs, loads and says about itself."""

import ast
import os
import re
import socket
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import courseswarm as cs
from courseswarm import _curriculum, _optimize
from courseswarm.cli.main import main

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "python" / "courseswarm"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OPTIONAL = {"distributed", "matplotlib", "opfunu", "pandas", "scipy"}
OPTIONAL |= {"filelock", "flask", "waitress", "werkzeug"}


def python(*words, **options):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, **options)


def without_extras(code, folder):
    return python("-c", f"import sys; sys.modules |= dict.fromkeys({OPTIONAL}); {code}", cwd=folder)


def command(line):
    return f"from courseswarm.cli.main import main; sys.exit(main({line.split()}))"


def imports(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_dependencies_are_what_the_source_imports():
    imported = {name.split(".")[0] for file in SOURCE.rglob("*.py") for name in imports(file)}
    declared = {re.match(r"[\w-]+", line)[0].replace("-", "_") for line in PROJECT["dependencies"]}
    assert imported - sys.stdlib_module_names - OPTIONAL - {"courseswarm"} == declared


def test_type_checkers_see_the_names_that_load():
    typed = {name.rpartition(".")[2] for name in imports(SOURCE / "__init__.py")}
    assert typed - {"import_module", "TYPE_CHECKING", "watch_imports"} == set(cs.__all__)
    assert all(getattr(cs, name).__name__.endswith(name) for name in cs.__all__)
    assert not hasattr(cs, "no_such_name")


@pytest.mark.parametrize("words", [("-c", "import courseswarm"), ("-m", "courseswarm", "--help")])
def test_starting_loads_no_library(words):
    loaded = python("-X", "importtime", *words, check=True).stderr
    assert "courseswarm" in loaded
    assert not re.search(r"\b(numpy|rich|xlsxwriter|python_calamine|_curriculum)\b", loaded)


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_a_command_starts_no_threads_for_linear_algebra(tiny):
    threads = "atexit.register(lambda: print(len(os.listdir('/proc/self/task'))))"
    env = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
    program = f"import atexit, os, sys; {threads}; {command('check .')}"
    shown = python("-c", program, cwd=tiny, env=env)
    assert (shown.returncode, shown.stdout.split()[-1]) == (0, "1")


def test_version_shows_the_threads_and_the_vector_level():
    shown = python("-m", "courseswarm", "--version", env=os.environ | {"OMP_NUM_THREADS": "3"})
    threads = "3 threads" if _curriculum.HAS_OPENMP else "1 thread, built without OpenMP"
    level = _optimize.vector_levels()[-1]
    assert shown.stdout == f"courseswarm {cs.__version__} ({threads}, vector level {level})\n"


def test_flags_may_stand_between_the_cohort_and_the_plan(tiny, tmp_path, capsys):
    cs.solve(cs.read(tiny)).write(tmp_path)
    assert main(["check", str(tiny), "--json", str(tmp_path)]) == 0
    assert '"violations": []' in capsys.readouterr().out


def test_an_id_may_start_with_a_dash(tmp_path, capsys):
    cohort = cs.Cohort([cs.Student("-x", ["a"], name="Dash")], [cs.Course("A", ["a"], hours=1)])
    cohort.write(tmp_path)
    cs.solve(cohort).write(tmp_path)
    assert main(["explain", "--", str(tmp_path), str(tmp_path), "-x"]) == 0
    assert "Dash" in capsys.readouterr().out


def test_planning_needs_no_extra(tiny, tmp_path):
    done = without_extras(command(f"plan {tiny.name} --out {tmp_path}"), tiny.parent)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "report.html").exists()


@pytest.mark.parametrize(
    ("extra", "code"),
    [
        ("cec2013", "import courseswarm as cs; cs.cec2013.function(1)"),
        ("dask", command("reproduce cec2013 --out study --scheduler ADDRESS")),
        ("frames", "import courseswarm as cs; cs.solve(cs.generate(students=5)).to_frames()"),
        ("web", command("serve --no-browser")),
        ("studies", command("reproduce curriculum --quick --out study")),
    ],
    ids=lambda value: value.split()[0],
)
def test_a_missing_extra_names_itself(extra, code, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        done = without_extras(code.replace("ADDRESS", address), tmp_path)
    assert extra in PROJECT["optional-dependencies"]
    assert done.returncode != 0
    assert f'pip install ".[{extra}]"' in done.stderr.splitlines()[-1]
