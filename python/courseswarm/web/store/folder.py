"""The folder as a whole: nothing outside it is touched, and one app at a time writes in it."""

import json
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

import courseswarm as cs
from courseswarm.files import ensure_writable, write_whole

FORMAT = 1
_OWN = ".courseswarm"
_SIGNS_OF_DAMAGE = (
    OSError,
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    OverflowError,
    RecursionError,
)


class DamageError(cs.InputError):
    """A stored file is missing, or is not as the app wrote it."""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.path)

    def at(self, *names: str) -> Path:
        """A path in the folder. Neither `..` nor a link may lead out of it."""
        path = self.path.joinpath(*names)
        if not self.holds(path):
            raise cs.InputError(
                cs.Problem("leads out of the folder, so it is not used.", "/".join(names))
            )
        return path

    def refuse_links_out(self, *names: str) -> None:
        """Among the files of a folder that the library is about to read or write."""
        for path in filter(Path.is_symlink, self.at(*names).glob("*")):
            self.at(*names, path.name)

    @property
    def scratch(self) -> Path:
        """For what is not finished. It is emptied at each start."""
        (path := self.at(_OWN, "scratch")).mkdir(exist_ok=True)
        return path

    def numbers(self, name: str) -> list[int]:
        """Of the numbered folders in this one, in order."""
        found = self.at(name).glob("*")
        return sorted(int(p.name) for p in found if re.fullmatch("[1-9][0-9]{0,8}", p.name))

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """The system lifts the lock however this process ends."""
        with suppress(FileExistsError):
            self.path.mkdir(mode=0o700, parents=True)
        if not self.at(_OWN).is_dir():  # otherwise nothing is written, so a full disk is no bar
            ensure_writable(self.path)
            self.at(_OWN).unlink(missing_ok=True)
            self.at(_OWN).mkdir(mode=0o700, exist_ok=True)
        if self.at(_OWN, "lock").is_dir():
            _remove(self.at(_OWN, "lock"))
        lock = FileLock(self.at(_OWN, "lock"))
        try:
            lock.acquire(timeout=0)
        except Timeout:
            remedy = "Use the address that it printed, or stop it first."
            raise cs.InputError(f"Another courseswarm is serving {self.path}. {remedy}") from None
        try:
            scratch = self.at(_OWN, "scratch")
            for leftover in list(scratch.iterdir()) if scratch.is_dir() else [scratch]:
                _remove(leftover)
            yield
        finally:
            lock.release()


def _remove(path: Path) -> None:
    """A file or a folder, as far as it can be."""
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()


def write_json(path: Path, data: Mapping[str, Any]) -> None:
    with write_whole(path) as file:
        print(json.dumps({"format": FORMAT, **data}, indent=1, ensure_ascii=False), file=file)


@contextmanager
def read_json(path: Path) -> Iterator[dict[str, Any]]:
    """What the block cannot make sense of is reported as damage to the file."""
    try:
        data = json.loads(path.read_bytes())
        is_later = data.pop("format") > FORMAT
        if not is_later:
            yield data
    except _SIGNS_OF_DAMAGE as error:
        raise DamageError(cs.Problem("is missing or damaged.", str(path))) from error
    if is_later:
        raise cs.InputError(cs.Problem("is from a later courseswarm. Use that one.", str(path)))
