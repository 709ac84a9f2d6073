"""The app without a socket, for all that needs neither a real server nor a browser."""

import html
import re
import shutil
from contextlib import ExitStack
from io import BytesIO
from pathlib import Path

import pytest

pytest.importorskip("flask")

from jinja2 import FileSystemBytecodeCache

from courseswarm.web.pages import create_app
from courseswarm.web.store.folder import Folder
from courseswarm.web.workspace import Workspace

STORED = Path(__file__).parents[1] / "data" / "app-1"


class User:
    """Sends what the forms send, and reads the pages as text."""

    def __init__(self, folder, templates):
        self.folder, self.space = folder.path, Workspace(folder)
        app = create_app(self.space)
        app.jinja_env.bytecode_cache = templates
        self.client = app.test_client()

    def see(self, address, status=200):
        while (answer := self.client.get(address, follow_redirects=True)).status_code == 202:
            continue
        assert answer.status_code == status, text_of(answer)
        return text_of(answer)

    def send(self, address, status=303, **fields):
        """Gives the page that is shown once any job has ended."""
        data = {"revision": self.space.revision} | fields
        answer = self.client.post(address, data=data)
        assert answer.status_code == status, text_of(answer)
        if self.space.job:
            assert self.space.job.ended.wait(120)
        return self.see(answer.location) if status == 303 else text_of(answer)

    def upload(self, files, status=303):
        contents = ((name, c.encode() if isinstance(c, str) else c) for name, c in files.items())
        return self.send(
            "/files/upload", status, files=[(BytesIO(c), name) for name, c in contents]
        )

    @property
    def latest(self):
        return self.folder / "versions" / str(self.space.versions.latest)


def text_of(answer):
    main = answer.text.partition("</header>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", main)).split())


@pytest.fixture(scope="session")
def templates(tmp_path_factory):
    """Compiled once for all the tests."""
    return FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))


@pytest.fixture
def visit(templates):
    with ExitStack() as stack:

        def visit(path):
            """As after a restart, if the folder has been visited before."""
            stack.close()
            stack.enter_context((folder := Folder(path)).claimed())
            return User(folder, templates)

        yield visit


@pytest.fixture
def newcomer(visit, tmp_path):
    return visit(tmp_path / "work")


@pytest.fixture
def stored(tmp_path):
    """A folder that the first release of the app wrote. Its last version is a search's."""
    return shutil.copytree(STORED, tmp_path / "work")


@pytest.fixture
def user(visit, stored):
    return visit(stored)


@pytest.fixture
def midway(tmp_path):
    """A folder of release 1.1, whose first period is over. tests/release/test_app_1.py has more."""
    return shutil.copytree(STORED.with_name("app-1.1"), tmp_path / "work")
