"""Tells a signal handler whether interrupting now would lose a plan.

A running search takes KeyboardInterrupt as a request to return its best plan. Once it has ended,
the same exception would throw that plan away.
"""

from contextvars import ContextVar

_has_plan: ContextVar[bool | None] = ContextVar("has_plan", default=None)  # None unless guarded


def guard_next_plan() -> None:
    """For a command or a process that makes one plan, and saves it."""
    _has_plan.set(False)


def note_plan_found() -> None:
    """To be called as soon as a search has ended."""
    if _has_plan.get() is not None:
        _has_plan.set(True)


def has_plan_to_save() -> bool:
    return bool(_has_plan.get())
