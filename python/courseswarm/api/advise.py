"""`advise`: what more seats, another section or fewer reserved seats would gain."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count as counting
from typing import Any, NamedTuple, cast

from courseswarm._curriculum.advice import Change, Trial, Trials, serves_first
from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import prepare
from courseswarm.api.result import as_plan
from courseswarm.model.arguments import whole
from courseswarm.model.cohort import Course
from courseswarm.model.errors import InputError
from courseswarm.model.plan import Plan
from courseswarm.planning.advice import wording
from courseswarm.planning.advice.changes import changed_cohort
from courseswarm.planning.advice.trials import start_trials
from courseswarm.planning.instance import Instance
from courseswarm.planning.search.found import Found
from courseswarm.planning.search.options import AIMS, Options, checked_aim
from courseswarm.planning.wording import count

SEATS = 10
ADVISED_AIMS = tuple(aim for aim in AIMS if aim != "paper")  # its plans need no seats
_MOST_SEATS = 1_000_000


class ExtraSeats(NamedTuple):
    course: Course  # with its new capacity
    seats: int


class ExtraSection(NamedTuple):
    """`cohort` has `course` added, and no other change. It serves `gain` more students."""

    course: Course
    copy_of: str
    gain: int
    cohort: Cohort


class Proposal(NamedTuple):
    """One change in words, and the cohort that has it."""

    description: str
    cohort: Cohort


@dataclass(frozen=True)
class Alternative:
    """`cohort` has `courses` changed or added, and no other change. The figures are its plan's."""

    description: str
    courses: tuple[Course, ...]
    served: int
    goals_met: int
    rank_sum: int
    cohort: Cohort = field(repr=False)


@dataclass(frozen=True)
class Advice:
    """Today's cohort serves `served`. With `seats` and `pools` it is `cohort`, serving `gain` more.

    Each of `sections` and `alternatives` is a change to make instead. The latter release reserved
    seats; or give better choices, where more seats would serve nobody. Every figure is of a plan
    made for `aim`.
    """

    students: int
    served: int
    bound: int | None
    seats: tuple[ExtraSeats, ...]
    gain: int
    sections: tuple[ExtraSection, ...]
    cohort: Cohort = field(repr=False)
    pools: dict[str, int] = field(default_factory=dict, hash=False)
    alternatives: tuple[Alternative, ...] = ()
    _doubts: tuple[str, ...] = field(default=(), repr=False)
    aim: str = "served"
    _is_proved: bool = field(default=True, repr=False)  # as far as today's plan was searched

    @property
    def proposals(self) -> tuple[Proposal, ...]:
        """The seats, each section and each alternative. Their gains do not add up."""
        return tuple(Proposal("\n".join(lines), cohort) for lines, cohort in proposals(self))

    @property
    def remarks(self) -> tuple[str, ...]:
        """What the gains are measured from, and then any doubts about that plan."""
        return headline(self), *doubts(self), *self._doubts

    def summary(self) -> str:
        """The lines that the command prints."""
        return "\n".join(advice_lines(self))


def advise(
    cohort: Cohort,
    *,
    aim: str | Sequence[str] | None = None,
    seats: int = SEATS,
    seconds: float | None = None,
    seed: int = 1,
    threads: int = 0,
    executor: Any = None,
    progress: Callable[[int], None] | None = None,
    previous: Any = None,
    from_period: int = 1,
) -> Advice:
    """Say where up to `seats` more seats would serve the most students, and which section would.

    Each gain comes from planning the changed cohort for `aim`, which is as in `solve` but cannot be
    "paper". There are a few dozen such searches; `seconds` limits each, and a Dask client or any
    other `executor` runs several at once. `progress` is told how many have ended. `previous` and
    `from_period` are as in `solve`.
    """
    aim = aim if aim is None or isinstance(aim, str) else checked_aim("aim", aim)
    options = Options(aim=aim, seconds=seconds, seed=seed, threads=threads)
    earlier = None if previous is None else as_plan(previous)
    return find_advice(cohort, seats, options, executor, progress, earlier, from_period)


def find_advice(
    cohort: Cohort,
    seats: int,
    options: Options,
    executor: Any,
    progress: Callable[[int], None] | None = None,
    previous: Plan | None = None,
    from_period: int = 1,
) -> Advice:
    """Each figure is what `solve` gives with the same `previous` and `from_period`.

    `progress` is told how many plans have been made.
    """
    seats, options = whole("seats", seats, 0, _MOST_SEATS), options.settled()
    if (aim := str(options.aim)) == "paper":
        remedy = f"Use a list of figures, or one of: {', '.join(ADVISED_AIMS)}."
        raise InputError(f"aim is 'paper', whose plans need no seats and get no advice. {remedy}")
    instance = prepare(cohort, previous, from_period)
    if executor is not None:
        from courseswarm.cluster import as_executor

        executor, options = as_executor(executor), replace(options, threads=options.threads or 1)
    plans = counting(1)

    def on_planned() -> None:
        if progress:
            progress(next(plans))

    start = partial(start_trials, instance, options, executor, on_planned)
    advice = _to_serve_more(instance, *start(counts_served_only=True), seats, aim)
    for_ranks = (instance.has_ranks or not serves_first(aim)) and not advice.gain
    if not for_ranks and not any(course.reserved for course in instance.cohort.courses):
        return advice
    trials, today, found = start(counts_served_only=False)
    better = [trials.release_seats(today)]
    if for_ranks:
        better.append(trials.place_seats(today, seats))
    if for_ranks and not advice.sections:
        better += trials.find_sections(today, instance.history.from_period - 1)
    alternatives = tuple(_alternative(instance, today, trial, aim) for trial in better if trial)
    return replace(advice, alternatives=alternatives, _doubts=tuple(wording.doubts(found)))


def _to_serve_more(
    instance: Instance, trials: Trials, today: Trial, found: Found, budget: int, aim: str
) -> Advice:
    cohort, served = cast(Cohort, instance.cohort), today.figure("served")
    advice = Advice(len(cohort.students), served, found.bound, (), 0, (), cohort, aim=aim)
    if served == advice.students:
        return advice
    if trial := trials.place_seats(today, budget):
        larger = _with_change(instance, trial)
        extras, pools = _extra_seats(instance, trial.change, larger)
        gain = trial.figure("served") - served
        advice = replace(advice, seats=extras, pools=pools, gain=gain, cohort=larger)
    sections = []
    for trial in trials.find_sections(today, instance.history.from_period - 1):
        larger, gain = _with_change(instance, trial), trial.figure("served") - served
        sections.append(ExtraSection(larger.courses[-1], _copy_of(instance, trial), gain, larger))
    return replace(advice, sections=tuple(sections), _is_proved=found.stopped == "optimal")


def _alternative(instance: Instance, today: Trial, trial: Trial, aim: str) -> Alternative:
    cohort, gain = _with_change(instance, trial), wording.describe_gain(today, trial, aim)
    if trial.change.section:
        copy_of = _copy_of(instance, trial)
        lines = wording.section_lines(cohort.courses[-1], copy_of, cohort.settings, gain)
    elif trial.change.released:
        lines = wording.release_lines(instance, trial.change, gain)
    else:
        lines = wording.seat_lines(*_extra_seats(instance, trial.change, cohort), gain)
    courses = sorted(set(cohort.courses) - set(instance.cohort.courses), key=lambda c: c.id)
    served, goals_met, rank_sum = map(trial.figure, ("served", "goals_met", "rank_sum"))
    return Alternative("\n".join(lines), tuple(courses), served, goals_met, rank_sum, cohort)


def _with_change(instance: Instance, trial: Trial) -> Cohort:
    return cast(Cohort, changed_cohort(instance, trial.change))


def _copy_of(instance: Instance, trial: Trial) -> str:
    assert trial.change.section
    return instance.cohort.courses[instance.offerings[trial.change.section.like].course].id


def _extra_seats(
    instance: Instance, change: Change, changed: Cohort
) -> tuple[tuple[ExtraSeats, ...], dict[str, int]]:
    """What was added to courses, the most first, and to pools."""
    extras = (ExtraSeats(changed.courses[index], n) for index, n in change.course_seats.items())
    pools = {instance.pools[pool]: n for pool, n in change.pool_seats.items()}
    return tuple(sorted(extras, key=lambda extra: -extra.seats)), pools


def proposals(advice: Advice) -> list[tuple[list[str], Cohort]]:
    """Each change that could be made, in words, with the cohort that has it."""
    seats = [(_seat_lines(advice), advice.cohort)] if advice.gain else []
    sections = [(_section_lines(advice, section), section.cohort) for section in advice.sections]
    return seats + sections + [(a.description.split("\n"), a.cohort) for a in advice.alternatives]


def headline(advice: Advice) -> str:
    """What the gains are measured from."""
    served = f"{advice.served:,} of {count(advice.students, 'student')}"
    if serves_first(advice.aim):
        return f"Today {served} can be served."
    return f'Today a plan for the aim "{advice.aim}" serves {served}.'


def doubts(advice: Advice) -> list[str]:
    """On whether today's plan is the best."""
    room = 0 if advice.bound is None else advice.bound - advice.served
    if serves_first(advice.aim):
        line = f"That may not be the most: up to {room:,} of any gain may need no change."
        return [line] if room else []
    lines = ['The aim "served" may serve more with no change, at a cost to this one.'] * bool(room)
    unproved = "That plan is not proved best, so some of a gain may need no change."
    return lines + [unproved] * (not advice._is_proved)


def advice_lines(advice: Advice) -> list[str]:
    lines = [headline(advice)]
    if advice.served < advice.students:
        lines += _serving_more(advice)
    elif not advice.alternatives:
        lines.append("That is everyone, so nothing needs to change.")
    if advice.alternatives:
        lines += ["", "Each of these, with no other change:"]
        for number, alternative in enumerate(advice.alternatives, len(advice.sections) + 1):
            lines += _numbered(number, alternative.description.split("\n"))
        lines += advice._doubts
    return lines


def _serving_more(advice: Advice) -> Iterator[str]:
    yield from doubts(advice)
    yield ""
    if advice.gain:
        yield from _seat_lines(advice)
    else:
        yield "No way was found to serve more students with that many seats."
    yield ""
    if advice.sections:
        yield "One extra section, with no other change:"
    else:
        yield "No extra section was found to serve more students."
    for number, section in enumerate(advice.sections, 1):
        yield from _numbered(number, _section_lines(advice, section))


def _seat_lines(advice: Advice) -> list[str]:
    gain = wording.more_served(advice.served, advice.served + advice.gain)
    return wording.seat_lines(advice.seats, advice.pools, gain)


def _section_lines(advice: Advice, section: ExtraSection) -> list[str]:
    gain = wording.more_served(advice.served, advice.served + section.gain)
    return wording.section_lines(section.course, section.copy_of, section.cohort.settings, gain)


def _numbered(number: int, lines: list[str]) -> list[str]:
    return [f"  {number}. {lines[0]}", *(f"     {line}" for line in lines[1:])]
