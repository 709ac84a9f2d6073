"""One task in a process of its own, which any thread of this one can interrupt as Ctrl-C would.

Python delivers KeyboardInterrupt only to a main thread.
"""

import atexit
import os
import signal
import threading
from _thread import interrupt_main
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context
from queue import SimpleQueue
from traceback import format_exc
from typing import Any, TypeVar

T = TypeVar("T")
Report = Callable[[Any], None]

_GLANCE = 0.05  # seconds between looks at `stop`


class StoppedError(Exception):
    """The task was interrupted before it had a result."""


def run_stoppable(task: Callable[[Report], T], progress: Report, stop: threading.Event) -> T:
    """Returns or raises what `task` does. What it reports is passed to `progress`, on this thread.

    The process ends when this one does, even by a kill.
    """
    context = get_context("spawn")
    their_orders, orders = context.Pipe(duplex=False)
    news, their_news = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(their_orders, their_news), daemon=True)
    with their_orders, their_news:
        process.start()
    atexit.register(process.kill)  # Python would send SIGTERM, and wait for the task's result
    try:
        with orders, news:
            orders.send(task)
            kind, value = _await_end(orders, news, progress, stop)
    except (EOFError, OSError):
        raise ChildProcessError("The search ended without an answer. Is memory short?") from None
    finally:
        process.join()
        atexit.unregister(process.kill)
    if kind == "error":
        raise value
    result: T = value
    return result


def _await_end(orders: Any, news: Any, progress: Report, stop: threading.Event) -> tuple[str, Any]:
    is_told = False
    while True:
        if stop.is_set() and not is_told:
            orders.send("stop")
            is_told = True
        if news.poll(_GLANCE):
            kind, value = news.recv()
            if kind != "progress":
                return kind, value
            progress(value)


def _work(orders: Any, news: Any) -> None:
    is_interruptible = False

    def interrupt(*_: object) -> None:
        """Only once, so that a second request cannot spoil the result of the first."""
        nonlocal is_interruptible
        if is_interruptible:
            is_interruptible = False
            raise KeyboardInterrupt

    def report(value: object) -> None:
        """A message that was cut in two would garble all that follow, so another thread sends."""
        outbox.put(("progress", value))

    signal.signal(signal.SIGINT, interrupt)
    # A closing terminal or a service manager signals this process as well as its caller.
    for number in (getattr(signal, n) for n in ("SIGTERM", "SIGHUP") if hasattr(signal, n)):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)
    task, outbox = orders.recv(), SimpleQueue[tuple[str, object]]()
    threading.Thread(target=_send_all, args=(outbox, news), daemon=True).start()
    listener = threading.Thread(target=_obey, args=(orders,), daemon=True)
    try:
        is_interruptible = True
        listener.start()
        ending: tuple[str, object] = "result", task(report)
        is_interruptible = False
    except KeyboardInterrupt:
        ending = "error", StoppedError()
    except Exception as error:
        is_interruptible = False
        error.add_note(format_exc())  # a traceback is not pickled
        ending = "error", error
    outbox.put(ending)
    threading.Event().wait()  # until the caller has it all, and hangs up


def _send_all(outbox: SimpleQueue[tuple[str, object]], news: Any) -> None:
    try:
        while True:
            news.send(outbox.get())
    finally:
        os._exit(1)


def _obey(orders: Any) -> None:
    with suppress(EOFError, OSError):
        while orders.recv():
            interrupt_main()
    os._exit(0)
