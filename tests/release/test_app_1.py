"""A folder that the app wrote opens whole. Never write tests/data/app-1 or app-1.1 again."""

import re
import shutil
from pathlib import Path
from urllib.request import urlopen

import pytest

import courseswarm as cs
from served import serving

RELEASED = Path(__file__).parents[1] / "data" / "app-1"


@pytest.mark.parametrize("number", "234")
def test_a_version_is_a_cohort_and_a_plan(number):
    """Five want the lecture, which has four seats. Three want a club too, and Art has two."""
    version = RELEASED / "versions" / number
    result = cs.check(cs.read(version), version)
    assert (result.students, result.served, result.goals_met, result.broken) == (5, 4, 7, {})
    assert list(result.ranks) == [4 + 2, 1]


def see(app, page):
    while (answer := urlopen(app.address + page, timeout=60)).status == 202:
        answer.close()
    with answer:
        return " ".join(re.sub("<[^>]*>", " ", answer.read().decode()).split())


def test_the_app_shows_its_versions_proofs_and_corrections(tmp_path):
    pytest.importorskip("flask")
    with serving(shutil.copytree(RELEASED, tmp_path / "plans")) as app:
        assert re.search("4 of 5 students served.*optimal", see(app, "overview"))
        assert "Barred Student D from Chemistry Lab (L3)" in see(app, "versions")
        assert "5 students and 6 courses" in see(app, "files")


def test_the_app_shows_a_result_a_move_a_cancellation_and_changed_seats(tmp_path):
    """Cy was moved to Art2, Art3 was cancelled, B1 got five seats, and Ann failed A1."""
    pytest.importorskip("flask")
    with serving(shutil.copytree(RELEASED.with_name("app-1.1"), tmp_path / "plans")) as app:
        assert re.search("3 of 3 students served.*optimal", see(app, "overview"))
        assert "failed" in see(app, "student?id=Ann").lower()
        assert "Must take Art2 in period 1" in see(app, "pins")
        assert "3 students and 5 courses are in use" in see(app, "files")
        compared = see(app, "compare?before=2&after=7")
        assert "B1: capacity from 2 to 5. Art3 was removed." in compared
        assert not re.search("cannot be read|damaged", see(app, "versions"))
