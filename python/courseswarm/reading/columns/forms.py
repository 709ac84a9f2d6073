"""What the exports of forms need: who responded, and which response is their last."""

import re
from collections import defaultdict
from datetime import date
from itertools import islice

from courseswarm.reading.cells.text import Unreadable, fold, quote, tidy, words
from courseswarm.reading.cells.times import dates
from courseswarm.reading.columns import fitting
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import simplify
from courseswarm.reading.tables.layouts import COMPLETION_TIME, EMAIL
from courseswarm.reading.tables.table import Table

Moment = tuple[date, int]


def identify_respondents(students: Table) -> None:
    """In Microsoft Forms, `ID` is only the number of the response."""
    if simplify(students.headers.get("id", "")) != "id" or "id" in students.layout.mapping:
        return
    keys = {simplify(column.header): column for column in reversed(students.unread)}
    # In every language, the times of starting and finishing follow it, and then the address.
    second, third, fourth = (
        [c for c in students.unread if [c.header] == students.header[n : n + 1]] for n in (1, 2, 3)
    )
    is_form = all(c and all(c[0].cells[:5]) and are_timestamps(c[0]) for c in (second, third))
    addresses = [c for c in fourth if is_form and all("@" in cell for cell in c.cells)]
    if not addresses and keys.keys().isdisjoint(COMPLETION_TIME):
        return
    named = (keys[name] for name in (*students.layout.names["id"], *EMAIL) if name in keys)
    for column in (*named, *addresses):
        if not {"anonymous", ""}.issuperset(map(words, column.cells)):
            students.unread.append(Column(students.headers["id"], students.cells["id"]))
            students.adopt("id", column)
            if is_form and "timestamp" not in students.layout.mapping:
                students.adopt("timestamp", third[0])
            return


def are_timestamps(column: Column) -> bool:
    """Judged by the first few cells."""
    try:
        first = list(islice(column.texts(), 5))
        return bool(first) and all(":" in cell and _moments(cell, None) for cell in first)
    except Unreadable:
        return False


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
    said = re.sub(r"(?<=[0-9]\.) (?=[0-9]{1,2}[. ])", "", fold(text))  # 2027. 8. 16
    said = re.sub(r"^([0-9]{1,2}[.-][0-9]{1,2}[.-])(?=[0-9]{2}\b)", r"\g<1>20", said)  # 16.8.27
    day = re.search(dates.DATE, said)
    is_open = day_first is None and not (day and "." in day[0])
    orders = (True, False) if is_open else (day_first,)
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
