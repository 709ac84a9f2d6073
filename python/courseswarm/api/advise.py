"""`advise`: what more seats, another section or fewer reserved seats would gain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import require_cohort
from courseswarm.model.arguments import one_of, whole
from courseswarm.model.cohort import Course
from courseswarm.planning.advice import wording
from courseswarm.planning.advice.releases import release_seats
from courseswarm.planning.advice.seats import ExtraSeats, extra_seats, place_seats
from courseswarm.planning.advice.sections import find_sections
from courseswarm.planning.advice.trials import SERVING_AIMS, Trial, Trials
from courseswarm.planning.search.options import AIMS, Options
from courseswarm.planning.wording import count

SEATS = 10
ADVISED_AIMS = tuple(aim for aim in AIMS if aim != "paper")  # its plans need no seats
_MOST_SEATS = 1_000_000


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
    aim: str | None = None,
    seats: int = SEATS,
    seconds: float | None = None,
    seed: int = 1,
    threads: int = 0,
    executor: Any = None,
    progress: Callable[[int], None] | None = None,
) -> Advice:
    """Say where up to `seats` more seats would serve the most students, and which section would.

    Each gain comes from planning the changed cohort for `aim`, which is as in `solve` but cannot be
    "paper". There are a few dozen such searches; `seconds` limits each, and a Dask client or any
    other `executor` runs several at once. `progress` is told how many have ended.
    """
    options = Options(aim=aim, seconds=seconds, seed=seed, threads=threads)
    return find_advice(cohort, seats, options, executor, progress)


def find_advice(
    cohort: Cohort,
    seats: int,
    options: Options,
    executor: Any,
    progress: Callable[[int], None] | None = None,
) -> Advice:
    require_cohort(cohort)
    seats = whole("seats", seats, 0, _MOST_SEATS)
    aim = one_of("aim", options.aim or "served", ADVISED_AIMS)
    options = options.settled()
    if executor is not None:
        from courseswarm.cluster import as_executor

        executor, options = as_executor(executor), replace(options, threads=options.threads or 1)
    trials = Trials(cohort, options, executor, progress)
    advice = _to_serve_more(cohort, trials, seats, aim)
    counts_more = aim not in SERVING_AIMS or trials.instance(cohort.courses).has_ranks
    for_ranks = counts_more and not advice.gain
    if not for_ranks and not any(course.reserved for course in cohort.courses):
        return advice
    trials = replace(trials, served_only=False)
    [today] = trials.run([cohort.courses])
    alternatives = tuple(
        Alternative(
            "\n".join(lines),
            tuple(sorted(set(trial.courses) - set(today.courses), key=lambda course: course.id)),
            trial.figures.served,
            trial.figures.goals_met,
            trial.figures.rank_sum,
            cohort._with(courses=trial.courses),
        )
        for lines, trial in _alternatives(trials, today, seats, for_ranks, advice)
    )
    return replace(advice, alternatives=alternatives, _doubts=tuple(wording.doubts(today)))


def _to_serve_more(cohort: Cohort, trials: Trials, budget: int, aim: str) -> Advice:
    [today] = trials.run([cohort.courses])
    students, served = today.figures.students, today.figures.served
    if served == students:
        return Advice(students, served, today.found.bound, (), 0, (), cohort, aim=aim)
    roomier = place_seats(trials, today, budget)
    extras, pools = extra_seats(today.courses, roomier.courses)
    sections = (
        ExtraSection(
            t.courses[-1], old.id, t.figures.served - served, cohort._with(courses=t.courses)
        )
        for old, t in find_sections(trials, today)
    )
    return Advice(
        students=students,
        served=served,
        bound=today.found.bound,
        seats=tuple(extras),
        gain=roomier.figures.served - served,
        sections=tuple(sections),
        cohort=cohort._with(courses=roomier.courses),
        pools=pools,
        aim=aim,
        _is_proved=today.found.stopped == "optimal",
    )


def _alternatives(
    trials: Trials, today: Trial, budget: int, for_ranks: bool, advice: Advice
) -> Iterator[tuple[list[str], Trial]]:
    if (trial := release_seats(trials, today)) is not today:
        yield wording.describe_release(today, trial), trial
    if for_ranks and (trial := place_seats(trials, today, budget)) is not today:
        yield wording.describe_seats(today, trial), trial
    for old, trial in find_sections(trials, today) if for_ranks and not advice.sections else ():
        gain, settings = wording.describe_gain(today, trial), trials.cohort.settings
        yield wording.section_lines(trial.courses[-1], old.id, settings, gain), trial


def proposals(advice: Advice) -> list[tuple[list[str], Cohort]]:
    """Each change that could be made, in words, with the cohort that has it."""
    seats = [(_seat_lines(advice), advice.cohort)] if advice.gain else []
    sections = [(_section_lines(advice, section), section.cohort) for section in advice.sections]
    return seats + sections + [(a.description.split("\n"), a.cohort) for a in advice.alternatives]


def headline(advice: Advice) -> str:
    """What the gains are measured from."""
    served = f"{advice.served:,} of {count(advice.students, 'student')}"
    if advice.aim in SERVING_AIMS:
        return f"Today {served} can be served."
    return f'Today a plan for the aim "{advice.aim}" serves {served}.'


def doubts(advice: Advice) -> list[str]:
    """On whether today's plan is the best."""
    room = 0 if advice.bound is None else advice.bound - advice.served
    if advice.aim in SERVING_AIMS:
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
    return wording.seat_lines(list(advice.seats), advice.pools, gain)


def _section_lines(advice: Advice, section: ExtraSection) -> list[str]:
    gain = wording.more_served(advice.served, advice.served + section.gain)
    return wording.section_lines(section.course, section.copy_of, section.cohort.settings, gain)


def _numbered(number: int, lines: list[str]) -> list[str]:
    return [f"  {number}. {lines[0]}", *(f"     {line}" for line in lines[1:])]
