"""SIGTERM and SIGHUP act as Ctrl-C: a search ends, and its best plan is kept."""

import json
import os
import pkgutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from urllib.request import urlopen

import pytest

import courseswarm as cs
from courseswarm.cli import check
from courseswarm.cli.main import main

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")


@contextmanager
def running(*words, ignoring=(), **streams):
    """In a process group of its own, as a shell starts it."""

    def set_signals():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN if number in ignoring else signal.SIG_DFL)

    command = [sys.executable, "-m", "courseswarm", *map(str, words)]
    with subprocess.Popen(command, preexec_fn=set_signals, process_group=0, **streams) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@contextmanager
def on_a_terminal(sign, *words, ignoring=()):
    """Yields when it has shown `sign`. Closing the screen makes every write to it fail."""
    screen, terminal = os.openpty()
    streams = {"stdout": terminal, "stderr": terminal}
    with (
        running(*words, ignoring=ignoring, **streams) as process,
        os.fdopen(screen, "rb", 0) as screen,
    ):
        os.close(terminal)
        shown = b""
        while sign not in shown:
            shown += screen.read(4096)
        yield process, screen


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    """Its search goes on long after the first plan."""
    folder = tmp_path_factory.mktemp("hard")
    cs.generate(students=900, goals=30, prerequisites=True).write(folder)
    return folder


@pytest.mark.parametrize(
    ("name", "ignored"), [("SIGTERM", ""), ("SIGHUP", ""), ("SIGTERM", "SIGINT SIGHUP")]
)
def test_plan_keeps_its_best_plan_though_the_terminal_has_gone(hard, tmp_path, name, ignored):
    ignoring = [signal.Signals[word] for word in ignored.split()]
    words = "plan", hard, "--out", tmp_path, "--aim", "paper", "--seconds", 60
    with on_a_terminal(b"Ctrl-C keeps this", *words, ignoring=ignoring) as (process, screen):
        screen.close()
        while not (tmp_path / "summary.json").exists() and process.poll() is None:
            process.send_signal(signal.Signals[name])  # again and again, while it writes
            time.sleep(0.01)
        assert process.wait(60) in (0, -signal.Signals[name])  # the last may come as Python exits
    assert json.loads((tmp_path / "summary.json").read_bytes())["stopped"] == "interrupted"
    assert cs.check(cs.read(hard), tmp_path).goals_met > 0


def signalling(monkeypatch, step, *names):
    """The signals come as this step of a command begins."""
    work, unsent = pkgutil.resolve_name(step), list(names)

    def signalled(*args, **options):
        while unsent:
            signal.raise_signal(signal.Signals[unsent.pop(0)])
        return work(*args, **options)

    monkeypatch.setattr(step, signalled)


AFTER_THE_SEARCH = [
    "courseswarm.planning.search.planner.refuse_broken_pins",
    "courseswarm.planning.outcome.Outcome.find_reasons",
    "courseswarm.cli.plan.write_folder",
    "os.replace",
]


@pytest.mark.parametrize("step", AFTER_THE_SEARCH)
def test_one_ctrl_c_after_the_search_does_not_lose_the_plan(
    tiny, tmp_path, monkeypatch, capfd, step
):
    signalling(monkeypatch, step, "SIGINT")
    assert main(["plan", str(tiny), "--out", str(tmp_path)]) == 0
    assert "Saving the plan first" in capfd.readouterr().err
    assert cs.check(cs.read(tiny), tmp_path).served == cs.solve(cs.read(tiny)).served


@pytest.mark.parametrize(("names", "status"), [("SIGHUP SIGTERM", 0), ("SIGINT SIGINT", 130)])
def test_only_a_second_ctrl_c_gives_the_plan_up(tiny, tmp_path, monkeypatch, names, status):
    signalling(monkeypatch, "courseswarm.cli.plan.write_folder", *names.split())
    assert main(["plan", str(tiny), "--out", str(tmp_path)]) == status
    assert (tmp_path / "plan.csv").exists() == (status == 0)


def test_a_signal_before_the_search_ends_the_command_at_once(tiny, tmp_path, monkeypatch):
    assert main(["plan", str(tiny), "--out", str(tmp_path / "first")]) == 0
    signalling(monkeypatch, "courseswarm.cli.plan.load_cohort_and_previous", "SIGINT")
    assert main(["plan", str(tiny), "--out", str(tmp_path / "second")]) == 130


def test_under_nohup_a_search_runs_to_its_end(tiny, tmp_path):
    words = "plan", tiny, "--out", tmp_path, "--aim", "paper", "--seconds", 1
    with on_a_terminal(b"Ctrl-C keeps", *words, ignoring=[signal.SIGHUP]) as (process, screen):
        screen.close()
        process.send_signal(signal.SIGHUP)
        assert process.wait(60) == 0
    assert json.loads((tmp_path / "summary.json").read_bytes())["stopped"] == "seconds"


def test_advise_ends_as_at_ctrl_c(hard):
    with on_a_terminal(b"Planning the cohort", "advise", hard) as (process, screen):
        screen.close()
        process.send_signal(signal.SIGHUP)
        assert process.wait(60) == 130


def test_a_study_says_that_its_runs_are_kept(tmp_path):
    words = "reproduce", "curriculum", "--quick", "--workers", 2, "--out", tmp_path
    with running(*words, stderr=subprocess.PIPE, text=True) as process:
        while not (tmp_path / "runs.csv").exists():
            assert process.poll() is None
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGTERM)
        assert "The finished runs are kept" in process.communicate(timeout=60)[1]
    assert process.returncode == 130


@pytest.mark.parametrize(("send", "name"), [("kill", "SIGTERM"), ("killpg", "SIGHUP")])
def test_the_app_saves_its_best_plan(hard, tmp_path, send, name):
    pytest.importorskip("flask")
    cs.read(hard).write(tmp_path)
    words = "serve", tmp_path, "--port", 0, "--no-browser"
    with running(*words, stdout=subprocess.PIPE, text=True) as process:
        address = process.stdout.readline().strip()

        def ask(page, form=None):
            with urlopen(address + page, form, timeout=60) as answer:
                return answer.read()

        ask("files/use", b"revision=0.1")
        while ask("job/progress"):
            time.sleep(0.05)
        ask("plan", b"revision=1.1")
        while b"Students served" not in ask("job/progress"):
            time.sleep(0.05)
        getattr(os, send)(process.pid, signal.Signals[name])
        assert process.wait(60) == 0
    version = tmp_path / "versions" / "2"
    assert "stopped early" in (version / "version.json").read_text("utf-8")
    assert cs.check(cs.read(version), version).goals_met > 0


def test_a_host_program_keeps_its_own_signals(tiny, monkeypatch):
    def handlers():
        return [signal.getsignal(n) for n in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)]

    seen = []
    monkeypatch.setattr(check, "run", lambda _: seen.append(handlers()) or 0)
    earlier = signal.signal(signal.SIGTERM, print)
    try:
        before = handlers()
        assert main(["check", str(tiny)]) == 0
        with ThreadPoolExecutor() as thread:
            assert thread.submit(main, ["check", str(tiny)]).result() == 0
        cs.solve(cs.read(tiny))
        assert (seen[0][0], seen[1], handlers()) == (print, before, before)
    finally:
        signal.signal(signal.SIGTERM, earlier)
