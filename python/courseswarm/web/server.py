"""The socket, and the start and the end of the app."""

import logging
import secrets
import socket
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import waitress

import courseswarm as cs
from courseswarm.reading.locating import cohort_files, lone_workbook
from courseswarm.web.guards import MOST_BYTES, Guards
from courseswarm.web.pages import create_app
from courseswarm.web.store.folder import Folder
from courseswarm.web.workspace import Workspace

_LOOPBACK = "127.0.0.1"
_THREADS = 8


def serve(path: Path, port: int, announce: Callable[[str], None]) -> None:
    """Until KeyboardInterrupt. `announce` is given the address as soon as that takes requests."""
    folder = Folder(path)
    with _listen(port) as listener, folder.claimed(), _temporary_files_in(folder.scratch):
        space = Workspace(folder)
        _take_own_cohort(space)
        port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
        server = waitress.create_server(
            Guards(create_app(space), key, port),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=MOST_BYTES + 1,  # it reads a request whole before the guards do
            # It would put what is larger on the disk, and drop the connection if that is full.
            inbuf_overflow=sys.maxsize,
            outbuf_overflow=sys.maxsize,
            ident="courseswarm",
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        announce(f"http://{_LOOPBACK}:{port}/{key}/")
        try:
            server.run()
        finally:
            space.close()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]
        remedy = "Choose another with --port, where 0 picks a free one."
        raise cs.InputError(f"Cannot listen on port {port}: {cause}. {remedy}") from None


@contextmanager
def _temporary_files_in(folder: Path) -> Iterator[None]:
    """Flask puts large uploads on the disk, and they hold personal data."""
    earlier, tempfile.tempdir = tempfile.tempdir, str(folder)
    try:
        yield
    finally:
        tempfile.tempdir = earlier


def _take_own_cohort(space: Workspace) -> None:
    """A folder that holds a cohort, and is served for the first time, starts with a copy of it."""
    if space.uploads.reading.revision or space.uploads.damage or space.record:
        return
    files = cohort_files(space.folder.path)
    if {"students", "courses"} <= files.keys():
        files.pop("cohort", None)
    elif files.keys() <= {"settings", "pins"} and (book := lone_workbook(space.folder.path)):
        files["cohort"] = [book]
    # A file of its own comes after the workbook, and so replaces its settings.
    found = chain(files.pop("cohort", ()), *files.values())
    if paths := list(filter(space.folder.holds, found)):
        space.uploads.add_copies(paths)
