"""Printing. Users' text stays text: it cannot move the cursor, recolour or break a line."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from courseswarm.model.errors import InputError

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def plain(text: str) -> str:
    """`text` on one line, with control characters spelled out."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(*lines: str, file: TextIO | None = None) -> None:
    """Print lines to standard output, whatever they hold and whatever the terminal can encode."""
    file = file or sys.stdout
    encoding = file.encoding or "utf-8"
    with unless_hung_up(file):
        for line in lines:
            print(plain(line).encode(encoding, "backslashreplace").decode(encoding), file=file)


@contextmanager
def unless_hung_up(file: TextIO) -> Iterator[None]:
    """For writing to `file`. A terminal that has gone is no reason to lose the work."""
    try:
        yield
    except OSError as error:
        # A failing disk gives the same error, and that must be reported.
        if error.errno != errno.EIO or not stat.S_ISCHR(os.fstat(file.fileno()).st_mode):
            raise
        discard_output(file)


def discard_output(file: TextIO) -> None:
    """From now on. That includes what waits in its buffer, or Python would fail as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), file.fileno())


def warn(warnings: Iterable[object]) -> None:
    say(*(f"warning: {warning}" for warning in warnings), file=sys.stderr)


def show_error(error: Exception) -> None:
    causes: Iterable[object] = [error]
    if isinstance(error, InputError):
        causes = error.problems
    elif isinstance(error, OSError) and error.filename:
        causes = [f"{error.filename}: {error.strerror}."]
    say(*(f"error: {cause}" for cause in causes), file=sys.stderr)
    say(*getattr(error, "__notes__", ()), file=sys.stderr)  # warnings that may explain the errors
