"""What the exports of forms need: who responded, their last response, and grids of free times."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from datetime import date

from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, quote, tidy, words
from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.languages import is_weekday
from courseswarm.reading.columns import fitting
from courseswarm.reading.tables.headers import BRACKETED, simplify
from courseswarm.reading.tables.layouts import COMPLETION_TIME, EMAIL
from courseswarm.reading.tables.table import Column, Table

_TICKED = ("yes", "y", "x", "1", "true", "ok", "available", "free", "✓", "✔")
_UNTICKED = NOTHING | {"no", "n", "0", "false", "unavailable", "not available", "busy"}
_NEGATIVE = re.compile(r"\b(not|cannot|unavailab\w*|busy|conflicts?|unable|avoid)\b|n't")

Moment = tuple[date, int]


def identify_respondents(students: Table) -> None:
    """In Microsoft Forms, `ID` is only the number of the response."""
    keys = {simplify(column.header): column for column in reversed(students.unread)}
    is_numbered = simplify(students.headers.get("id", "")) == "id"
    if (
        not is_numbered
        or "id" in students.layout.mapping
        or keys.keys().isdisjoint(COMPLETION_TIME)
    ):
        return
    for column in (keys[name] for name in (*students.layout.names["id"], *EMAIL) if name in keys):
        if not {"anonymous", ""}.issuperset(map(words, column.cells)):
            students.unread.append(Column(students.headers["id"], students.cells["id"]))
            students.adopt("id", column)
            return


def keep_last_responses(students: Table, day_first: bool | None) -> None:
    """Rows with one timestamp are one response, so they merge as other rows with one id do."""
    fitting.adopt_fitting(students, "timestamp", lambda text: _moments(text, None))
    if "timestamp" not in students.cells:
        return
    stamps = students.cells["timestamp"]
    if day_first is None:
        day_first = dates.day_comes_first(stamps)
    responses = defaultdict(list)
    for index, id in enumerate(map(str.strip, students.cells["id"])):
        responses[id.lower() if "@" in id else id].append(index)
    replaced: set[int] = set()
    for id, rows in responses.items():
        if id and len(rows) > 1:
            last = _latest(rows, stamps, day_first)
            earlier = [row for row in rows if stamps[row] != stamps[last]]
            replaced.update(earlier)
            students.warn(
                last, "id", _on_responses(students, id, earlier or rows[:-1], not earlier)
            )
    students.keep([index for index in range(len(students)) if index not in replaced])


def _on_responses(students: Table, id: str, others: list[int], is_tie: bool) -> str:
    rows = ", ".join(str(students.numbers[row]) for row in others[:10])
    if is_tie:
        return f"{quote(id)} has the same timestamp in row {rows}, so the rows were joined."
    return f"{quote(id)} responded more than once. This response replaces that in row {rows}."


def _latest(rows: list[int], stamps: list[str], day_first: bool | None) -> int:
    """The last row, unless the timestamps show another to be later however they are read."""
    try:
        moments = {row: _moments(tidy(stamps[row]), day_first) for row in rows}
    except Unreadable:
        return rows[-1]
    by_day, by_month = (max(rows, key=lambda row: (moments[row][way], row)) for way in (0, -1))
    return max(by_day, by_month)


def _moments(text: str, day_first: bool | None) -> list[Moment]:
    """The readings of a timestamp: with the day first, and then with the month first."""
    said = fold(text)
    day = re.search(dates.DATE, said)
    orders = (True, False) if day_first is None else (day_first,)
    days = [reading for order in orders if day for reading in dates.readings(day[0], order)]
    if not day or not days:
        raise Unreadable("is not a date and a time.")
    rest, seconds = said[day.end() :], 0
    if clock := re.search("([0-9]{1,2})[:.]([0-9]{2})(?:[:.]([0-9]{2}))?", rest):
        hour = int(clock[1])
        if half := re.search(r"(p\.? ?m|下午|午後|오후)|a\.? ?m|上午|午前|오전", rest):
            hour = hour % 12 + 12 * bool(half[1])
        seconds = hour * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    return [(reading, seconds) for reading in days]


def join_time_grids(
    students: Table, parse: Callable[[str, list[str]], Callable[[str], object]]
) -> None:
    """Make one column of those for each time, with days in the cells, or for each day, with times.

    `parse` gives the parser for a field with some cells.
    """
    grids = defaultdict(list)
    for column in students.unread:
        bracketed = BRACKETED.fullmatch(column.header)
        question, label = (fold(bracketed[1]), bracketed[2]) if bracketed else ("", column.header)
        field = "prefers" if "prefer" in question else "available"
        is_taken = field in students.headers or field in students.layout.mapping
        if is_taken or _NEGATIVE.search(question) or not _may_be_a_time(label):
            continue
        windows = Column(column.header, [_window(label, cell) for cell in column.cells])
        check = parse(field, [label, *windows.cells])
        with suppress(Unreadable):
            check(label)
            if not fitting.misfit(students, field, windows, check):
                grids[field].append((column, windows))
    for field, grid in grids.items():
        if len(grid) < 2 and not BRACKETED.fullmatch(grid[0][0].header):
            continue
        students.adopt(field, *(column for column, _ in grid))
        rows = zip(*(windows.cells for _, windows in grid), strict=True)
        students.cells[field] = ["; ".join(filter(None, row)) for row in rows]
        if field == "available" and (
            blank := [i for i, c in enumerate(students.cells[field]) if not c]
        ):
            message = 'no time is ticked, so it was read as always free. Or set "max_courses" to 0.'
            students.warn(blank[0], field, message + students.also(blank))


def _may_be_a_time(label: str) -> bool:
    return len(label) < 60 and (any(map(str.isdigit, label)) or is_weekday(label))


def _window(label: str, cell: str) -> str:
    if words(cell) in _UNTICKED:
        return ""
    if words(cell) in _TICKED:
        return label
    listed = re.sub("[;|\n]", ", ", cell.strip("; "))
    has_hours = re.search(
        "[0-9] ?[-–~:h]|[0-9] ?[ap]m|[0-9] to ", re.sub(dates.DATE, "", fold(label))
    )
    return f"{listed} {label}" if has_hours else f"{label} {listed}"
