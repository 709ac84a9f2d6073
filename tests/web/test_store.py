"""The folder. tests/data/app-1 is as the first release of the app wrote it, and never changes."""

import json
import os
import shutil

import pytest

import courseswarm as cs
from courseswarm.cli.main import main
from courseswarm.web.store import versions
from courseswarm.web.store.folder import Folder


def test_a_folder_of_the_first_release_opens_with_its_proofs_and_corrections(user):
    overview = user.see("/")
    assert "4 of 5 students served (80.0%) That is optimal" in overview
    assert "Changes 0 Proved best" in overview
    assert "3. Barred Student D from Chemistry Lab (L3)" in user.see("/versions")
    assert "5 students and 6 courses are in use" in user.see("/files")
    assert user.space.review().cohort == cs.read(user.folder / "versions" / "1")


def keys(data):
    if isinstance(data, dict):
        return {(key, *rest) for key, value in data.items() for rest in {(), *keys(value)}}
    return set().union(*map(keys, data)) if isinstance(data, list) else set()


def test_it_still_writes_all_that_the_first_release_did(user):
    def layout():
        files = user.latest / "version.json", user.folder / "reading.json"
        names = {path.name for path in user.latest.iterdir()}
        header = (user.latest / "plan.csv").read_bytes().splitlines()[0]
        return names | {header} | keys([json.loads(file.read_bytes()) for file in files])

    released = layout()
    user.send("/files/problems", table="courses", row=2, **{"cell-2": "Chemistry I"})
    user.send("/plan")
    assert user.latest.name == "5"
    assert layout() >= released


def test_the_command_line_reads_a_version(user, capsys):
    user.send("/move", id="004", course="L1", period=1, offering=2)
    assert main(["check", str(user.latest), str(user.latest)]) == 0
    assert main(["explain", str(user.latest), str(user.latest), "004"]) == 0
    assert "Chemistry Lab (L2), for Chem" in capsys.readouterr().out


def test_no_proof_outlives_an_edit_to_the_files(stored, visit):
    courses = stored / "versions" / "4" / "courses.csv"
    courses.write_bytes(courses.read_bytes().replace(b",4,", b",5,"))
    overview = visit(stored).see("/overview")
    assert "This plan keeps every rule." in overview
    assert "optimal" not in overview and "Proved" not in overview


def test_a_damaged_version_leaves_the_others_within_reach(stored, visit):
    (stored / "versions" / "4" / "version.json").write_text("{")
    user = visit(stored)
    assert "version.json: is missing or damaged." in user.see("/overview", 422)
    assert "This version cannot be read" in user.see("/versions")
    assert "That is optimal" in user.send("/versions/restore", number=2)


def test_earlier_versions_may_be_deleted(stored, visit):
    for number in "123":
        shutil.rmtree(stored / "versions" / number)
    overview = visit(stored).see("/overview")
    assert "Changes 0 Proved best" in overview
    assert "Undo" not in overview


def test_a_later_format_is_refused(stored, visit):
    (stored / "reading.json").write_text('{"format": 2}')
    with pytest.raises(cs.InputError, match="from a later courseswarm"):
        visit(stored)


def test_a_full_disk_leaves_no_part_of_a_version(user, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(versions, "write_json", fail)
    assert "No space left on device." in user.send("/course/seats", id="ART", seats=3)
    assert user.space.folder.numbers("versions") == [1, 2, 3, 4]
    assert list(user.space.folder.scratch.iterdir()) == []


def test_one_app_at_a_time_serves_a_folder(user):
    with pytest.raises(cs.InputError, match="Another courseswarm"), Folder(user.folder).claimed():
        pass


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../学生.csv", "学生.csv"),
        ("C:/a/b?.csv", "b_.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("..", "_"),
    ],
)
def test_an_upload_is_kept_as_it_came_and_inside_the_folder(newcomer, given, kept):
    content = "id;goals\r\nÅ;a\r\n".encode("cp1252")
    newcomer.upload({given: content})
    [file] = (
        path
        for path in newcomer.folder.parent.rglob("*")
        if path.is_file() and path.read_bytes() == content
    )
    assert file == newcomer.folder / "uploads" / "1" / kept


@pytest.mark.skipif(os.name != "posix", reason="makes links")
@pytest.mark.parametrize(
    ("link", "page"),
    [
        ("uploads/1/courses.csv", "/files"),
        ("versions/4/plan.csv", "/overview"),
        ("calendars/index.csv", "/downloads/calendars-4.zip"),
    ],
)
def test_no_link_leads_out_of_the_folder(stored, visit, link, page):
    outside = stored.parent / "outside.csv"
    outside.write_text("mine")
    (stored / link).parent.mkdir(exist_ok=True)
    (stored / link).unlink(missing_ok=True)
    (stored / link).symlink_to(outside)
    assert f"{link}: leads out of the folder" in visit(stored).see(page, 422)
    assert outside.read_text() == "mine"
