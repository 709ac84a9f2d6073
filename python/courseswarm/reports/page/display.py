"""A whole plan as the app's pages and downloads show it. Each part is worked out when needed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import IO, Any, NamedTuple

import numpy as np

from courseswarm.model.bulk import without_garbage_collection
from courseswarm.model.cohort import Course, Student
from courseswarm.planning import wording
from courseswarm.planning.outcome import Outcome
from courseswarm.reports.page import render
from courseswarm.reports.page.searches import HasOutcome, Searched, as_run
from courseswarm.reports.tables import file_tables
from courseswarm.reports.workbook import write_workbook


class Offered(NamedTuple):
    """A course in a period, with the numbers of students who take it and who wait for it."""

    course: Course
    period: int
    taken: int
    waiting: int
    is_wanted: bool  # someone lacks only seats, one of them here


class Display:
    """Of a Result, and of the search that made its plan, if one did. Students go by their id."""

    def __init__(self, result: HasOutcome, searched: Searched | None, note: str = "") -> None:
        self.outcome = outcome = copy(result._outcome)  # for the templates of the report
        self._instance = outcome.instance
        outcome.run = searched and as_run(searched, outcome.plan)
        if note:
            outcome.cohort = outcome.cohort._with(notes=(*outcome.cohort.notes, note))

    @without_garbage_collection()
    def work_out(self) -> None:
        """All that is slow, so that no page has to wait for it."""
        _ = self.sections, self.filters, self._course_words, self._student_words
        _ = self.outcome.waiting_lists, self.outcome.waiting

    @cached_property
    def sections(self) -> dict[str, Any]:
        return render.report_sections(self.outcome)

    @cached_property
    def filters(self) -> dict[str, str]:
        return dict(render.filters(self.outcome))

    @property
    def key_figures(self) -> Iterator[tuple[str, str, str]]:
        return render.key_figures(self.outcome)

    @property
    def spans_terms(self) -> bool:
        return self.outcome.spans_terms

    def report(self) -> str:
        return render.render_report(self.outcome)

    def write_workbook(self, file: IO[bytes]) -> None:
        write_workbook(file, self.outcome, file_tables(self.outcome))

    def goals(self, student: str) -> tuple[int, int]:
        """How many are met, of how many."""
        return goals_of(self.outcome, self._instance.student_index[student])

    def courses_of(self, student: str) -> list[str]:
        path = self.outcome.paths[self._instance.student_index[student]]
        return [step.course.id for step in path.steps]

    def students(self, query: str, choice: str) -> list[Student]:
        """`choice` is a filter of the report. Whoever has exactly this id comes first."""
        found = _matching(self._student_words, query) if query else range(len(self._everyone))
        chosen = set(self._chosen(choice)) if choice else None
        listed = [index for index in found if chosen is None or index in chosen]
        if (exact := self._instance.student_index.get(query.strip())) in listed:
            listed.insert(0, listed.pop(listed.index(exact)))
        return [self._everyone[index] for index in listed]

    def offerings(self, query: str, choice: str) -> list[tuple[str, int]]:
        """The id and period of each that matches."""
        instance, courses = self._instance, set(_matching(self._course_words, query))
        found = [index for index, o in enumerate(instance.offerings) if o.course in courses]
        if choice == "waited":
            waiting = np.diff(self.outcome.waiting_lists.starts).tolist()
            found = sorted(filter(waiting.__getitem__, found), key=lambda index: -waiting[index])
        elif choice == "empty":
            found = [index for index in found if not self.outcome.seated[index]]
        return list(map(list(instance.offering_index).__getitem__, found))

    def open_periods(self, course: Course) -> list[int]:
        periods = sorted(self._instance.calendar.periods_of(course))
        return [p for p in periods if (course.id, p) in self._instance.offering_index]

    def offered(self, course: str, period: int) -> Offered:
        outcome, index = self.outcome, self._instance.offering_index[course, period]
        own = outcome.cohort.courses[self._instance.offerings[index].course]
        taken, waiting = int(outcome.seated[index]), len(outcome.waiting_lists.row(index))
        return Offered(own, period, taken, waiting, index in outcome.waiting)

    def roster(self, course: str, period: int) -> list[Student]:
        plan, index = self.outcome.plan, self._instance.offering_index[course, period]
        return [self._everyone[s] for s in plan.owners()[plan.items == index].tolist()]

    def waiting_list(self, course: str, period: int) -> list[Student]:
        waiting = self.outcome.waiting_lists.row(self._instance.offering_index[course, period])
        return [self._everyone[s] for s in waiting.tolist()]

    @property
    def _everyone(self) -> Sequence[Student]:
        return self.outcome.cohort.students

    def _chosen(self, choice: str) -> Iterable[int]:
        outcome, index_of = self.outcome, self._instance.student_index.__getitem__
        if choice in ("served", "unserved"):
            is_chosen = (outcome.goals_missed == 0) == (choice == "served")
            return map(int, np.flatnonzero(is_chosen).tolist())
        if choice == "pinned":
            return (index_of(pin.student) for pin in outcome.cohort.pins)
        if choice == "delayed":
            return (index_of(delay.student) for delay in outcome.delays)
        misses = outcome.misses
        chosen = misses.passed_over if choice == "passed" else misses.unmet.for_reasons(choice)
        return map(int, chosen.students.tolist())

    @cached_property
    def _course_words(self) -> list[str]:
        courses = self.outcome.cohort.courses
        return [_words(c.id, c.title, c.part, c.meets, *c.objectives) for c in courses]

    @cached_property
    def _student_words(self) -> list[str]:
        steps = self.outcome.paths.steps
        labels = steps.column.map(lambda step: _words(wording.label(step.course))).tolist()
        starts = steps.starts.tolist()
        return [
            " ".join([_words(s.id, s.name, *s.goals), *labels[starts[n] : starts[n + 1]]])
            for n, s in enumerate(self._everyone)
        ]


def goals_of(outcome: Outcome, student: int) -> tuple[int, int]:
    goals = int(outcome.review.goals[student])
    return goals - int(outcome.goals_missed[student]), goals


def _words(*texts: str) -> str:
    """So that "elodie" finds "Élodie"."""
    if not (text := " ".join(texts)).isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return text.casefold()


def _matching(texts: Sequence[str], query: str) -> list[int]:
    found = list(range(len(texts)))
    for word in set(_words(query).split()):
        found = [index for index in found if word in texts[index]]
    return found
