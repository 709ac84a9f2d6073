"""The pairs of courses whose clashes cost students the most, for whoever makes the timetable."""

from collections import Counter, defaultdict
from functools import cache
from itertools import product, starmap
from typing import NamedTuple

from courseswarm._curriculum import NONE
from courseswarm.model.cohort import subject_key
from courseswarm.planning.instance import Instance
from courseswarm.planning.reasons.misses import Misses
from courseswarm.planning.reasons.obstacles import Miss

Pair = tuple[int, int]  # of offerings
Courses = frozenset[frozenset[str]]  # each by its objectives


class Clash(NamedTuple):
    """Two courses, by the sections of theirs that clash most often."""

    sections: Pair
    lose_goal: int  # students
    lose_choice: int  # other students, who get a worse rank


def find_clashes(instance: Instance, misses: Misses) -> list[Clash]:
    """The costliest first. A student counts where the clash stops their nearest miss."""
    courses = instance.cohort.courses

    @cache
    def pairs_of(miss: Miss) -> list[tuple[Courses, Pair]]:
        return list(filter(None, starmap(clash_of, product(miss.stuck, miss.rivals))))

    @cache
    def clash_of(a: int, b: int) -> tuple[Courses, Pair] | None:
        """A miss lists all that is stuck and all its rivals, but not which meets which."""
        if a == b or not instance.native.clash(a, b):
            return None
        return frozenset((course_of(a), course_of(b))), (min(a, b), max(a, b))

    def course_of(offering: int) -> frozenset[str]:
        return subject_key(courses[instance.offerings[offering].course])

    sections = defaultdict[object, Counter[Pair]](Counter)
    goal, choice = defaultdict[object, set[int]](set), defaultdict[object, set[int]](set)
    for wanting in misses.for_reasons("clash"):
        for both, pair in pairs_of(wanting.miss):
            sections[both][pair] += 1
            (goal if wanting.displaced == NONE else choice)[both].add(wanting.student)
    clashes = (
        Clash(pairs.most_common(1)[0][0], len(goal[both]), len(choice[both] - goal[both]))
        for both, pairs in sections.items()
    )
    return sorted(clashes, key=lambda clash: (-clash.lose_goal, -clash.lose_choice, clash.sections))
