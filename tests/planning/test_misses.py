"""Reasons and waiting lists under every rule, against all that a student could swap or add."""

import random
from collections import Counter
from dataclasses import replace
from itertools import groupby

import pytest

import courseswarm as cs
import reference
from courseswarm.planning.reasons.waiting import Waiting, as_waiting, waiting_lists
from reference.overlapping import overlapping_cohort
from reference.reasons import OF_A_PLAN, keepable, merit, passes
from reference.requests import ranks_met

SEAT_RULES = {"seats", "reserved"}


class Planned:
    """A valid plan, as the package and as the reference hold it."""

    def __init__(self, cohort, rows):
        self.cohort, self.rows = cohort, rows
        self.outcome = cs.check(cohort, rows or [cs.Enrolment("nobody", 1, "C0")])._outcome
        self.plan = reference.schedules_of(cohort, rows)

    def misses(self):
        """The student's index, the objective, the row that people read, and what it rests on."""
        outcome = self.outcome
        told = {True: iter(outcome.unmet), False: iter(outcome.passed_over)}
        names = list(outcome.instance.objectives)
        for w in outcome.misses:
            yield w.student, names[w.objective], next(told[w.is_unmet]), w.miss

    def offerings(self, indices):
        offered, keys = reference.offerings(self.cohort), list(self.outcome.instance.offering_index)
        return [offered[keys[index]] for index in indices]

    def kept(self, index, miss):
        return list((Counter(self.plan[index]) - Counter(self.offerings(miss.dropped))).elements())

    def gains(self, index, taken):
        """Whether the student would meet more goals, or as many at better ranks."""
        student = self.cohort.students[index]
        return merit(self.cohort, student, taken) > merit(self.cohort, student, self.plan[index])

    def exchanges(self, index, objective):
        """Each gain that the objective is part of: what is kept, and what is added."""
        student = self.cohort.students[index]
        for kept in keepable(self.cohort, student, self.plan[index]):
            for added in reference.additions(self.cohort, student, kept, objective):
                if self.gains(index, [*kept, *added]):
                    yield kept, added

    def is_choice(self, index, objective):
        """Whether the objective would give better ranks, but no more goals."""
        student = self.cohort.students[index]
        known = reference.learn(self.cohort.settings, student, self.plan[index])[0]
        asked = reference.requests(self.cohort, student)
        return len(ranks_met(asked, known | {objective})) == len(ranks_met(asked, known))

    def retakes(self, index, kept, added, objective):
        """Whether a prerequisite is given up only to be taken again, which is a move."""
        given_up = {x for o in self.plan[index] if o not in kept for x in o.course.objectives}
        bases = (o for o in added if objective not in o.course.objectives)
        needed = {x for o in added for either in (*o.requires, *o.corequisites) for x in either}
        return bool(given_up & needed) or any(given_up & {*o.course.objectives} for o in bases)

    def could_use(self, index, taken, freed):
        """Whether the schedule fits once some one student has left that offering, or its pool."""

        def frees_a_seat(o):
            is_pooled = o.course.pool and o.course.pool == freed.course.pool
            return o == freed or (is_pooled and o.period == freed.period)

        plans = (
            [[o for o in own if (n, o) != (leaver, left)] for n, own in enumerate(self.plan)]
            for leaver, theirs in enumerate(self.plan)
            for left in filter(frees_a_seat, theirs)
        )
        now = reference.new_breaches(self.cohort, self.plan, index, taken)
        return now <= SEAT_RULES and any(
            not reference.new_breaches(self.cohort, plan, index, taken) & SEAT_RULES
            for plan in plans
        )


@pytest.fixture(
    scope="module",
    params=[*reference.seeds(132), *(f"overlapping-{seed}" for seed in reference.seeds(60))],
)
def case(request):
    """In every third of the varied ones, a student has lost their courses where the rules allow."""
    if isinstance(request.param, int):
        return planned(request.param)
    cohort = overlapping_cohort(int(request.param.partition("-")[2]))
    return Planned(cohort, cs.solve(cohort, iterations=0, threads=1).plan)


def planned(seed):
    cohort = reference.varied_cohort(seed, students=6)
    cohort = cohort._with(pins=tuple(pin for pin in cohort.pins if pin.rule == "never"))
    aim = random.Random(seed).choice(list(reference.AIMS))
    rows = cs.solve(cohort, aim=aim, iterations=0, threads=1).plan
    fewer = [row for row in rows if row.student != "S0"]
    is_cut = seed % 3 == 0 and not reference.figures(cohort, fewer)["broken"]
    return Planned(cohort, fewer if is_cut else rows)


def test_each_reason_is_the_first_obstacle_of_the_nearest_miss(case):
    figures = case.outcome.figures
    assert len(case.outcome.unmet) == figures.goals - figures.goals_met
    for index, objective, row, miss in case.misses():
        true = reference.reason(case.cohort, case.plan, index, case.kept(index, miss), objective)
        assert row.reason.replace("reserved", "full") == true, row


def test_no_other_exchange_comes_nearer_to_a_better_choice(case):
    order = list(OF_A_PLAN)
    for wanting, (index, objective, row, _) in zip(case.outcome.misses, case.misses(), strict=True):
        if wanting.is_unmet or row.reason not in order or not case.is_choice(index, objective):
            continue
        for kept, added in case.exchanges(index, objective):
            if case.retakes(index, kept, added, objective):
                continue
            broken = reference.new_breaches(case.cohort, case.plan, index, [*kept, *added])
            told = order.index(row.reason.replace("reserved", "full"))
            assert told >= min(passes(OF_A_PLAN, broken), order.index("not_planned")), (row, kept)


@pytest.mark.parametrize("seed", reference.seeds(60))
def test_a_remedy_mends_a_plan_that_was_edited_at_random(seed):
    cohort = reference.varied_cohort(seed, ["parts"])
    case = Planned(cohort, reference.random_rows(cohort, random.Random(seed)))
    for index, objective, row, miss in case.misses():
        if "would meet this goal" in row.detail or "would give them this choice" in row.detail:
            taken = case.kept(index, miss) + case.offerings(miss.route)
            assert objective in reference.learn(cohort.settings, cohort.students[index], taken)[0]


def test_what_a_reason_says_would_help_does(case):
    for index, _, row, miss in case.misses():
        taken, stuck = (
            case.kept(index, miss) + case.offerings(miss.route),
            case.offerings(miss.stuck),
        )
        broken = reference.new_breaches(case.cohort, case.plan, index, taken)
        if row.reason in ("full", "reserved"):
            assert {"full": "seats"}.get(row.reason, row.reason) in broken, row
        if "would meet this goal" in row.detail or "would give them this choice" in row.detail:
            ids = {o.course.id for o in stuck}
            courses = (
                replace(c, capacity=c.capacity + 1) if c.id in ids else c
                for c in case.cohort.courses
            )
            roomier = case.cohort._with(courses=tuple(courses))
            rows = [
                cs.Enrolment(student.id, o.period, o.course.id)
                for n, student in enumerate(roomier.students)
                for o in (taken if n == index else case.plan[n])
            ]
            assert set(reference.figures(roomier, rows)["broken"]) <= {"needless"}, row
            assert case.gains(index, taken), row


def test_every_choice_that_would_be_a_gain_has_a_reason(case):
    told = {(index, objective) for index, objective, *_ in case.misses()}
    for index, student in enumerate(case.cohort.students):
        known = reference.learn(case.cohort.settings, student, case.plan[index])[0]
        asked = reference.requests(case.cohort, student)
        for objective in {x for request in asked for x, _ in request.ranked} - known:
            had, more = (ranks_met(asked, known | extra) for extra in (set(), {objective}))
            is_gain = (len(more), -sum(more)) > (len(had), -sum(had))
            assert is_gain == ((index, objective) in told), (student, objective)


def test_a_waiting_list_has_those_who_could_use_a_freed_seat_and_no_others(case):
    offered = reference.offerings(case.cohort)
    students, place = case.cohort.students, case.outcome.instance.student_index
    instance = case.outcome.instance
    lists = as_waiting(instance, waiting_lists(instance, case.outcome.plan, seed=1, threads=1))
    waitlist = list(map(Waiting, *(column.tolist() for column in lists.values())))
    listed = {(place[w.student], offered[w.course, w.period]) for w in waitlist}
    usable, due = set(), set()
    for index, objective, row, _ in case.misses():
        for kept, added in case.exchanges(index, objective) if row.reason != "counted" else ():
            taken = [*kept, *added]
            if reference.new_breaches(case.cohort, case.plan, index, taken):
                found = {(index, o) for o in added if case.could_use(index, taken, o)}
                usable |= found
                is_lean = not reference.has_needless(case.cohort, students[index], taken)
                if is_lean and not case.retakes(index, kept, added, objective):
                    due |= {(index, o) for _, o in found if o not in case.plan[index]}
    assert listed <= usable, listed - usable
    assert due <= listed, due - listed
    for _, rows in groupby(waitlist, lambda w: w[:2]):
        queue = [(w.position, students[place[w.student]].priority) for w in rows]
        assert queue == list(enumerate(sorted((p for _, p in queue), reverse=True), 1))


def test_equal_students_share_a_reason_only_if_their_schedules_are_equal_too():
    """They are more than the core takes in one batch."""
    students = [cs.Student(f"s{n}", ["a", "b"], max_courses=1) for n in range(5000)]
    courses = [cs.Course("A", ["a"], hours=1), cs.Course("B", ["b"], hours=1, capacity=1)]
    plan = [cs.Enrolment("s0", 1, "B"), *(cs.Enrolment(s.id, 1, "A") for s in students[1::2])]
    result = cs.check(cs.Cohort(students, courses, periods=1), plan)
    expected = [("s0", "a", "no_hours")]
    for n in range(1, 5000):
        lacks = [("b", "no_hours")] if n % 2 else [("a", "not_planned"), ("b", "full")]
        expected += ((f"s{n}", *lack) for lack in lacks)
    assert [row[:3] for row in result.unmet] == expected
    assert sorted(row.student for row in result.waitlist) == sorted(s.id for s in students[2::2])
