"""A plan in the core's live model, which follows edits to the cohort and the plan's rows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from courseswarm._curriculum import UNLIMITED
from courseswarm._curriculum.live import Model, SetCapacity, SetPoolSeats, SetSchedule, SetStudent
from courseswarm.model.cohort import Cohort, Course
from courseswarm.model.plan import Enrolment
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.editing.moves import Moves
from courseswarm.planning.instance import Instance
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.reasons.misses import Misses, find_misses
from courseswarm.planning.violations import Violation, find_violations


class LivePlan:
    """It never changes. An edit gives another, which takes over the model.

    Where the model cannot follow an edit, there is None, and the cohort must be numbered again.
    """

    def __init__(self, instance: Instance, plan: Ragged, unknown: Sequence[Enrolment]) -> None:
        self.instance, self.plan, self.unknown = instance, plan, unknown

    @cached_property
    def model(self) -> Model:
        return Model(self.instance.native, self.plan)

    @cached_property
    def moves(self) -> Moves:
        return Moves(self.instance, self.model)

    @cached_property
    def outcome(self) -> Outcome:
        return Outcome(self.instance, self.plan, unknown=self.unknown)

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """The model keeps count, so a plan that breaks no rule is not searched for them."""
        is_broken = self.unknown or self.model.score().broken
        return tuple(find_violations(self.outcome)) if is_broken else ()

    def outcome_of(self, student: int) -> Outcome:
        return _OutcomeOfOne(self, student)

    def rows(self, student: int, offerings: Iterable[int]) -> tuple[Enrolment, ...]:
        cohort, id = self.instance.cohort, self.instance.ids[student]
        own = (self.instance.offerings[index] for index in offerings)
        taken = ((cohort.courses[o.course], o.period + 1) for o in own)
        return tuple(Enrolment(id, period, c.id, "", tuple(c.objectives)) for c, period in taken)

    def with_student(self, cohort: Cohort, id: str, rows: Sequence[Enrolment]) -> "LivePlan | None":
        """The student has these `rows` and the cohort's pins. No result has changed."""
        instance, history = self.instance, self.instance.history
        # A result in an open period bears on which of the other rows count.
        if history.held or any(r.student == id or r.result == "passed" for r in history.ended):
            return None
        student, index = instance.student_index[id], instance.offering_index
        ahead = [row for row in rows if row.period >= history.from_period]
        taken = [index[r.course, r.period] for r in ahead if (r.course, r.period) in index]
        unknown = [row for row in self.unknown if row.student != id]
        unknown += (row for row in ahead if (row.course, row.period) not in index)

        model = self._give_up_model()
        record = model.record_of(student)
        record.pins = instance.pins_of(student, (pin for pin in cohort.pins if pin.student == id))
        record.previous = list(dict.fromkeys(taken))
        model.apply(SetStudent(student, record))
        model.apply(SetSchedule(student, taken))
        return _holding(model, instance.with_pins(cohort.pins, model.copy_problem()), unknown)

    def with_courses(self, courses: tuple[Course, ...]) -> "LivePlan | None":
        """The model follows changes to the sizes of sections and of pools."""
        instance = self.instance
        if instance.history.held or any(row.result == "passed" for row in instance.history.ended):
            return None  # whether a passed course still fits depends on its seats
        if len(courses) != len(instance.cohort.courses):
            return None
        edits: list[SetCapacity | SetPoolSeats] = []
        for index, (old, new) in enumerate(zip(instance.cohort.courses, courses, strict=True)):
            if old is new:
                continue
            if replace(old, capacity=new.capacity, pool_capacity=new.pool_capacity) != new:
                return None
            edits.append(SetCapacity(index, UNLIMITED if new.capacity is None else new.capacity))
        sizes = {c.pool: c.pool_capacity for c in courses if c.pool and c.pool_capacity is not None}
        if list(sizes) != instance.pools:  # a pool without a limit has no number
            return None
        before = {c.pool: c.pool_capacity for c in instance.cohort.courses if c.pool_capacity}
        for index, (pool, seats) in enumerate(sizes.items()):
            if seats != before.get(pool, 0):
                edits.append(SetPoolSeats(index, seats))

        model = self._give_up_model()
        for edit in edits:
            model.apply(edit)
        return _holding(model, instance.with_seats(courses, model.copy_problem()), self.unknown)

    def _give_up_model(self) -> Model:
        """If this plan is asked about again, it builds another."""
        model = self.model
        del self.model
        vars(self).pop("moves", None)
        return model


def _holding(model: Model, instance: Instance, unknown: Sequence[Enrolment]) -> LivePlan:
    model.forget_undo()
    live = LivePlan(instance, Ragged(*model.plan()), unknown)
    live.model = model
    return live


class _OutcomeOfOne(Outcome):
    """All that can be said of one student, without the work of saying it of everyone.

    Its plan has only their courses, but its reasons count the seats of all. Its figures, its seats
    and all that it says of other students mean nothing.
    """

    def __init__(self, live: LivePlan, student: int) -> None:
        starts, id = live.plan.starts, live.instance.cohort.students[student].id
        first, last = starts[student], starts[student + 1]
        alone = Ragged(np.clip(starts, first, last) - first, live.plan.row(student))
        super().__init__(live.instance, alone)
        self._everyone, self._student = live.outcome, student
        self.violations = tuple(fault for fault in live.violations if fault.student == id)

    @cached_property
    def misses(self) -> Misses:
        return find_misses(self.instance, self._everyone.plan, student=self._student)

    @cached_property
    def chains(self) -> list[Any]:
        """A wait for a seat depends on everyone's courses."""
        return self._everyone.chains
