"""The sections to which one student could move, and why the others do not fit.

No rule is written here. Each move is tried on the live model.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, product
from typing import NamedTuple

from courseswarm._curriculum import NONE
from courseswarm._curriculum.live import Model, SetStudent
from courseswarm.model.cohort import Course
from courseswarm.planning.instance import Instance
from courseswarm.planning.violations import Violation, of_row, of_student

_MOST_WAYS = 4_000  # of completing sections with other parts, for all the sections together
_FEWEST_WAYS = 20  # for each section, however many there are


class Move(NamedTuple):
    """The student joins `offering`, with any other parts that this takes, and leaves some.

    `faults` are the rules that the plan keeps now, and would then break.
    """

    offering: int
    joins: tuple[int, ...]
    leaves: tuple[int, ...]
    faults: tuple[Violation, ...]
    goals_gained: int
    rank_sum_change: int


class Moves:
    """For the plan that the model holds now. Students and offerings are indices."""

    def __init__(self, instance: Instance, model: Model) -> None:
        self._instance, self._model = instance, model
        self._teaching = defaultdict[str, list[int]](list)
        for index in range(len(instance.offerings)):
            for name in self._course(index).objectives:
                self._teaching[name].append(index)

    def instead_of(self, student: int, offering: int) -> list[Move]:
        """To another section of the course, or to another choice of the same request."""
        taught = set(self._course(offering).objectives)
        requests = (names for names in self._requests(student) if taught.intersection(names))
        others = set(chain.from_iterable(requests)) - self._had(student)
        own = self._instance.offerings[offering]

        def is_another_part(index: int) -> bool:
            other = self._instance.offerings[index]
            return (
                own.family != NONE
                and other.family == own.family
                and other.parallel_set != own.parallel_set
            )

        targets = self._offerings(student, [*sorted(taught), *sorted(others)])
        leaves = self._whole(student, offering)
        return self._best(student, [o for o in targets if not is_another_part(o)], leaves)

    def toward(self, student: int, request: int) -> list[Move]:
        """Into a course for one of their requests, leaving nothing."""
        had = self._had(student)
        names = [name for name in self._requests(student)[request] if name not in had]
        return self._best(student, self._offerings(student, names), ())

    def courses_for(self, student: int) -> list[Course]:
        """Those that teach anything that the student asks for."""
        names = chain.from_iterable(self._requests(student))
        offerings = chain.from_iterable(self._teaching.get(name, ()) for name in names)
        return list(dict.fromkeys(map(self._course, offerings)))

    def _course(self, offering: int) -> Course:
        return self._instance.cohort.courses[self._instance.offerings[offering].course]

    def _requests(self, student: int) -> list[list[str]]:
        goals = self._instance.cohort.students[student].goals
        return [[name for name, _ in self._instance.requests[text].ranks] for text in goals]

    def _had(self, student: int) -> set[str]:
        who = self._instance.cohort.students[student]
        taught = (
            self._course(offering).objectives for offering in self._model.schedule_of(student)
        )
        return set(who.knows).union(self._instance.history.learned.get(who.id, ()), *taught)

    def _offerings(self, student: int, objectives: Iterable[str]) -> list[int]:
        taken = set(self._model.schedule_of(student))
        found = chain.from_iterable(self._teaching.get(name, ()) for name in objectives)
        return [offering for offering in dict.fromkeys(found) if offering not in taken]

    def _whole(self, student: int, offering: int) -> tuple[int, ...]:
        """The student's sections of the same course."""
        offerings = self._instance.offerings
        if (family := offerings[offering].family) == NONE:
            return (offering,)
        return tuple(o for o in self._model.schedule_of(student) if offerings[o].family == family)

    def _best(self, student: int, targets: Sequence[int], leaves: Sequence[int]) -> list[Move]:
        """For each target, the way with the fewest faults and then the fewest changes."""
        most = max(_FEWEST_WAYS, _MOST_WAYS // max(1, len(targets)))
        ways = {t: list(islice(self._ways(t, leaves), most)) or [(t,)] for t in targets}
        distinct = list(dict.fromkeys(chain.from_iterable(ways.values())))
        tried = dict(zip(distinct, self._try(student, distinct, leaves), strict=True))
        return [
            min((tried[way] for way in own), key=lambda m: (len(m.faults), len(m.joins)))._replace(
                offering=target
            )
            for target, own in ways.items()
        ]

    def _ways(self, target: int, kept: Collection[int]) -> Iterator[tuple[int, ...]]:
        """The target with one section of each other part. First those `kept`, or with room."""
        offerings, seated = self._instance.offerings, self._model.seated()

        def may_join(index: int) -> bool:
            parents = ((offerings[a].parent, b) for a, b in ((index, target), (target, index)))
            return all(
                parent in (NONE, other)
                or offerings[parent].parallel_set != offerings[other].parallel_set
                for parent, other in parents
            )

        def promise(index: int) -> tuple[bool, bool]:
            return index not in kept, seated[index] >= offerings[index].capacity

        for shape in self._instance.native.shapes_of(offerings[target].family):
            if any(target in part for part in shape):
                parts = (
                    [target] if target in part else sorted(filter(may_join, part), key=promise)
                    for part in shape
                )
                yield from product(*parts)

    def _try(
        self, student: int, ways: Sequence[tuple[int, ...]], leaves: Sequence[int]
    ) -> Iterator[Move]:
        """A move lifts the pins that hold the student in what they leave."""
        instance, model = self._instance, self._model
        taken, record = model.schedule_of(student), model.record_of(student)
        left = {instance.offerings[offering].course for offering in leaves}
        record.pins = [pin for pin in record.pins if not (pin[2] and pin[0] in left)]
        model.apply(SetStudent(student, record))
        now = model.evaluate(student, taken)
        rest = [offering for offering in taken if offering not in leaves]
        tried = [model.evaluate(student, [*rest, *way]) for way in ways]
        model.undo()
        before = [of_student(instance, breach) for breach in now.breaches]
        for way, then in zip(ways, tried, strict=True):
            faults = [f for b in then.breaches if (f := of_student(instance, b)) not in before]
            faults += (of_row(instance, breach) for breach in then.row_breaches)
            joins = tuple(o for o in way if o not in leaves)
            gone = tuple(o for o in leaves if o not in way)
            gains = then.goals_met - now.goals_met, then.rank_sum - now.rank_sum
            yield Move(way[0], joins, gone, tuple(faults), *gains)
