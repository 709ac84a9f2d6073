"""For work on a whole large cohort at once."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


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
