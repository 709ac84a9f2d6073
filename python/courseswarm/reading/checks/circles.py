"""Prerequisites that need each other."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from courseswarm.model.cohort import Course
from courseswarm.reading.cells.text import quote
from courseswarm.reading.tables.table import Table

_CIRCLE_SHOWN = 8

Alternatives = Mapping[str, tuple[str, ...]]  # of each clause


def warn_of_circles(
    courses: Sequence[Course], alternatives: Alternatives, taught: set[str], table: Table
) -> None:
    for index, circle in _circles(courses, alternatives, taught):
        names = [quote(name) for name in (*circle[:_CIRCLE_SHOWN], circle[0])]
        names[-1:-1] = ["others"] * (len(circle) > _CIRCLE_SHOWN)
        table.warn(
            index,
            "requires",
            f"the prerequisites are circular: {names[0]} needs {', which needs '.join(names[1:])}. "
            "Only a student who already knows one of them can begin.",
        )


def _circles(
    courses: Sequence[Course], alternatives: Alternatives, taught: set[str]
) -> Iterator[tuple[int, list[str]]]:
    """Circles of objectives that need each other, each with the index of a course in it."""
    ways = {clause: taught.intersection(names) for clause, names in alternatives.items()}
    needs = [{clause for clause in course.requires if ways[clause]} for course in courses]
    waiting = defaultdict(list)
    for index, clauses in enumerate(needs):
        for clause in clauses:
            for name in ways[clause]:
                waiting[name].append((index, clause))
    reached: set[str] = set()
    ready = [index for index, clauses in enumerate(needs) if not clauses]
    while ready:
        for name in set(courses[ready.pop()].objectives) - reached:
            reached.add(name)
            for index, clause in waiting[name]:
                if needs[index] == {clause}:
                    ready.append(index)
                needs[index].discard(clause)

    # Every objective that is left needs another that is left, so each walk ends in a circle.
    teacher = {o: i for i, c in enumerate(courses) for o in c.objectives if o not in reached}
    for name in teacher:
        walk = []
        while name not in reached:
            reached.add(name)
            walk.append(name)
            name = min(ways[min(needs[teacher[name]])])
        if name in walk:
            yield teacher[name], walk[walk.index(name) :]
