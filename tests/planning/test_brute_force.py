"""The planner's plan and bound, against every possible plan of tiny random cohorts."""

import random
from fractions import Fraction
from itertools import product

import pytest

import courseswarm as cs
import reference
from courseswarm.model.plan import Plan
from courseswarm.planning import history
from courseswarm.planning.found import Limits
from courseswarm.planning.instance import Instance
from courseswarm.planning.planner import search


def valid_schedules(cohort, student):
    """Each set of offerings that breaks none of the student's own rules, with its goals met."""
    offered = reference.offerings(cohort).values()
    runs = [[None, *(o for o in offered if o.course is course)] for course in cohort.courses]
    for picks in product(*runs):
        taken = frozenset(picks) - {None}
        met, broken, *_ = reference.judge(cohort, student, list(taken))
        if not broken:
            yield taken, met


class Ranking:
    """Orders plans as the model's aims do. A plan is a list of (schedule, goals met)."""

    def __init__(self, cohort, aim, previous=()):
        self.students, self.aim = cohort.students, aim
        self.schedules = [list(valid_schedules(cohort, s)) for s in cohort.students]
        self.most = [max((met for _, met in own), default=0) for own in self.schedules]
        self.previous = [
            {(r.course, r.period) for r in previous if r.student == s.id} for s in self.students
        ]
        self.replanning = bool(previous)

    def served(self, plan, weighted=False):
        pairs = zip(self.students, plan, strict=False)
        return sum((s.priority if weighted else 1) * (met == len(s.goals)) for s, (_, met) in pairs)

    def rank(self, plan):
        served = self.served(plan, weighted=True)
        goals = sum(s.priority * met for s, (_, met) in zip(self.students, plan, strict=False))
        shares = sorted(
            Fraction(met, most) if most else 1
            for (_, met), most in zip(plan, self.most, strict=False)
        )
        changes = sum(
            len({(o.course.id, o.period) for o in taken} ^ before)
            for (taken, _), before in zip(plan, self.previous, strict=False)
        )
        minutes = sum(o.minutes for taken, _ in plan for o in taken)
        first = {"served": [served, goals], "goals": [goals, served], "fair": shares}[self.aim]
        return *first, -changes * self.replanning, -minutes

    def best(self, key):
        """Of the plans that fill the same seats, only the best can lead to the best of all."""
        plans = {frozenset(): []}
        for own in self.schedules:
            longer = {}
            for (seats, plan), (taken, met) in product(plans.items(), own):
                load = dict(seats)
                load |= {o: load.get(o, 0) + 1 for o in taken if o.course.capacity is not None}
                if all(n <= o.course.capacity for o, n in load.items()):
                    longer.setdefault(frozenset(load.items()), []).append([*plan, (taken, met)])
            plans = {seats: max(rivals, key=key) for seats, rivals in longer.items()}
        return max(map(key, plans.values()), default=None)


def planned(instance, found):
    cohort, offered = instance.cohort, reference.offerings(instance.cohort)
    names = list(instance.offering_index)
    rows, plan = [], []
    for index, student in enumerate(cohort.students):
        keys = [names[offering] for offering in found.plan.row(index)]
        taken = [offered[key] for key in keys]
        rows += [cs.Enrolment(student.id, period, course) for course, period in keys]
        plan.append((frozenset(taken), reference.judge(cohort, student, taken)[0]))
    assert reference.figures(cohort, rows)["broken"] == {}
    return plan, rows


@pytest.mark.parametrize("aim", ["served", "goals", "fair"])
@pytest.mark.parametrize("seed", range(40))
def test_the_plan_is_the_best_and_no_plan_beats_the_bound(seed, aim):
    cohort = reference.random_cohort(seed, priorities=seed % 3 == 0)
    instance, ranking = Instance(cohort), Ranking(cohort, aim)
    found = search(instance, aim=aim, seed=seed, threads=1)
    assert ranking.rank(planned(instance, found)[0]) == ranking.best(ranking.rank)
    assert found.bound >= ranking.best(ranking.served)
    if found.priority_bound is not None:
        assert found.priority_bound >= ranking.best(lambda plan: ranking.served(plan, True))


@pytest.mark.parametrize("seed", range(60))
def test_pins_hold_in_the_best_plan_or_are_refused_if_none_exists(seed):
    cohort, rng = reference.random_cohort(seed), random.Random(seed)
    pins = [
        cs.Pin(student.id, rng.choice(cohort.courses[:3]).id, rule=rng.choice(["must", "never"]))
        for student in cohort.students[:2]
    ]
    cohort = cohort._with(pins=tuple(pins))
    instance, ranking = Instance(cohort), Ranking(cohort, "served")
    best = ranking.best(ranking.rank)
    if best is None:
        with pytest.raises(cs.InputError, match="must take"):
            search(instance, threads=1)
    else:
        found = search(instance, threads=1)
        assert ranking.rank(planned(instance, found)[0]) == best
        assert found.bound >= ranking.best(ranking.served)


@pytest.mark.parametrize("seed", range(25))
def test_planning_again_changes_as_few_enrolments_as_possible(seed):
    cohort = reference.random_cohort(seed)
    fair = Instance(cohort)
    _, previous = planned(fair, search(fair, aim="fair", threads=1))
    instance = Instance(cohort, history.split(cohort, Plan(tuple(previous)), 1))
    ranking = Ranking(cohort, "served", previous)
    found = search(instance, threads=1)
    assert ranking.rank(planned(instance, found)[0]) == ranking.best(ranking.rank)


@pytest.mark.parametrize("seed", range(6))
def test_a_student_with_many_goals_and_few_hours_is_never_bounded_too_low(seed):
    """Too many schedules to list, so one that meets every goal is planted among decoys."""
    rng, goals = random.Random(seed), [f"g{n}" for n in range(36)]
    rng.shuffle(goals)
    planted = [
        cs.Course(f"p{n}", goals[3 * n : 3 * n + 3], hours=4, periods=[n // 2 + 1])
        for n in range(12)
    ]
    decoys = [
        cs.Course(f"d{n}", rng.sample(goals, size), hours=size + 1, periods=[rng.randint(1, 6)])
        for n, size in enumerate(rng.choices([1, 2, 3, 4], k=90))
    ]
    instance = Instance(cs.Cohort([cs.Student("s", goals, hours=8)], decoys + planted))
    found = search(instance, served_only=True, limits=Limits(iterations=1))
    planned(instance, found)
    assert found.bound == 1
