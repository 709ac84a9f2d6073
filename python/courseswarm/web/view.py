"""One version, ready for the pages. What is slow is worked out when a page first needs it."""

import threading
from collections import defaultdict
from copy import copy
from functools import cached_property

import courseswarm as cs
from courseswarm.model.calendar import Calendar
from courseswarm.model.plan import Plan
from courseswarm.reports.page.closeup import CloseUp
from courseswarm.reports.page.display import Display
from courseswarm.reports.page.searches import Searched
from courseswarm.web.store.edits import Edit
from courseswarm.web.store.versions import Version

# A draft and its copies pass one live model along, and take calls from one thread at a time.
_DRAFTS = threading.Lock()


class View:
    """Without a plan, nobody takes anything. Its `draft` is never edited."""

    def __init__(self, version: Version, draft: cs.Draft | None = None) -> None:
        self.version, self.cohort, self.plan = version, version.cohort, version.plan or Plan(())
        record = version.record
        self.draft = draft or cs.Draft(self.cohort, self.plan, from_period=record.from_period)
        self.violations = self.draft.violations
        self.searched = Searched(record.search, record.aim, record.seed) if record.search else None
        self.close_up = CloseUp(self.draft, self.searched)
        self.calendar = Calendar(self.cohort.settings)
        self.students = {student.id: student for student in self.cohort.students}
        self.courses = {course.id: course for course in self.cohort.courses}

    def worked_out(self) -> "View":
        if self.version.plan is not None:
            self.display.work_out()
        return self

    @cached_property
    def result(self) -> cs.Result:
        return self.draft.result(since=self.version.previous)

    @cached_property
    def display(self) -> Display:
        return Display(self.result, self.searched)

    @cached_property
    def last_with_result(self) -> int:
        """Among the periods that are over."""
        first, rows = self.version.record.from_period, self.plan.enrolments
        return max([0, *(row.period for row in rows if row.result and row.period < first)])

    @cached_property
    def taken(self) -> dict[str, list[tuple[int, str]]]:
        """Each student's periods and courses. In order, so that equal schedules are equal."""
        taken = defaultdict(list)
        for row in self.plan.enrolments:
            taken[row.student].append((row.period, row.course))
        return {student: sorted(own) for student, own in taken.items()}

    def taken_of(self, student: str, numbering: "View") -> list[tuple[int, str]]:
        """Their periods and courses, with the periods numbered as in another version."""
        shift = numbering.version.record.shift - self.version.record.shift
        return [(period + shift, course) for period, course in self.taken.get(student, ())]

    def zone_of(self, student: cs.Student) -> str:
        return student.timezone or self.cohort.settings.timezone

    def moves_from(self, student: str, course: str, period: int) -> tuple[cs.Move, ...]:
        with _DRAFTS:
            return self.draft.moves_from(student, course, period)

    def moves_toward(self, student: str, goal: str) -> tuple[cs.Move, ...]:
        with _DRAFTS:
            return self.draft.moves_toward(student, goal)

    def edited(self, edit: Edit) -> cs.Draft:
        with _DRAFTS:
            edit.apply(draft := copy(self.draft))
        return draft
