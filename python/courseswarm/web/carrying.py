"""Carrying edits over to newer files. Each is kept, unless the files changed the same thing."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from copy import copy
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import courseswarm as cs
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import reserved_seats, subject_key
from courseswarm.reading.cells.times.zones import as_iana
from courseswarm.reports.page.words import count, label


@dataclass(frozen=True)
class Originals:
    """What the files said, wherever an edited cohort differs from them."""

    courses: tuple[cs.Course, ...] = ()  # that were changed or cancelled
    pins: tuple[cs.Pin, ...] = ()  # that were lifted
    added_courses: tuple[str, ...] = ()  # the files have none of these
    added_pins: tuple[cs.Pin, ...] = ()


class Editable(NamedTuple):
    """The parts of a cohort that the app can edit."""

    courses: tuple[cs.Course, ...]
    pins: tuple[cs.Pin, ...]


def originals(files: cs.Cohort | Editable, edited: cs.Cohort) -> Originals:
    courses, pins = _by_id(edited), set(edited.pins)
    filed_ids, filed_pins = {course.id for course in files.courses}, set(files.pins)
    return Originals(
        courses=tuple(c for c in files.courses if not _are_alike(c, courses.get(c.id))),
        pins=tuple(pin for pin in files.pins if pin not in pins),
        added_courses=tuple(c.id for c in edited.courses if c.id not in filed_ids),
        added_pins=tuple(pin for pin in edited.pins if pin not in filed_pins),
    )


def unedited(edited: cs.Cohort, said: Originals) -> Editable:
    """The courses and pins as the files had them, though they may be in another order."""
    touched = {*said.added_courses, *(course.id for course in said.courses)}
    added_pins = set(said.added_pins)
    return Editable(
        courses=(*(c for c in edited.courses if c.id not in touched), *said.courses),
        pins=(*(pin for pin in edited.pins if pin not in added_pins), *said.pins),
    )


class Carried:
    """`cohort` is `newer` with the edits that made `edited` from `older`.

    `kept` and `dropped` name the edits in words. Those to pins are named only if the files overrule
    them. `shift` is added to each period that an edit names, while the files' own stay as written.
    """

    def __init__(
        self,
        older: Editable,
        edited: cs.Cohort,
        newer: cs.Cohort,
        shift: int,
        *,
        keep_courses: bool = True,
    ) -> None:
        self.shift = shift
        self._older, self._newer = older, newer
        self._edited = Editable(edited.courses if keep_courses else older.courses, edited.pins)
        self._old_calendar = Calendar(edited.settings)
        self._was, self._mine, self._new = _by_id(older), _by_id(self._edited), _by_id(newer)
        self.kept: list[str] = []
        self.dropped: list[str] = []
        self._courses = dict(self._new)
        self._carry_seats()
        self._carry_pools()
        self._carry_added_sections()
        self.cohort = _rebuilt(newer, tuple(self._courses.values()), self._carried_pins())
        self._carry_cancelled_periods()
        self._carry_cancelled_sections()

    def _note(self, edit: str, is_kept: bool) -> bool:
        (self.kept if is_kept else self.dropped).append(edit)
        return is_kept

    def _shifted(self, periods: Iterable[int]) -> tuple[int, ...]:
        """Without those that now come before the start."""
        return tuple(period + self.shift for period in periods if period + self.shift >= 1)

    def _shifted_pins(self, pins: Iterable[cs.Pin]) -> list[cs.Pin]:
        """Without those whose period now comes before the start."""
        moved = (replace(p, period=p.period + self.shift) if p.period else p for p in pins)
        return [pin for pin in moved if pin.period is None or pin.period >= 1]

    def _in_all_three(self) -> list[tuple[cs.Course, cs.Course, cs.Course]]:
        """Each course as it was, as it was edited, and as it is now."""
        shared = (id for id in self._new if id in self._was and id in self._mine)
        return [(self._was[id], self._mine[id], self._new[id]) for id in shared]

    def _carry_seats(self) -> None:
        courses = self._courses
        for was, mine, new in self._in_all_three():
            if mine.reserved not in (was.reserved, new.reserved):
                changed = replace(new, reserved=mine.reserved)
                is_kept = new.reserved == was.reserved and _seats_suffice(changed)
                if self._note(f"fewer reserved seats in {label(new)}", is_kept):
                    courses[new.id] = changed
            if mine.capacity not in (was.capacity, new.capacity):
                changed = replace(courses[new.id], capacity=mine.capacity)
                is_kept = new.capacity == was.capacity and _seats_suffice(changed)
                if self._note(f"{_seats(mine.capacity)} in {label(new)}", is_kept):
                    courses[new.id] = changed

    def _carry_pools(self) -> None:
        was, mine, new = map(_pool_sizes, (self._was, self._mine, self._courses))
        for pool in (pool for pool in new if pool in was and pool in mine):
            if (size := mine[pool]) in (was[pool], new[pool]):
                continue
            members = [course for course in self._courses.values() if course.pool == pool]
            fits = not size or all(course.minimum <= size for course in members)
            if self._note(f"{_seats(size)} in the pool {pool}", fits and new[pool] == was[pool]):
                self._courses |= {c.id: replace(c, pool_capacity=size) for c in members}

    def _carry_added_sections(self) -> None:
        ids = {id.casefold() for id in self._new}
        kinds = {(subject_key(c), c.part, c.link) for c in self._new.values()}
        for course in self._edited.courses:
            if course.id in self._was or self._new.get(course.id) == course:
                continue
            periods = self._shifted(course.periods)
            has_place = (
                course.id.casefold() not in ids
                and (subject_key(course), course.part, course.link) in kinds
                and (not course.parent or course.parent in self._new)
                and bool(periods) == bool(course.periods)
                and max(periods, default=1) <= self._newer.settings.periods
            )
            if self._note(f"the extra section {label(course)}", has_place):
                self._courses[course.id] = replace(course, periods=periods)

    def _carried_pins(self) -> tuple[cs.Pin, ...]:
        # A pin that went with a cancelled section was not lifted, and returns with that section.
        running = (
            pin
            for pin in self._older.pins
            if pin.course in self._mine
            and pin.period in (None, *self._old_calendar.periods_of(self._mine[pin.course]))
        )
        was, mine, new = map(_by_pair, (running, self._edited.pins, self._newer.pins))
        pins: list[cs.Pin] = []
        for pair in new | mine:
            old, own, filed = (side.get(pair, []) for side in (was, mine, new))
            is_edited = set(own) != set(old)
            is_refiled = set(filed) not in (set(old), set(self._shifted_pins(old)))
            own = self._shifted_pins(own)
            pins += own if is_edited and not is_refiled else filed
            if is_edited and is_refiled and set(own) != set(filed):
                self.dropped.append("the change to the pin of {} on {}".format(*pair))
        students, last = {s.id for s in self._newer.students}, self._newer.settings.periods
        known = (pin for pin in pins if pin.student in students and pin.course in self._courses)
        return tuple(pin for pin in known if (pin.period or 1) <= last and self._has_offering(pin))

    def _has_offering(self, pin: cs.Pin) -> bool:
        """An edited pin may ask for a period in which its course no longer runs."""
        periods = self._new[pin.course].periods if pin.course in self._new else ()
        if not periods or pin.period in (None, *periods) or pin in self._newer.pins:
            return True
        self.dropped.append(f"the pin of {pin.student} on {pin.course}")
        return False

    def _carry_cancelled_periods(self) -> None:
        before, now = self._old_calendar, Calendar(self.cohort.settings)
        draft = cs.Draft(self.cohort)
        for was, mine, new in self._in_all_three():
            if mine.periods == was.periods:
                continue
            cancelled = set(before.periods_of(was)) - set(before.periods_of(mine))
            is_unchanged = new.periods in (was.periods, self._shifted(was.periods) or None)
            for period in sorted(set(self._shifted(cancelled)).intersection(now.periods_of(new))):
                edit = f"{label(new)} cancelled in {now.name(period)}"
                if new.id in _by_id(draft.cohort):
                    self._note(edit, is_unchanged and _cancel(draft, new.id, period))
        self.cohort = draft.cohort

    def _carry_cancelled_sections(self) -> None:
        """One that the files changed comes back, with the sections that it needs."""
        by_subject = defaultdict[frozenset[str], list[cs.Course]](list)
        for id, course in self._new.items():
            if id in self._was and id not in self._mine:
                by_subject[subject_key(course)].append(course)
        draft = cs.Draft(self.cohort)
        for sections in by_subject.values():
            changed = {c.id for c in sections if not _are_alike(c, self._was[c.id])}
            without = copy(draft)
            for course in sections:
                if course.id not in changed and course.id in _by_id(without.cohort):
                    _cancel(without, course.id)
            before, after = _by_id(draft.cohort), _by_id(without.cohort)
            if changed <= after.keys():
                draft = without
            else:
                after = before
            # New sections may have gone too, such as another lab of a cancelled lecture.
            gone = (course for id, course in before.items() if id not in after)
            self.kept += (f"{label(course)} cancelled" for course in gone)
            self.dropped += (f"{label(c)} cancelled" for c in sections if c.id in after)
        self.cohort = draft.cohort


def _cancel(draft: cs.Draft, course: str, period: int | None = None) -> bool:
    """It is refused if no course would be left."""
    with suppress(cs.InputError):
        draft.cancel(course, period)
        return True
    return False


def _rebuilt(
    cohort: cs.Cohort, courses: tuple[cs.Course, ...], pins: tuple[cs.Pin, ...]
) -> cs.Cohort:
    if (courses, pins) == (cohort.courses, cohort.pins):
        return cohort
    return cs.Cohort(cohort.students, courses, pins=pins, **asdict(cohort.settings))


def _are_alike(one: cs.Course, other: cs.Course | None) -> bool:
    """Saving respells a time zone, and that is no edit."""
    return one is other or (other is not None and _as_saved(one) == _as_saved(other))


def _as_saved(course: cs.Course) -> cs.Course:
    return replace(course, timezone=as_iana(course.timezone)) if course.timezone else course


def _by_id(cohort: cs.Cohort | Editable) -> dict[str, cs.Course]:
    return {course.id: course for course in cohort.courses}


def _by_pair(pins: Iterable[cs.Pin]) -> dict[tuple[str, str], list[cs.Pin]]:
    pairs = defaultdict(list)
    for pin in pins:
        pairs[pin.student, pin.course].append(pin)
    return dict(pairs)


def _pool_sizes(courses: dict[str, cs.Course]) -> dict[str, int | None]:
    """Any one of a pool's rows may give its size."""
    sizes: dict[str, int | None] = {}
    for course in courses.values():
        if course.pool and sizes.get(course.pool) is None:
            sizes[course.pool] = course.pool_capacity
    return sizes


def _seats_suffice(course: cs.Course) -> bool:
    """For its minimum size and its reserved seats, either of which the files may have raised."""
    if course.capacity is None:
        return not course.reserved
    too_few = 0 < course.capacity < course.minimum
    return not too_few and sum(reserved_seats(course).values()) <= course.capacity


def _seats(number: int | None) -> str:
    return "no limit on the seats" if number is None else count(number, "seat")
