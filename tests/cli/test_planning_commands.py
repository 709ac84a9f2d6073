"""The commands `plan`, `check`, `explain`, `advise` and `calendars`."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

import courseswarm as cs
from courseswarm.cli.main import main
from courseswarm.cli.progress import status_line
from courseswarm.model.progress import announce, announcing_to


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return main([str(word) for word in words]), *capsys.readouterr()

    return run


def test_plan_writes_to_out_and_check_agrees(run, tiny, tmp_path):
    status, out, err = run("plan", tiny)
    assert (status, err) == (0, "")
    assert out.startswith("5 of 7 students served (71.4%).\nThat is optimal")
    names = {"plan.csv", "plan.xlsx", "report.html", "summary.json", "unmet.csv", "waitlist.csv"}
    assert {path.name for path in (tmp_path / "out").iterdir()} == names
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    status, out, _ = run("check", tiny, "out/plan.csv", "--json")
    checked = json.loads(out)
    assert (status, checked.pop("violations")) == (0, [])
    assert checked.items() <= summary.items()
    assert (summary["format"], summary["bound"], summary["settings"]["aim"]) == (1, 5, "served")


@pytest.mark.parametrize("aim", ["served", "fair", "paper"])
def test_verbose_shows_the_time_and_the_bounds_by_phase(run, tiny, aim):
    status, out, err = run("plan", tiny, "--verbose", "--aim", aim, "--iterations", 3)
    header, *rows = (re.split("  +", line.strip()) for line in err.strip().splitlines())
    assert (status, header) == (0, ["phase", "seconds", "figure", "value", "bound"])
    assert "seconds  figure" not in out
    own = [row for row, line in zip(rows, err.splitlines()[1:], strict=False) if line[0] != " "]
    names = ["reading", "building the instance", "search", "figures and reasons", "outputs"]
    assert [row[0] for row in own] == [*names, "in all"]
    assert sum(float(row[1]) for row in own[:-1]) == pytest.approx(float(own[-1][1]), abs=0.003)
    if aim == "served":
        assert [row[3:] for row in rows if row[2:3] == ["students served"]][-1] == ["5", "5"]


def test_each_stage_is_announced(tiny, tmp_path):
    said = []
    with announcing_to(said.append):
        cs.solve(cs.read(tiny)).write(tmp_path)
    assert {"Reading the students: 7 rows", "Writing unmet.csv: 2 rows"} <= set(said)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_one_line_of_progress_and_then_none(monkeypatch):
    screen, terminal = os.openpty()
    with os.fdopen(terminal, "w") as stderr, os.fdopen(screen, "rb", buffering=0) as shown:
        monkeypatch.setattr(sys, "stderr", stderr)
        with status_line("First"):
            announce("\x1b" + "long " * 100)
            drawn = b""
            while b"long" not in drawn:
                drawn += shown.read(4096)
        while not drawn.endswith(b" " * 79 + b"\r"):
            drawn += shown.read(4096)
    assert rb"\x1blong long" in drawn
    assert max(map(len, drawn.split(b"\r"))) == 79
    assert b"\n" not in drawn


def test_the_summary_has_the_independent_checkers_figures(run, shared, tmp_path):
    cohort = shared / "cohorts" / "umass-survey"
    run("plan", cohort, "--seconds", 1)
    command = [sys.executable, shared / "tools" / "check_plan.py", cohort, "out/plan.csv"]
    figures = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert figures.items() <= json.loads((tmp_path / "out" / "summary.json").read_text()).items()


@pytest.mark.parametrize("method", ["auto", "hpso-ga"])
def test_the_plan_is_the_same_on_any_number_of_threads(run, tmp_path, method):
    cs.generate(students=80, prerequisites=True).write("c")
    for threads in (1, 2):
        run(
            "plan",
            "c",
            "--method",
            method,
            "--iterations",
            5,
            "--threads",
            threads,
            "--out",
            threads,
        )
    assert (tmp_path / "1/plan.csv").read_bytes() == (tmp_path / "2/plan.csv").read_bytes()


def test_check_says_where_a_plan_breaks_rules(run, tiny, tmp_path):
    (tmp_path / "p.csv").write_text("student,period,course\n005,2,ML\n")
    status, out, _ = run("check", tiny, "p.csv")
    assert status == 1
    assert "This plan breaks rules" in out
    assert "difficulty: 005 has too low an ability for Machine learning (ML) in period 2." in out


def test_check_without_a_plan_checks_the_files(run, tiny):
    assert run("check", tiny)[1].endswith("No errors and 0 warnings.\n")
    assert json.loads(run("check", tiny, "--json")[1])["students"] == 7


def test_the_cohort_may_be_left_out_and_the_plan_gives_the_start(run, tiny, tmp_path):
    run("plan", tiny)
    (tmp_path / "s.toml").write_text('period_days = 7\nperiods = 2\ntimezone = "Europe/Berlin"')
    files = [f"--{part}={tiny / part}.csv" for part in ("students", "courses")]
    files.append("--settings=s.toml")
    assert run("check", "out/plan.csv", *files)[1].startswith("5 of 7")
    assert "Period 2, from 2027-03-15" in run("explain", "out", "004", *files)[1]
    assert run("calendars", "out", *files)[1].startswith("Wrote 7 calendars to calendars.")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["plan", "--seconds", "-1"], "seconds is -1.0"),
        (["plan", "--aim", "goals", "--method", "ga"], 'only with the aim "paper"'),
        (["plan", "--from-period", "2"], "name the previous plan"),
        (["plan", "--previous", "nowhere.csv"], "nowhere.csv"),
        (["check", "--from-period", "2"], "needs a plan"),
        (["advise", "--section", "1"], "--section goes with --out"),
        (["advise", "--section", "9", "--out", "more"], "no section 9"),
    ],
)
def test_bad_usage_is_explained_and_writes_nothing(run, tiny, tmp_path, words, message):
    status, _, err = run(words[0], tiny, *words[1:])
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert message in err


def test_explain_shows_the_path_and_the_reasons(run, tiny, tmp_path):
    (tmp_path / "p.csv").write_text("student,period,course\n001,1,PY1\n001,2,ML\n005,1,GIT\n")
    assert run("explain", tiny, "p.csv", "001")[1].splitlines() == [
        "Student Å (001) is served: 1 of 1 goal met. Times are in Europe/Berlin.",
        "",
        "Period 1, from 2027-03-08",
        "  Python basics (PY1), to prepare for ML",
        "    Mon 8 Mar and Wed 10 Mar 18:00-19:30",
        "",
        "Period 2, from 2027-03-15",
        "  Machine learning (ML), for ml",
        "    Tue 16 Mar and Thu 18 Mar 14:00-15:30",
    ]
    assert "  ml: too_difficult\n" in run("explain", tiny, "p.csv", "005")[1]
    assert 'There is no student "5". Did you mean "005"?' in run("explain", tiny, "p.csv", "5")[2]


def test_names_stay_text_in_the_terminal(run):
    name = "[red]A;B,C\nfake"
    courses = [cs.Course("c", ["a"], title=name, hours=1, capacity=0)]
    cs.Cohort([cs.Student("s", ["a"], name=name)], courses, start="2027-03-01").write("c")
    run("plan", "c")
    for words in (["explain", "c", "out", "s"], ["advise", "c"]):
        out = run(*words)[1]
        assert "[red]A;B,C\\nfake" in out
        assert "\nfake" not in out


def test_advise_writes_the_cohort_that_keeps_its_promise(run, tiny):
    advice = json.loads(run("advise", tiny, "--seats", 1, "--json", "--out", "seats")[1])
    assert cs.solve(cs.read("seats")).served == advice["served"] + advice["gain"]
    run("advise", tiny, "--section", 1, "--out", "section")
    assert cs.solve(cs.read("section")).served == 5 + advice["sections"][0]["gain"] > 5


def test_advise_never_replaces_a_cohort(run, tiny):
    shutil.copytree(tiny, "other")
    status, out, err = run("advise", tiny, "--out", "other")
    assert (status, out) == (2, "")
    assert "already holds" in err


def test_results_in_a_period_that_is_not_over_are_pointed_out(run, tiny, tmp_path):
    (tmp_path / "p.csv").write_text("student,period,course,result\n006,1,STAT,failed\n")
    assert "add --from-period 2" in run("plan", tiny, "--previous", "p.csv")[2]
    assert run("plan", tiny, "--previous", "p.csv", "--from-period", 2)[2] == ""


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(tmp_path):
    cs.generate(students=200).write(tmp_path)
    screen, terminal = os.openpty()
    words = ["plan", tmp_path, "--out", tmp_path / "out", "--aim", "paper", "--seconds", "60"]
    with subprocess.Popen(
        [sys.executable, "-m", "courseswarm", *words],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown, deadline = b"", time.monotonic() + 30
        while b"satisfaction" not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        out = process.communicate(timeout=30)[0].decode()
    os.close(screen)
    assert process.returncode == 0
    assert "it was interrupted. This is the best plan so far." in out
    assert cs.check(cs.read(tmp_path), tmp_path / "out").served > 0


def test_advise_writes_any_numbered_change(tmp_path, capsys):
    students = [cs.Student(name, ["a"]) for name in "xy"]
    course = cs.Course("A", ["a"], meets="Mon 09:00-10:00", capacity=2, reserved={"CS": 1})
    cs.Cohort(students, [course], periods=1).write(tmp_path / "today")
    for number, reserved in ((1, [("CS=1",), ()]), (2, [()])):
        words = ["advise", tmp_path / "today", "--change", number, "--out", tmp_path / str(number)]
        assert main(list(map(str, words))) == 0
        assert [course.reserved for course in cs.read(words[-1]).courses] == reserved
    assert "  2. Releasing 1 reserved seat would serve 1 more student" in capsys.readouterr().out
