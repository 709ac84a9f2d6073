"""The settings on a sheet: a name and its value on each row, or in each column."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from courseswarm.reading.settings.names import LISTS, NAMES, Entry
from courseswarm.reading.settings.values import why_a_note
from courseswarm.reading.tables.headers import simplify


class _Cell(NamedTuple):
    place: int  # along its line
    text: str
    row: int

    @property
    def setting(self) -> str:
        return NAMES.get(simplify(self.text), "")


Line = list[_Cell]  # the filled cells of a row, or of a column if the names stand in one row


def sheet_entries(rows: Iterable[list[str]]) -> Iterator[Entry]:
    """A list goes on in the cells beside and below its first value. Each is an entry."""
    lines = _lines(rows)
    remarks = _remarks(lines)

    @cache
    def resembles_remarks(setting: str, place: int) -> bool:
        return any(not why_a_note(setting, remark) for remark in remarks[place])

    def items(name: _Cell, cells: Line) -> Iterator[Entry]:
        for place, text, row in cells:
            is_among_remarks = place > name.place + 1 and place in remarks
            if not (is_among_remarks and why_a_note(name.setting, text)):
                is_remark = is_among_remarks and resembles_remarks(name.setting, place)
                yield Entry(name.text.strip(), text, row, is_remark=is_remark)

    head: Line = []  # the line that names the list in hand
    for line in lines:
        name, value = line[0], _value(line)
        if head and _continues(head, line):
            yield from items(head[0], line)
            continue
        head = line if name.setting in LISTS else []
        is_heading = not value.text or _heads_values(value)
        if head:
            yield from items(name, line[1:])
        elif not is_heading or name.setting or name.text.startswith("columns."):
            yield Entry(name.text.strip(), value.text, value.row)


def _lines(rows: Iterable[list[str]]) -> list[Line]:
    lines = [
        line
        for number, row in enumerate(rows, 1)
        if (line := [_Cell(place, text, number) for place, text in enumerate(row) if text.strip()])
    ]
    begin_with_names = sum(bool(line[0].setting) for line in lines)
    for index, line in enumerate(lines[:-1]):
        are_goals = line[0].setting == "goals" and begin_with_names > 1  # one may be `Travel`
        if sum(bool(cell.setting) for cell in line) > 1 and not are_goals:
            return _columns(lines[index:])
    return lines


def _columns(rows: list[Line]) -> list[Line]:
    """Under a row of names. A column without one counts only where it may continue a list."""
    columns = defaultdict(list)
    for place, row in enumerate(rows):
        for cell in row:
            columns[cell.place].append(cell._replace(place=place))
    lines, follows_list = [], False
    for _, line in sorted(columns.items()):
        if line[0].place == 0:
            follows_list = line[0].setting in LISTS
        if line[0].place == 0 or follows_list:
            lines.append(line)
    return lines


def _value(line: Line) -> _Cell:
    """The cell next to the name, which may be empty."""
    name, *others = line
    is_filled = others and others[0].place == name.place + 1
    return others[0] if is_filled else name._replace(text="")


def _heads_values(cell: _Cell) -> bool:
    return simplify(cell.text).rstrip("0123456789") in ("value", "values")


def _remarks(lines: list[Line]) -> dict[int, list[str]]:
    """By their place: the headings after `value`, and what follows a setting's only value."""
    found = defaultdict(list)
    for line in lines:
        if line[0].setting not in ("", *LISTS) or _heads_values(_value(line)):
            for cell in line:
                if cell.place > line[0].place + 1 and not _heads_values(cell):
                    found[cell.place].append(cell.text)
    return found


def _continues(head: Line, line: Line) -> bool:
    """Whether a line holds more items of the list that `head` names."""
    name, first = head[0], line[0]
    is_setting = first.setting or first.text.startswith("columns.")
    if first.place > name.place:
        return not (is_setting and _value(line).text)
    if first.place < name.place or is_setting:
        return False
    # Right under the name. Any text could be a goal, so there the name must stand alone.
    if name.setting == "goals":
        return len(head) == len(line) == 1
    return not why_a_note(name.setting, first.text)
