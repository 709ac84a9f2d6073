"""`Draft`: a plan that is being edited by hand."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Literal, NamedTuple, NoReturn, Self

from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import aligned, require_cohort
from courseswarm.api.result import Result, as_plan, file_of
from courseswarm.model.arguments import one_of, whole
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Course, Pin
from courseswarm.model.errors import InputError
from courseswarm.model.plan import TAUGHT_NOTHING, Enrolment, Plan
from courseswarm.planning.editing import edits, moves
from courseswarm.planning.editing.live import LivePlan
from courseswarm.planning.editing.since import Since
from courseswarm.planning.instance.replanning import with_history
from courseswarm.planning.violations import Violation
from courseswarm.planning.wording import count, label
from courseswarm.reading import limits
from courseswarm.reading.checks.catalogue import fault_of_seats
from courseswarm.reports.explanation import explanation

_Rows = tuple[Enrolment, ...]
# Among schedules that meet their goals equally well, a student keeps what they have.
_BEST_FOR_ONE = "served,goals_met,rank_sum,changes"


class Move(NamedTuple):
    """A change to one student's courses. `faults` are the rules that it would newly break."""

    student: str
    joins: tuple[Enrolment, ...]
    leaves: tuple[Enrolment, ...]
    faults: tuple[Violation, ...] = ()
    goals_gained: int = 0
    rank_sum_change: int = 0


class _State(NamedTuple):
    """The cohort, and the rows of the student whom an edit is about, if there is one."""

    cohort: Cohort
    student: str | None = None
    rows: _Rows = ()


class Draft:
    """A cohort and a plan that stay in memory, to be edited by hand.

    `plan` and `from_period` are as in `check`. An edit may break rules, and `violations` then says
    where. One that makes no sense raises InputError, and changes nothing. `copy.copy` cheaply gives
    a draft to edit apart from this one. Edit a draft and its copies from one thread at a time.
    """

    def __init__(self, cohort: Cohort, plan: object = None, *, from_period: int = 1) -> None:
        require_cohort(cohort)
        self._from_period = whole("from_period", from_period, 1, cohort.settings.periods)
        self._cohort, self._given, self._source = cohort, Plan(()), file_of(plan)
        if plan is not None:
            self._cohort, self._given = aligned(cohort, as_plan(plan))
        self._students = {student.id: index for index, student in enumerate(cohort.students)}
        grouped = defaultdict[str, list[Enrolment]](list)
        for row in self._given.enrolments:
            grouped[row.student].append(row)
        self._rows = {id: tuple(rows) for id, rows in grouped.items()}
        self._built: LivePlan | None = None
        self._earlier: list[_State] = []

    @property
    def cohort(self) -> Cohort:
        """With the edits to its pins and courses."""
        return self._cohort

    @property
    def plan(self) -> tuple[Enrolment, ...]:
        """Every row, by student. Unlike a result's, it keeps those of cancelled courses."""
        return tuple(chain.from_iterable(self._rows.values()))

    @property
    def settled(self) -> tuple[Enrolment, ...]:
        """The rows that no move or search changes: those that are over, or decided by a result."""
        first, ended = self._from_period, self._live.instance.history.ended_seats
        return tuple(r for r in self.plan if r.period < first or r.result or r[:3] in ended)

    @property
    def violations(self) -> tuple[Violation, ...]:
        """Where the plan breaks the rules now."""
        return self._live.violations

    def result(self, *, since: object = None) -> Result:
        """The plan as `check` scores it. Its `changes` and `delays` are those `since` a plan."""
        if since is None:
            return Result(self._live.outcome, self._source)
        _, earlier = aligned(self._cohort, as_plan(since))
        return Result(Since(self._live.outcome, self.settled, earlier), file_of(since))

    def explain(self, student: str) -> str:
        """As `Result.explain`, without working out anything about the other students."""
        return "\n".join(explanation(self._live.outcome_of(self._student(student)), student))

    def moves_from(self, student: str, course: str, period: int | None = None) -> tuple[Move, ...]:
        """To each other section of a course that they take, and each other choice that it meets.

        That section is the first of a move's `joins`, and any others are the parts that go with it.
        """
        index, live = self._student(student), self._live
        row = self._taken(student, course, period)
        offering = live.instance.offering_index.get((row.course, row.period))
        if offering is None or offering not in live.plan.row(index) or row.result:
            raise InputError(f"{student} cannot move from {course}, which is over or does not run.")
        return self._named(index, live.moves.instead_of(index, offering))

    def moves_toward(self, student: str, goal: str) -> tuple[Move, ...]:
        """Into each section for one of their goals, leaving nothing. Otherwise as `moves_from`."""
        index = self._student(student)
        goals = self._cohort.students[index].goals
        found = self._live.moves.toward(index, goals.index(one_of("goal", goal, goals)))
        return self._named(index, found)

    def best_move(self, student: str) -> Move | None:
        """To the schedule that meets their goals best, in the seats that the others leave.

        It is None if they have that already, or if no schedule that keeps their pins was found.
        """
        index, model = self._student(student), self._live.model
        own, best = model.schedule_of(index), model.best_for(index, _BEST_FOR_ONE).offerings
        if best is None or sorted(best) == sorted(own):
            return None
        now, then = model.evaluate(index, own), model.evaluate(index, best)
        joins = self._live.rows(index, (o for o in best if o not in own))
        leaves = self._live.rows(index, (o for o in own if o not in best))
        gains = then.goals_met - now.goals_met, then.rank_sum - now.rank_sum
        return Move(student, joins, leaves, (), *gains)

    def move(self, move: Move, *, pin: bool = False) -> None:
        """Their pins on what they leave are lifted. With `pin`, what they join is pinned."""
        if not isinstance(move, Move):
            raise TypeError(f"Expected a Move, not a {type(move).__name__}.")
        student = self._cohort.students[self._student(move.student)].id
        left = [self._taken(student, row.course, row.period) for row in move.leaves]
        rows = [row for row in self._rows.get(student, ()) if row not in left]
        joined = [self._new_row(student, row.course, row.period) for row in move.joins]
        for row in (*left, *joined):
            if row.period < self._from_period or row.result:
                raise InputError(f"{row.course} is over for {student} in period {row.period}.")
        for row in joined:
            if any(row[:3] == other[:3] for other in rows):
                raise InputError(f"{student} already takes {row.course} in period {row.period}.")
            rows.append(row)
        cohort = edits.unpinned(self._cohort, (Pin(student, row.course) for row in left))
        if pin:
            cohort = edits.pinned(cohort, (Pin(student, r.course, period=r.period) for r in joined))
        self._edit(_State(cohort, student, tuple(rows)))

    def pin(self, pin: Pin) -> None:
        """It replaces the student's other pins on that course. The plan stays as it is."""
        self._student(pin.student), self._course(pin.course)
        one_of("rule", pin.rule, ("must", "never"))
        pin = replace(pin, period=self._period(pin.period))
        self._edit_pins(pin.student, edits.pinned(self._cohort, [pin]))

    def unpin(self, student: str, course: str) -> None:
        """Lifts any pins of the student on the course."""
        self._student(student), self._course(course)
        self._edit_pins(student, edits.unpinned(self._cohort, [Pin(student, course)]))

    def record(
        self,
        student: str,
        course: str,
        result: Literal["passed", "failed", "dropped"],
        *,
        period: int | None = None,
    ) -> None:
        """How a course ended for a student. `period` is needed if they take it more than once."""
        taken = self._taken(student, course, period)
        ended = taken._replace(result=one_of("result", result, ("passed", *TAUGHT_NOTHING)))
        rows = tuple(ended if row[:3] == taken[:3] else row for row in self._rows[student])
        self._edit(_State(self._cohort, student, rows))

    def set_seats(self, course: str, seats: int | None) -> None:
        """In every period in which it runs. None is no limit. Nobody loses their seat."""
        own = self._course(course)
        changed = replace(own, capacity=_enough(seats, [own] * (seats != own.capacity)))
        if fault := fault_of_seats(changed):
            raise InputError(f"{label(own)}: {fault[1]}")
        self._edit(_State(edits.with_courses(self._cohort, [changed])))

    def set_pool_seats(self, pool: str, seats: int | None) -> None:
        """The seats that the courses of a pool share. None is no limit."""
        members = [course for course in self._cohort.courses if pool and course.pool == pool]
        if not members:
            raise InputError(f'There is no pool "{pool}".')
        seats = _enough(seats, members * all(c.pool_capacity != seats for c in members))
        changed = (replace(course, pool_capacity=seats) for course in members)
        self._edit(_State(edits.with_courses(self._cohort, changed)))

    def cancel(self, course: str, period: int | None = None) -> None:
        """In one period or in all. The sections that need it go too, and so do their pins.

        Their students' rows stay, and count as violations until the next re-plan.
        """
        cohort = edits.cancelled(self._cohort, self._course(course), self._period(period))
        if not cohort.courses:
            raise InputError("That would leave no course at all.")
        self._edit(_State(cohort))

    def undo(self) -> bool:
        """Takes back the last edit that still stands. It is False if there is none."""
        if not self._earlier:
            return False
        self._become(self._earlier.pop())
        return True

    def __copy__(self) -> Self:
        """It has nothing to undo."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _rows=dict(self._rows), _earlier=[])
        return twin

    def __reduce__(self) -> NoReturn:
        raise TypeError("A Draft cannot be pickled. Pickle its result(), or its cohort and plan.")

    def __repr__(self) -> str:
        return f"Draft(students={len(self._students)}, edits={len(self._earlier)})"

    @property
    def _live(self) -> LivePlan:
        """Built at the first question, so that edits alone cost next to nothing."""
        if self._built is None:
            plan = replace(self._given, enrolments=self.plan)
            instance = with_history(self._cohort, plan, self._from_period)
            self._built = LivePlan(instance, *instance.encode(instance.history.ahead))
        return self._built

    def _edit_pins(self, student: str, cohort: Cohort) -> None:
        self._edit(_State(cohort, student, self._rows.get(student, ())))

    def _edit(self, state: _State) -> None:
        before = _State(self._cohort, state.student, self._rows.get(state.student or "", ()))
        self._become(state)
        self._earlier.append(before)

    def _become(self, state: _State) -> None:
        cohort, student, rows = state
        live, self._built, self._cohort = self._built, None, cohort
        if student is None:
            self._built = live and live.with_courses(cohort.courses)
            return
        before, self._rows[student] = self._rows.get(student, ()), rows
        if live and {row for row in before if row.result} == {row for row in rows if row.result}:
            self._built = live.with_student(cohort, student, rows)

    def _named(self, student: int, found: Iterable[moves.Move]) -> tuple[Move, ...]:
        id, rows = self._cohort.students[student].id, self._live.rows
        return tuple(
            Move(
                id,
                rows(student, dict.fromkeys((move.offering, *move.joins))),
                rows(student, move.leaves),
                move.faults,
                move.goals_gained,
                move.rank_sum_change,
            )
            for move in found
        )

    def _student(self, id: str) -> int:
        if id not in self._students:
            raise InputError(f"There is no student {_quoted(id)}.")
        return self._students[id]

    def _course(self, id: str) -> Course:
        if course := next((course for course in self._cohort.courses if course.id == id), None):
            return course
        raise InputError(f"There is no course {_quoted(id)}.")

    def _period(self, period: int | None) -> int | None:
        return None if period is None else whole("period", period, 1, self._cohort.settings.periods)

    def _taken(self, student: str, course: str, period: int | None) -> Enrolment:
        self._student(student)
        own = self._rows.get(student, ())
        found = {r.period: r for r in own if r.course == course and period in (None, r.period)}
        if not found:
            when = "" if period is None else f" in period {period}"
            raise InputError(f"{student} does not take {course}{when}.")
        if len(found) > 1:
            raise InputError(f"{student} takes {course} more than once. Name the period.")
        return found.popitem()[1]

    def _new_row(self, student: str, id: str, period: int) -> Enrolment:
        course, period = self._course(id), whole("period", period, 1)
        if period not in Calendar(self._cohort.settings).periods_of(course):
            raise InputError(f"{label(course)} does not run in period {period}.")
        return Enrolment(student, period, id, "", tuple(course.objectives))


def _enough(seats: int | None, courses: Sequence[Course]) -> int | None:
    """Too few seats for a section's minimum size would cancel it without saying so."""
    if seats is None:
        return None
    seats = whole("seats", seats, 0, limits.COUNT)
    for course in courses:
        if 0 < seats < course.minimum:
            raise InputError(
                f"{label(course)} has a minimum size of {course.minimum:,}, so it cannot run "
                f"with {count(seats, 'seat')}. Give it more, or cancel it."
            )
    return seats


def _quoted(id: object) -> str:
    return f'"{id}"' if isinstance(id, str) else f"{id!r}, as ids are text"
