"""Reads what releases 1.0 and 1.1 pickled, which was their internal objects.

Such an object loads as today's class if that still has its old name, and else as a `_Record` or a
`_Row`. So it is read here only through `vars`, or by position.
"""

from typing import Any

from courseswarm._pickles.names import HOMES, public_class
from courseswarm._pickles.results import fill_result, public_attributes
from courseswarm._pickles.states import State
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort

_FOUND = ("stopped", "seconds", "iterations", "evaluations", "rank", "bound", "priority_bound")
_BOUND = ("figure", "value", "best")
_SNAPSHOT = ("seconds", "served", "goals_met", "study_minutes", "overall", "bound")
_SNAPSHOT_SINCE_1_1 = ("rank_sum", "finish", "outside", "credits")


class _Record:
    """Stands in for a dataclass."""


class _Row(tuple[Any, ...]):
    """Stands in for a named tuple."""

    def __new__(cls, *items: Any) -> "_Row":
        return super().__new__(cls, items)


def stand_in(name: str) -> Any:
    """For one of `names.OLD_NAMES` that its module no longer has."""
    if name in HOMES:
        return public_class(name)
    if name == "_rebuild":
        return _outcome_state
    return _Record if name in ("Found", "History", "Options") else _Row


def fill_old_result(result: Any, attributes: State) -> None:
    own = {"source": attributes["_source"], "attributes": public_attributes(attributes)}
    fill_result(result, attributes["_outcome"] | own)


def _outcome_state(
    cohort: Cohort, history: Any, plan: Any, run: Any, replanned: bool, unknown: Any
) -> State:
    return {
        "cohort": cohort,
        "history": vars(history),
        "offerings": _offerings(cohort, vars(history)["from_period"]),
        "starts": plan[0],
        "taken": plan[1],
        "unknown": unknown,
        "replanned": replanned,
        "search": {"options": vars(run[0]), "found": _found(vars(run[1]))} if run else None,
    }


def _offerings(cohort: Cohort, from_period: int) -> list[tuple[str, int]]:
    """In the order in which both releases numbered them."""
    calendar = Calendar(cohort.settings)
    return [
        (course.id, period)
        for course in cohort.courses
        for period in sorted(calendar.periods_of(course))
        if period >= from_period and (not course.meets or calendar.meetings(course, period))
    ]


def _found(old: State) -> State:
    found = {name: old[name] for name in _FOUND if name in old}
    names = (*_SNAPSHOT, *_SNAPSHOT_SINCE_1_1)
    found["trace"] = [dict(zip(names, row, strict=False)) for row in old["trace"]]
    if "bounds" not in old:  # from release 1.0, where "optimal" was the only proof of the shares
        return found | {"shares_proved": old["stopped"] == "optimal"}
    bounds = [dict(zip(_BOUND, row, strict=False)) for row in old["bounds"]]
    return found | {"bounds": bounds, "shares_proved": old["shares_proved"]}
