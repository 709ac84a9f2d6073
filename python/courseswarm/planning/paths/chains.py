"""The chain of courses that decides when a student finishes, and where they wait along it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import compress, groupby
from typing import NamedTuple

from courseswarm.model.cohort import subject_key
from courseswarm.planning.figures import Assessment
from courseswarm.planning.instance import Instance
from courseswarm.planning.paths.steps import Path, Step
from courseswarm.planning.wording import count, series, short_name

_DEEPEST_RECURSION = 100
_Section = tuple[str, list[tuple[str, ...]]]  # its part, and who is exempt from its full rows


class _Limit(NamedTuple):
    """On a sum over each period. The amounts of a student's steps stand in their order."""

    unit: str
    most: float
    amounts: tuple[float, ...]


class Link(NamedTuple):
    """A course of a chain, and the periods before it in which the student was ready for it."""

    step: Step
    full: int = 0  # it ran, but had no seat left
    not_run: int = 0
    over_limit: int = 0  # all of them, if only the student's limits kept them from a free seat
    units: tuple[str, ...] = ()  # of those limits

    @property
    def waits(self) -> int:
        return self.full + self.not_run + self.over_limit


class Chain(NamedTuple):
    """Each course is the last that the next one needs, and the final one is in the last period.

    `forced` of the student's `periods` go to these courses and to waiting for them.
    """

    links: tuple[Link, ...] = ()
    forced: int = 0
    periods: int = 0
    load: str = ""  # of all their courses, if their limit lets no fewer periods hold as much

    def __bool__(self) -> bool:
        return bool(self.links)


def find_chains(assessed: Assessment, paths: Iterable[Path | None]) -> list[Chain]:
    """From the first period that is not over."""
    tracer = _Tracer(assessed)
    return [tracer.chain(path) if path else Chain() for path in paths]


def describe_chain(instance: Instance, chain: Chain) -> str:
    noun = "term" if instance.cohort.settings.terms else "period"

    def name(link: Link) -> str:
        waits = {"for a seat": link.full, "for it to run": link.not_run}
        limits = series([f"{unit}s" for unit in link.units])
        waits[f"for room under their limit on {limits}"] = link.over_limit
        waited = series([f"{count(n, noun)} {why}" for why, n in waits.items() if n])
        return short_name(link.step.course) + f" (waits {waited})" * bool(waited)

    finish = f"They finish in {instance.calendar.name(chain.links[-1].step.period)}."
    by_period = groupby(chain.links, lambda link: link.step.period)
    names = ", then ".join(" with ".join(map(name, links)) for _, links in by_period)
    if chain.load:
        finish += f" Under their limit, {chain.load} take no fewer {noun}s."
    if chain.forced == chain.periods:
        return f"{finish} The chain that {'also ' * bool(chain.load)}decides it: {names}."
    share = f"{chain.forced:,} of their {count(chain.periods, noun)}"
    return f"{finish} The longest chain that ends then accounts for {share}: {names}."


class _Tracer:
    def __init__(self, assessed: Assessment) -> None:
        self._first = assessed.instance.history.from_period
        self._alternatives = cache(assessed.instance.vocabulary.alternatives)
        self._chains = cache(self._trace)
        self._chances = cache(_Seats(assessed).chances)

    def chain(self, path: Path) -> Chain:
        past = (step for step in path.steps if step.period < self._first and step.teaches)
        known = frozenset(path.student.knows).union(*(step.course.objectives for step in past))
        ahead = tuple(step for step in path.steps if step.period >= self._first and step.teaches)
        if not ahead:
            return Chain()
        return self._chains(ahead, known, frozenset(path.student.groups), _limits(path, ahead))

    def _trace(
        self,
        steps: tuple[Step, ...],
        known: frozenset[str],
        groups: frozenset[str],
        limits: tuple[_Limit, ...],
    ) -> Chain:
        """Where a limit needs all their periods, no course is to blame for a wait."""
        load = _deciding_load(limits, steps[-1].period - self._first + 1)
        teachers = {name: step for step in reversed(steps) for name in step.course.objectives}
        chains: dict[Step, Chain] = {}

        def ending_in(step: Step) -> Chain:
            if step not in chains:
                chains[step] = Chain()  # corequisites may need each other
                chains[step] = extended(step)
            return chains[step]

        def extended(step: Step) -> Chain:
            ready, forced, before = self._first, 1, Chain()
            for start, base in sorted(self._bases(step, known, teachers), key=lambda b: -b[0]):
                lead = start >= ready and ending_in(base)
                if lead and (start, lead.forced + start - base.period) > (ready, forced):
                    ready, forced, before = start, lead.forced + start - base.period, lead
            link = Link(step) if load else self._link(step, ready, groups, steps, limits)
            forced += link.waits
            return Chain((*before.links, link), forced, step.period - self._first + 1)

        if len(steps) > _DEEPEST_RECURSION:
            for step in steps:  # in order of time, so that each finds its bases done
                ending_in(step)
        last = (ending_in(step) for step in steps if step.period == steps[-1].period)
        return max(last, key=lambda chain: chain.forced)._replace(load=load)

    def _link(
        self,
        step: Step,
        ready: int,
        groups: frozenset[str],
        steps: tuple[Step, ...],
        limits: tuple[_Limit, ...],
    ) -> Link:
        """A course that had a seat for them earlier did not hold them back."""
        with_seats, full, not_run = self._chances(step, ready, groups)
        if not with_seats:
            return Link(step, full, not_run)
        exceeded = [_exceeded(limits, steps, step, period) for period in with_seats]
        if not all(exceeded):
            return Link(step)
        units = tuple(dict.fromkeys(units[0] for units in exceeded))
        return Link(step, over_limit=step.period - ready, units=units)

    def _bases(
        self, step: Step, known: frozenset[str], teachers: dict[str, Step]
    ) -> Iterator[tuple[int, Step]]:
        """For each thing that a step needs: the period from which it is met, and by which step."""
        for clauses, gap in ((step.course.requires, 1), (step.course.corequisites, 0)):
            for names in map(self._alternatives, clauses):
                if known.isdisjoint(names):
                    bases = [teachers[name] for name in names if name in teachers]
                    base = min(bases, key=lambda base: base.period, default=None)
                    if base and base.period <= step.period:
                        yield min(base.period + gap, step.period), base


def _limits(path: Path, steps: tuple[Step, ...]) -> tuple[_Limit, ...]:
    """Those that their steps could reach. A course in parts counts once."""
    student = path.student
    firsts = {(s.period, subject_key(s.course) if s.course.part else s): s for s in steps[::-1]}
    counted = set(firsts.values())
    limits = [_Limit("course", student.max_courses, tuple(step in counted for step in steps))]
    if student.hours is not None:
        limits.insert(0, _Limit("hour", student.hours, tuple(s.minutes / 60 for s in steps)))
    if student.max_credits is not None:
        limits.insert(0, _Limit("credit", student.max_credits, tuple(map(path.credits_of, steps))))
    return tuple(limit for limit in limits if sum(limit.amounts) > limit.most)


def _deciding_load(limits: tuple[_Limit, ...], periods: int) -> str:
    """In words: the total that one period fewer could not hold, if there is one."""
    for unit, most, amounts in limits if periods > 1 else ():
        if (total := round(sum(amounts), 2)) > round(most * (periods - 1), 2):
            return count(total, unit)
    return ""


def _exceeded(
    limits: tuple[_Limit, ...], steps: tuple[Step, ...], step: Step, period: int
) -> list[str]:
    """The units of the limits that the step's whole course would pass in another period."""
    moved = (s is step or (s.period == step.period and s.is_of(step.course)) for s in steps)
    there = [is_moved or s.period == period for s, is_moved in zip(steps, moved, strict=True)]
    return [
        unit for unit, most, amounts in limits if round(sum(compress(amounts, there)) - most, 2) > 0
    ]


class _Seats:
    def __init__(self, assessed: Assessment) -> None:
        instance = assessed.instance
        # For each offering, the groups that each of its full rows of seats still lets in.
        full: list[list[tuple[str, ...]]] = [
            [()] * (students >= offering.capacity)
            for offering, students in zip(instance.offerings, assessed.seated.tolist(), strict=True)
        ]
        for limit, students in zip(instance.limits, assessed.seated_in_limits, strict=True):
            for index in limit.offerings if students >= limit.seats else ():
                full[index].append(limit.exempt)
        self._sections = defaultdict[tuple[frozenset[str], int], list[_Section]](list)
        for offering, exempt in zip(instance.offerings, full, strict=True):
            course = instance.cohort.courses[offering.course]
            key = subject_key(course), offering.period + 1
            self._sections[key].append((course.part, exempt))

    def chances(self, step: Step, ready: int, groups: frozenset[str]) -> tuple[list[int], int, int]:
        """Of the periods from `ready` until the step: those in which its course has a seat, how
        many in which it is full, and how many in which it does not run."""
        course, periods = subject_key(step.course), range(ready, step.period)
        runs = [period for period in periods if (course, period) in self._sections]
        with_seats = [p for p in runs if _has_room(self._sections[course, p], groups)]
        return with_seats, len(runs) - len(with_seats), len(periods) - len(runs)


def _has_room(sections: list[_Section], groups: frozenset[str]) -> bool:
    """In a whole course, or in every part of one."""
    open_ = {part for part, full in sections if all(map(groups.intersection, full))}
    return "" in open_ or (bool(open_) and open_ >= {part for part, _ in sections if part})
