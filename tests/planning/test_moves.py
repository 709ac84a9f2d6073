"""Which sections would fit one student, against the reference's verdict on the whole plan."""

from dataclasses import replace

import pytest

import courseswarm as cs
import reference
from courseswarm._curriculum.live import Model
from courseswarm.planning.editing import edits
from courseswarm.planning.editing.moves import Moves


def moves_for(outcome):
    return Moves(outcome.instance, Model(outcome.instance.native, outcome.plan))


def every_move(outcome):
    moves = moves_for(outcome)
    for index, student in enumerate(outcome.cohort.students):
        for offering in outcome.plan.row(index).tolist():
            whole = moves._whole(index, offering)
            yield from ((student, whole, move) for move in moves.instead_of(index, offering))
        for request in range(len(student.goals)):
            yield from ((student, (), move) for move in moves.toward(index, request))


def test_a_move_has_faults_exactly_if_the_plan_after_it_breaks_a_rule():
    verdicts = []
    for seed in reference.seeds(70):
        cohort = reference.varied_cohort(seed)
        try:
            result = cs.solve(cohort, iterations=1, threads=1)
        except cs.InputError:  # its pins cannot hold
            continue
        keys = list(result._outcome.instance.offering_index)
        for student, whole, move in every_move(result._outcome):
            left = [(student.id, *keys[offering]) for offering in move.leaves]
            rows = [r for r in result.plan if (r.student, r.course, r.period) not in left]
            rows += (cs.Enrolment(student.id, keys[o][1], keys[o][0]) for o in move.joins)
            lifted = {(student.id, keys[offering][0], "must") for offering in whole}
            pins = [p for p in cohort.pins if (p.student, p.course, p.rule) not in lifted]
            after = reference.figures(cohort._with(pins=tuple(pins)), rows)
            assert {fault.rule for fault in move.faults} == set(after["broken"]), seed
            if not move.faults:
                assert after["goals_met"] == result.goals_met + move.goals_gained, seed
                assert after["rank_sum"] == result.rank_sum + move.rank_sum_change, seed
            verdicts.append(bool(move.faults))
    assert min(verdicts.count(True), verdicts.count(False)) > 20


def section(id, part, meets, **more):
    return cs.Course(id, ["Truth or Dare"], part=part, meets=f"{meets} 09:00-10:00", **more)


@pytest.fixture
def cohort():
    courses = [
        section("A", "Lecture", "Mon", link="a"),
        section("A1", "Lab", "Tue", link="a"),
        section("B", "Lecture", "Wed", link="b"),
        section("B1", "Lab", "Thu", link="b", capacity=0, pool="p", pool_capacity=9),
        section("B2", "Lab", "Fri", link="b", pool="p"),
    ]
    return cs.Cohort([cs.Student("x", ["Truth or Dare"])], courses, periods=1)


def test_another_lecture_brings_a_lab_of_its_own_that_has_room(cohort):
    outcome = cs.check(cohort, [cs.Enrolment("x", 1, "A"), cs.Enrolment("x", 1, "A1")])._outcome
    moves = moves_for(outcome)
    assert moves.instead_of(0, 0) == [(2, (2, 4), (0, 1), (), 0, 0)]
    full, free = moves.instead_of(0, 1)
    assert [fault.detail for fault in full.faults] == [
        "Truth or Dare Lab (B1) has 1 student and 0 seats."
    ]
    assert (free.joins, free.faults) == ((2, 4), ())


@pytest.mark.parametrize(("id", "left"), [("A1", "B B1 B2"), ("B", "A A1"), ("B1", "A A1 B B2")])
def test_cancelling_takes_along_what_could_not_be_taken_whole(cohort, id, left):
    pinned = edits.pinned(cohort, [cs.Pin("x", id)])
    after = edits.cancelled(pinned, next(c for c in cohort.courses if c.id == id))
    assert ([course.id for course in after.courses], after.pins) == (left.split(), ())
    assert {c.pool_capacity for c in after.courses if c.pool} - {None} == (
        {9} if "B2" in left else set()
    )


def test_a_course_can_be_cancelled_in_one_period(cohort):
    cohort = cohort._with(settings=replace(cohort.settings, periods=3))
    assert edits.cancelled(cohort, cohort.courses[0], 2).courses[0].periods == (1, 3)
