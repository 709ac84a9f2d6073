"""Why a goal is not met, or a better choice not given. The core finds the nearest miss."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from courseswarm._curriculum import NONE, reasons
from courseswarm.planning.instance import Instance
from courseswarm.planning.obstacles import OBSTACLES, Case, Miss
from courseswarm.planning.ragged import Ragged

# In the order in which they are tested, each with its meaning.
REASONS = {
    "not_taught": "No course teaches it",
    "counted": "What they have counts toward another request",
    "incomplete": "Its sections do not make a whole course",
    "too_difficult": "Its courses are above the student's ability",
    "not_available": "Its courses meet when the student is not free",
    "restricted": "Its courses are only for other groups",
    "barred": "A pin or an earlier pass rules its courses out",
    "prerequisite": "A prerequisite cannot be had in time",
    "no_hours": "The student has no hours left for it",
    "no_credits": "The student has no credits left for it",
    "clash": "It clashes with the student's other courses",
    "minimum": "A course would be under its minimum size",
    "full": "Its courses are full",
    "reserved": "The seats that are left are reserved",
    "not_planned": "Nothing is in its way",
}


class Unmet(NamedTuple):
    """`goal` is the request as it was written."""

    student: str
    goal: str
    reason: str
    detail: str


class PassedOver(NamedTuple):
    """An alternative of a request, which would have given another goal or a better rank."""

    student: str
    goal: str
    choice: str
    rank: int
    reason: str
    detail: str


class Wanting(NamedTuple):
    """As the core's struct, with the fields of its Miss."""

    student: int
    request: int
    objective: int
    rank: int
    instead_of: int
    is_unmet: bool
    miss: tuple[Any, ...]


def find_misses(instance: Instance, plan: Ragged) -> list[Wanting]:
    """By student, and then in the order of their requests."""
    return list(map(Wanting._make, reasons.misses(instance.native, plan)))


def lacks_only_seats(wanting: Wanting) -> bool:
    return OBSTACLES[wanting.miss[0]].reason in ("full", "reserved")


def count_waiting(misses: Iterable[Wanting]) -> Counter[int]:
    """For each offering, the students whose nearest miss lacks only seats, one of them in it."""
    full = filter(lacks_only_seats, misses)
    queue = {(w.student, offering) for w in full for offering in Miss(*w.miss).stuck}
    return Counter(offering for _, offering in queue)


def describe_unmet(instance: Instance, misses: Iterable[Wanting]) -> Iterator[Unmet]:
    """One for each goal that is not met. Of several alternatives, it tells of the nearest."""
    for id, goal, choice, _, reason, detail in _describe(
        instance, (w for w in misses if w.is_unmet)
    ):
        yield Unmet(
            id, goal, reason, detail if choice == goal else f'Nearest is "{choice}". {detail}'
        )


def describe_passed_over(instance: Instance, misses: Iterable[Wanting]) -> Iterator[PassedOver]:
    """The alternatives that `describe_unmet` does not tell of."""
    return map(PassedOver._make, _describe(instance, (w for w in misses if not w.is_unmet)))


def _describe(
    instance: Instance, misses: Iterable[Wanting]
) -> Iterator[tuple[str, str, str, int, str, str]]:
    students, objectives = instance.cohort.students, list(instance.objectives)
    phrases: dict[tuple[int, str], str] = {}

    @cache
    def words(miss: tuple[Any, ...], goal: int, is_met: bool, zone: str, limit: Any) -> str:
        facts = Miss(*miss), objectives[goal], is_met, zone, limit
        return Case(instance, objectives, *facts, phrases).detail()

    for position, request, objective, rank, instead_of, _, miss in misses:
        student, wording = students[position], OBSTACLES[miss[0]]
        zone = student.timezone or instance.cohort.settings.timezone
        limit = getattr(student, wording.field) if wording.field else None
        detail = words(miss, objective, instead_of != NONE, zone, limit)
        yield (
            student.id,
            student.goals[request],
            objectives[objective],
            rank,
            wording.reason,
            detail,
        )
