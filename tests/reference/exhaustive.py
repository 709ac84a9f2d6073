"""Every plan of a tiny cohort, in the order of each aim."""

from collections import namedtuple
from dataclasses import replace
from functools import cached_property
from math import prod
from operator import le

from reference.history import still_ahead, with_past
from reference.plans import changes, has_minimum, schedules_of, shared_breaches
from reference.requests import requests
from reference.rules import courses_of, is_as_good, judge, obstacles, ways

Schedule = namedtuple("Schedule", "taken verdict changes")

LATER = ["outside", "credits", "study_minutes"]
SERVED = ["served", "goals_met", "changes", "rank_sum"]
AIMS = {
    "served": [*SERVED, *LATER],
    "goals": ["goals_met", "served", "changes", "rank_sum", *LATER],
    "soonest": ["served", "goals_met", "rank_sum", "finish", "changes", *LATER],
    "fair": ["shares", "worst_rank", "at_worst_rank", *SERVED, *LATER],
}
WEIGHTED = ["served", "goals_met", "rank_sum"]
MAXIMISED = {
    "shares",
    "least_share",
    "served",
    "goals_met",
    "priority_served",
    "priority_goals_met",
}


def schedules(cohort, student):
    """Each set of offerings that a plan may give the student, with its verdict."""
    possible = [()]
    for way in ways(cohort):
        longer = ((*taken, *way) for taken in possible)
        possible += [taken for taken in longer if not obstacles(cohort.settings, student, taken)]
    verdicts = {frozenset(taken): judge(cohort, student, taken) for taken in possible}
    valid = {taken: verdict for taken, verdict in verdicts.items() if not verdict.broken}
    strict, cycles = has_minimum(cohort), any(course.corequisites for course in cohort.courses)

    def has_needless(taken):
        fewer = (taken.difference(course) for course in courses_of(taken))
        return any(rest in valid and is_as_good(valid[rest], valid[taken]) for rest in fewer)

    def has_useless_cycle(taken):
        """Courses that only each other's corequisites keep from being needless."""
        return any(
            rest < taken
            and is_as_good(valid[rest], valid[taken])
            and not any(taken.difference(course) in valid for course in courses_of(taken - rest))
            for rest in valid
        )

    return {
        taken: verdict
        for taken, verdict in valid.items()
        if not (strict and has_needless(taken))
        if not (cycles and has_useless_cycle(taken)) or taken <= of_use(cohort, student)
    }


def of_use(cohort, student):
    """The offerings that teach a goal, are pinned, or teach what another of them requires."""
    alone = [
        o for way in ways(cohort) for o in way if not obstacles(cohort.settings, student, (o,))
    ]
    pins = [pin for pin in cohort.pins if pin.student == student.id]
    named = {
        o: {p.rule for p in pins if p.course == o.course.id and p.period in (None, o.period)}
        for o in alone
    }
    wanted = {x for r in requests(cohort, student) for x, _ in r.ranked} - {*student.knows}
    found = set()
    while more := {
        o
        for o in alone
        if o not in found and o.course.capacity != 0 and "never" not in named[o]
        if "must" in named[o] or wanted & {*o.course.objectives}
    }:
        found |= more
        clauses = (either for o in more for either in (*o.requires, *o.corequisites))
        wanted |= {x for either in clauses if not either & {*student.knows} for x in either}
    return found


def undominated(own):
    """Leaves out a schedule if another is as good in every figure, for itself and for others."""

    def costs(s):
        limited = {o for o in s.taken if o.course.capacity is not None or o.course.pool}
        return limited, s.changes, *(getattr(s.verdict, name) for name in ["finish", *LATER])

    rivals = {}
    for s in sorted(own, key=lambda s: len(s.taken)):
        alike = rivals.setdefault(
            (s.verdict.ranks, frozenset(o for o in s.taken if o.course.minimum)), []
        )
        if not any(all(map(le, costs(other), costs(s))) for other in alike):
            alike.append(s)
    return [s for alike in rivals.values() for s in alike]


def merit(name, value):
    """Greater is better."""
    return value if name in MAXIMISED else -value


class Exhaustive:
    """`previous` has the rows of a plan to keep before `from_period`, and change little after.

    The attributes `cohort` and `previous`, and the rows given to `standing`, are from then on.
    """

    def __init__(self, cohort, previous=(), from_period=1):
        self.past = [row for row in previous if row.period < from_period]
        self.previous = [row for row in previous if row.period >= from_period]
        self.cohort = cohort = still_ahead(cohort, self.past, from_period)
        self.kinds = [self._kind(student) for student in cohort.students]
        one_of = dict(zip(self.kinds, cohort.students, strict=True))
        valid = {kind: schedules(cohort, student) for kind, student in one_of.items()}
        options = {
            kind: undominated(self._schedule(student, *pair) for pair in valid[kind].items())
            for kind, student in one_of.items()
        }
        self.schedules = [valid[kind] for kind in self.kinds]
        self.most = [max((v.goals_met for v in own.values()), default=0) for own in self.schedules]
        self._options = [options[kind] for kind in self.kinds]
        self.size = prod(map(len, self._options))  # at most this many plans must be tried

    @cached_property
    def standings(self):
        """Of every valid plan that could be the best by any measure. Empty if pins cannot hold."""
        return [self._standing(plan) for plan in self._plans()]

    def best_of(self, name):
        """The most that any valid plan has of a figure, or None if there is no valid plan."""
        return max((standing[name] for standing in self.standings), default=None)

    def order(self, aim):
        """The names of the aim's figures."""
        weighted = WEIGHTED if len({s.priority for s in self.cohort.students}) > 1 else []
        figures = AIMS.get(aim) or dict.fromkeys([*aim.split(","), *AIMS["served"]])
        names = [name for name in figures if name != "changes" or self.previous]
        return [f"priority_{name}" if name in weighted else name for name in names]

    def standing(self, rows):
        """Every figure that an aim counts."""
        pairs = zip(self.cohort.students, schedules_of(self.cohort, rows), strict=True)
        return self._standing(
            [self._schedule(s, taken, judge(self.cohort, s, taken)) for s, taken in pairs]
        )

    def optimum(self, aim):
        names = self.order(aim)
        best = max(self.standings, key=lambda s: [merit(name, s[name]) for name in names])
        return {name: best[name] for name in names}

    def tightest_bounds(self, aim, standing):
        """The best of each figure, among plans at least as good as this in each earlier one."""
        rivals, bounds = self.standings, {}
        for name in self.order(aim):
            bounds[name] = max((s[name] for s in rivals), key=lambda value: merit(name, value))
            rivals = [s for s in rivals if merit(name, s[name]) >= merit(name, standing[name])]
        return bounds

    def _kind(self, student):
        """The same for students who differ in nothing but their ids."""
        pins = [replace(pin, student="") for pin in self.cohort.pins if pin.student == student.id]
        rows = [row[1:4] for row in (*self.past, *self.previous) if row.student == student.id]
        return replace(student, id=""), frozenset(pins), frozenset(rows)

    def _schedule(self, student, taken, verdict):
        changed = changes(student, taken, self.previous) if self.previous else 0
        return Schedule(taken, with_past(self.cohort, student, self.past, verdict), changed)

    def _plans(self):
        def breaches(plan):
            return shared_breaches(self.cohort, [s.taken for s in plan]).keys()

        plans = [()]
        for count, options in enumerate(self._options, 1):
            mendable = set() if count == len(self._options) else {"minimum"}
            longer = ((*plan, option) for plan in plans for option in options)
            plans = [plan for plan in longer if breaches(plan) <= mendable]
        return plans

    def _standing(self, plan):
        verdicts = [s.verdict for s in plan]
        each = dict(zip(verdicts[0]._fields, zip(*verdicts, strict=True), strict=True))
        each["rank_sum"] = [sum(ranks) for ranks in each["ranks"]]
        found = {name: sum(each[name]) for name in [*WEIGHTED, "finish", *LATER]}
        for name in WEIGHTED:
            pairs = zip(self.cohort.students, each[name], strict=True)
            found[f"priority_{name}"] = round(sum(s.priority * value for s, value in pairs), 6)
        shares = zip(each["goals_met"], self.most, strict=True)
        worst = max(sum(each["ranks"], (1,)))
        return found | {
            "credits": found["credits"] / 100,
            "changes": sum(s.changes for s in plan),
            "shares": sorted(met / most if most else 1 for met, most in shares),
            "worst_rank": worst,
            "at_worst_rank": sum(worst in ranks for ranks in each["ranks"]) if worst > 1 else 0,
        }
