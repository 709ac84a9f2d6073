"""A cohort in its clean form: the columns, spellings and files that every reader understands."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import chain
from pathlib import Path
from typing import Any

from courseswarm.files import ensure_writable, write_csv, write_together
from courseswarm.model.cohort import Cohort, Course, Pin, Student
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading.cells.text import listing
from courseswarm.reading.cells.zones import as_iana
from courseswarm.reading.locating import cohort_files

_FILES = ("students.csv", "courses.csv", "settings.toml", "pins.csv")


def clean_table(kind: Any, records: Sequence[Any]) -> dict[str, list[Any]]:
    """The cells of each column, without the optional columns that nobody uses."""
    columns = {}
    for field in fields(kind):
        values = [getattr(record, field.name) for record in records]
        if field.kw_only and field.name != "rule" and all(v == field.default for v in values):
            continue
        cells = {value: _cell(field.name, value) for value in set(values)}
        columns[field.name] = [cells[value] for value in values]
    label = [name for name in ("name", "title") if name in columns]
    return {name: columns[name] for name in dict.fromkeys([next(iter(columns)), *label, *columns])}


def _cell(column: str, value: Any) -> Any:
    if isinstance(value, tuple):
        return ";".join(map(str, value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return as_iana(value) if column == "timezone" else value


def clean_settings(cohort: Cohort) -> dict[str, Any]:
    given = cohort.settings
    settings: dict[str, Any] = {
        "start": given.start,
        "period_days": given.period_days,
        "periods": given.periods,
        "timezone": as_iana(given.timezone),
    }
    lists = chain(
        (names for student in cohort.students for names in (student.goals, student.knows)),
        (names for course in cohort.courses for names in (course.objectives, course.requires)),
    )
    if set("".join(set(chain.from_iterable(lists)))) & set(",，、"):
        settings["split_commas"] = False
    return settings


def write_clean(cohort: Cohort, folder: Path) -> None:
    ensure_writable(folder, _FILES, protect=cohort.sources)
    present = [path.name for paths in cohort_files(folder).values() for path in paths]
    if rivals := [name for name in present if name not in _FILES]:
        raise InputError(
            Problem(f"already holds {listing(rivals)}. Choose another folder.", str(folder))
        )
    tables = {
        "students.csv": clean_table(Student, cohort.students),
        "courses.csv": clean_table(Course, cohort.courses),
    }
    if cohort.pins or "pins.csv" in present:  # the pins of an earlier cohort must not linger
        tables["pins.csv"] = clean_table(Pin, cohort.pins)
    with write_together(folder) as files:
        for name, columns in tables.items():
            with files.open(name) as file:
                write_csv(file, list(columns), zip(*columns.values(), strict=True))
        with files.open("settings.toml") as file:
            for key, value in clean_settings(cohort).items():
                text = f'"{value}"' if isinstance(value, str) else str(value).lower()
                file.write(f"{key} = {text}\n")
