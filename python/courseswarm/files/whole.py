"""Files are written under another name, flushed to disk, and only then given their own."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from courseswarm.files.access import copy_access
from courseswarm.files.disk import flush, flush_names, rename
from courseswarm.model.errors import InputError

StrPath = str | os.PathLike[str]


@contextmanager
def _named(path: Path) -> Iterator[None]:
    """Make a failure name the file that the user asked for, not its draft."""
    try:
        yield
    except OSError as error:
        if error.errno and (not error.filename or ".draft-" in str(error.filename)):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise


@dataclass
class _Replacement:
    """A draft that takes a file's place. That can be undone until the backup is removed."""

    target: Path
    draft: Path
    backup: Path

    def apply(self) -> None:
        if self.target.exists():
            self._back_up()
        rename(self.draft, self.target)

    def _back_up(self) -> None:
        """The file keeps its name meanwhile, so that not even a kill leaves it missing."""
        if os.name == "posix":  # Windows could not remove a link to a file that is open
            with suppress(OSError):
                return os.link(self.target, self.backup)
        shutil.copy2(self.target, self.backup)
        copy_access(self.target, self.backup)

    def undo(self) -> None:
        """It asks the disk how far `apply` came, since Ctrl-C may have cut that short."""
        if self.draft.exists():
            return
        if self.backup.exists():
            rename(self.backup, self.target)
        else:
            self.target.unlink(missing_ok=True)


class _Removal(_Replacement):
    """It has no draft: the file only becomes its own backup."""

    def apply(self) -> None:
        rename(self.target, self.backup)

    def undo(self) -> None:
        if self.backup.exists():
            rename(self.backup, self.target)


class FileGroup:
    """Changes to the files of one folder. All take effect, or none."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._token = os.urandom(6).hex()
        self._files: dict[str, _Replacement] = {}

    def path(self, name: str) -> Path:
        """Where to write the file `name`, for libraries that want a path. The suffix is kept."""
        if name not in self._files:
            path = self._folder / name
            if path.exists() and not path.is_file():  # a folder, a pipe or a device
                raise OSError(errno.EEXIST, "Not an ordinary file", str(path))
            target = Path(os.path.realpath(path)) if path.is_symlink() else path
            self._files[name] = _Replacement(target, *self._beside(target, path.suffix))
        return self._files[name].draft

    def _beside(self, target: Path, suffix: str) -> tuple[Path, Path]:
        """Names for a draft and a backup."""
        stem = f".draft-{self._token}-{len(self._files)}"
        return target.with_name(stem + suffix), target.with_name(f"{stem}-earlier{suffix}")

    def copy(self, name: str, new_name: str) -> None:
        """Keep the present file `name` as `new_name`, for the same readers."""
        with _named(self._folder / new_name):
            shutil.copyfile(self._folder / name, self.path(new_name))
            copy_access(self._folder / name, self.path(new_name))

    def remove(self, name: str) -> None:
        if (path := self._folder / name).exists():
            self._files[name] = _Removal(path, *self._beside(path, path.suffix))

    @contextmanager
    def open(self, name: str, *, binary: bool = False) -> Iterator[IO[Any]]:
        """A stream for the file `name`: bytes, or UTF-8 text with line ends left as written."""
        draft = self.path(name)
        with (
            _named(self._folder / name),
            draft.open("wb") if binary else draft.open("w", encoding="utf-8", newline="") as file,
        ):
            yield file

    def _commit(self) -> None:
        written = {n: file for n, file in self._files.items() if not isinstance(file, _Removal)}
        with _named(self._folder):
            flush([file.draft for file in written.values()])
        for name, file in written.items():
            with _named(self._folder / name):
                copy_access(file.target, file.draft)
        try:
            for name, file in self._files.items():
                with _named(self._folder / name):
                    file.apply()
        except BaseException as error:
            self._roll_back(error)
            raise
        flush_names({file.target.parent for file in self._files.values()})

    def _roll_back(self, cause: BaseException) -> None:
        """A backup stays on the disk unless its file is known to be as it was."""
        pending, self._files = self._files, {}
        stuck = []
        for name, file in pending.items():
            try:
                file.undo()
                self._files[name] = file
            except OSError:
                where = f", and the earlier one is {file.backup}" if file.backup.exists() else ""
                stuck.append(f"{self._folder / name} is new{where}.")
        if stuck:
            failure = f"Writing failed ({cause!s}), and could not be undone."
            raise OSError(" ".join([failure, *stuck])) from cause

    def _discard(self) -> None:
        for file in self._files.values():
            for path in (file.draft, file.backup):
                with suppress(OSError):
                    path.unlink()


@contextmanager
def write_together(folder: StrPath) -> Iterator[FileGroup]:
    """Write several files of a folder. If the block fails, the earlier files stay as they were."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    group = FileGroup(Path(folder))
    try:
        yield group
        group._commit()
    finally:
        group._discard()


@contextmanager
def write_whole(path: StrPath, *, binary: bool = False) -> Iterator[IO[Any]]:
    """A stream whose content replaces `path` when the block ends well, and not before."""
    target = Path(path)
    with write_together(target.parent) as group, group.open(target.name, binary=binary) as file:
        yield file


def ensure_writable(
    folder: StrPath, names: Iterable[str] = (), protect: Iterable[StrPath] = ()
) -> None:
    """Raise InputError unless `names` can be written in `folder`, replacing nothing in `protect`.

    It leaves nothing behind, not even the folder.
    """
    folder = Path(folder)
    try:
        nearest = next(
            place for place in (folder, *folder.parents) if place.is_symlink() or place.exists()
        )
        if not nearest.is_dir():
            raise InputError(f"{nearest} is a file, not a folder. Choose another folder.")
        _probe(nearest, [part for part in folder.relative_to(nearest).parts if part != ".."])
        inputs = [Path(path) for path in protect if Path(path).exists()]
        real = Path(os.path.realpath(folder))  # "new/.." leads somewhere once "new" has been made
        paths = [real / name for name in names]
        existing = [path for path in paths if path.exists()]
        links = {path: Path(os.path.realpath(path)) for path in paths if path.is_symlink()}
    except OSError as error:
        raise InputError(
            f"Cannot write in {folder}: {error.strerror}. Choose another folder."
        ) from error
    problems = [problem for path in existing if (problem := _obstacle(path, inputs))]
    if problems := problems or list(_link_obstacles(links, set(paths))):
        raise InputError(*problems)


def _probe(folder: Path, new_folders: Sequence[str] = ()) -> None:
    """Only the system knows which names it takes, so new folders are tried too, inside a draft."""
    draft = folder / f".draft-{os.urandom(6).hex()}"
    file = draft.joinpath(*new_folders, "probe") if new_folders else draft
    try:
        if new_folders:
            file.parent.mkdir(parents=True)
        file.write_bytes(b"?")
    finally:
        with suppress(OSError):
            shutil.rmtree(draft) if new_folders else draft.unlink()


def _link_obstacles(links: dict[Path, Path], written: set[Path]) -> Iterator[str]:
    """A link's target is what gets replaced, so its folder must take a draft."""
    for link, target in links.items():
        try:
            _probe(target.parent)
            fault = "another of these files would overwrite" if target in written else ""
        except OSError as error:
            fault = f"cannot be replaced: {error.strerror}"
        if fault:
            yield f"{link} is a link to {target}, which {fault}. Remove the link."
        written.add(target)


def _obstacle(path: Path, inputs: list[Path]) -> str:
    if any(path.samefile(source) for source in inputs):
        return f"{path} is one of the input files and would be replaced. Choose another folder."
    if not path.is_file():
        return f"{path} is not an ordinary file. Move it, or choose another folder."
    try:
        path.open("r+b").close()
    except OSError:
        return (
            f"{path} is read-only or open in another program. Close it, or choose another folder."
        )
    return ""
