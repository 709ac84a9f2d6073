"""Carrying edits over to newer files. Each is kept, unless the files changed the same thing."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort, Course, Pin, reserved_seats, subject_key
from courseswarm.planning.editing import edits
from courseswarm.planning.wording import count, label
from courseswarm.reading.cells.times.zones import as_iana


@dataclass(frozen=True)
class Originals:
    """What the files said, wherever an edited cohort differs from them."""

    courses: tuple[Course, ...] = ()  # that were changed or cancelled
    pins: tuple[Pin, ...] = ()  # that were lifted
    added_courses: tuple[str, ...] = ()  # the files have none of these
    added_pins: tuple[Pin, ...] = ()


def originals(files: Cohort, edited: Cohort) -> Originals:
    courses, pins = set(map(_as_saved, edited.courses)), set(edited.pins)
    filed_ids, filed_pins = {course.id for course in files.courses}, set(files.pins)
    return Originals(
        courses=tuple(c for c in files.courses if _as_saved(c) not in courses),
        pins=tuple(pin for pin in files.pins if pin not in pins),
        added_courses=tuple(c.id for c in edited.courses if c.id not in filed_ids),
        added_pins=tuple(pin for pin in edited.pins if pin not in filed_pins),
    )


def unedited(edited: Cohort, said: Originals) -> Cohort:
    """The cohort as the files had it, though its courses and pins may be in another order."""
    touched = {*said.added_courses, *(course.id for course in said.courses)}
    added_pins = set(said.added_pins)
    return edited._with(
        courses=(*(c for c in edited.courses if c.id not in touched), *said.courses),
        pins=(*(pin for pin in edited.pins if pin not in added_pins), *said.pins),
    )


class Carried:
    """`cohort` is `newer` with the edits that made `edited` from `older`.

    `kept` and `dropped` name the edits in words. Those to pins are named only if the files overrule
    them. `shift` is added to each period that an edit names, while the files' own stay as written.
    """

    def __init__(self, older: Cohort, edited: Cohort, newer: Cohort, shift: int = 0) -> None:
        self.shift = shift
        self._older, self._edited, self.cohort = older, edited, newer
        self._was, self._mine, self._new = map(_by_id, (older, edited, newer))
        self.kept: list[str] = []
        self.dropped: list[str] = []
        self._carry_seats()
        self._carry_pools()
        self._carry_added_sections()
        self._carry_pins()
        self._carry_cancelled_periods()
        self._carry_cancelled_sections()

    def _note(self, edit: str, is_kept: bool) -> bool:
        (self.kept if is_kept else self.dropped).append(edit)
        return is_kept

    def _shifted(self, periods: Iterable[int]) -> tuple[int, ...]:
        """Without those that now come before the start."""
        return tuple(period + self.shift for period in periods if period + self.shift >= 1)

    def _shifted_pins(self, pins: Iterable[Pin]) -> list[Pin]:
        """Without those whose period now comes before the start."""
        moved = (replace(p, period=p.period + self.shift) if p.period else p for p in pins)
        return [pin for pin in moved if pin.period is None or pin.period >= 1]

    def _in_all_three(self) -> list[tuple[Course, Course, Course]]:
        """Each course as it was, as it was edited, and as it is now."""
        shared = (id for id in self._new if id in self._was and id in self._mine)
        return [(self._was[id], self._mine[id], self._new[id]) for id in shared]

    def _carry_seats(self) -> None:
        courses = _by_id(self.cohort)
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
        self.cohort = self.cohort._with(courses=tuple(courses.values()))

    def _carry_pools(self) -> None:
        was, mine, new = map(_pool_sizes, (self._older, self._edited, self.cohort))
        for pool in (pool for pool in new if pool in was and pool in mine):
            if (size := mine[pool]) in (was[pool], new[pool]):
                continue
            members = [course for course in self.cohort.courses if course.pool == pool]
            fits = not size or all(course.minimum <= size for course in members)
            if self._note(f"{_seats(size)} in the pool {pool}", fits and new[pool] == was[pool]):
                self.cohort = edits.resized(self.cohort, members[0], members[0].capacity, size)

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
                and max(periods, default=1) <= self.cohort.settings.periods
            )
            if self._note(f"the extra section {label(course)}", has_place):
                added = replace(course, periods=periods)
                self.cohort = self.cohort._with(courses=(*self.cohort.courses, added))

    def _carry_pins(self) -> None:
        # A pin that went with a cancelled section was not lifted, and returns with that section.
        calendar = Calendar(self._edited.settings)
        running = (
            pin
            for pin in self._older.pins
            if pin.course in self._mine
            and pin.period in (None, *calendar.periods_of(self._mine[pin.course]))
        )
        was, mine, new = map(_by_pair, (running, self._edited.pins, self.cohort.pins))
        pins: list[Pin] = []
        for pair in new | mine:
            old, own, filed = (side.get(pair, []) for side in (was, mine, new))
            is_edited = set(own) != set(old)
            is_refiled = set(filed) not in (set(old), set(self._shifted_pins(old)))
            own = self._shifted_pins(own)
            pins += own if is_edited and not is_refiled else filed
            if is_edited and is_refiled and set(own) != set(filed):
                self.dropped.append("the change to the pin of {} on {}".format(*pair))
        pins = [pin for pin in edits.pins_that_apply(self.cohort, pins) if self._has_offering(pin)]
        self.cohort = self.cohort._with(pins=tuple(pins))

    def _has_offering(self, pin: Pin) -> bool:
        """An edited pin may ask for a period in which its course no longer runs."""
        periods = self._new[pin.course].periods if pin.course in self._new else ()
        if not periods or pin.period in (None, *periods) or pin in self.cohort.pins:
            return True
        self.dropped.append(f"the pin of {pin.student} on {pin.course}")
        return False

    def _carry_cancelled_periods(self) -> None:
        before, now = Calendar(self._edited.settings), Calendar(self.cohort.settings)
        for was, mine, new in self._in_all_three():
            if mine.periods == was.periods:
                continue
            cancelled = set(before.periods_of(was)) - set(before.periods_of(mine))
            is_unchanged = new.periods in (was.periods, self._shifted(was.periods) or None)
            for period in sorted(set(self._shifted(cancelled)).intersection(now.periods_of(new))):
                edit = f"{label(new)} cancelled in {now.name(period)}"
                course = _by_id(self.cohort).get(new.id)
                if course and self._note(edit, is_unchanged):
                    self.cohort = edits.cancelled(self.cohort, course, period)

    def _carry_cancelled_sections(self) -> None:
        """One that the files changed comes back, with the sections that it needs."""
        by_subject = defaultdict[frozenset[str], list[Course]](list)
        for id, course in self._new.items():
            if id in self._was and id not in self._mine:
                by_subject[subject_key(course)].append(course)
        for sections in by_subject.values():
            changed = {c.id for c in sections if _as_saved(c) != _as_saved(self._was[c.id])}
            without = self.cohort
            for course in sections:
                if course.id not in changed and course.id in _by_id(without):
                    without = edits.cancelled(without, course)
            before, after = _by_id(self.cohort), _by_id(without)
            if changed <= after.keys():
                self.cohort = without
            else:
                after = before
            # New sections may have gone too, such as another lab of a cancelled lecture.
            gone = (course for id, course in before.items() if id not in after)
            self.kept += (f"{label(course)} cancelled" for course in gone)
            self.dropped += (f"{label(c)} cancelled" for c in sections if c.id in after)


def _as_saved(course: Course) -> Course:
    """Saving respells a time zone, and that is no edit."""
    return replace(course, timezone=as_iana(course.timezone)) if course.timezone else course


def _by_id(cohort: Cohort) -> dict[str, Course]:
    return {course.id: course for course in cohort.courses}


def _by_pair(pins: Iterable[Pin]) -> dict[tuple[str, str], list[Pin]]:
    pairs = defaultdict(list)
    for pin in pins:
        pairs[pin.student, pin.course].append(pin)
    return dict(pairs)


def _pool_sizes(cohort: Cohort) -> dict[str, int | None]:
    """Any one of a pool's rows may give its size."""
    sizes: dict[str, int | None] = {}
    for course in cohort.courses:
        if course.pool and sizes.get(course.pool) is None:
            sizes[course.pool] = course.pool_capacity
    return sizes


def _seats_suffice(course: Course) -> bool:
    """For its minimum size and its reserved seats, either of which the files may have raised."""
    if course.capacity is None:
        return not course.reserved
    too_few = 0 < course.capacity < course.minimum
    return not too_few and sum(reserved_seats(course).values()) <= course.capacity


def _seats(number: int | None) -> str:
    return "no limit on the seats" if number is None else count(number, "seat")
