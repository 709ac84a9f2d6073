"""Rows of text, whatever they came from."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Set
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells.text import DateCell, ListCell

_EXACT_DIGITS = 1e15  # a spreadsheet keeps 15 digits of a number


@dataclass
class Grid:
    """A table before its header has been found. `rows` can be read once."""

    name: str
    rows: Iterable[list[str]]
    is_file: bool = True  # otherwise the first row is the header, and rows count from the next
    warnings: list[Problem] = field(default_factory=list)
    fields: Collection[str] = ()  # headers that are fields of our own objects, whatever they hold


def as_text(value: Any, level: int = 0) -> str:
    """A typed value as one would type it. What stands for a missing value becomes blank."""
    if isinstance(value, str):
        return str(value)
    if value is None:
        return ""
    if isinstance(value, float):
        return _number(float(value))
    if isinstance(value, int):
        return str(value) if value.bit_length() < 4096 else "a huge number"
    if level > limits.LEVELS:
        raise InputError(f"A value has lists more than {limits.LEVELS} deep, the limit.")
    if isinstance(value, list | tuple | range):
        return _list([as_text(item, level + 1) for item in value])
    return _rare(value, partial(as_text, level=level + 1))


def _number(value: float) -> str:
    if math.isnan(value):
        return ""
    if abs(value) >= _EXACT_DIGITS:
        return f"{value:E}"
    return str(int(value)) if value.is_integer() else repr(value)


def _list(items: Iterable[str]) -> str:
    text = "".join([f"{item};" for item in items])
    return ListCell(text) if text else ""


def _rare(value: Any, inner: Callable[[Any], str]) -> str:
    if type(value).__name__ in ("NAType", "NaTType"):  # pandas, without importing it
        return ""
    if isinstance(value, datetime):
        clock = value.isoformat(" ", "seconds" if value.second else "minutes")
        return DateCell(value.date() if value.time() == time() else clock)
    if isinstance(value, date):
        return DateCell(value)
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if hasattr(value, "tolist"):  # numpy
        plain = value.tolist()
        return str(value) if type(plain) is type(value) else inner(plain)
    if isinstance(value, bytes):
        return value.decode(errors="surrogateescape")
    if isinstance(value, Set):
        return _list(sorted(map(inner, value)))
    if isinstance(value, Mapping):
        return _list(f"{inner(key)}={inner(item)}" for key, item in value.items())
    if isinstance(value, Iterable):
        return _list(map(inner, value))
    return str(value)
