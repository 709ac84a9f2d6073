"""Each of the core's obstacles in words: what is in the way, and what would help.

Most have their sentence beside their rule, in the core, and `_FIELDS` fills in its braces. The few
that take more than one form are written here.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from courseswarm._curriculum import NONE, reasons
from courseswarm.model import times
from courseswarm.model.cohort import Course, reserved_seats
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.catalogue import CREDIT_STEPS
from courseswarm.planning.wording import (
    amount,
    count,
    course_of,
    duration,
    label,
    offering_labels,
    schedule,
    series,
)

OBSTACLES = {obstacle.name: obstacle for obstacle in reasons.OBSTACLES}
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
        own = _SENTENCES.get(self.miss.obstacle)
        sentence = (own and own(self)) or OBSTACLES[self.miss.obstacle].sentence.format_map(
            _Fields(self)
        )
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
        return course_of(self.instance, offering)

    def name(self, offerings: Iterable[int]) -> str:
        return offering_labels(self.instance, offerings, _MOST_NAMED)

    def when(self, offering: int) -> str:
        pattern = self.instance.offerings[offering].pattern
        if pattern == NONE:
            return "self-paced"
        return schedule(self.instance.patterns[pattern], self.zone)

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
    course = case.instance.first_teaching.get(case.goal)
    if course is None:
        return f'No course teaches "{case.goal}". Add one that does, or correct the goal.'
    since = case.instance.history.from_period
    when = "in any period" if since == 1 else f"from {case.instance.calendar.name(since)} on"
    return f"{label(course)} teaches it, but does not run {when}. Running it would help."


def _full(case: Case) -> str:
    stuck = sorted(case.miss.stuck, key=lambda index: case.instance.offerings[index].period)
    if parallel := sorted((*stuck, *case.miss.rivals)) if case.miss.rivals else []:
        course = case.course_of(stuck[0])
        tied = course.link or any(case.course_of(o).parent for o in case.miss.route)
        others = case.other_sections(stuck[0]) if tied else []
        scope = f"that go with {case.name(others)}" if others else f'for "{course.objectives[0]}"'
        every = "Both" if len(parallel) == 2 else f"All {len(parallel):,}"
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


def _barred_by_result(case: Case) -> str:
    """Empty if it is a pin of the user's own."""
    for offering, result, period in case.barred:
        if offering == case.miss.offering:
            return (
                f'They {result} their course for "{case.goal}" in '
                f"{case.instance.calendar.name(period)}, and can take it again only in a later "
                "period. One in which they could take it would help."
            )
    return ""


_SENTENCES = {
    "not_taught": _not_taught,
    "pins": _barred_by_result,
    "full": _full,
    "holds_minimum": _holds_minimum,
    "nothing": _nothing,
}


def _gaps(case: Case) -> str:
    gaps = schedule(case.miss.gaps, case.zone)
    return "then" if gaps == case.when(case.miss.offering) else gaps


def _lacking(case: Case) -> str:
    is_before = case.miss.obstacle == "prerequisite"
    named = [case.objectives[base] for base, _ in case.miss.lacking]
    named = named or [*(case.course.requires if is_before else case.course.corequisites)]
    return series([f'"{name}"' for name in named])


def _causes(case: Case) -> str:
    results = {"pins": "whose courses a result or a pin rules out"} if case.barred else {}
    causes = (
        f'"{case.objectives[base]}", {results.get(why, OBSTACLES[why].of_prerequisite)}'
        for base, why in case.miss.lacking
    )
    return ", and ".join(causes) or f"{_lacking(case)}, to which no way was found"


def _travel(case: Case) -> str:
    travel = case.instance.cohort.settings.travel
    sites = {case.course_of(o).site for o in (*case.miss.stuck, *case.miss.rivals)} - {""}
    return f", with {duration(travel)} between sites" if travel and len(sites) > 1 else ""


def _pool_seats(case: Case) -> str:
    pools = (limit for limit in case.instance.limits if limit.pool)
    return count(next(p.seats for p in pools if case.miss.stuck[0] in p.offerings), "seat")


def _reserved_groups(case: Case) -> str:
    seats = reserved_seats(case.course_of(case.miss.stuck[0])).items()
    return series([f'"{group}"' for group, number in seats if number and group not in case.limit])


# A sentence may also name any attribute of the Case, such as {goal} or {course.difficulty}.
_FIELDS: dict[str, Callable[[Case], object]] = {
    "offering": lambda case: case.subject,
    "title": lambda case: label(case.course),
    "part": lambda case: case.course.part or "course",
    "length": lambda case: duration(case.instance.offerings[case.miss.offering].minutes),
    "meetings": lambda case: case.when(case.miss.offering),
    "admitted": lambda case: " or ".join(f'"{group}"' for group in case.course.only),
    "stuck": lambda case: case.name(case.miss.stuck),
    "rivals": lambda case: case.name(case.miss.rivals),
    "stuck_with_times": lambda case: case.timed(case.miss.stuck),
    "rivals_with_times": lambda case: case.timed(case.miss.rivals),
    "first": lambda case: case.name(case.miss.stuck[:1]),
    "minimum": lambda case: case.course_of(case.miss.stuck[0]).minimum,
    "pool": lambda case: case.course_of(case.miss.stuck[0]).pool,
    "excess_time": lambda case: duration(case.miss.excess),
    "limit_time": lambda case: duration(times.to_minutes(case.limit)),
    "enough_time": lambda case: duration(times.to_minutes(case.limit) + case.miss.excess),
    "limit_courses": lambda case: count(case.limit, "course"),
    "enough_courses": lambda case: amount(case.limit + case.miss.excess),
    "limit_credits": lambda case: count(case.limit, "credit"),
    "enough_credits": lambda case: amount(case.limit + case.miss.excess / CREDIT_STEPS),
    "gaps": _gaps,
    "lacking": _lacking,
    "causes": _causes,
    "travel": _travel,
    "pool_seats": _pool_seats,
    "reserved_groups": _reserved_groups,
}


class _Fields:
    """Works out only the fields that a sentence names."""

    def __init__(self, case: Case) -> None:
        self._case = case

    def __getitem__(self, name: str) -> object:
        return _FIELDS[name](self._case) if name in _FIELDS else getattr(self._case, name)
