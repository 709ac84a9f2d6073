"""A request to end a command acts as Ctrl-C, so that a search keeps its best plan.

Only the command does this. The library leaves a host program's signals alone.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP")  # Windows has no SIGHUP


@contextmanager
def endings_as_ctrl_c() -> Iterator[None]:
    """A signal that is ignored, as under nohup, or that the caller handles, stays as it is."""
    is_ending = False

    def interrupt(number: int, _: object) -> None:
        """A closing terminal may send several signals, and only the first may interrupt.

        The others would spoil the saving of the plan. Only a second Ctrl-C means "give up".
        """
        nonlocal is_ending
        if number == signal.SIGINT or not is_ending:
            is_ending = True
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
