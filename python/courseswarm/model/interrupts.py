"""Lets an event interrupt a search, and tells a signal handler whether that would lose a plan.

A running search takes KeyboardInterrupt as a request to return its best plan. Once it has ended,
the same exception would throw that plan away.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_has_plan: ContextVar[bool | None] = ContextVar("has_plan", default=None)  # None unless guarded
_cancel: ContextVar[Event | None] = ContextVar("cancel", default=None)


@contextmanager
def cancelled_by(event: Event | None) -> Iterator[None]:
    """Setting the event ends a search in this block, as Ctrl-C would."""
    token = _cancel.set(event)
    try:
        yield
    finally:
        _cancel.reset(token)


def interrupt_if_cancelled() -> None:
    """A running search calls this twenty times a second."""
    if (event := _cancel.get()) and event.is_set():
        raise KeyboardInterrupt


def guard_next_plan() -> None:
    """For a command or a process that makes one plan, and saves it."""
    _has_plan.set(False)


def note_plan_found() -> None:
    """To be called as soon as a search has ended."""
    if _has_plan.get() is not None:
        _has_plan.set(True)


def has_plan_to_save() -> bool:
    return bool(_has_plan.get())
