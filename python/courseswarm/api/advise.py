"""`advise`: where more seats, or another section, would serve the most students."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import require_cohort
from courseswarm.model.arguments import whole
from courseswarm.model.cohort import Course
from courseswarm.planning.advice.seats import place_seats
from courseswarm.planning.advice.sections import find_sections
from courseswarm.planning.advice.trials import Trials
from courseswarm.planning.options import Options
from courseswarm.planning.wording import count, label

SEATS = 10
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


@dataclass(frozen=True)
class Advice:
    """Today's cohort serves `served`. With all of `seats` it is `cohort`, which serves `gain` more.

    Each of `sections` is an alternative to those seats.
    """

    students: int
    served: int
    bound: int | None
    seats: tuple[ExtraSeats, ...]
    gain: int
    sections: tuple[ExtraSection, ...]
    cohort: Cohort = field(repr=False)

    def summary(self) -> str:
        """The lines that the command prints."""
        return "\n".join(advice_lines(self))


def advise(
    cohort: Cohort,
    *,
    seats: int = SEATS,
    seconds: float | None = None,
    seed: int = 1,
    threads: int = 0,
    executor: Any = None,
) -> Advice:
    """Say where up to `seats` more seats would serve the most students, and which section would.

    Each gain comes from planning the changed cohort. There are a few dozen such searches; `seconds`
    limits each, and a Dask client or any other `executor` runs several at once.
    """
    options = Options(seconds=seconds, seed=seed, threads=threads)
    return find_advice(cohort, seats, options, executor)


def find_advice(
    cohort: Cohort,
    seats: int,
    options: Options,
    executor: Any,
    progress: Callable[[int], None] | None = None,
) -> Advice:
    require_cohort(cohort)
    seats = whole("seats", seats, 0, _MOST_SEATS)
    options = options.settled()
    if executor is not None:
        from courseswarm.cluster import as_executor

        executor, options = as_executor(executor), replace(options, threads=options.threads or 1)
    trials = Trials(cohort, options, executor, progress)
    [today] = trials.run([cohort.courses])
    roomier = place_seats(trials, today, seats)
    sections = [
        ExtraSection(
            t.courses[-1], old.id, t.served - today.served, cohort._with(courses=t.courses)
        )
        for old, t in find_sections(trials, today)
    ]
    extras = [
        ExtraSeats(new, (new.capacity or 0) - (old.capacity or 0))
        for old, new in zip(today.courses, roomier.courses, strict=True)
        if new != old
    ]
    return Advice(
        students=len(cohort.students),
        served=today.served,
        bound=today.bound,
        seats=tuple(sorted(extras, key=lambda extra: -extra.seats)),
        gain=roomier.served - today.served,
        sections=tuple(sections),
        cohort=cohort._with(courses=roomier.courses),
    )


def advice_lines(advice: Advice) -> list[str]:
    lines = [f"Today {advice.served:,} of {count(advice.students, 'student')} can be served."]
    if advice.served == advice.students:
        return [*lines, "That is everyone, so nothing needs to change."]
    if advice.bound is not None and (room := advice.bound - advice.served):
        lines.append(f"That may not be the most: up to {room:,} of any gain may need no change.")
    lines.append("")
    if advice.seats:
        total = count(sum(extra.seats for extra in advice.seats), "more seat")
        lines.append(f"{total} would serve {_gain(advice, advice.gain)}:")
    else:
        lines.append("No way was found to serve more students with that many seats.")
    for course, seats in advice.seats:
        lines.append(f"  {seats:>+4} {label(course)}, to a capacity of {course.capacity:,}")
    lines += [
        "",
        "One extra section, with no other change:"
        if advice.sections
        else "No extra section was found to help.",
    ]
    for number, (course, copy_of, gain, cohort) in enumerate(advice.sections, 1):
        seats_in = "no limit" if course.capacity is None else count(course.capacity, "seat")
        zone = course.timezone or cohort.settings.timezone
        like = label(replace(course, id=copy_of))
        lines.append(f"  {number}. Another {like} would serve {_gain(advice, gain)}.")
        lines.append(f"     Period {course.periods[0]}, {course.meets} ({zone}), {seats_in}.")
    return lines


def _gain(advice: Advice, gain: int) -> str:
    return f"{count(gain, 'more student')}, {advice.served + gain:,} in all"
