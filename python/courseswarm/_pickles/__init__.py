"""Pickles that outlast a release. No other module needs to know of them.

A public object is pickled as a call of `load`, with its class's name, a version and a plain state.
So a pickle names no other part of the package, and the rest can be moved or redesigned.

    names    where each public class lives, and the names that older pickles use
    imports  sets up a module's pickling as it is imported, and stands in for one that is gone
    states   the plain state of each kind of object
    results  that of a Result
    old      reads what releases 1.0 and 1.1 pickled, which was their internal objects
"""

from typing import Any

# Raise this when a state changes its meaning, and convert the earlier ones in `load`. A new field
# with a default needs no new version.
VERSION = 1


def load(kind: str, version: int, state: Any) -> Any:
    """Every pickle names this function, so it must never move."""
    if version > VERSION:
        from pickle import UnpicklingError

        raise UnpicklingError(f"This {kind} was pickled by a later courseswarm. Use that one.")
    import courseswarm._pickles.states as states  # only now, so that the package starts quickly

    return states.builder(kind)(state)
