"""One line on standard error that shows how a long task is going, if that is a terminal.

It is drawn here since loading a library for it would take as long as planning a small cohort.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event
from time import monotonic

from courseswarm.cli.terminal import plain, unless_hung_up
from courseswarm.model.bulk import meanwhile
from courseswarm.model.progress import announcing_to

_REDRAW_SECONDS = 0.1
_SPINNER = "|/-\\"


@contextmanager
def status_line(first: str) -> Iterator[Callable[[str], None]]:
    """Yields a function that replaces the text, as announcements do. The line goes at the end."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    line = _Line(first)
    with meanwhile(line.keep_drawn), announcing_to(line.show):
        try:
            yield line.show
        finally:
            line.done.set()


class _Line:
    def __init__(self, text: str) -> None:
        self.done, self._text, self._width = Event(), text, 0

    def show(self, text: str) -> None:
        self._text = text

    def keep_drawn(self) -> None:
        began = monotonic()
        with suppress(OSError), unless_hung_up(sys.stderr):  # the work matters more than the line
            while not self.done.wait(_REDRAW_SECONDS):
                elapsed = monotonic() - began
                spinner = _SPINNER[int(elapsed / _REDRAW_SECONDS) % len(_SPINNER)]
                minutes, seconds = divmod(int(elapsed), 60)
                self._draw(f"{spinner} {minutes}:{seconds:02} {plain(self._text)}")
            if self._width:
                self._draw("")

    def _draw(self, text: str) -> None:
        """A line that wrapped could not be drawn over, so it is cut to the terminal's width."""
        room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
        sys.stderr.write(f"\r{text.ljust(self._width)[:room]}\r")
        sys.stderr.flush()
        self._width = len(text)
