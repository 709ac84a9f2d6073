"""The plain state of each kind of object: built-in values, arrays and other public objects.

A row's state is a tuple, as its order is public. Other states go by name, and a field that one
lacks gets its default.
"""

import copyreg
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache, partial
from operator import attrgetter
from typing import Any, NamedTuple

from courseswarm._pickles import VERSION, load
from courseswarm._pickles.names import public_class

State = dict[str, Any]
_TABLES = {"students": "Student", "courses": "Course", "pins": "Pin"}  # of a cohort


class _Form(NamedTuple):
    state: Callable[[Any], Any]  # of an object
    build: Callable[[Any, Any], Any]  # an object, from its class and its state


def register(cls: Any) -> None:
    """Pickle its objects through `load`, and take the states in older pickles."""
    kind, state = cls.__name__, _form(cls).state

    def reduce(value: Any) -> Any:
        return load, (kind, VERSION, state(value))

    copyreg.pickle(cls, reduce)
    if is_dataclass(cls):
        cls.__setstate__ = _fill  # type: ignore[union-attr]
    elif kind == "Result":
        cls.__setstate__ = _fill_old_result
    elif kind == "InputError":  # Dask replaces every error's entry in copyreg, and then asks this
        inherited = cls.__reduce__
        cls.__reduce__ = lambda error: reduce(error) if type(error) is cls else inherited(error)


@cache
def builder(kind: str) -> Callable[[Any], Any]:
    cls = public_class(kind)
    return partial(_form(cls).build, cls)


def _form(cls: Any) -> _Form:
    if issubclass(cls, tuple):
        return _Form(tuple, lambda cls, state: cls(*state))
    special = {
        "Cohort": _Form(_cohort_state, _build_cohort),
        "Function": _Form(lambda function: function.__getstate__(), _build),
        "InputError": _Form(lambda error: (error.args, vars(error)), _build_error),
        "Result": _Form(_result_state, _build_result),
    }
    return special.get(cls.__name__, _Form(_attributes, _build))


def _attributes(value: Any) -> State:
    names = vars(value) if hasattr(value, "__dict__") else value.__slots__
    return {name: getattr(value, name) for name in names}


def _build(cls: Any, state: Any) -> Any:
    value = cls.__new__(cls)
    value.__setstate__(state)
    return value


def _fill(value: Any, state: State | list[Any]) -> None:
    """Releases 1.0 and 1.1 gave a class with slots a list, in the order of the fields it had."""
    if isinstance(state, list):
        state = {field.name: item for field, item in zip(fields(value), state, strict=False)}
    defaults = {field.name: _default(field) for field in fields(value) if field.name not in state}
    for name, item in (state | defaults).items():
        object.__setattr__(value, name, item)  # most are frozen


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


def _cohort_state(cohort: Any) -> State:
    """Workers are sent whole cohorts, and columns pickle several times as fast as objects."""
    tables = {name: _columns(kind, getattr(cohort, name)) for name, kind in _TABLES.items()}
    return _attributes(cohort) | tables


def _build_cohort(cls: Any, state: State) -> Any:
    from courseswarm.model.bulk import without_garbage_collection

    with without_garbage_collection():
        tables = {name: _records(kind, state[name]) for name, kind in _TABLES.items()}
    return _build(cls, state | tables)


def _columns(kind: str, records: Sequence[Any]) -> State:
    names = (field.name for field in fields(public_class(kind)))
    return {name: list(map(attrgetter(name), records)) for name in names}


def _records(kind: str, columns: State) -> tuple[Any, ...]:
    cls, count = public_class(kind), max(map(len, columns.values()))
    records = tuple(map(object.__new__, [cls] * count))
    for field in fields(cls):
        column = columns[field.name] if field.name in columns else [_default(field)] * count
        set_slot = getattr(cls, field.name).__set__
        deque(map(set_slot, records, column), maxlen=0)  # a loop that runs in C
    return records


def _build_error(cls: Any, state: tuple[tuple[Any, ...], State]) -> Any:
    problems, attributes = state
    error = cls(*problems)
    vars(error).update(attributes)  # such as its notes
    return error


# These import late, as every module with a public class imports this one, and few need the planner.


def _result_state(result: Any) -> State:
    from courseswarm._pickles.results import result_state

    return result_state(result)


def _build_result(cls: Any, state: State) -> Any:
    from courseswarm._pickles.results import fill_result

    fill_result(result := cls.__new__(cls), state)
    return result


def _fill_old_result(result: Any, attributes: State) -> None:
    from courseswarm._pickles.old import fill_old_result

    fill_old_result(result, attributes)
