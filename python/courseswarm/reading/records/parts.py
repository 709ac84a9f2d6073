"""Parts and links. Under a header such as `Type`, not every value is a part."""

from collections import defaultdict
from typing import Any

from courseswarm.reading.cells import parts
from courseswarm.reading.cells.text import quote
from courseswarm.reading.records.spellings import Spellings
from courseswarm.reading.tables.headers import simplify
from courseswarm.reading.tables.table import Table


def _is_inferred(table: Table, field: str) -> bool:
    """Whether the field comes from a column that has another name, and that nobody mapped."""
    return simplify(table.headers.get(field, field)) != field and field not in table.layout.mapping


def read_parts(table: Table) -> list[str | None]:
    """Where they are inferred, `LEC 01` is `Lecture`, and `Online` is a whole course."""
    spelled = Spellings()
    if not _is_inferred(table, "part"):
        return table.column("part", spelled.one)
    first: dict[str, str] = {}

    def part(text: str) -> str | None:
        label = None if parts.is_whole_course(text) else spelled.one(text)
        if label and (kind := parts.kind(label)):
            return first.setdefault(kind, label.strip("0123456789 -"))
        return label

    return table.column("part", part)


def read_links(table: Table) -> list[str | None]:
    """In PeopleSoft, the associated class 9999 goes with any."""
    spelled, is_inferred = Spellings(), _is_inferred(table, "link")
    return table.column(
        "link", lambda text: None if is_inferred and text == "9999" else spelled.one(text)
    )


def settle_inferred_parts(table: Table, read: dict[str, list[Any]]) -> None:
    """Judges each inferred part by the other parts of its course."""
    if not _is_inferred(table, "part"):
        return
    courses = [frozenset(objectives or ()) for objectives in read["objectives"]]
    kinds = {part: set(parts.kind(part).split()) for part in set(read["part"]) - {None}}
    parts_of = defaultdict(set)
    for course, part in zip(courses, read["part"], strict=True):
        parts_of[course].add(part)
    unknown = defaultdict(list)
    for index, (course, part) in enumerate(zip(courses, read["part"], strict=True)):
        others = parts_of[course] - {None, part}
        is_self_paced = not read["meets"][index] and read["hours"][index] is not None
        if part is None or (is_self_paced and not others):  # as a lone recorded lecture is
            read["part"][index] = None
        elif any(kinds[other] and kinds[other] < kinds[part] for other in others):
            read["part"][index] = None  # `Lecture/Lab` beside `Lecture` is another way to take it
        elif others and not kinds[part]:
            unknown[part].append(index)
    for part, rows in unknown.items():
        message = (
            f"{quote(part)} was read as a part, which a student takes with the course's other "
            "parts. If the row is a whole course, leave this blank."
        )
        table.warn(rows[0], "part", message + table.also(rows))
