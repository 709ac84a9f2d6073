"""The settings as names and texts, from a TOML file, from a sheet, or from keywords."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.cells.text import tidy
from courseswarm.reading.settings.names import NAMES, Entry
from courseswarm.reading.settings.sheets import sheet_entries
from courseswarm.reading.sources.encodings import find_encoding
from courseswarm.reading.sources.opening import (
    is_path,
    named_sheet,
    open_grid,
    open_workbook,
    read_bytes,
)
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid, as_text
from courseswarm.reading.tables.headers import simplify

SHEETS = ("settings", "setting", "setup", "options")

_TERMS = ("terms", "term", "semesters", "semester")
_TABLES = ("terms", "holidays")
_PART_OF_NAME = r"""\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_QUOTES = "\"'“”„‘’"


def read_entries(source: Any, name: str) -> Iterator[Entry]:
    if source is None or isinstance(source, Mapping):
        return _flatten(source or {})
    if isinstance(source, Grid):
        return sheet_entries(source.rows)
    if not is_path(source):
        raise InputError("Give the settings as the path of a file, or as a dict.")
    if Path(source).suffix.lower() in (".csv", ".tsv"):
        return sheet_entries(open_grid(source, layouts.PINS).rows)
    data = read_bytes(Path(source))
    if book := open_workbook(data, name):
        return sheet_entries(book.grid(named_sheet(book, SHEETS) or book.sheets[0]).rows)
    if len(data) > limits.SETTINGS_BYTES:
        raise InputError(Problem("is too large for a file of settings.", name))
    table = _toml(data.decode(find_encoding(data, name)[0]), name)
    try:
        return iter(list(_flatten(table)))
    except InputError as error:  # a value is nested too deeply
        raise InputError(Problem(str(error), name)) from None


def _flatten(table: Mapping[Any, Any], prefix: str = "") -> Iterator[Entry]:
    for key, value in table.items():
        is_table = (
            isinstance(value, Mapping) and NAMES.get(simplify(f"{prefix}{key}")) not in _TABLES
        )
        if is_table and prefix.count(".") < 3:
            yield from _flatten(value, f"{prefix}{key}.")
        elif _are_tables(value) and simplify(f"{prefix}{key}") in _TERMS:
            yield from _terms(key, value)
        else:
            yield Entry(f"{prefix}{key}", as_text(value), value=value)


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)


def _terms(key: str, tables: list[Mapping[Any, Any]]) -> Iterator[Entry]:
    """In TOML, a setting that follows `[[terms]]` belongs to that term, which is easy to miss."""
    own = {name for names in layouts.TERMS.names.values() for name in names}
    terms = [{k: v for k, v in table.items() if simplify(str(k)) in own} for table in tables]
    yield Entry("terms", as_text(terms), value=terms)
    for table, term in zip(tables, terms, strict=True):
        for name in (name for name in table if name not in term):
            is_holidays = NAMES.get(simplify(str(name))) == "holidays"  # those of all terms add up
            yield from _flatten({name: table[name]}, "" if is_holidays else f"{key}.")


def _toml(text: str, name: str) -> dict[str, Any]:
    text = re.sub("\r\n?", "\n", text)
    try:
        try:
            return _loads(text)
        except tomllib.TOMLDecodeError:
            return _loads("\n".join(map(_repaired, text.split("\n"))))
    except InputError as error:
        raise InputError(Problem(str(error), name)) from None
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, tomllib.TOMLDecodeError) else "A value is too large"
        remedy = 'Write one setting on each line, like: timezone = "Europe/Berlin"'
        raise InputError(Problem(f"is not valid TOML. {cause}. {remedy}", name)) from None


def _loads(text: str) -> dict[str, Any]:
    """tomllib takes time and memory in the square of a dotted name's length."""
    if re.search(f"(?:{_PART_OF_NAME}){{{limits.LEVELS}}}", text):
        raise InputError(f"has a name of more than {limits.LEVELS} dotted parts, the limit.")
    return tomllib.loads(text)


def _repaired(line: str) -> str:
    """A line such as `time zone = Europe/Berlin`, with the quote marks that TOML wants."""
    try:
        _loads(line)
    except tomllib.TOMLDecodeError:
        if line.startswith("```"):  # copied with the fence around it
            return ""
        if found := re.fullmatch(r"([\w .-]+)[=:]([^#]*)(#.*)?", tidy(line)):
            return f"{found[1].replace(' ', '')} = '''{found[2].strip().strip(_QUOTES)}'''"
    return line
