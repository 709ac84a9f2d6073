"""Each student's requests: from a column of goals, from ranked choices, or from the settings."""

from courseswarm.model.errors import Problem
from courseswarm.model.requests import Vocabulary
from courseswarm.reading import limits
from courseswarm.reading.cells.lists import Names
from courseswarm.reading.columns import rankings
from courseswarm.reading.records import choices
from courseswarm.reading.records.objectives import Lists, joined
from courseswarm.reading.settings import values
from courseswarm.reading.settings.given import Given
from courseswarm.reading.tables import headers
from courseswarm.reading.tables.table import Table


class Goals:
    def __init__(self, students: Table, courses: Table, given: Given) -> None:
        """Finds their columns."""
        self._table = students
        self._rankings = rankings.find_rankings(students, courses)
        self._choose: int = given.get("choose", values.choose, 1)
        self.fields = [f for r in self._rankings if not r.objectives for f in r.fields]
        if "choose" in given.entries and not self._rankings:
            given.warn("choose", 'was ignored, as no columns rank choices. Write "2 of A > B > C".')
        if "goals" not in students.headers and "goals" not in students.layout.mapping:
            usual = students.layout.names["goals"]
            if noted := [c for c in students.unread if headers.without_notes(c.header) in usual]:
                students.adopt("goals", *noted)
        if "goals" in given.entries and "goals" in students.headers:
            given.warn("goals", "was ignored, since the students have a column of goals.")
        elif "goals" in given.entries:
            students.cells["goals"] = [given.entries["goals"].text] * len(students)
        elif "goals" not in students.headers and not self._rankings and students.header:
            message = headers.missing("goals", students.header, students.layout)
            message += ' Or head columns "Choice 1", "Choice 2", or set "goals" for everyone.'
            students.findings.problems.append(Problem(message, students.name, students.header_row))
            students.refused.update(range(len(students)))

    def notes(self) -> tuple[str, ...]:
        if not self._rankings:
            return ()
        return (rankings.describe(self._table, self._rankings, self._choose),)

    def read(self, lists: Lists) -> list[Names | None]:
        table = self._table
        choose = [number or self._choose for number in table.column("choose", values.choose)]
        ranked = (choices.ranked_requests(table, r, lists, choose) for r in self._rankings)
        return joined(lists.requests("goals"), *ranked)


def distinct(table: Table, goals: list[Names | None], vocabulary: Vocabulary) -> list[Names | None]:
    """The goals with equal requests counted once, as `A or B` and `B or A` are."""
    lists = [cell for cell in goals if cell and len(cell) > 1]  # one request is within the limit
    requests = {text: vocabulary.request(text) for text in set().union(*lists)}
    keys = {text: (need, frozenset(ranks)) for text, (need, ranks) in requests.items()}
    if len(set(keys.values())) < len(keys):
        kept = {cell: tuple({keys[text]: text for text in cell}.values()) for cell in set(lists)}
        goals = [cell and kept.get(cell, cell) for cell in goals]
    most = max((request.need for request in requests.values()), default=1)
    if most * max(map(len, lists), default=0) > limits.GOALS:
        for index, cell in enumerate(goals):
            if (count := sum(vocabulary.request(text).need for text in cell or ())) > limits.GOALS:
                message = f"there are {count:,} goals. The limit is {limits.GOALS}."
                table.refuse(index, "goals", message)
    return goals
