"""The model that stays in memory, against models built afresh and against every schedule."""

import random
from dataclasses import replace

import pytest

import courseswarm as cs
import reference
from courseswarm._curriculum import NONE, UNLIMITED, live
from courseswarm.planning.arrays.ragged import Ragged, ragged
from courseswarm.planning.instance import Instance


class Mirror:
    """Makes each edit both to a live model and to a plain cohort and plan."""

    def __init__(self, cohort, rng):
        self.first, self.rng = Instance(cohort), rng
        self.states = [(cohort, [[] for _ in cohort.students])]
        self.model = live.Model(self.first.native, ragged(self.states[0][1]))

    def edit(self):
        cohort, plan = self.states[-1]
        kinds = [self.schedule] * 4 + [self.whole_plan, self.student, self.newcomer]
        kinds += [self.capacity, self.pool, self.reserved, self.section]
        if made := self.rng.choice(kinds)(cohort, plan):
            self.model.apply(made[0])
            self.states.append(made[1:])

    def undo(self):
        assert self.model.undo() == (len(self.states) > 1)
        self.states[max(1, len(self.states) - 1) :] = []

    def any_schedule(self, cohort):
        offerings = range(len(Instance(cohort).offerings))
        return self.rng.sample(offerings, min(len(offerings), self.rng.randint(0, 3)))

    def schedule(self, cohort, plan):
        student, taken = self.rng.randrange(len(plan)), self.any_schedule(cohort)
        return live.SetSchedule(student, taken), cohort, swapped(plan, student, taken)

    def whole_plan(self, cohort, plan):
        plan = [self.any_schedule(cohort) for _ in plan]
        return live.SetPlan(ragged(plan)), cohort, plan

    def _like(self, cohort, model, id):
        """A student with another's record, but other limits and pins."""
        record, student = self.model.record_of(model), cohort.students[model]
        record.ability, record.max_courses = self.rng.randint(1, 5), self.rng.randint(1, 3)
        course, must = self.rng.randrange(len(cohort.courses)), self.rng.random() < 0.3
        record.pins = [(course, NONE, must)]
        pin = cs.Pin(id, cohort.courses[course].id, rule="must" if must else "never")
        student = replace(student, id=id, ability=record.ability, max_courses=record.max_courses)
        return record, student, (*(p for p in cohort.pins if p.student != id), pin)

    def student(self, cohort, plan):
        index = self.rng.randrange(len(plan))
        record, student, pins = self._like(cohort, index, cohort.students[index].id)
        changed = cohort._with(students=swapped(cohort.students, index, student), pins=pins)
        return live.SetStudent(index, record), changed, plan

    def newcomer(self, cohort, plan):
        record, student, pins = self._like(cohort, self.rng.randrange(len(plan)), f"N{len(plan)}")
        changed = cohort._with(students=(*cohort.students, student), pins=pins)
        return live.AddStudent(record), changed, [*plan, []]

    def _course(self, cohort, index, **fields):
        course = replace(cohort.courses[index], **fields)
        return cohort._with(courses=swapped(cohort.courses, index, course))

    def capacity(self, cohort, plan):
        index, seats = self.rng.randrange(len(cohort.courses)), self.rng.randint(0, 4)
        return live.SetCapacity(index, seats), self._course(cohort, index, capacity=seats), plan

    def pool(self, cohort, plan):
        if self.first.pools:
            pool, seats = self.rng.randrange(len(self.first.pools)), self.rng.randint(0, 3)
            name = self.first.pools[pool]
            courses = (
                replace(c, pool_capacity=seats) if c.pool == name else c for c in cohort.courses
            )
            return live.SetPoolSeats(pool, seats), cohort._with(courses=tuple(courses)), plan

    def reserved(self, cohort, plan):
        index, groups = self.rng.randrange(len(cohort.courses)), self.first.groups
        chosen = self.rng.sample(sorted(groups), self.rng.randint(0, min(2, len(groups))))
        changed = self._course(cohort, index, reserved=tuple(f"{group}=1" for group in chosen))
        return live.SetReserved(index, [(groups[group], 1) for group in chosen]), changed, plan

    def section(self, cohort, plan):
        instance = Instance(cohort)
        if not instance.offerings:
            return None
        like = self.rng.randrange(len(instance.offerings))
        original, minimum = instance.offerings[like], self.rng.choice([0, 0, 2])
        twin = replace(
            cohort.courses[original.course],
            **{"id": f"T{len(cohort.courses)}", "periods": (original.period + 1,)},
            **{
                "capacity": None,
                "minimum": minimum,
                "pool": "",
                "pool_capacity": None,
                "reserved": (),
            },
        )
        meetings = () if original.pattern == NONE else instance.patterns[original.pattern]
        edit = live.AddSection(
            like, UNLIMITED, minimum, [(original.period, original.minutes, meetings)]
        )
        return edit, cohort._with(courses=(*cohort.courses, twin)), plan


def swapped(items, index, item):
    return type(items)([*items[:index], item, *items[index + 1 :]])


def as_tuple(score):
    return score.served, score.goals_met, score.costs, score.broken, score.satisfaction.overall


def answers(model, student, schedule):
    then = model.evaluate(student, schedule)
    return (
        (then.served, then.goals_met, then.rank_sum),
        [(breach.rule, breach.offerings) for breach in then.breaches],
        [(breach.rule, breach.row, breach.seated) for breach in then.row_breaches],
        model.best_for(student).offerings,
    )


@pytest.mark.parametrize("seed", reference.seeds(66))
def test_after_any_edits_and_undos_the_model_equals_one_built_afresh(seed):
    rng = random.Random(seed)
    mirror = Mirror(reference.varied_cohort(seed, ["pools", "reserved"][: seed % 3]), rng)
    for _ in range(25):
        mirror.undo() if rng.random() < 0.3 else mirror.edit()
        (cohort, plan), model = mirror.states[-1], mirror.model
        problem = Instance(cohort).native
        assert [Ragged(*model.plan()).row(s).tolist() for s in range(len(plan))] == plan
        assert as_tuple(model.score()) == as_tuple(problem.score(ragged(plan)))
        assert model.seated().tolist() == problem.seated(ragged(plan)).tolist()
        assert model.copy_problem().offerings[:, :7].tolist() == problem.offerings[:, :7].tolist()
        question = rng.randrange(len(plan)), mirror.any_schedule(cohort)
        assert answers(model, *question) == answers(live.Model(problem, ragged(plan)), *question)


@pytest.mark.parametrize("seed", reference.seeds(88))
def test_the_best_schedule_for_one_student_is_the_best_of_all_that_fit(seed):
    """The others keep what a plan for the aim "goals" gave them."""
    cohort, aim = reference.varied_cohort(seed, students=5)._with(pins=()), "soonest"
    instance, rows = Instance(cohort), cs.solve(cohort, aim="goals", iterations=1, threads=1).plan
    model, plan = (
        live.Model(instance.native, instance.encode(rows)[0]),
        reference.schedules_of(cohort, rows),
    )
    offered = reference.offerings(cohort)

    def merit(v):
        return v.goals_met, -sum(v.ranks), -v.finish, -v.outside, -v.credits, -v.study_minutes

    for index, student in enumerate(cohort.students):
        valid = reference.schedules(cohort, student)
        fitting = {
            taken: verdict
            for taken, verdict in valid.items()
            if not reference.shared_breaches(cohort, swapped(plan, index, list(taken)))
        }
        for ignoring_seats, options in (False, fitting), (True, valid):
            best = model.best_for(index, aim, ignoring_seats=ignoring_seats)
            taken = frozenset(
                offered[list(instance.offering_index)[o]] for o in best.offerings or ()
            )
            assert best.offerings is not None and taken in options
            assert not best.is_proved or merit(options[taken]) == max(map(merit, options.values()))
            assert best.is_proved or instance.limits


def test_an_edit_that_names_what_is_not_there_changes_nothing(tiny):
    instance = Instance(cs.read(tiny))
    model = live.Model(instance.native, instance.encode(())[0])
    before, record = as_tuple(model.score()), model.record_of(0)
    record.requests = [999]
    for edit in (
        live.SetSchedule(99, []),
        live.SetSchedule(0, [999]),
        live.SetPlan(ragged([[0]])),
        live.SetStudent(0, record),
        live.AddStudent(record),
        live.SetCapacity(0, -1),
        live.SetPoolSeats(0, 1),
        live.SetReserved(0, [(0, -1)]),
        live.AddSection(0, 1, 0, [(999, 60, [])]),
    ):
        with pytest.raises(ValueError, match="invalid"):
            model.apply(edit)
    assert as_tuple(model.score()) == before and not model.undo()
