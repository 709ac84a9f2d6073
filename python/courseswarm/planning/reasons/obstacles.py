"""Each of the core's obstacles in words: what is in the way, and what would help."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from courseswarm._curriculum import NONE
from courseswarm.model import times
from courseswarm.model.cohort import Course, reserved_seats
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.catalogue import CREDIT_STEPS
from courseswarm.planning.wording import (
    amount,
    count,
    duration,
    label,
    offering_labels,
    schedule,
    series,
)

_MOST_NAMED = 8  # of the offerings in one sentence


class Miss(NamedTuple):
    """As the core's struct."""

    obstacle: str
    offering: int
    route: tuple[int, ...]
    stuck: tuple[int, ...]
    rivals: tuple[int, ...]
    dropped: tuple[int, ...]
    drops_more: bool
    excess: int
    gaps: tuple[times.Span, ...]
    lacking: tuple[tuple[int, str], ...]


class Case(NamedTuple):
    """All that a sentence depends on. `limit` is the student's value of the field at fault."""

    instance: Instance
    objectives: Sequence[str]
    miss: Miss
    goal: str
    is_met: bool  # the request, though by a worse choice
    zone: str
    limit: Any
    barred: tuple[tuple[int, str, int], ...]  # an offering, the result that bars it, and its period
    phrases: dict[tuple[int, str], str]  # by offering and zone; shared by the cases of a plan

    def detail(self) -> str:
        sentence = OBSTACLES[self.miss.obstacle].sentence(self)
        if self.miss.obstacle == "nothing":
            return sentence
        return sentence + self._way() + self._price()

    @property
    def course(self) -> Course:
        return self.course_of(self.miss.offering)

    @property
    def subject(self) -> str:
        return self.name([self.miss.offering])

    @property
    def would_do(self) -> str:
        return "would give them this choice" if self.is_met else "would meet this goal"

    def course_of(self, offering: int) -> Course:
        return self.instance.cohort.courses[self.instance.offerings[offering].course]

    def name(self, offerings: Iterable[int]) -> str:
        return offering_labels(self.instance, offerings, _MOST_NAMED)

    def when(self, offering: int) -> str:
        timetable = self.instance.offerings[offering].timetable
        if timetable == NONE:
            return "self-paced"
        return schedule(self.instance.timetables[timetable], self.zone)

    def timed(self, offerings: Iterable[int]) -> str:
        return series([self._timed(offering) for offering in offerings])

    def _timed(self, offering: int) -> str:
        if (key := (offering, self.zone)) not in self.phrases:
            site = self.course_of(offering).site
            at = f", at {site}" if site and self.instance.cohort.settings.travel else ""
            self.phrases[key] = f"{self.name([offering])} [{self.when(offering)}{at}]"
        return self.phrases[key]

    def other_sections(self, offering: int) -> list[int]:
        """Those of the route that make one course with an offering."""
        family = self.instance.offerings[offering].family
        others = (o for o in self.miss.route if o != offering and family != NONE)
        return [o for o in others if self.instance.offerings[o].family == family]

    def _way(self) -> str:
        """The prerequisites that would have to be added too, if any."""
        if not self.miss.route:
            return ""
        own = self.miss.offering, *self.other_sections(self.miss.offering)
        bases = [index for index in reversed(self.miss.route) if index not in own]
        return f" The way to {label(self.course)} is through {self.name(bases)}." if bases else ""

    def _price(self) -> str:
        """What would have to go, unless that is plain or has been said."""
        if not self.miss.drops_more or self.miss.obstacle == "holds_minimum":
            return ""
        return f" They would have to give up {self.name(self.miss.dropped)}."


def _not_taught(case: Case) -> str:
    teacher = case.instance.first_teachers.get(case.goal)
    if teacher is None:
        return f'No course teaches "{case.goal}". Add one that does, or correct the goal.'
    since = case.instance.history.from_period
    when = "in any period" if since == 1 else f"from {case.instance.calendar.name(since)} on"
    return f"{label(teacher)} teaches it, but does not run {when}. Running it would help."


def _counted(case: Case) -> str:
    return (
        f'They have "{case.goal}", but it counts toward another of their requests, and only once.'
    )


def _too_long(case: Case) -> str:
    length = duration(case.instance.offerings[case.miss.offering].minutes)
    return f"{label(case.course)} lasts {length}, which is longer than a period. Split it."


def _incomplete(case: Case) -> str:
    return (
        f"{case.subject} is in no whole course that they could take: a part does not run then, or "
        "links and parents let no sections go together. Check those columns."
    )


def _too_difficult(case: Case) -> str:
    needed, which = case.course.difficulty, case.course.part or "course"
    return (
        f"The easiest {which} for it, {label(case.course)}, has difficulty {needed}, and their "
        f"ability is {case.limit}. An ability of {needed}, or an easier course, would help."
    )


def _not_available(case: Case) -> str:
    meets, gaps = case.when(case.miss.offering), schedule(case.miss.gaps, case.zone)
    change = "then" if gaps == meets else gaps
    return (
        f"The nearest fit, {case.subject}, meets {meets} ({case.zone} time). "
        f"They would have to be free {change}."
    )


def _only(case: Case) -> str:
    groups = " or ".join(f'"{group}"' for group in case.course.only)
    return f"{case.subject} is only for {groups}. They would have to be in that group."


def _passed(case: Case) -> str:
    return (
        f"They passed {label(case.course)} before it taught this, and may not repeat it. "
        f'If they learned "{case.goal}" there, add it to what they know.'
    )


def _pinned(case: Case) -> str:
    for offering, result, period in case.barred:
        if offering == case.miss.offering:
            return (
                f'They {result} their course for "{case.goal}" in '
                f"{case.instance.calendar.name(period)}, and can take it again only in a later "
                "period. One in which they could take it would help."
            )
    return f"A pin says never for {case.subject}. Removing it would help."


def _lacking(case: Case, required: Iterable[str], by_when: str) -> str:
    lacking = [(f'"{case.objectives[base]}"', why) for base, why in case.miss.lacking]
    results = {"pins": "whose courses a result or a pin rules out"} if case.barred else {}
    causes = ", and ".join(
        f"{base}, {results.get(why, OBSTACLES[why].as_a_base)}" for base, why in lacking
    )
    bases = series([base for base, _ in lacking] or [f'"{name}"' for name in required])
    causes = causes or f"{bases}, to which no way was found"
    return f"{case.subject} requires {causes}. They need {bases} {by_when}."


def _prerequisite(case: Case) -> str:
    return _lacking(case, case.course.requires, "before it")


def _corequisite(case: Case) -> str:
    return _lacking(case, case.course.corequisites, "in the same period or earlier")


def _out_of_order(case: Case) -> str:
    return (
        f"Their plan has {case.name(case.miss.rivals)}, and no course is taken twice. "
        f"It would have to become {case.name(case.miss.stuck)}."
    )


def _hours(case: Case) -> str:
    has, excess = times.to_minutes(case.limit), case.miss.excess
    return (
        f"Adding {case.name(case.miss.stuck)} would go {duration(excess)} over their "
        f"{duration(has)} a period. With {duration(has + excess)} it would fit."
    )


def _over_limit(noun: str, steps: int) -> Callable[[Case], str]:
    def sentence(case: Case) -> str:
        limit = count(case.limit, noun)
        return (
            f"Adding {case.name(case.miss.stuck)} would go over their limit of {limit} a period. "
            f"With {amount(case.limit + case.miss.excess / steps)} it would fit."
        )

    return sentence


def _clash(case: Case) -> str:
    travel = case.instance.cohort.settings.travel
    sites = {case.course_of(o).site for o in (*case.miss.stuck, *case.miss.rivals)} - {""}
    between = f", with {duration(travel)} between sites" if travel and len(sites) > 1 else ""
    return (
        f"{case.timed(case.miss.stuck)} would clash with {case.timed(case.miss.rivals)}, "
        f"in {case.zone} time{between}. One of them would have to move."
    )


def _not_running(case: Case) -> str:
    first = case.miss.stuck[0]
    return (
        f"{case.name([first])} does not run, as it needs {case.course_of(first).minimum:,} "
        f"students. With them it would still be {case.miss.excess:,} short."
    )


def _full(case: Case) -> str:
    stuck = sorted(case.miss.stuck, key=lambda index: case.instance.offerings[index].period)
    if sisters := sorted((*stuck, *case.miss.rivals)) if case.miss.rivals else []:
        course = case.course_of(stuck[0])
        tied = course.link or any(case.course_of(o).parent for o in case.miss.route)
        others = case.other_sections(stuck[0]) if tied else []
        scope = f"that go with {case.name(others)}" if others else f'for "{course.objectives[0]}"'
        every = "Both" if len(sisters) == 2 else f"All {len(sisters):,}"
        return (
            f"{every} {course.part} sections {scope} are full. "
            f"One more seat in {case.name(stuck)} {case.would_do}."
        )
    seats = series([f"{case.instance.offerings[index].capacity:,}" for index in stuck])
    if len(stuck) == 1:
        state = f"is full (capacity {seats}). One more seat there"
    else:
        state = f"are full (capacities {seats}). One more seat in each"
    causes = "overbooking, a pool, reserved seats or a minimum size"
    not_enough = f"would not be enough: {causes} is in the way too"
    return f"{case.name(stuck)} {state} {not_enough if case.miss.excess else case.would_do}."


def _pool_full(case: Case) -> str:
    first = case.miss.stuck[0]
    pool = next(limit for limit in case.instance.limits if limit.pool and first in limit.offerings)
    return (
        f'{case.name([first])} shares the {count(pool.seats, "seat")} of the pool "{pool.pool}", '
        "and they are all taken. A larger pool would help."
    )


def _reserved(case: Case) -> str:
    first = case.miss.stuck[0]
    seats = reserved_seats(case.course_of(first)).items()
    groups = series([f'"{group}"' for group, number in seats if number and group not in case.limit])
    return (
        f"{case.name([first])} is not full, but its free seats are reserved for {groups}. "
        "Releasing one would help."
    )


def _holds_minimum(case: Case) -> str:
    added, dropped = case.name(reversed(case.miss.route)), case.name(case.miss.dropped)
    start = f"{added} has room, but without them" if added else "They must leave a section, but"
    return f"{start} {dropped} would fall under its minimum size."


def _nothing(case: Case) -> str:
    added, dropped = case.name(reversed(case.miss.route)), case.name(case.miss.dropped)
    if not dropped:
        return f"Adding {added} to the plan {case.would_do}."
    if not added:
        return f"Removing {dropped} from the plan {case.would_do}."
    if case.is_met:
        return f"Taking {added} instead of {dropped} {case.would_do}."
    return f"Removing {dropped} and adding {added} {case.would_do}."


class Wording(NamedTuple):
    reason: str
    sentence: Callable[[Case], str]
    field: str = ""  # of the student, which the sentence quotes
    as_a_base: str = "which they cannot learn that early"  # where it bars a prerequisite


OBSTACLES = {
    "not_taught": Wording("not_taught", _not_taught, "", "which no course teaches"),
    "counted": Wording("counted", _counted),
    "too_long": Wording("not_taught", _too_long, "", "whose courses outlast a period"),
    "incomplete": Wording("incomplete", _incomplete, "", "whose sections make no whole course"),
    "difficulty": Wording(
        "too_difficult", _too_difficult, "ability", "which is taught only above their ability"
    ),
    "availability": Wording(
        "not_available", _not_available, "", "which is taught only when they are not free"
    ),
    "only": Wording("restricted", _only, "", "which is taught only to other groups"),
    "passed": Wording(
        "barred", _passed, "", "which is taught only by a course that they have passed"
    ),
    "pins": Wording("barred", _pinned, "", "whose courses a pin rules out"),
    "prerequisite": Wording(
        "prerequisite", _prerequisite, "", "whose own prerequisites they cannot get in time"
    ),
    "corequisite": Wording(
        "prerequisite", _corequisite, "", "whose own corequisites they cannot get in time"
    ),
    "out_of_order": Wording("prerequisite", _out_of_order),
    "hours": Wording("no_hours", _hours, "hours"),
    "max_courses": Wording("no_hours", _over_limit("course", 1), "max_courses"),
    "max_credits": Wording("no_credits", _over_limit("credit", CREDIT_STEPS), "max_credits"),
    "clash": Wording("clash", _clash),
    "not_running": Wording("minimum", _not_running),
    "full": Wording("full", _full),
    "pool_full": Wording("full", _pool_full),
    "reserved": Wording("reserved", _reserved, "groups"),
    "holds_minimum": Wording("minimum", _holds_minimum),
    "nothing": Wording("not_planned", _nothing),
}
