"""The result folder changes as a whole, and loses no plan."""

import os
from dataclasses import replace

import pytest

import courseswarm as cs
from courseswarm.cli.main import main
from courseswarm.planning.search import planner
from courseswarm.reports.folder import FILES


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_an_interrupted_search_keeps_the_plan_that_it_replaces(tiny, tmp_path, monkeypatch, capsys):
    words = ["plan", str(tiny), "--out", str(tmp_path)]
    assert main(words) == main(words) == 0
    assert not list(tmp_path.glob("*-before-*"))
    good = (tmp_path / "plan.csv").read_bytes()

    def interrupted(instance, search=planner.search, **options):
        nobody = cs.check(instance.cohort, [])._outcome.plan
        return replace(search(instance, **options), plan=nobody, stopped="interrupted")

    monkeypatch.setattr(planner, "search", interrupted)
    assert main(words) == main(words) == 0
    assert (tmp_path / "plan-before-1.csv").read_bytes() == good
    assert (tmp_path / "plan.csv").read_bytes() != good
    assert f"is kept as {tmp_path / 'plan-before-1.csv'}" in capsys.readouterr().out


@pytest.mark.parametrize("name", FILES)
def test_a_file_in_use_leaves_the_whole_folder_as_it_was(tiny, result, tmp_path, monkeypatch, name):
    def unless_in_use(change):
        def guarded(*paths, **options):
            if tmp_path / name in paths:
                raise PermissionError(13, "In use", str(tmp_path / name))
            change(*paths, **options)

        return guarded

    cs.solve(cs.read(tiny), previous=result, certificate=True).write(tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(os, "replace", unless_in_use(os.replace))
    monkeypatch.setattr(os, "unlink", unless_in_use(os.unlink))
    with pytest.raises(PermissionError, match=name):
        cs.check(cs.read(tiny), [cs.Enrolment("001", 1, "PY1")]).write(tmp_path)
    assert contents(tmp_path) == before


def test_files_that_speak_of_an_earlier_plan_all_go(tiny, result, tmp_path):
    cs.solve(cs.read(tiny), previous=result, certificate=True).write(tmp_path)
    before = set(contents(tmp_path))
    result.write(tmp_path)
    assert before ^ set(contents(tmp_path)) == {"changes.csv", "certificate.json"}


def test_a_waiting_list_of_the_users_own_is_kept(result, tmp_path):
    (tmp_path / "waitlist.csv").write_text("who,since\n001,May\n")
    result.write(tmp_path)
    result.write(tmp_path)
    kept = {path.name: path.read_text() for path in tmp_path.glob("*-before-*")}
    assert kept == {"waitlist-before-1.csv": "who,since\n001,May\n"}
