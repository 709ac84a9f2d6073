"""A request to end a command acts as Ctrl-C, so that a search keeps its best plan.

Only the command does this. The library leaves a host program's signals alone.
"""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from courseswarm.model.interrupts import has_plan_to_save

_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP")  # Windows has no SIGHUP


@contextmanager
def endings_as_ctrl_c() -> Iterator[None]:
    """A signal that is ignored, as under nohup, or that the caller handles, stays as it is."""
    is_ending = False

    def interrupt(number: int, _: object) -> None:
        """Only a second Ctrl-C means "give up". Nothing else may spoil the saving of a plan.

        A closing terminal may send several signals, so only the first may interrupt.
        """
        nonlocal is_ending
        is_first, is_ending = not is_ending, True
        if is_first and has_plan_to_save():
            with suppress(OSError):  # `print` is not safe here, as it may be what was interrupted
                os.write(2, b"\nSaving the plan first. Ctrl-C again gives it up.\n")
        elif is_first or number == signal.SIGINT:
            raise KeyboardInterrupt

    earlier = {}
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        for number in (getattr(signal, name) for name in _ENDINGS if hasattr(signal, name)):
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                earlier[number] = signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
