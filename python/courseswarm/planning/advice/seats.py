"""Where a few more seats would do the most good.

A seat is one more in a course's capacity, and so in every period in which the course runs. It is
open to all, and enlarges the course's pool if need be. Prices shift as seats are added, so the
seats are placed in instalments.
"""

from collections import Counter
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import UNLIMITED, reasons
from courseswarm.model.cohort import Course
from courseswarm.planning.advice.claims import Claim, find_claims
from courseswarm.planning.advice.trials import Catalogue, Trial, Trials

_INSTALMENTS = 4
_MOST_ROUNDS = 8  # seats that go unused come back, and are placed again
_NEGLIGIBLE_PRICE = 0.01

Seats = NDArray[np.int64]  # added to each course, and then to each pool


class ExtraSeats(NamedTuple):
    course: Course  # with its new capacity
    seats: int


def extra_seats(before: Catalogue, after: Catalogue) -> tuple[list[ExtraSeats], dict[str, int]]:
    """What was added to courses, the most first, and to pools."""
    extras, pools = [], {}
    for old, new in zip(before, after, strict=True):
        if seats := (new.capacity or 0) - (old.capacity or 0):
            extras.append(ExtraSeats(new, seats))
        if seats := (new.pool_capacity or 0) - (old.pool_capacity or 0):
            pools[new.pool] = seats
    return sorted(extras, key=lambda extra: -extra.seats), pools


def seats_in_all(extras: list[ExtraSeats], pools: dict[str, int]) -> int:
    """A seat in both a course and its pool counts once."""
    by_pool = Counter[str]()
    for course, seats in extras:
        by_pool[course.pool] += seats
    return (by_pool | Counter(pools)).total()


def place_seats(trials: Trials, today: Trial, budget: int) -> Trial:
    """The trial of the catalogue with up to `budget` more seats; `today`, if they gain nothing."""
    rooms = _Rooms(trials, today.courses)
    best, added = today, rooms.used(today)
    instalment = ceil(budget / _INSTALMENTS)
    for _ in range(_MOST_ROUNDS):
        left = budget - rooms.cost(added)
        step = min(left, instalment)
        offers = trials.run([rooms.catalogue(s) for s in rooms.proposals(best, added, step)])
        if better := [offer for offer in offers if offer.score > best.score]:
            best = max(better, key=lambda offer: (offer.score, -rooms.cost(rooms.used(offer))))
            added = rooms.used(best)
        elif step < left:
            instalment = left  # a student may need more seats than one instalment holds
        else:
            break
    return trials.confirm(today, best, rooms.catalogue(added))


class _Rooms:
    def __init__(self, trials: Trials, courses: Catalogue) -> None:
        self._trials, self._courses = trials, courses
        self._today = trials.instance(courses)
        offerings, limits = self._today.offerings, self._today.limits
        pools = dict.fromkeys(limit.pool for limit in limits if limit.pool)
        self._pools = {pool: place for place, pool in enumerate(pools, len(courses))}
        self._course_of = np.array([offering.course for offering in offerings], np.int64)
        # For each of the core's rows of seats: what enlarges it, and what it holds today.
        owners = [
            self._pools.get(limit.pool, offerings[limit.offerings[0]].course) for limit in limits
        ]
        self._owner = np.array([*self._course_of, *owners], np.int64)
        self._holds = np.array([o.capacity for o in offerings] + [row.seats for row in limits], int)

    def catalogue(self, added: Seats) -> Catalogue:
        def enlarged(course: Course, seats: int) -> Course:
            if seats and course.capacity is not None:
                course = replace(course, capacity=min(course.capacity + seats, UNLIMITED))
            if course.pool_capacity is not None and course.pool in self._pools:
                size = course.pool_capacity + int(added[self._pools[course.pool]])
                course = replace(course, pool_capacity=min(size, UNLIMITED))
            return course

        return tuple(map(enlarged, self._courses, added.tolist()))

    def cost(self, added: Seats) -> int:
        return seats_in_all(*extra_seats(self._courses, self.catalogue(added)))

    def used(self, trial: Trial) -> Seats:
        """The added seats that its score depends on."""
        used = np.zeros(len(self._courses) + len(self._pools), np.int64)
        np.maximum.at(used, self._owner, self._today.native.seated(trial.needed) - self._holds)
        return used

    def proposals(self, best: Trial, added: Seats, step: int) -> list[Seats]:
        """`step` more seats: for those who wait, or over a few or many of the dearest courses."""
        instance, plan = self._trials.instance(self.catalogue(added)), best.found.plan
        worth = np.zeros(len(self._courses))
        if self._trials.served_only:
            waiting = reasons.seats_for_waiting(instance.native, plan, best.prices, step)
            np.add.at(worth, self._course_of, best.prices)
        else:
            claims = find_claims(instance, plan, served_only=False)
            waiting = self._granting(claims, step)
            for claim in claims:
                np.maximum.at(worth, self._course_of[list(claim.wants)], claim.worth)
        extras = [waiting.astype(np.int64)]
        dearest = np.argsort(-worth, kind="stable")[: (worth > _NEGLIGIBLE_PRICE).sum()]
        for width in (1, ceil(step**0.5), step) if len(dearest) else ():
            extras.append(np.bincount(np.resize(dearest[:width], step), minlength=len(worth)))
        distinct = {extra.tobytes(): extra for extra in extras if extra.any()}
        return [added + self._with_pools(extra) for extra in distinct.values()]

    def _granting(self, claims: list[Claim], budget: int) -> NDArray[np.int32]:
        """The seats in each course that the worthiest claims want, one claim for each student."""
        seats, granted = np.zeros(len(self._courses), np.int32), set()
        for claim in claims:
            if claim.student not in granted and len(claim.wants) <= budget:
                np.add.at(seats, self._course_of[list(claim.wants)], 1)
                granted.add(claim.student)
                budget -= len(claim.wants)
        return seats

    def _with_pools(self, by_course: NDArray[np.int64]) -> Seats:
        seats = np.pad(by_course, (0, len(self._pools)))
        for index in np.flatnonzero(by_course):
            if (pool := self._courses[index].pool) in self._pools:
                seats[self._pools[pool]] += by_course[index]
        return seats
