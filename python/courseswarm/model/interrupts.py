"""Tells a signal handler whether interrupting now would lose a plan.

A running search takes KeyboardInterrupt as a request to return its best plan. Once it has
returned, the same exception would throw that plan away.
"""

import operator
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_found: ContextVar[list[Any]] = ContextVar("found")


def guard_next_plan() -> None:
    """For a command or a process that makes one plan, and saves it."""
    _found.set([])


def has_plan_to_save() -> bool:
    return bool(_found.get(None))


def guarded(search: Callable[[], T]) -> T:
    """What `search` returns. From that very moment, there is a plan to save."""
    found: list[T] = _found.get([])
    # With `append(search())`, a handler could run between the return and the append.
    found.extend(map(operator.call, [search]))
    return found[-1]
