"""Carrying what the user set and corrected over to newer files, unless those changed it too."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from courseswarm.reading.review.reviewing import Export, Reviewed

_CALENDAR = ("terms", "start", "period_days", "periods")


def carried_settings(
    older: Mapping[str, Any], edited: Mapping[str, Any], newer: Mapping[str, Any]
) -> dict[str, Any]:
    """`older` and `newer` are the settings of the files, and `edited` those in use."""
    groups: dict[str, tuple[str, ...]] = {name: (name,) for name in (*newer, *edited)}
    if bool(edited.get("terms")) != bool(newer.get("terms")):  # terms and periods do not mix
        groups |= dict.fromkeys(_CALENDAR, _CALENDAR)
    settings = {}
    for name, group in groups.items():
        side = edited if all(older.get(key) == newer.get(key) for key in group) else newer
        if name in side:
            settings[name] = side[name]
    return settings


def carried_corrections(export: Export, older: Reviewed, newer: Reviewed) -> Export:
    """The export of `newer`, with the corrections that `export` made to `older`.

    Both tables are as they came. Columns are matched by their headings, and rows by their ids or
    their whole text, since either may have moved.
    """
    columns = _matches(enumerate(older.header, 1), enumerate(newer.header, 1))
    ids = [column.number for column in older.feeding("id") if column.number in columns]
    same_id = _matching_rows(older, newer, {number: columns[number] for number in ids})
    same_text = _matching_rows(older, newer, columns)
    rows = same_id | same_text
    cells = [
        (rows[row], columns[column], text)
        for row, column, text in export.cells
        if row in rows
        and column in columns
        and _cell(older, row, column) == _cell(newer, rows[row], columns[column])
    ]
    # A row may have been left out for repeating an id, and that may be the only one left now.
    repeats = _repeats(older, ids), _repeats(newer, [columns[number] for number in ids])
    ignored = [
        same_text[row]
        for row in export.ignored_rows
        if row in same_text and (not ids or repeats[0][row] <= repeats[1][same_text[row]])
    ]
    return replace(
        newer.export,
        headings=sorted((columns[n], text) for n, text in export.headings if n in columns),
        ignored_columns=sorted(columns[n] for n in export.ignored_columns if n in columns),
        ignored_rows=sorted(ignored),
        cells=sorted(cells),
    )


def _cell(table: Reviewed, row: int, column: int) -> str:
    cells = table.rows[row - 1]
    return cells[column - 1].strip() if column <= len(cells) else ""


def _keys(table: Reviewed, columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
    """The text of each row in these columns, by its number."""
    columns, body = list(columns), range(table.header_row + 1, len(table.rows) + 1)
    return {row: tuple(_cell(table, row, column) for column in columns) for row in body}


def _repeats(table: Reviewed, columns: Iterable[int]) -> dict[int, int]:
    """For each row, how many have its text in these columns."""
    keys = _keys(table, columns)
    counts = Counter(keys.values())
    return {row: counts[key] for row, key in keys.items()}


def _matching_rows(older: Reviewed, newer: Reviewed, columns: Mapping[int, int]) -> dict[int, int]:
    if not columns:
        return {}
    return _matches(_keys(older, columns).items(), _keys(newer, columns.values()).items())


def _matches(
    older: Iterable[tuple[int, Hashable]], newer: Iterable[tuple[int, Hashable]]
) -> dict[int, int]:
    """The new place of each old one. A key that repeats matches in order, if it does so in both."""
    places = defaultdict[Hashable, tuple[list[int], list[int]]](lambda: ([], []))
    for side, pairs in enumerate((older, newer)):
        for place, key in pairs:
            places[key][side].append(place)
    alike = (sides for sides in places.values() if len(sides[0]) == len(sides[1]))
    return {old: new for sides in alike for old, new in zip(*sides, strict=True)}
