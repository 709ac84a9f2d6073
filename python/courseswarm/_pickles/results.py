"""The plain state of a Result: its cohort, its plan, and what the search said of it.

Figures, reasons and reports are worked out again from these. Offerings go by course and period,
since the planner may come to number them otherwise.
"""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from courseswarm._pickles.states import State
from courseswarm.api.result import Result
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.history import History
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.search.found import Found, Snapshot
from courseswarm.planning.search.options import Options
from courseswarm.planning.search.run import Run

# Every other field of Found is stored, so it must be plain or be converted below.
# A Result has its own plan, and never reads the others.
_NOT_STORED = ("plan", "prices", "phases", "standing")


def result_state(result: Result) -> State:
    outcome = result._outcome
    return {
        "cohort": outcome.cohort,
        "history": _by_name(outcome.instance.history),
        "offerings": list(outcome.instance.offering_index),
        "starts": outcome.plan.starts,
        "taken": outcome.plan.items,
        "unknown": outcome.unknown,
        "replanned": outcome.replanned,
        "search": _search_state(outcome.run) if outcome.run else None,
        "source": result._source,
        "attributes": public_attributes(vars(result)),
    }


def fill_result(result: Result, state: State) -> None:
    instance = Instance(state["cohort"], _from_names(History, state["history"]))
    numbers = np.array([instance.offering_index[name] for name in state["offerings"]], np.int32)
    plan = Ragged(state["starts"], numbers[state["taken"]])
    run = _run(state["search"], instance, plan) if state["search"] else None

    Result.__init__(
        result, Outcome(instance, plan, run, state["replanned"], state["unknown"]), state["source"]
    )
    for name, value in state["attributes"].items():
        vars(result).setdefault(name, value)  # those that a user added


def public_attributes(attributes: State) -> State:
    """Without what is private or only cached."""
    return {
        name: value
        for name, value in attributes.items()
        if name not in ("_outcome", "_source") and not hasattr(Result, name)
    }


def _search_state(run: Run) -> State:
    found = {name: value for name, value in _by_name(run.found).items() if name not in _NOT_STORED}
    found["bounds"] = [bound._asdict() for bound in run.found.bounds]
    found["trace"] = [snapshot._asdict() for snapshot in run.found.trace]
    return {"options": _by_name(run.options), "found": found}


def _run(state: State, instance: Instance, plan: Ragged) -> Run:
    stored = state["found"]
    found: Found = _from_names(Found, stored | {"plan": plan})
    bounds = stored["bounds"] if "bounds" in stored else _bounds_of_1_0(stored, instance, plan)
    found = replace(
        found,
        bounds=tuple(Bound(**bound) for bound in bounds),
        trace=tuple(Snapshot(**snapshot) for snapshot in stored["trace"]),
    )
    return Run(_from_names(Options, state["options"]), found)


def _bounds_of_1_0(found: State, instance: Instance, plan: Ragged) -> list[State]:
    """That release bounded only the students served, and the sum of their priorities."""
    if found["bound"] is None:
        return []
    outcome = Outcome(instance, plan)
    if (best := found["priority_bound"]) is not None:
        return [{"figure": "priority_served", "value": outcome.priority_served, "best": best}]
    return [{"figure": "served", "value": outcome.figures.served, "best": found["bound"]}]


def _by_name(value: Any) -> State:
    return {field.name: getattr(value, field.name) for field in fields(value)}


def _from_names(cls: Any, state: State) -> Any:
    """Without the fields that the class no longer has."""
    return cls(**{field.name: state[field.name] for field in fields(cls) if field.name in state})
