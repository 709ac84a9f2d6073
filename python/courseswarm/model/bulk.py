"""For work on a whole large cohort at once."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Thread


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Such work makes millions of objects and no cycles, so looking for cycles only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def until_exit() -> Iterator[None]:
    """For what lives as long as a command, so that no later collection need look at it either."""
    with without_garbage_collection():
        yield
        gc.freeze()


@contextmanager
def meanwhile(work: Callable[[], object]) -> Iterator[None]:
    """Does `work` on another thread during the block, and raises at its end what that raised."""
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except BaseException as error:
            failures.append(error)

    thread = Thread(target=guarded)
    thread.start()
    try:
        yield
    finally:
        thread.join()
    if failures:
        raise failures[0]
