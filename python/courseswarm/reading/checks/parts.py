"""Warnings about courses in parts that nobody could take whole."""

from collections import defaultdict
from collections.abc import Sequence

from courseswarm._curriculum.paths import Attendance
from courseswarm.model.cohort import Course, subject_key
from courseswarm.reading.cells.text import listing, quote
from courseswarm.reading.tables.table import Table


def warn_of_parts(
    courses: Sequence[Course], attendance: Sequence[Attendance], table: Table
) -> None:
    rows_of_course = defaultdict(list)
    for index, course in enumerate(courses):
        if course.part:
            rows_of_course[subject_key(course)].append(index)
    for rows in rows_of_course.values():
        first, parts = rows[0], list(dict.fromkeys(courses[index].part for index in rows))
        if len(parts) == 1:
            continue
        name = quote("; ".join(courses[first].objectives))
        links = {courses[index].link for index in rows}
        parts_of_links = {(courses[index].link, courses[index].part) for index in rows}
        if "" not in links and len(parts_of_links) == len(links):
            message = (
                f"each link of {name} has a single part, so a student takes only one of "
                f"{listing(parts)}. Give sections that go together the same link."
            )
            table.warn(first, "link", message)
        elif not attendance[first].can_be_taken_whole:
            message = (
                f"nobody can take {name} whole: no sections of {listing(parts)} go together. "
                "Check their periods, times, seats, links and parents."
            )
            table.warn(first, "part", message)
