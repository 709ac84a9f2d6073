"""The same answers as trying every plan, for cohorts with too many plans to try.

An integer program counts how many students of each kind take each of their valid schedules. HiGHS
solves it, and each plan that it gives is judged again by the plain rules.
"""

from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
from scipy.optimize import LinearConstraint, milp

from reference.exhaustive import Exhaustive, merit
from reference.plans import shared_breaches


class Program(Exhaustive):
    def __init__(self, cohort, previous=(), from_period=1):
        super().__init__(cohort, previous, from_period)
        firsts = {kind: self.kinds.index(kind) for kind in self.kinds}.values()
        self._columns = [(first, s) for first in firsts for s in self._options[first]]
        self._sized = sorted(
            {o for _, s in self._columns for o in s.taken if o.course.minimum}, key=repr
        )
        self._rules = [*self._one_each(firsts), *self._seats()]
        self._solved = {}

    def best_of(self, name):
        best = self._best(self._gains(name), [])
        return best and best[name]

    def optimum(self, aim):
        return self.tightest_bounds(aim, None)

    def tightest_bounds(self, aim, standing):
        """Under the aim "fair", only the fairest plans are tried as rivals."""
        held, best, bounds = [], None, {}
        if aim == "fair":
            held, best = self._fairest()
        for name in self.order(aim):
            if name not in ("shares", "worst_rank", "at_worst_rank"):
                gains = self._gains(name)
                if not bounds or (best and gains.any()):
                    best = self._best(gains, held)
                least = merit(name, (standing or best)[name]) * (100 if name == "credits" else 1)
                held.append((gains, round(least, 6)))
            bounds[name] = (best or standing)[name]
            if standing and best and merit(name, best[name]) < merit(name, standing[name]):
                best, bounds[name] = None, standing[name]  # none of those plans is a rival
        return bounds

    def _fairest(self):
        """What holds a plan to the best shares, worst rank and count at it; and one such plan."""
        shares = self._row(lambda n, s: s.verdict.goals_met / self.most[n] if self.most[n] else 1)
        worst = self._row(lambda _, s: max((1, *s.verdict.ranks)))
        by_share = [1.0 * (shares >= level) for level in sorted({*shares, 1} - {0})]
        by_rank = [-1.0 * (worst >= rank) for rank in range(int(max(worst)), 1, -1)]
        held = []
        for gains in by_share + by_rank:
            best = self._best(gains, held)
            held.append((gains, gains @ best["counts"]))
            if held[-1][1] < 0:
                break
        return held, best

    def _gains(self, name):
        def gain(student, schedule):
            figure = name.removeprefix("priority_")
            values = schedule.verdict._asdict() | {"changes": schedule.changes}
            value = sum(values["ranks"]) if figure == "rank_sum" else values[figure]
            weight = self.cohort.students[student].priority if figure != name else 1
            return merit(name, 1) * weight * value

        return self._row(gain)

    def _row(self, amount_of):
        """With nothing for the variables that say which offerings run."""
        return np.array([amount_of(*c) for c in self._columns] + [0] * len(self._sized), float)

    def _one_each(self, firsts):
        for first in firsts:
            count = self.kinds.count(self.kinds[first])
            yield self._row(lambda student, _, first=first: student == first), count, count

    def _seats(self):
        students, pools = self.cohort.students, defaultdict(int)
        for o in sorted({o for _, s in self._columns for o in s.taken}, key=repr):
            course, seated = o.course, self._row(lambda _, s, o=o: o in s.taken)
            capacity = len(students) if course.capacity is None else course.capacity
            pools[course.pool, o.period] += seated
            yield seated, 0, capacity
            if course.minimum:
                runs = np.eye(len(seated))[len(self._columns) + self._sized.index(o)]
                yield runs, 0, 1
                yield seated - course.minimum * runs, 0, np.inf
                yield seated - capacity * runs, -np.inf, 0
            reserved = dict(item.rsplit("=", 1) for item in course.reserved)
            for groups in (g for n in range(len(reserved)) for g in combinations(reserved, n + 1)):
                outside = self._row(lambda n, _, g=groups: not {*g} & {*students[n].groups})
                yield seated * outside, 0, capacity - sum(int(reserved[g]) for g in groups)
        sizes = {
            c.pool: c.pool_capacity for c in self.cohort.courses if c.pool_capacity is not None
        }
        for (pool, _), seated in pools.items():
            if pool in sizes:
                yield seated, 0, sizes[pool]

    def _best(self, gains, held):
        """The standing of a best plan, among those that have at least each total in `held`."""
        key = gains.tobytes(), tuple((row.tobytes(), least) for row, least in held)
        if key not in self._solved:
            self._solved[key] = self._solve(gains, held) if all(self._options) else None
        return self._solved[key]

    def _solve(self, gains, held):
        rules = [*self._rules, *((row, least - 1e-3, np.inf) for row, least in held)]
        constraints = LinearConstraint(*map(np.array, zip(*rules, strict=True)))
        found = milp(-gains, constraints=constraints, integrality=1, options={"mip_rel_gap": 0})
        if found.status == 2:
            return None
        assert found.status == 0, found.message
        counts, left = found.x.round(), defaultdict(list)
        for (student, schedule), count in zip(self._columns, counts, strict=False):
            left[self.kinds[student]] += [schedule] * int(count)
        plan = [left[kind].pop() for kind in self.kinds]
        assert shared_breaches(self.cohort, [s.taken for s in plan]) == Counter()
        return self._standing(plan) | {"counts": counts}
