"""What a seat would be worth to those who lack nothing else.

The core's prices count only students served, and only an offering's own capacity. These estimates
also see ranks, pools and reserved seats.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from courseswarm._curriculum import NONE
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.instance import Instance
from courseswarm.planning.reasons.misses import SEAT_REASONS, Misses, find_misses

_LONGEST_CHAIN = 3  # of students, each taking the seat that the one before gives up


class Claim(NamedTuple):
    worth: float
    student: int
    wants: tuple[int, ...]  # offerings
    frees: tuple[int, ...]


def find_claims(instance: Instance, plan: Ragged, served_only: bool) -> list[Claim]:
    """The worthiest first. Worth is in students served, or else in ranks."""
    direct = claims = list(_direct(instance, find_misses(instance, plan), served_only))
    for _ in range(_LONGEST_CHAIN - 1):
        price = defaultdict[int, float](float)
        for claim in claims:
            if len(claim.wants) == 1:
                price[claim.wants[0]] = max(price[claim.wants[0]], claim.worth)
        claims = [c._replace(worth=c.worth + sum(price[o] for o in c.frees)) for c in direct]
    return sorted(claims, key=lambda claim: -claim.worth / len(claim.wants))


def _direct(instance: Instance, misses: Misses, served_only: bool) -> Iterator[Claim]:
    missed = Counter(misses.unmet.students.tolist())
    worst_rank = max((request.worst_rank for request in instance.requests.values()), default=1)
    for wanting in misses.for_reasons(*SEAT_REASONS):
        student, miss = wanting.student, wanting.miss
        if wanting.displaced == NONE:
            worth = 1 / max(1, missed[student]) if served_only else worst_rank
            yield Claim(worth, student, miss.stuck, miss.dropped)
        elif not served_only:
            yield Claim(wanting.ranks_gained, student, miss.stuck, miss.dropped)


def most_claimed(instance: Instance, claims: list[Claim]) -> list[int]:
    """Offerings, in the order of what as many seats again would be worth."""
    queues = defaultdict[int, list[float]](list)
    for claim in claims:
        for offering in claim.wants:
            queues[offering].append(claim.worth / len(claim.wants))
    worth = {o: sum(queue[: instance.offerings[o].capacity]) for o, queue in queues.items()}
    return sorted(filter(worth.get, worth), key=lambda offering: -worth[offering])
