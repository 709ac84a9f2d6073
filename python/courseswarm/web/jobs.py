"""Work that outlasts a request, and so a reload or a closed tab."""

import errno
import logging
import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future, wait
from typing import Any, Generic, Literal, TypeVar

import courseswarm as cs
from courseswarm.cluster.stoppable import StoppedError

T = TypeVar("T")
Kind = Literal["search", "advice", "edit"]  # an edit is short, and cannot be stopped

_DISK_IS_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_IN_THE_WAY = "Move it out of the app's folder, and try again."
_REMEDIES = {
    **dict.fromkeys((errno.EEXIST, errno.ENOTDIR, errno.EISDIR, errno.ENOTEMPTY), _IN_THE_WAY),
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM, errno.EROFS), "Let the app write in its folder, and try again."
    ),
    errno.ENOENT: "Put it back, or start the app again.",
}


class Job:
    """The page `destination` shows its result, and `origin` a failure."""

    def __init__(
        self, title: str, origin: str, destination: str, kind: Kind = "edit", aim: str = ""
    ) -> None:
        self.title, self.kind, self.aim = title, kind, aim
        self._origin, self.destination = origin, destination
        self.stop, self.ended = threading.Event(), threading.Event()
        self.news: list[Any] = []  # what the search has reported
        self.is_saving = False
        self.unsaved: Callable[[], None] | None = None
        self.errors: list[str] = []
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def sequel(self) -> str:
        """The page to show when it has ended."""
        return f"{self._origin}&failed=1" if self.errors else self.destination

    def start(self, work: Callable[["Job"], None]) -> None:
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def save(self, save: Callable[[], None]) -> None:
        """If that fails, it stays in `unsaved`, so that the search need not be done again."""
        self.unsaved = save
        save()
        self.unsaved = None

    def _run(self, work: Callable[["Job"], None]) -> None:
        try:
            work(self)
        except (StoppedError, CancelledError):
            self.errors = ["It was stopped before it had a result."]
        except Exception as error:
            self.errors = causes(error)
        finally:
            self.news = []  # it holds on to all that the search worked on
            self.ended.set()


def causes(error: BaseException) -> list[str]:
    """For the user. The terminal gets the traceback of what is our own fault."""
    if is_disk_full(error):
        return [
            "No space left on device.",
            "Free some space on the disk that holds the app's folder, and try again. "
            "Every saved version is safe.",
        ]
    if isinstance(error, cs.InputError):
        return list(map(str, error.problems))
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        lines = [f"{place}{error.strerror}." if error.strerror else str(error)]
        return [*lines, _REMEDIES[error.errno]] if error.errno in _REMEDIES else lines
    logging.getLogger(__name__).error("The app failed.", exc_info=error)
    return ["This is a fault in courseswarm. The terminal has the details."]


def is_disk_full(error: BaseException | None) -> bool:
    """The library may have put that in other words, with a remedy for the command line."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _DISK_IS_FULL:
            return True
        error = error.__cause__
    return False


class NotReadyError(Exception):
    """What a page needs is still being worked out."""


class Cache(Generic[T]):
    """The last few values that were asked for, each worked out once, on a thread of its own."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._futures: dict[Hashable, Future[T]] = {}

    def get(self, key: Hashable, make: Callable[[], T], patience: float | None) -> T:
        with self._lock:
            future = self._futures.pop(key, None) or _begin(make)
            self._futures[key] = future
            for old in list(self._futures)[: -self._size]:
                del self._futures[old]
        if not wait([future], patience).done:
            raise NotReadyError
        if future.exception():
            with self._lock:  # the cause may have been mended by the next time
                self._futures.pop(key, None)
        return future.result()


def _begin(make: Callable[[], T]) -> Future[T]:
    future = Future[T]()

    def run() -> None:
        try:
            future.set_result(make())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
