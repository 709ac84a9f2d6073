"""Every command of the manual runs in a copy of the checkout, or is matched to what runs it."""

import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path
from urllib.request import urlopen

import pytest

import courseswarm as cs
from manual import MANUAL, OUTPUT, ROOT, blocks, commands, name
from served import find_chromium

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the commands are for a POSIX shell")

# What installs, builds or tests: the script that runs it, and its words there.
RUN_BY_CI = {
    r'pip install (\.|"\.\[[\w,]+\]")': ("scripts/setup", '".${1:+[$1]}"'),
    r"pip install courseswarm-\*\.whl": ("scripts/wheel", "/repaired/*.whl"),
    r"scripts/setup( \[EXTRAS\])?": ("scripts/test", "scripts/setup test"),
    r"scripts/test( \[ARGUMENTS\])?": (".ci/run", "scripts/test"),
    r"pytest( tests[\w/.]*)*": ("scripts/test", "-m pytest"),
    r"(bash )?\.ci/run": (".ci/run", "#!/bin/bash"),
    **{
        f"scripts/{n}": (".ci/run", f"scripts/{n}") for n in ("lint", "lowest", "sanitize", "wheel")
    },
}
# Each of these takes minutes, most of them to compile the core once more.
RUN_BY_HAND = {
    r"pip install git\+file:\S+": ("scripts/try_git", "git+file://"),
    r"scripts/try_git( .*)?": ("scripts/try_git", "try_install.py"),
    r"scripts/cross( .*)?": ("scripts/cross", "-m pytest"),
    r"scripts/races( .*)?": ("scripts/races", "COURSESWARM_SANITIZE_THREADS"),
    r"(scripts/test|pytest) -m slow": ("pyproject.toml", '"slow: '),
}
MATCHED = RUN_BY_CI | RUN_BY_HAND

# The commands of a page run in its order, in one folder. Each benchmark has a folder of its own.
APP = r"(courseswarm|scripts/)\s?serve( .*)?"
DASK = r"dask (scheduler|worker tcp://127\.0\.0\.1:8786) --host 127\.0\.0\.1 .*"
STEP = rf"courseswarm .*|scripts/example|scripts/benchmark \w+|{APP}|{DASK}"
BENCHMARK = r"python (bench|scripts|\.\./shared/tools)/\S+\.py( .*)?|pytest bench/.*"

PLACEHOLDERS = {
    r" \[[^\]]*\]": "",
    r"(?<=race_planners.py )COHORT\S*": "examples/sections",  # the peers lack self-paced chains
    r"\bCOHORT\b(\.\.\.)?|\.\./shared/cohorts/\S+|(?<= )campus$": "examples/academy",
    r"\b(DIR|FOLDER)\b": "folder",
    r"\bTOOLS\b": "../shared/tools",
    r"\bCASE\b\S*": "cec2013:2:200",
    r"peers$": "peers cec2013:2:200",
    r"\bPART\b": "swarm",
    r"^courseswarm (?!serve)\w+$": r"\g<0> --help",  # it only names the command
}
# Flags that are added to keep a command short. The last of a repeated flag counts.
STUDY = "--runs 2 --evaluations 200 --swarm-size 20 --workers 1"
SMALL = {
    "reproduce cec2013": f"{STUDY} --functions 11 --dim 2",
    "reproduce curriculum": f"{STUDY} --goal-runs 0 examples/academy",
    "scripts/benchmark": "-k test_mutation --benchmark-max-time 0.01",
    "pytest bench": "--benchmark-disable",
    "against_release.py": "--seeds 1",
    "agreement.py": "--only 0",
    "cluster.py": "--runs 1 --evaluations 200 --repeats 1",
    "live.py": "--students 10",
    "make_campus.py": "--students 200",
    "paper_readings.py": "--runs 1 --final-runs 1 --share 0.0004 --workers 1",
    "paper_speed.py": "--threads 1 --evaluations 1000",
    "race_auto.py": "--seeds 1 --most 15",
    "race_optimizers.py": "--quick",
    "race_planners.py": "--target served=63 --seconds 1 --peer-seconds 1",
    "reading.py": "--students 1000 --runs 1",
    "reports.py": "--students 20",
    "scale.py": "--repeats 1",
    "startup.py": "--runs 1",
    "web.py": "--seconds 1 --requests 2",
}
SLOW = r"(cluster|paper_readings|paper_tables|pictures)\.py|pytest bench/micro$"
PEERS = {
    "race_auto.py": ("minionpy",),
    "race_optimizers.py": ("pygmo", "pymoo", "pypop7", "pyswarms"),
    "race_planners.py": ("highspy", "ortools"),
}
# These exit with 1 if they miss a target of speed, which a small run on a busy machine may.
WITH_TARGETS = r"bench/(cluster|paper_speed|race_auto|race_optimizers|reading|reports|web)\.py"


def of_kind(pattern, pages=MANUAL):
    found = (command for page in pages for command in commands(page))
    return [command for command in dict.fromkeys(found) if re.fullmatch(pattern, command)]


def as_run(command):
    for placeholder, value in PLACEHOLDERS.items():
        command = re.sub(placeholder, value, command)
    return " ".join([command, *(flags for words, flags in SMALL.items() if words in command)])


class Checkout:
    """A copy whose .venv stands for this environment, so that scripts/setup has nothing to do."""

    def __init__(self, folder, stack):
        self.folder, self.stack = folder / "checkout", stack
        for part in "bench", "cpp", "docs", "examples", "scripts", "tests":
            shutil.copytree(ROOT / part, self.folder / part, ignore=shutil.ignore_patterns("__py*"))
        shutil.copy(ROOT / "pyproject.toml", self.folder)
        (folder / "shared").symlink_to(ROOT.parent / "shared")
        (programs := self.folder / ".venv" / "bin").mkdir(parents=True)
        python = shlex.quote(sys.executable)
        bodies = {programs / m: f"{python} -m {m}" for m in ("courseswarm", "dask", "pytest")}
        bodies |= {programs / "python": python, programs / "pip": "true"}
        for file, body in (bodies | {self.folder / "scripts" / "setup": "true"}).items():
            file.write_text(f'#!/bin/sh\nexec {body} "$@"\n')
            file.chmod(0o755)
        path = f"{programs}:{os.environ['PATH']}"
        self.env = os.environ | {"PATH": path, "TOLERANCE": "99", "OMP_WAIT_POLICY": "passive"}
        self.env.pop("PYTEST_XDIST_WORKER", None)  # which would turn pytest-benchmark off
        with socket.create_server(("127.0.0.1", 0)) as unused:
            self.port = unused.getsockname()[1]

    def start(self, command, **pipes):
        """Dask's usual ports may be someone else's. What is still running ends with the test."""
        command = command.replace(":8786", f":{self.port}").replace(":8787", ":0")
        place = {"cwd": self.folder, "env": self.env, "start_new_session": True}
        process = subprocess.Popen(command, shell=True, text=True, **place, **pipes)
        self.stack.enter_context(process)
        self.stack.callback(end, process)
        return process

    def run(self, command):
        """Gives what it printed."""
        process = self.start(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        printed = process.communicate(timeout=900)[0]
        allowed = (0, 1) if re.search(WITH_TARGETS, command) else (0,)
        assert process.returncode in allowed and "Traceback" not in printed, f"{command}\n{printed}"
        return printed

    def open_app(self, command):
        app = self.start(f"{command} --port 0 --no-browser", stdout=subprocess.PIPE)
        address = app.stdout.readline().strip()
        assert address.startswith("http://127.0.0.1:"), command
        with urlopen(address, timeout=60) as page:
            assert b"<h1" in page.read()
        end(app)

    def start_dask(self, command):
        distributed = pytest.importorskip("distributed")
        if "scheduler" in command:
            self.start(f"{command} --port {self.port}")
            return
        self.start(command)
        with distributed.Client(f"127.0.0.1:{self.port}", timeout=120, set_as_default=False) as c:
            c.wait_for_workers(1, timeout=120)


def end(process):
    if process.returncode is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.fixture
def checkout(tmp_path):
    with ExitStack() as stack:
        yield Checkout(tmp_path, stack)


@pytest.mark.parametrize("page", MANUAL, ids=name)
def test_every_command_is_of_a_kind_that_is_run(page):
    known = of_kind("|".join([*MATCHED, STEP, BENCHMARK]), [page])
    assert [command for command in commands(page) if command not in known] == []


@pytest.mark.parametrize("command", of_kind("|".join(MATCHED)))
def test_a_script_runs_what_installs_builds_or_tests(command):
    [(script, words)] = (by for pattern, by in MATCHED.items() if re.fullmatch(pattern, command))
    assert words in (ROOT / script).read_text("utf-8")
    assert all((ROOT / path).exists() for path in re.findall(r"tests/\S+", command))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for extras in re.findall(r"\.\[(.*)\]", command):
        assert set(extras.split(",")) <= project["optional-dependencies"].keys()


@pytest.mark.parametrize(
    "page", [page for page in MANUAL if of_kind(STEP, [page]) or blocks(page, *OUTPUT)], ids=name
)
def test_the_commands_of_a_page_run_and_print_what_it_shows(page, checkout):
    printed = ""
    for command in map(as_run, of_kind(STEP, [page])):
        if re.fullmatch(APP, command):
            checkout.open_app(command)
        elif re.fullmatch(DASK, command):
            checkout.start_dask(command)
        else:
            printed += checkout.run(command)
    for block in blocks(page, *OUTPUT):
        # What is in brackets depends on the machine.
        assert re.sub(r"\(.*\)", "", block.text) in re.sub(r"\(.*\)", "", printed)


@pytest.mark.parametrize(
    "command",
    [
        pytest.param(c, marks=[pytest.mark.slow] * bool(re.search(SLOW, c)))
        for c in of_kind(BENCHMARK)
    ],
)
def test_a_benchmark_runs_at_a_small_size(command, checkout):
    peers = (peer for script, some in PEERS.items() if script in command for peer in some)
    if missing := [peer for peer in peers if not find_spec(peer)]:
        pytest.skip(f'the extra "bench" has its peers: {", ".join(missing)}')
    if "../shared/tools" in command and not (ROOT.parent / "shared").is_dir():
        pytest.skip("the tools in ../shared are absent")
    if re.search(r"(reports|pictures)\.py", command) and not find_chromium():
        pytest.skip("there is no Chromium")
    if "against_release.py" in command:  # this build stands for the earlier one too
        shutil.copytree(Path(cs.__file__).parent, checkout.folder / "folder" / "courseswarm")
    assert checkout.run(as_run(command)).strip()
