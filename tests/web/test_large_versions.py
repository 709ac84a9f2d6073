"""An edit to a large version is stored by itself, and its folder is written afterwards."""

import shutil
import time
from urllib.request import urlopen

import psutil
import pytest

import courseswarm as cs
from courseswarm.planning.instance import Instance
from courseswarm.web.finishing import Finisher
from courseswarm.web.store import versions
from served import serving

MOVE = {"id": "004", "course": "L1", "period": 1, "offering": 2}


@pytest.fixture
def killed(monkeypatch):
    """Every version counts as large, and the app ends before it has written any folder."""
    monkeypatch.setattr(versions, "_FEW_ROWS", 0)
    monkeypatch.setattr(Finisher, "begin", lambda _: None)


def edit(user):
    user.send("/move", **MOVE)
    user.send("/pin", id="001", course="ART", rule="never")
    user.send("/course/seats", id="ART", seats=3)


def contents(folder):
    return {p.name: p.read_bytes() for p in folder.iterdir() if p.name != "version.json"}


def test_a_kill_loses_no_edit_and_the_folders_are_as_if_written_at_once(stored, visit, request):
    edit(at_once := visit(shutil.copytree(stored, stored.with_name("at-once"))))
    pages = ("/student?id=004", "/pins", "/overview", "/compare?before=4&after=7", "/students")
    expected = [at_once.see(page) for page in pages]

    request.getfixturevalue("killed")
    edit(user := visit(stored))
    assert user.space.folder.numbers("versions") == [1, 2, 3, 4]
    assert [user.see(page) for page in pages] == expected
    user = visit(stored)
    assert [user.see(page) for page in pages] == expected
    assert user.client.get("/downloads/plan-7.xlsx?since=5").status_code == 200

    user.space.close()
    assert sorted(path.name for path in (stored / "versions").iterdir()) == list("1234567")
    for number in "567":
        own, other = (folder / "versions" / number for folder in (stored, at_once.folder))
        assert contents(own) == contents(other)
    assert "not as they were saved" not in visit(stored).see("/overview")


def test_a_result_survives_a_kill(killed, midway, visit):
    row = next(r for r in cs.check(cs.read(midway / "versions/7"), midway / "versions/7").plan[1:])
    visit(midway).send(
        "/result", id=row.student, step=f"{row.period} {row.course}", result="dropped"
    )
    user = visit(midway)
    assert "dropped" in user.see(f"/student?id={row.student}").partition("Their courses")[2][:200]
    assert (user.space.record.from_period, user.latest.exists()) == (max(2, row.period + 1), False)


def test_the_folder_comes_by_itself(user, monkeypatch):
    monkeypatch.setattr(versions, "_FEW_ROWS", 0)
    user.send("/move", **MOVE)
    user.space._finisher._thread.join(120)
    plan = cs.check(cs.read(user.latest), user.latest).plan
    assert ("004", 1, "L2") in [row[:3] for row in plan]


def test_saving_a_move_works_out_nothing_for_the_whole_cohort(killed, user, monkeypatch):
    user.see("/overview")
    monkeypatch.setattr(Instance, "__init__", None)
    assert "Saved as version 5. Moved Student D" in user.send("/move", **MOVE)
    assert "display" not in vars(user.space.view(5))


def test_an_edit_that_a_full_disk_refused_leaves_no_trace(killed, user, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    address = "/move?id=004&course=L1&period=1"
    before = user.see(address)
    with monkeypatch.context() as patch:
        patch.setattr(versions, "write_json", fail)
        assert "Free some space" in user.send("/move", **MOVE)
    assert (user.see(address), user.space.versions.are_finished) == (before, True)


@pytest.mark.parametrize("damaged", ["5.edit.json", "4/courses.csv"])
def test_a_damaged_edit_or_base_leaves_the_others_within_reach(killed, stored, visit, damaged):
    edit(visit(stored))
    (stored / "versions" / damaged).write_text("{")
    user = visit(stored)
    assert "restore another version" in user.see("/overview", 422)
    assert "That is optimal" in user.send("/versions/restore", number=2)
    user.space.close()
    assert (stored / "versions" / "7.edit.json").exists()


def is_at_work(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_real_kill_ends_the_writing_process_and_the_next_start_finishes(stored, visit):
    start = (
        "import runpy; from courseswarm.web.store import versions; versions._FEW_ROWS = 0; "
        "runpy.run_module('courseswarm', run_name='__main__')"
    )
    deadline = time.monotonic() + 60
    with serving(stored, ("-c", start)) as server:
        form = b"revision=4.5&id=ART&seats=3"
        urlopen(server.address + "course/seats", form, timeout=60).close()
        while not (children := psutil.Process(server.pid).children()):
            assert time.monotonic() < deadline
            time.sleep(0.01)
        server.kill()
    while any(map(is_at_work, children)):
        assert time.monotonic() < deadline, "it outlives the app"
        time.sleep(0.05)
    visit(stored).space.close()
    assert {c.id: c.capacity for c in cs.read(stored / "versions" / "5").courses}["ART"] == 3
