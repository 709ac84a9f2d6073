"""One version, with all that is slow worked out at once, so that no page has to wait for it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from courseswarm._curriculum.live import Model
from courseswarm.api.inputs import prepare
from courseswarm.model.bulk import without_garbage_collection
from courseswarm.model.cohort import Course, Student
from courseswarm.model.plan import Plan
from courseswarm.planning import wording
from courseswarm.planning.editing.moves import Moves
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.steps import step_of
from courseswarm.planning.search.options import Options
from courseswarm.planning.search.run import Run
from courseswarm.reports.explanation import when
from courseswarm.reports.page import render
from courseswarm.web.store.searches import as_found
from courseswarm.web.store.versions import Version

T = TypeVar("T")


class View:
    """Students and offerings are known by their index. Without a plan, nobody takes anything."""

    @without_garbage_collection()
    def __init__(self, version: Version) -> None:
        self.version, self.cohort, self.plan = version, version.cohort, version.plan or Plan(())
        self.outcome = outcome = self._outcome()
        self.instance = outcome.instance
        self.courses = {course.id: course for course in self.cohort.courses}
        self.pins = _grouped((pin.student, pin) for pin in self.cohort.pins)
        # In order, so that equal schedules compare as equal.
        self.taken = _grouped((r.student, (r.period, r.course)) for r in self.plan.enrolments)
        for own in self.taken.values():
            own.sort()
        past = self.instance.history.past
        self.last_with_result = max([0, *(row.period for row in past if row.result)])
        self.missed: list[int] = outcome.goals_missed.tolist()
        if version.plan is not None:
            self.moves = Moves(self.instance, Model(self.instance.native, outcome.plan))
            self.sections = render.report_sections(outcome)
            self.filters = dict(render.filters(outcome))
            self._course_words = [
                _words(c.id, c.title, c.part, c.meets, *c.objectives) for c in self.cohort.courses
            ]
            self._student_words = self._words_of_students()
            _ = outcome.paths.steps, outcome.waiting_lists, outcome.goals_met  # each is cached

    def _outcome(self) -> Outcome:
        record, cohort, _, previous = self.version
        first = record.from_period
        instance = prepare(cohort, previous or self.plan, first)
        taken, unknown = instance.encode(r for r in self.plan.enrolments if r.period >= first)
        options = Options(aim=record.aim, seed=record.seed)
        run = Run(options, as_found(record.search, taken)) if record.search else None
        return Outcome(instance, taken, run, previous is not None, unknown)

    def offering(self, index: int) -> tuple[Course, int]:
        """Its course, and its period from 1."""
        offering = self.instance.offerings[index]
        return self.cohort.courses[offering.course], offering.period + 1

    def settled(self, from_period: int) -> Plan:
        """The rows that no search may change: those before this period, or decided by a result."""
        rows, ended = self.plan.enrolments, self.instance.history.ended_seats
        return Plan(tuple(r for r in rows if r.period < from_period or r.result or r[:3] in ended))

    def taken_of(self, student: str, numbering: "View") -> list[tuple[int, str]]:
        """Their periods and courses, with the periods numbered as in another version."""
        shift = numbering.version.record.shift - self.version.record.shift
        return [(period + shift, course) for period, course in self.taken.get(student, ())]

    def when(self, offering: int, zone: str) -> str:
        return when(step_of(self.instance, self.instance.offerings[offering]), zone)

    def students(self, query: str, choice: str) -> list[int]:
        """`choice` is a filter of the report. Whoever has exactly this id comes first."""
        found = _matching(self._student_words, query)
        if choice:
            found = list(filter(set(self._chosen(choice)).__contains__, found))
        if (exact := self.instance.student_index.get(query.strip())) in found:
            found.insert(0, found.pop(found.index(exact)))
        return found

    def _chosen(self, choice: str) -> Iterable[int]:
        outcome, index_of = self.outcome, self.instance.student_index.__getitem__
        if choice in ("served", "unserved"):
            return (
                s for s, missed in enumerate(self.missed) if bool(missed) == (choice != "served")
            )
        if choice == "pinned":
            return map(index_of, self.pins)
        if choice == "delayed":
            return (index_of(delay.student) for delay in outcome.delays)
        misses = outcome.misses
        chosen = misses.passed_over if choice == "passed" else misses.unmet.for_reasons(choice)
        return map(int, chosen.students.tolist())

    def offerings(self, query: str, choice: str) -> list[int]:
        courses = set(_matching(self._course_words, query))
        found = [index for index, o in enumerate(self.instance.offerings) if o.course in courses]
        if choice == "waited":
            waiting = np.diff(self.outcome.waiting_lists.starts).tolist()
            return sorted(filter(waiting.__getitem__, found), key=lambda index: -waiting[index])
        seated = self.outcome.seated
        return [index for index in found if not seated[index]] if choice == "empty" else found

    def _words_of_students(self) -> list[str]:
        labels = {id: _words(wording.label(course)) for id, course in self.courses.items()}

        def words(student: Student) -> Iterator[str]:
            yield _words(student.id, student.name, *student.goals)
            yield from (labels.get(id, "") for _, id in self.taken.get(student.id, ()))

        return [" ".join(words(student)) for student in self.cohort.students]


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


def _grouped(pairs: Iterable[tuple[str, T]]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return dict(groups)
