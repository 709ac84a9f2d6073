"""JSON as the dataclass that it was written from. A value of another type is damage."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from math import isfinite
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")

_field_types = cache(get_type_hints)


def typed(kind: type[T], data: object) -> T:
    """Raises ValueError, KeyError or TypeError unless `data` fits the annotations of `kind`."""
    value: T = _convert(kind, data)
    return value


def _convert(kind: Any, data: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        for option in parts:
            with suppress(ValueError, KeyError, TypeError):
                return _convert(option, data)
    elif is_dataclass(kind) and isinstance(kind, type) and isinstance(data, dict):
        types = _field_types(kind)
        return kind(**{name: _convert(types[name], value) for name, value in data.items()})
    elif origin is dict and isinstance(data, dict):
        return {_convert(parts[0], key): _convert(parts[1], value) for key, value in data.items()}
    elif origin in (list, tuple, Sequence) and isinstance(data, list):
        each = parts if origin is tuple and ... not in parts else parts[:1] * len(data)
        items = [_convert(part, item) for part, item in zip(each, data, strict=True)]
        return items if origin is list else tuple(items)
    elif kind is Any or (data in parts if origin is Literal else _is_plain(kind, data)):
        return data
    raise TypeError(f"Expected {kind}.")


def _is_plain(kind: object, data: object) -> bool:
    if isinstance(data, str):
        data.encode()  # JSON can spell half of a character, which no page could show
    if kind is float:
        return isinstance(data, int | float) and not isinstance(data, bool) and isfinite(data)
    return type(data) is kind
