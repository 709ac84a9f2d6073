"""Sections whose seats, pools or parents contradict each other."""

from collections.abc import Sequence

from courseswarm.model.cohort import Course, reserved_seats, subject_key
from courseswarm.reading.cells.text import quote
from courseswarm.reading.tables.table import Table


def check_catalogue(courses: Sequence[Course], table: Table) -> None:
    """Rows that have been refused are left alone, since their blanks mean nothing."""
    if table.headers.keys().isdisjoint(("minimum", "reserved", "pool", "pool_capacity", "parent")):
        return
    sound = [(i, course) for i, course in enumerate(courses) if i not in table.refused]
    pools = _pool_sizes(sound, table)
    by_id = {course.id: course for course in courses}
    refused = {courses[index].id for index in table.refused if index < len(courses)}
    circular = _in_circles(by_id)
    for index, course in sound:
        if fault := fault_of_seats(course):
            table.refuse(index, *fault)
        if doubt := _doubt_of_minimum(course, pools.get(course.pool)):
            table.warn(index, "minimum", f"nobody can attend: {doubt} Correct one.")
        if (
            course.parent
            and course.parent not in refused
            and (why := _fault_of_parent(course, by_id, circular))
        ):
            table.refuse(index, "parent", f"{quote(course.parent)} {why}")


def _pool_sizes(courses: list[tuple[int, Course]], table: Table) -> dict[str, int]:
    sizes: dict[str, int] = {}
    rows: dict[str, int] = {}
    for index, course in courses:
        if course.pool and course.pool_capacity is not None:
            row = rows.setdefault(course.pool, table.numbers[index])
            if (
                size := sizes.setdefault(course.pool, course.pool_capacity)
            ) != course.pool_capacity:
                message = (
                    f"the pool {quote(course.pool)} has {course.pool_capacity:,} seats here and "
                    f"{size:,} in row {row}. Give it one size."
                )
                table.refuse(index, "pool_capacity", message)
        elif course.pool_capacity:  # exports put 0 where there is no pool
            message = 'this course is in no pool. Name one under "pool", or leave this blank.'
            table.refuse(index, "pool_capacity", message)
    if unsized := [index for index, course in courses if course.pool and course.pool not in sizes]:
        pool = quote(next(course.pool for index, course in courses if index == unsized[0]))
        message = f'the pool {pool} has no "pool_capacity", so its courses share no seats.'
        table.warn(unsized[0], "pool", message + table.also(unsized))
    return sizes


def fault_of_seats(course: Course) -> tuple[str, str] | None:
    reserved, capacity = sum(reserved_seats(course).values()), course.capacity
    if course.reserved and capacity is None:
        return "reserved", 'seats are reserved, but there is no limit on them. Give a "capacity".'
    if capacity is not None and reserved > capacity:
        return "reserved", f"{reserved:,} seats are reserved, of only {capacity:,}. Correct one."
    return None


def _doubt_of_minimum(course: Course, pool_size: int | None) -> str:
    for seats, whose in (
        (course.capacity, "the capacity"),
        (pool_size, "the capacity of its pool"),
    ):
        if seats and course.minimum > seats:
            return f"the minimum of {course.minimum:,} is above {whose}, {seats:,}."
    return ""


def _fault_of_parent(course: Course, by_id: dict[str, Course], circular: set[str]) -> str:
    parent = by_id.get(course.parent)
    if parent is None:
        return "is not the id of a section. Correct it, or leave it blank."
    if course.id in circular:
        return "leads back to this section, so the parents are circular. Remove one."
    if not (course.part and parent.part):
        return 'and this section must each have a "part". Give them one, or use "corequisites".'
    if subject_key(parent) != subject_key(course):
        return 'teaches other objectives, so it is of another course. Use "corequisites" for that.'
    if parent.part == course.part:
        return f"is a {quote(course.part)} too, and nobody takes two. Name one of another part."
    return ""


def _in_circles(by_id: dict[str, Course]) -> set[str]:
    """The sections that are their own ancestors."""
    found: set[str] = set()
    seen: set[str] = set()
    for id in by_id:
        line = []
        while id in by_id and id not in seen:
            seen.add(id)
            line.append(id)
            id = by_id[id].parent
        found.update(line[line.index(id) :] if id in line else ())
    return found
