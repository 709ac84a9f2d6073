"""A damaged file or a full disk gets a message with the remedy, and the rest of the app works."""

import errno
import json
import os
import shutil
import sys
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest

import courseswarm as cs
from courseswarm.files import whole
from served import serving

FILES = {"students.csv": "id,goals\nAnn,Art\n", "courses.csv": "id,objectives,hours\nA,Art,1\n"}


def damage(path, how):
    """`how` is a word, or else values to put in a JSON file."""
    if isinstance(how, dict):
        path.write_text(json.dumps(json.loads(path.read_bytes()) | how))
    elif how == "cut":
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    elif how == "nested":
        path.write_text("[" * 100_000)
    else:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
        {"missing": lambda: None, "folder": path.mkdir, "empty": path.touch}[how]()


@pytest.mark.parametrize(
    "how",
    [
        *("cut", "missing", "folder", "nested"),
        {"revision": "5"},
        {"settings": {"holidays": []}},
        {"tables": {"students": {"file": "1/requests.csv", "cells": [[0, 0, ""]]}}},
    ],
    ids=str,
)
def test_without_its_reading_the_app_shows_the_plan_and_takes_files(stored, visit, how):
    damage(stored / "reading.json", how)
    user = visit(stored)
    page = user.see("/")
    assert "reading.json is missing or damaged" in page and "bring your files again" in page
    assert "4 of 5 students served" in page
    page = user.upload(FILES)
    assert "1 student and 1 course are ready" in page and "damaged" not in page
    assert (stored / "reading-damaged-1.json").exists() == (how != "missing")


def test_a_date_that_cannot_be_read_harms_nothing_else(stored, visit):
    damage(stored / "versions" / "4" / "version.json", {"saved": "24/12/2026"})
    user = visit(stored)
    page = user.see("/versions")
    assert "24/12/2026 ” cannot be read as a date. In its version.json, write" in page
    assert page.count("24 Dec 2026") == 3
    assert "That is optimal" in user.see("/overview")


@pytest.mark.parametrize(
    ("file", "how"),
    [
        ("version.json", "folder"),
        ("version.json", {"description": "\ud800"}),
        ("version.json", {"undo": 4, "search": None}),
        ("version.json", {"aim": "best"}),
        ("version.json", {"from_period": 9}),
        ("version.json", {"search": {"stopped": "optimal"}}),
        ("students.csv", "missing"),
        ("courses.csv", "empty"),
        ("plan.csv", "folder"),
        ("plan.csv", "missing"),
        ("pins.csv", "missing"),
        ("previous.csv", "empty"),
        (".", "empty"),
    ],
    ids=ascii,
)
def test_a_damaged_version_names_the_remedy_and_another_is_restored(stored, visit, file, how):
    damage(stored / "versions" / "4" / file, how)
    user = visit(stored)
    while (answer := user.client.get("/overview")).status_code == 202:
        continue
    assert answer.status_code in (200, 422) and "restore another version" in answer.text
    assert "are ready" in user.upload(FILES)
    assert "That is optimal" in user.send("/versions/restore", number=2)


@pytest.mark.parametrize(
    ("path", "how"),
    [(".courseswarm", "empty"), (".courseswarm/lock", "folder"), (".courseswarm/scratch", "empty")],
)
def test_what_the_app_keeps_for_itself_is_made_anew(stored, visit, path, how):
    (stored / ".courseswarm").mkdir()
    damage(stored / path, how)
    assert "Saved as version 5" in visit(stored).send("/course/seats", id="ART", seats=3)


def test_a_file_in_the_place_of_a_folder_is_named(stored, visit):
    for name in ("uploads", "calendars"):
        damage(stored / name, "empty")
    user = visit(stored)
    assert "Choose or bring a file" in user.see("/files/problems") + user.see("/files/columns")
    assert "uploads: File exists. Move it out of the app's folder" in user.upload(FILES, 500)
    assert "move it out of the app's folder" in user.see("/downloads/calendars-4.zip", 422)


def fill_disk(monkeypatch, writes_left=0):
    flush, left = whole.flush, iter(range(writes_left))

    def flush_or_fail(paths):
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        flush(paths)

    monkeypatch.setattr(whole, "flush", flush_or_fail)


@pytest.mark.parametrize("writes_left", [0, 1])
def test_an_upload_to_a_full_disk_leaves_nothing_behind(user, monkeypatch, writes_left):
    fill_disk(monkeypatch, writes_left)
    assert "Free some space" in user.upload(FILES, 507)
    assert "Free some space" in user.see("/downloads/calendars-4.zip", 507)
    assert user.space.folder.numbers("uploads") == [1]
    assert "5 students and 6 courses are in use" in user.see("/files")


def test_a_plan_that_a_full_disk_refused_is_saved_later(user, monkeypatch):
    user.send("/course/seats", id="LEC", seats=5)
    with monkeypatch.context() as patch:
        fill_disk(patch)
        assert "Free some space" in user.send("/plan")
        assert "Free some space" in user.send("/job/save")
    assert "Save the plan that was found" in user.see("/students")
    assert "Saved as version 6" in user.send("/job/save")
    assert cs.check(cs.read(user.latest), user.latest).served == 5
    user.send("/job/save", 404)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
def test_a_server_that_can_write_nothing_starts_and_answers_a_large_upload(stored):
    (stored / ".courseswarm").mkdir()
    start = (
        "import resource, runpy, sys; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); "
        "sys.stderr = sys.stdout; "  # pytest has made it a file
        "runpy.run_module('courseswarm', run_name='__main__')"
    )
    part = '--x\r\nContent-Disposition: form-data; name="{}"{}\r\n\r\n{}\r\n'.format
    file = part("files", '; filename="students.csv"', "id,goals\n" + "a,b\n" * 500_000)
    body = (part("revision", "", "4.5") + file + "--x--\r\n").encode()
    with serving(stored, ("-B", "-c", start)) as app:
        headers = {"Content-Type": "multipart/form-data; boundary=x"}
        with pytest.raises(HTTPError) as refusal:
            urlopen(Request(app.address + "files/upload", body, headers), timeout=60)
        with refusal.value as answer:
            assert (answer.code, b"Free some space" in answer.read()) == (507, True)
        with urlopen(app.address + "downloads/plan-4.xlsx", timeout=60) as answer:
            assert answer.read().startswith(b"PK")
