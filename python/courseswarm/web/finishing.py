"""Writes the folders of the versions that are stored only as an edit so far."""

import logging
import threading
from functools import partial

from courseswarm.cluster.stoppable import Report, StoppedError, run_stoppable
from courseswarm.web.jobs import causes
from courseswarm.web.store.folder import Folder
from courseswarm.web.store.versions import Versions


class Finisher:
    """It works in another process, as a thread would slow every page while it wrote."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._lock, self._stop = folder, threading.Lock(), threading.Event()
        self._thread: threading.Thread | None = None
        self._is_due = False

    def begin(self) -> None:
        with self._lock:
            self._is_due = True
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, daemon=True)
                self._thread.start()

    def close(self) -> None:
        """Ctrl-C may have reached that process too, so what is left is written here."""
        if thread := self._thread:
            while thread.is_alive():
                thread.join(0.2)  # Windows notices a second Ctrl-C only between waits
        try:
            Versions(self._folder).finish()
        except Exception as error:
            _warn(error)

    def _run(self) -> None:
        while self._has_work():
            try:
                run_stoppable(partial(_finish, self._folder), print, self._stop)
            except StoppedError:
                continue
            except Exception as error:
                _warn(error)

    def _has_work(self) -> bool:
        with self._lock:
            was_due, self._is_due = self._is_due, False
            if not was_due:
                self._thread = None
            return was_due


def _finish(folder: Folder, _: Report) -> None:
    Versions(folder).finish()


def _warn(error: Exception) -> None:
    logging.getLogger(__name__).warning(
        "Your edits are saved, but not yet as whole folders. %s", " ".join(causes(error))
    )
