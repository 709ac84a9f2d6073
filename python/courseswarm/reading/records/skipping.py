"""Rows of a whole catalogue that cannot be planned, and that the plan can do without."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from courseswarm.model.cohort import Student
from courseswarm.model.requests import Vocabulary
from courseswarm.reading.cells.lists import Names
from courseswarm.reading.cells.times import terms
from courseswarm.reading.cells.times.schedules import is_to_be_arranged
from courseswarm.reading.records.timing import date_columns
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.table import Table

_TERMS = ("term", "periods")

Columns = Mapping[str, list[Names | None]]  # objectives, requires and corequisites


class Wanted(NamedTuple):
    students: Sequence[Student]
    pins: Table
    vocabulary: Vocabulary

    def rows(self, table: Table, lists: Columns) -> set[int]:
        """Those that a student could want: for a goal or a pin, or for what such a row needs."""
        teachers, rows_of_id = defaultdict(list), defaultdict(list)
        ids = [cell.strip() for cell in table.cells["id"]]
        for index, names in enumerate(lists["objectives"]):
            rows_of_id[ids[index]].append(index)
            for name in names or ():
                teachers[name].append(index)
        goals = {(s.goals, s.knows) for s in self.students}
        asked = {
            n for own, known in goals for n in self.vocabulary.objectives(own) if n not in known
        }
        waiting = [index for name in asked for index in teachers.pop(name, ())]
        waiting += chain(
            *(rows_of_id.pop(id.strip(), ()) for id in self.pins.cells.get("course", ()))
        )
        found = set()
        while waiting:
            if (index := waiting.pop()) not in found:
                found.add(index)
                waiting += rows_of_id.pop(ids[index], ())
                clauses = chain(lists["requires"][index] or (), lists["corequisites"][index] or ())
                needed = chain(
                    lists["objectives"][index] or (), *map(self.vocabulary.alternatives, clauses)
                )
                waiting += chain(*(teachers.pop(name, ()) for name in needed))
        return found


def rows_to_keep(table: Table, lists: Columns, wanted: Wanted, context: Context) -> Sequence[int]:
    cells = table.cells.get("meets", [])
    unset = set(filter(is_to_be_arranged, set(cells)))
    arranged = []
    if unset:
        needed = wanted.rows(table, lists)
        arranged = [i for i, cell in enumerate(cells) if cell in unset and i not in needed]
    skipped: set[int] = set()
    for field, rows, why in (
        ("meets", arranged, "has no time yet, and no student needs it"),
        ("start_date", _outside(table, context), "runs outside all the periods"),
        *((f, _in_other_terms(table, f, context), "runs in none of the terms") for f in _TERMS),
    ):
        if rows and len(skipped.union(rows)) < len(table):
            table.warn(rows[0], field, f"skipped this row, which {why}.{table.also(rows)}")
            skipped.update(rows)
    if skipped and "parent" in table.cells:
        skipped.update(_descendants(table, skipped))
    return [i for i in range(len(table)) if i not in skipped] if skipped else range(len(table))


def _descendants(table: Table, skipped: set[int]) -> list[int]:
    """The rows that can be taken only with a section that is gone."""
    ids, children = [cell.strip() for cell in table.cells["id"]], defaultdict(list)
    for index, parent in enumerate(table.cells["parent"]):
        children[parent.strip()].append(index)
    gone = set(ids) - {id for index, id in enumerate(ids) if index not in skipped} - {""}
    found = [index for id in gone for index in children.pop(id, ())]
    for index in found:  # grows as it goes
        found += children.pop(ids[index], ()) if ids[index] else ()
    return found


def _outside(table: Table, context: Context) -> list[int]:
    if "start_date" not in table.cells and "end_date" not in table.cells:
        return []
    dates = list(zip(*date_columns(table, context), strict=True))
    outside = {
        (a, b)
        for a, b in set(dates)
        if not (a and b and b < a) and not context.periods_between(a, b)
    }
    return [index for index, pair in enumerate(dates) if pair in outside]


def _in_other_terms(table: Table, field: str, context: Context) -> list[int]:
    cells, named = table.cells.get(field, []), context.settings.terms
    others = {cell for cell in set(cells) if named and terms.is_not_planned(cell, named)}
    return [index for index, cell in enumerate(cells) if cell in others]
