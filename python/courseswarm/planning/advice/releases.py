"""Which reserved seats to open to everyone."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from courseswarm.model.cohort import Course, reserved_seats
from courseswarm.planning.advice.trials import Catalogue, Trial, Trials
from courseswarm.planning.instance import Instance


def release_seats(trials: Trials, today: Trial) -> Trial:
    """The trial of the catalogue with fewer seats reserved; `today`, if that gains nothing.

    It tries those that their groups leave empty, and then all, and keeps those that nobody took.
    """
    if not any(course.reserved for course in today.courses):
        return today
    instance = trials.instance(today.courses)

    def lean(trial: Trial) -> Catalogue:
        return _keeping(instance, trial, lambda capacity, _: capacity)

    def released(trial: Trial) -> int:
        return sum(seats for *_, seats in releases(today.courses, lean(trial)))

    of_empty = _keeping(instance, today, lambda _, seated: seated)
    of_all = tuple(replace(course, reserved=()) for course in today.courses)
    offers = trials.run([c for c in dict.fromkeys((of_empty, of_all)) if c != today.courses])
    best = max([today, *offers], key=lambda trial: (trial.score, -released(trial)))
    return trials.confirm(today, best, lean(best))


def releases(before: Catalogue, after: Catalogue) -> Iterator[tuple[Course, str, int]]:
    """The course as it becomes, a group, and how many of its seats it gives up."""
    for old, new in zip(before, after, strict=True):
        for group, seats in reserved_seats(old).items():
            if fewer := seats - reserved_seats(new).get(group, 0):
                yield new, group, fewer


def _keeping(instance: Instance, trial: Trial, room: Callable[[int, int], int]) -> Catalogue:
    """With as many seats still reserved as fit in `room(capacity, seated)` beside the outsiders."""
    seated, offerings = instance.native.seated(trial.needed).tolist(), instance.offerings
    spare = defaultdict[int, list[tuple[tuple[str, ...], int]]](list)  # for a set of groups
    for limit, outsiders in zip(instance.limits, seated[len(offerings) :], strict=True):
        if limit.exempt:
            [index] = limit.offerings
            seats = room(offerings[index].capacity, seated[index]) - outsiders
            spare[offerings[index].course].append((limit.exempt, seats))
    courses = list(instance.cohort.courses)
    for index, rows in spare.items():
        kept, reserved = dict[str, int](), reserved_seats(courses[index])
        for group, seats in reserved.items():
            left = (
                n - sum(kept.get(g, 0) for g in groups) for groups, n in rows if group in groups
            )
            kept[group] = min([seats, *left])
        if kept != reserved:
            items = tuple(f"{group}={seats}" for group, seats in kept.items() if seats)
            courses[index] = replace(courses[index], reserved=items)
    return tuple(courses)
