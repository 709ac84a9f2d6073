"""From the tables of a cohort to its students, courses and pins."""

import math
import re
from collections import deque
from collections.abc import Callable, Collection
from dataclasses import MISSING, dataclass, fields
from functools import partial
from itertools import repeat
from typing import Any, TypeVar

from courseswarm.model.cohort import Course, Pin, Settings, Student
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells import dates, labels, numbers, schedules, zones
from courseswarm.reading.cells.text import Guess, Unreadable, quote
from courseswarm.reading.objectives import Names
from courseswarm.reading.table import Table

T = TypeVar("T")

_RULES = dict.fromkeys(("must", "always", "yes", "required"), "must") | dict.fromkeys(
    ("never", "must not", "no", "forbidden"), "never"
)
_SUGGESTIONS = 20


@dataclass(frozen=True)
class Context:
    """What the rest of the cohort tells about a cell."""

    settings: Settings
    zones: Collection[str]
    day_first: bool | None

    def timezones(self, table: Table) -> list[str | None]:
        return table.column("timezone", lambda text: zones.timezone(text, self.zones))

    def times(
        self, table: Table, field: str, parse: Callable[..., str | Guess]
    ) -> list[str | None]:
        day_first = self.day_first
        if day_first is None:
            day_first = dates.day_comes_first(table.cells.get(field, ()))
        dates_left = limits.DATES

        def parse_within_limit(text: str) -> str | Guess:
            nonlocal dates_left
            value = parse(text, day_first)
            clean = value.value if isinstance(value, Guess) else value
            dates_left -= _dates_in(clean) - _dates_in(text)
            if dates_left < 0:
                message = (
                    f"its ranges hold more than {limits.DATES:,} dates, the limit. Use weekdays."
                )
                raise InputError(Problem(message, table.name, column=table.headers[field]))
            return value

        return table.column(field, parse_within_limit)


def _dates_in(text: str) -> int:
    return len(re.findall("[0-9]{4}-[0-9]{2}-", text))


def _hours(table: Table) -> list[float | None]:
    if "minutes" in table.cells and "hours" not in table.cells:
        table.cells["hours"], table.headers["hours"] = (
            table.cells["minutes"],
            table.headers["minutes"],
        )
        return table.column("hours", partial(numbers.hours, minutes_each=1))
    if "minutes" in table.cells and len(table):
        table.refuse(
            0, "minutes", f"{quote(table.headers['hours'])} gives the hours too. Keep one."
        )
    return table.column("hours", numbers.hours)


def read_students(
    table: Table, goals: list[Names | None], knows: list[Names | None], context: Context
) -> tuple[Student, ...]:
    read: dict[str, list[Any]] = {
        "id": table.required("id", labels.identifier),
        "goals": goals,
        "name": table.column("name", str),
        "ability": table.column("ability", numbers.level),
        "hours": _hours(table),
        "available": context.times(table, "available", schedules.available),
        "timezone": context.timezones(table),
        "knows": knows,
        "max_courses": table.column("max_courses", numbers.count),
        "priority": table.column("priority", numbers.priority),
    }
    read = table.merge(read, joined="goals")
    for index, names in enumerate(read["goals"]):
        if names and len(names) > limits.GOALS:
            message = f"there are {len(names):,} goals. The limit is {limits.GOALS}."
            table.refuse(index, "goals", message)
    read["hours"] = _replaced(read["hours"], math.inf, None)
    read["max_courses"] = _replaced(read["max_courses"], math.inf, limits.COUNT)
    return _build(Student, read)


def read_courses(
    table: Table, objectives: list[Names | None], requires: list[Names | None], context: Context
) -> tuple[Course, ...]:
    read: dict[str, list[Any]] = {
        "id": table.required("id", labels.identifier),
        "objectives": objectives,
        "title": table.column("title", str),
        "difficulty": table.column("difficulty", numbers.level),
        "hours": _hours(table),
        "capacity": table.column("capacity", numbers.count),
        "meets": context.times(table, "meets", schedules.meets),
        "timezone": context.timezones(table),
        "requires": requires,
        "periods": table.column("periods", partial(numbers.periods, last=context.settings.periods)),
    }
    read = table.merge(read, joined="objectives")
    for index, (hours, meets) in enumerate(zip(read["hours"], read["meets"], strict=True)):
        if hours == math.inf:
            table.refuse(index, "hours", "a course cannot take unlimited hours. Give a number.")
        elif hours is None and not meets and index not in table.refused:
            remedy = 'Give its hours, or say when it meets under "meets".'
            table.refuse(index, "hours", f"this course is self-paced but has no hours. {remedy}")
    read["capacity"] = _replaced(read["capacity"], math.inf, None)
    return _build(Course, read)


def _replaced(values: list[Any], old: object, new: object) -> list[Any]:
    return [new if value == old else value for value in values]


def _build(kind: type[T], columns: dict[str, list[Any]]) -> tuple[T, ...]:
    """A record for each row, with the defaults of its class where a cell is blank.

    The slots are filled column by column, which is quicker than calling the class.
    """
    records = tuple(map(object.__new__, repeat(kind, len(columns["id"]))))
    for field in fields(kind):  # type: ignore[arg-type]
        default = () if field.default is MISSING else field.default
        given = columns.get(field.name) or repeat(None, len(records))
        values = [default if value is None else value for value in given]
        deque(map(getattr(kind, field.name).__set__, records, values), maxlen=0)
    return records


def read_pins(
    table: Table, students: Collection[Student], courses: Collection[Course], settings: Settings
) -> tuple[Pin, ...]:
    if not len(table):
        return ()
    rows = zip(
        table.required("student", _one_of({student.id for student in students}, "student")),
        table.required("course", _one_of({course.id for course in courses}, "course")),
        table.column("rule", lambda text: labels.choice(text, _RULES, 'Use "must" or "never".')),
        table.column("period", partial(numbers.period, last=settings.periods)),
        strict=True,
    )
    pins = (
        Pin(student, course, rule="never" if rule == "never" else "must", period=period)
        for student, course, rule, period in rows
        if student and course
    )
    return tuple(dict.fromkeys(pins))


def _one_of(ids: set[str], kind: str) -> Callable[[str], str]:
    suggestions_left = _SUGGESTIONS

    def parse(text: str) -> str:
        nonlocal suggestions_left
        if text in ids or not ids:  # a table that could not be read has its own message
            return text
        suggestions_left -= 1
        alike = (id for id in ids if id.lstrip("0").casefold() == text.lstrip("0").casefold())
        near = min(alike, default=None) if suggestions_left >= 0 else None
        remedy = f"Did you mean {quote(near)}?" if near else "Correct it, or delete the row."
        raise Unreadable(f"is not the id of a {kind}. {remedy}")

    return parse
